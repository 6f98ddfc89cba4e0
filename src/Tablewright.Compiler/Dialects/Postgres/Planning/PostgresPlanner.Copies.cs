using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// Tables and partitions whose rows have to be divided anew. They give up their names, and the rows are copied to the new ones.
internal sealed partial class PostgresPlanner
{
    /// <summary>The tables that have given up their names, each with the goal's table that is to get its rows.</summary>
    private readonly List<(int Old, RelationObject Wanted)> _copies = [];

    private void SetTablesAside()
    {
        foreach (var (table, wanted) in KeptTables().Where(pair => MustBeCopied(pair.Table, pair.Wanted)))
        {
            SetAside(table, wanted);
        }

        foreach (var (table, wanted) in KeptTables().Where(pair => pair.Table.IsPartitioned))
        {
            var newBounds = Goal.Store.ChildrenOf(wanted.Id)
                .Where(child => Now.Find(Goal, child) is not { } old || Now.PlaceOf(old) != Goal.PlaceOf(child)).ToList();
            foreach (var partition in Living(Now.Store.ChildrenOf(table.Id).Where(child => MayLoseRowsTo(child, newBounds))))
            {
                // The rows are no new ones, so they must fire nothing.
                Clear(table, (user, _) => user is TriggerObject);
                SetAside(partition, wanted);
            }
        }
    }

    /// <summary>
    /// Whether rows of a partition may belong in one that is new or has new bounds. One that is gone and shares no bound with those is
    /// meant to go with its rows.
    /// </summary>
    private bool MayLoseRowsTo(RelationObject partition, List<RelationObject> newBounds)
    {
        var (wanted, bounds) = (Goal.Find(Now, partition), BoundsOf(Now, partition));
        var others = newBounds.FindAll(other => other.Id != wanted?.Id);
        if (PostgresWriter.IsForeign(partition) || others.Count == 0 || wanted is { IsPartition: false })
        {
            return false;
        }

        return bounds.Contains("default") ? wanted is not null
            : (wanted is null || newBounds.Contains(wanted)) && others.Exists(other => BoundsOf(Goal, other).Intersect(bounds).Any());
    }

    /// <summary>The ends of a range, the values of a list, or one word for a default and for any hash.</summary>
    private List<string> BoundsOf(PostgresShapes shapes, RelationObject partition)
    {
        var words = _forms.WordsOf(shapes.Writer.Spell(partition.PartitionBounds!)).ConvertAll(word => word.Trim('\''));
        return words switch
        {
            [_, _, "from", ..] =>
                [string.Concat(words.TakeWhile(word => word != "to")), string.Concat(words.SkipWhile(word => word != "to"))],
            [_, _, "in", ..] => [.. words.Skip(3).Except(["(", ",", ")"])],
            _ => [words.Count == 1 ? "default" : "hash"],
        };
    }

    private void SetAside(RelationObject table, RelationObject heir)
    {
        // A child that goes on by itself keeps its rows.
        bool Leaves(RelationObject child) => !child.IsPartition || Goal.Find(Now, child) is { IsPartition: false };
        Now.Store.ChildrenOf(table.Id).FindAll(Leaves).ForEach(Detach);
        var family = Now.Store.FamilyOf(table);
        Copied.UnionWith(family.Select(member => member.Id));
        foreach (var member in Living(family))
        {
            // Its indexes and sequences have names that the new table needs.
            Clear(member, (user, _) => user switch
            {
                RelationObject { Kind: ObjectKind.Sequence } sequence => !sequence.IsIdentity && Goal.Find(Now, user) is not null,
                _ => user is not RelationObject { Kind: ObjectKind.Table },
            });
            Now.Store.DependentsOf<RelationObject>(member.Id, user => user.IsIdentity).ForEach(SetCounterAside);
        }

        // Without its policies, the table would show its owner no row to copy.
        if (table.Options.Clause("forced security") is not null)
        {
            Alter(table, "NO FORCE ROW LEVEL SECURITY");
        }

        Detach(table);
        family.ForEach(SetAside);
        _copies.Add((table.Id, heir));
    }

    /// <summary>No ALTER changes how a table is partitioned, nor the type of a column that it or a partition of it is divided by.</summary>
    private bool MustBeCopied(RelationObject table, RelationObject wanted)
    {
        var dividing = Now.Store.FamilyOf(table)
            .SelectMany(member => member.PartitionKey?.Columns ?? [], (member, id) => member.Find(id.Number));
        return !PostgresWriter.IsForeign(table) && !PostgresWriter.IsForeign(wanted) && (Now.StructureOf(table) != Goal.StructureOf(wanted)
            || dividing.NotNull().Any(column => wanted.Find(column.Name) is { } other && Now.TypeOf(column) != Goal.TypeOf(other)));
    }

    private void CopyRows()
    {
        foreach (var (id, wanted) in _copies)
        {
            var (old, table) = (Now.Store.Relation(id), Now.Find(Goal, wanted)!);
            var shared = table.Columns.Where(column => !column.IsComputed && old.Find(column.Name) is not null).ToList();
            var values = shared.Select(column =>
                new Conversions(Now).Using(Quote(column.Name), old.Find(column.Name)!.Type, column.Type) ?? Quote(column.Name));
            var required = wanted.Columns.Where(column => old.Find(column.Name) is null && NeedsValues(column))
                .Select(column => column.Name);
            var sql = Words(
                "INSERT INTO", NameOf(table), shared.Count == 0 ? null : Now.Writer.NameList(shared.Select(column => column.Name)),
                shared.Exists(column => column.IsIdentity) ? "OVERRIDING SYSTEM VALUE" : null,
                $"\nSELECT {string.Join(", ", values)} FROM {NameOf(old)}");
            Decide(Decisions.ValuesInCopy(required));
            Write(sql.Replace(" \n", "\n"));
            foreach (var column in shared.Where(column => SequenceOf(Now, old, old.Find(column.Name)!) is null))
            {
                CountPastValues(wanted, wanted.Find(column.Name)!);
            }
        }

        _copies.Clear();
    }
}
