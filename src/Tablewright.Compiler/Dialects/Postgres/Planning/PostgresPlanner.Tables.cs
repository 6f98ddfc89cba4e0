using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// Tables as wholes: making them, their parents and their constraints.
internal sealed partial class PostgresPlanner
{
    /// <summary>A table leaves its parents for good, or while they change in a way that it could not follow.</summary>
    private bool MustLeaveParents(RelationObject table, RelationObject wanted) =>
        Now.PlaceOf(table) != Goal.PlaceOf(wanted) || table.Parents.Select(Now.Store.Relation).Any(parent =>
            Goal.Find(Now, parent) is { } above && !table.IsPartition && HasOtherColumns(parent, above)
            && (parent.Kind == ObjectKind.Type || table.Parents.Count > 1 || table.Columns.Any(column => column.IsLocal
                && above.Find(column.Name) is not null && parent.Find(column.Name) is null)));

    private bool HasOtherColumns(RelationObject table, RelationObject wanted) =>
        table.Columns.Count != wanted.Columns.Count || table.Columns.Any(column => wanted.Find(column.Name) is not { } other
            || Now.TypeOf(column) != Goal.TypeOf(other) || column.IsComputed != other.IsComputed);

    private void Detach(RelationObject table)
    {
        foreach (var parent in table.Parents.Select(Now.Store.Relation).ToList())
        {
            if (table.IsPartition)
            {
                // A foreign key to the parent would miss the rows.
                Clear(parent, (user, _) => user is ConstraintObject { Target: BoundTarget target } && target.Table == parent.Id);
                Alter(parent, "DETACH PARTITION", NameOf(table));
            }
            else
            {
                Alter(table, parent.Kind == ObjectKind.Type ? "NOT OF" : $"NO INHERIT {NameOf(parent)}");
            }
        }
    }

    private void EnsureTable(RelationObject wanted)
    {
        if (Now.Find(Goal, wanted) is null)
        {
            CreateTable(wanted);
        }

        foreach (var column in wanted.Columns.OrderBy(column => column.IsComputed))
        {
            EnsureColumn(wanted, column);
        }

        if (Now.Find(Goal, wanted) is { Parents.Count: 0 } table)
        {
            wanted.Parents.Select(Goal.Store.Relation).ToList().ForEach(parent => Attach(table, wanted, Now.Find(Goal, parent)!));
        }
    }

    /// <summary>A table has to have the checks of a parent before it can join it.</summary>
    private void Attach(RelationObject table, RelationObject wanted, RelationObject parent)
    {
        for (var above = new Queue<RelationObject>([parent]); above.Count > 0;)
        {
            var ancestor = above.Dequeue();
            ancestor.Parents.Select(Now.Store.Relation).ToList().ForEach(above.Enqueue);
            foreach (var check in Now.Store.ConstraintsOf(ancestor.Id).Where(key => key.Kind == ConstraintKind.Check))
            {
                var own = Now.Store.NamedIn<ConstraintObject>(table.Id, check.Name).Find(key => !key.IsIndexOnly);
                if (own is null && check.Options.Clause("inherit") is null)
                {
                    Alter(table, "ADD", Now.Writer.ConstraintOf(check));
                }
                else if (own?.Options.Clause("valid") is not null && check.Options.Clause("valid") is null)
                {
                    Alter(table, "VALIDATE CONSTRAINT", Quote(check.Name));
                }
            }
        }

        if (wanted.PartitionBounds is { } bounds)
        {
            Alter(parent, "ATTACH PARTITION", NameOf(table), Goal.Writer.Spell(bounds));
        }
        else
        {
            Alter(table, parent.Kind == ObjectKind.Type ? "OF" : "INHERIT", NameOf(parent));
        }
    }

    /// <summary>Makes a table with all of its parts that need nothing else. The rest is then missing, and comes in its turn.</summary>
    private void CreateTable(RelationObject wanted)
    {
        var parents = wanted.Parents.Select(Goal.Store.Relation).ToList();
        if (wanted.PartitionBounds is { } bounds)
        {
            Write(Goal.Writer.CreationOf(wanted, $"PARTITION OF {Goal.Writer.NameOf(parents[0])} {Goal.Writer.Spell(bounds)}"));
            return;
        }

        // Several parents may disagree on a column, so such a table is made by itself and joins them after.
        var inherits = parents is [{ Kind: ObjectKind.Table }];
        var columns = wanted.Columns.Where(column => !inherits || parents[0].Find(column.Name) is null).ToList();
        EnsureAll(columns.SelectMany(column => IsSerial(wanted, column) ? [] : column.Default?.Uses ?? [])
            .Where(use => Goal.Store.Find(use.Target) is not { } used || Goal.Writer.NeedsOf(used).All(id => id != wanted.Id))
            .Select(use => use.Target));

        var isAlone = parents.Count == 0 && Goal.Store.ChildrenOf(wanted.Id).Count == 0 && !_copies.Exists(copy => copy.Wanted == wanted);
        var constraints = Goal.Store.ConstraintsOf(wanted.Id).Where(key => isAlone && CanStandInTable(key))
            .Select(Goal.Writer.ConstraintOf);
        var elements = DdlWriter.Indented(columns.Select(column => DefinitionOf(wanted, column)).Concat(constraints));
        var clause = inherits ? $"INHERITS {DdlWriter.Parenthesized(parents.Select(Goal.Writer.NameOf))}" : null;
        Write(Goal.Writer.CreationOf(wanted, Words(elements, clause)));
        columns.ForEach(column => CarryCounter(SequenceOf(Goal, wanted, column)));
    }

    private bool CanStandInTable(ConstraintObject constraint) =>
        !constraint.IsIndexOnly && constraint.Options.Clause("valid") is null && constraint.Texts.All(sql => IsReady(sql, constraint.Table))
        && (constraint.Target is not BoundTarget target || (_visited.Contains(target.Table) && target.Table != constraint.Table
            && Now.Find(Goal, Goal.Store.Find(target.Key)!) is not null));

    private void AddConstraint(ConstraintObject wanted)
    {
        if (!AddsOnline(wanted))
        {
            WriteAll(Creation(wanted));
        }
    }

    /// <summary>The writer says ONLY for the sake of children, which few tables have.</summary>
    private List<string> Creation(ConstraintObject wanted) => wanted.IsIndexOnly || Goal.Store.ChildrenOf(wanted.Table).Count > 0
        ? Goal.Writer.StatementsOf(wanted)
        : [$"ALTER TABLE {Goal.Writer.NameOf(wanted.Table)} ADD {Goal.Writer.ConstraintOf(wanted)}"];
}
