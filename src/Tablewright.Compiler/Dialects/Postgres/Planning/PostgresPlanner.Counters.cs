using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// Serial and identity columns, which must never hand out a number twice.
internal sealed partial class PostgresPlanner
{
    /// <summary>By the id of a sequence of the goal, that of the one whose count it is still to take over.</summary>
    private readonly Dictionary<int, int> _counts = [];

    /// <summary>The ids of the goal's sequences that have been set to go on from some number.</summary>
    private readonly HashSet<int> _counting = [];

    private static RelationObject? SequenceOf(Shapes shapes, RelationObject table, ColumnState column) =>
        shapes.Store.IdentityOf(table, column)
        ?? shapes.Store.DependentsOf<RelationObject>(table.Id, item => item.Owner == new ColumnId(table.Id, column.Number))
            .FirstOrDefault();

    /// <summary>Whether the word <c>serial</c> would make the column just as it is, with a sequence that is not there yet.</summary>
    private bool IsSerial(RelationObject wanted, ColumnState column) =>
        column is { NotNull.IsUnchecked: false, Default: { Uses: [var use] } value, IsIdentity: false, Collation: null }
        && SequenceOf(Goal, wanted, column) is { } sequence && sequence.Id == use.Target
        && sequence.Name == Identifiers.Choose(wanted.Name, [column.Name], "seq", _ => false)
        && Now.Store.Named<DbObject>(sequence.Name).Count == 0
        && column.Type.Is($"int{Goal.Options.BitsOf(sequence) / 8}")
        && Regex.IsMatch(Goal.Writer.Spell(value), @"^nextval\('[^']*'(::regclass)?\)$");

    /// <summary>Such a sequence is made by its column, or when a default asks for it.</summary>
    private bool ComesWithColumn(DbObject wanted) => wanted is RelationObject { Owner: var (id, number) }
        && Goal.Store.Relation(id) is var table && table.Find(number) is { } column && !table.IsPartition
        && Now.Find(Goal, table)?.Find(column.Name) is null && IsSerial(table, column)
        && table.Parents.All(parent => Goal.Store.Relation(parent).Find(column.Name) is null);

    /// <summary>No sequence can become that of an identity, or stop being one, or pass from one identity to another.</summary>
    private void SetCountersAside()
    {
        foreach (var sequence in Living(Now.Items.OfType<RelationObject>().Where(item => item.Kind == ObjectKind.Sequence)))
        {
            if (Goal.Find(Now, sequence) is not { } wanted)
            {
                // Its name is needed for something else, but it cannot be dropped from under its column.
                if (sequence.IsIdentity && IsNameWanted(sequence))
                {
                    SetAside(sequence);
                }
            }
            else if (sequence.IsIdentity != wanted.IsIdentity || (sequence.IsIdentity && Now.OwnerOf(sequence) != Goal.OwnerOf(wanted)))
            {
                SetCounterAside(sequence);
            }
        }
    }

    private void SetCounterAside(RelationObject sequence)
    {
        if (Goal.Find(Now, sequence) is { } wanted)
        {
            // A count is of no use to another column.
            if (Now.OwnerOf(sequence) == Goal.OwnerOf(wanted) || sequence.Owner is null || wanted.Owner is null)
            {
                _counts[wanted.Id] = sequence.Id;
                Copied.Add(sequence.Id);
            }

            SetAside(sequence);
        }
    }

    private void CarryCounter(RelationObject? wanted)
    {
        if (wanted is not null && _counts.TryGetValue(wanted.Id, out var id) && Now.Find(Goal, wanted) is { } sequence
            && Now.Store.Find(id) is { } old)
        {
            Write($"SELECT setval({SqlSpeller.Literal(NameOf(sequence))}, last_value, is_called) FROM {NameOf(old)}");
            _counts.Remove(wanted.Id);
            _counting.Add(wanted.Id);
        }
    }

    /// <summary>A new sequence for a column that has values starts after them.</summary>
    private void CountPastValues(RelationObject wanted, ColumnState column)
    {
        var used = column.Default?.Uses.Select(use => Goal.Store.Find(use.Target)).OfType<RelationObject>().FirstOrDefault();
        var counter = column.IsIdentity ? SequenceOf(Goal, wanted, column) : used is { Kind: ObjectKind.Sequence } ? used : null;
        CarryCounter(counter);
        if (counter is not null && Now.Find(Goal, counter) is { } sequence && Start.Store.Find(sequence.Id) is null
            && Start.Find(Goal, wanted)?.Find(column.Name) is not null && Conversions.AreAlike(column.Type, PgTypes.Named("int4"))
            && Goal.Options.StartOf(counter) is [not '-', ..] start && _counting.Add(counter.Id))
        {
            var highest = $"max({Quote(column.Name)})";
            var setting = $"setval({SqlSpeller.Literal(NameOf(sequence))}, {highest})";
            Write($"SELECT {setting} FROM {Goal.Writer.NameOf(wanted)} HAVING {highest} >= {start}");
        }
    }

    private void DropIdentity(RelationObject table, ColumnState old, RelationObject wanted, ColumnState column)
    {
        bool KeepsSequence() => Goal.Find(Now, SequenceOf(Now, table, old)!)?.Id == SequenceOf(Goal, wanted, column)?.Id;
        if (old.IsIdentity && !(column.IsIdentity && KeepsSequence()))
        {
            foreach (var heir in _counts.Keys.ToList())
            {
                CarryCounter(Goal.Store.Relation(heir));
            }

            Clear(SequenceOf(Now, table, old)!, (_, _) => true);
            AlterColumn(table, old, "DROP IDENTITY");
        }
    }

    private void SetIdentity(RelationObject table, ColumnState old, RelationObject wanted, ColumnState column)
    {
        if (column.IsIdentity && !old.IsIdentity)
        {
            AlterColumn(table, old, $"ADD {Goal.Writer.IdentityOf(wanted, column)}");
            CountPastValues(wanted, column);
        }
        else if (column.IsIdentity && old.Generation != column.Generation)
        {
            AlterColumn(table, old, $"SET GENERATED {(column.Generation == Generation.Always ? "ALWAYS" : "BY DEFAULT")}");
        }
    }
}
