using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

// What a partition or child has from the tables above it. Those copies are not objects until the table becomes its own.
internal sealed partial class ConstraintEditor
{
    /// <summary>A table's constraints and indexes, and those of the tables above it that hold for it too.</summary>
    public List<ConstraintObject> WithInherited(RelationObject table)
    {
        var all = Store.ConstraintsOf(table.Id);
        HashSet<int> represented = [.. all.Select(own => own.Parent)];
        HashSet<int> seen = [];
        for (var parents = new Queue<int>(table.Parents); parents.Count > 0;)
        {
            var parent = Store.Relation(parents.Dequeue());
            foreach (var above in Store.ConstraintsOf(parent.Id).Where(above => table.IsPartition || above.Kind == ConstraintKind.Check))
            {
                var hasOwn = represented.Contains(above.Id)
                    || (above.Kind is ConstraintKind.PrimaryKey or ConstraintKind.Check && all.Exists(own => CanStandFor(own, above)));
                if (!hasOwn && above.Options.Clause("inherit") is null)
                {
                    all.Add(above);
                }

                represented.Add(above.Parent);
            }

            parent.Parents.Where(seen.Add).ToList().ForEach(parents.Enqueue);
        }

        return all;
    }

    /// <summary>Gives a table a constraint like one of another table with the same columns.</summary>
    public void Copy(ConstraintObject constraint, int tableId, Span at)
    {
        var table = Store.Relation(tableId);
        var copy = constraint.CopyFor(Store.Relation(constraint.Table), table);

        // A table that was made after a check had no rows that could break it.
        var validity = new Option("valid", table.Id > constraint.Id ? null : copy.Options.Clause("valid"));
        copy = copy with { Options = copy.Options.Apply(new("cluster", null), new("replica identity", null), validity) };
        Put(copy, constraint.HasIndex || Find(table, constraint.Name) is not null ? null : new(constraint.Name, at), at);
    }

    /// <summary>Makes what a new partition has already a part of the like constraints and indexes above it.</summary>
    public void Attach(RelationObject partition, RelationObject parent) =>
        WithInherited(parent).ForEach(above => AdoptInPartitions(above, [partition]));

    public void Attach(AttachIndex attach)
    {
        if (session.FindRelationOrIndex(attach.Parent) is ConstraintObject parent
            && session.FindRelationOrIndex(attach.Index) is ConstraintObject index
            && Store.Relation(index.Table).Parents.Contains(parent.Table))
        {
            session.Put(index with { Parent = parent.Id });
        }
    }

    /// <summary>Gives a table that is about to leave some of its parents, as its own, what it has only from them.</summary>
    public void Detach(RelationObject child, IReadOnlyList<int> parents, Span at)
    {
        var kept = WithInherited(child with { Parents = [.. child.Parents.Except(parents)] });
        var lost = WithInherited(child).FindAll(above => !kept.Exists(other => other.Id == above.Id || IsSameCheck(other, above)));
        var family = Store.FamilyOf(child).ConvertAll(member => member.Id);
        var adopted = family.SelectMany(Store.ConstraintsOf)
            .Where(own => Store.Find(own.Parent) is ConstraintObject above && !family.Contains(above.Table))
            .ToList();
        adopted.ForEach(own => session.Put(own with { Parent = 0 }));
        lost.ForEach(above => Copy(above with { Comment = null }, child.Id, at));
        Store.ConstraintsOf(child.Id).FindAll(own => !kept.Exists(old => old.Id == own.Id))
            .ForEach(copy => AdoptInPartitions(copy, Store.ChildrenOf(child.Id)));
    }

    /// <summary>Gives children their own copies of checks that the table is about to lose without them.</summary>
    public void HandDown(RelationObject table, IEnumerable<RelationObject> heirs, Func<ConstraintObject, bool> isLost, Span at)
    {
        var checks = Store.ConstraintsOf(table.Id)
            .FindAll(check => check.Kind == ConstraintKind.Check && check.Options.Clause("inherit") is null && isLost(check));
        foreach (var heir in heirs)
        {
            checks.FindAll(check => Find(heir, check.Name) is null).ForEach(check => Copy(check with { Comment = null }, heir.Id, at));
        }
    }

    /// <summary>A partition makes no copy of a constraint where it has a like one, which from then on is a part of that.</summary>
    private void AdoptInPartitions(ConstraintObject above, IEnumerable<RelationObject> children)
    {
        for (var pending = new Stack<RelationObject>(children.Where(child => child.IsPartition)); pending.Count > 0;)
        {
            var partition = pending.Pop();
            if (Store.ConstraintsOf(partition.Id).Find(own => own.Parent == 0 && CanStandFor(own, above)) is { } like)
            {
                session.Put(like with { Parent = above.Id });
            }
            else
            {
                Store.ChildrenOf(partition.Id).ForEach(pending.Push);
            }
        }
    }

    private static bool IsSameCheck(ConstraintObject one, ConstraintObject other) =>
        one.Kind == ConstraintKind.Check && other.Kind == ConstraintKind.Check && one.Name == other.Name;

    private bool CanStandFor(ConstraintObject own, ConstraintObject above)
    {
        if (own.Kind == ConstraintKind.Check || above.Kind == ConstraintKind.Check)
        {
            return IsSameCheck(own, above);
        }

        var speller = new SqlSpeller(Store, Identifiers.Quote);
        IEnumerable<string> TextsOf(ConstraintObject index) => index.Texts.Select(speller.Spell)
            .Concat(index.Parts.Select(part => part.Suffix))
            .Concat(index.Options.ClausesExcept("using", "cluster", "replica identity", "valid"));
        var isOfKind = own.Kind == above.Kind || (own.IsUnique && above.IsUnique);
        return isOfKind && (above.IsIndexOnly || !own.IsIndexOnly)
            && (own.Target as BoundTarget)?.Table == (above.Target as BoundTarget)?.Table
            && NamesOf(own).SequenceEqual(NamesOf(above))
            && TextsOf(own).SequenceEqual(TextsOf(above), Ascii.IgnoreCase);
    }
}
