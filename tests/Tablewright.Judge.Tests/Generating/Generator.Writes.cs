using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

// Inserts, upserts, updates and deletes.
internal sealed partial class Generator
{
    private static readonly int[] NewIds = [8, 9, 10, 1, 2, 3];

    private Write Write()
    {
        var isInsert = dice.Chance(50);
        var target = new TableSource(dice.Pick(isInsert ? [engine.Tables[0], .. engine.Tables] : engine.Tables), dice.Maybe(15, Alias));
        Write write = dice.Part<Write>(() => isInsert ? Insert(target) : Change(target));
        var row = new Scope(target.Terms(), [], 0);
        write.Returning = dice.Some([40, 15], () => dice.Chance(25) ? new WholeRecord(target, false) : AnyTerm(row, 1));
        write.ClauseOrder = dice.Below(1000);
        return write;
    }

    private int OtherThanKey(TableSource table) => 1 + dice.Below(table.Columns.Length - 1);

    private Change Change(TableSource target)
    {
        var scope = new Scope(target.Terms(), [], Deepest - 1);
        var change = new Change(target) { Other = dice.Maybe(20, () => Source(scope, scope.Apart with { Nesting = 1 }, null)) };
        var others = change.Other?.Terms() ?? [];
        var link = Link(others, scope.Own);
        scope = scope with { Own = [.. scope.Own, .. others] };
        change.Where = [.. link is null ? [] : new[] { link }, .. dice.Some([link is null ? 80 : 30, 10], () => Condition(scope, 2))];
        change.Set = dice.Chance(65) ? Assignments(target, scope, mayDefault: true) : [];
        return change;
    }

    private Assignment[] Assignments(TableSource target, Scope scope, bool mayDefault)
    {
        Assignment Assign()
        {
            var setsKey = dice.Chance(5) && target.Table != engine.Owner;
            var column = setsKey ? 0 : OtherThanKey(target);
            var (shape, usual) = (target.Columns[column], target.Table.Columns[column].Default);
            var toDefault = mayDefault && (shape.IsNullable || usual is not null) && dice.Chance(Weight("SetDefault", 6));
            var value = Term(shape.Kind, scope, 2, valueWeight: 25);
            return new(column, toDefault ? null : shape.IsNullable ? value : Fit(value, isNullable: false));
        }

        Assignment[] assignments = [dice.Part(Assign), .. dice.Some([45, 20], Assign)];
        return [.. assignments.DistinctBy(assignment => assignment.Column)];
    }

    private Insert Insert(TableSource target)
    {
        var insert = new Insert(target);
        var isUpsert = dice.Chance(55);
        int Id() => isUpsert ? dice.Pick(NewIds) : dice.PickEarly(NewIds);

        // An owner has too many columns that must be given for any other way than by records.
        switch (target.Table == engine.Owner ? 0 : dice.Below(3))
        {
            case 0:
                insert.Records = [dice.Part(() => Record(target.Table, Id())), .. dice.Some([50, 25], () => Record(target.Table, Id()))];
                break;
            case 1:
                var others = Assignments(target, new([], [], 1), mayDefault: false).Where(assignment => assignment.Column != 0);
                insert.Set = [new(0, Number(Id())), .. others];
                break;
            default:
                insert.Columns = [0, .. new[] { OtherThanKey(target), OtherThanKey(target) }.Distinct()];
                insert.Query = Query(Outermost with { Nesting = 1 }, new([.. insert.Columns.Select(column => target.Columns[column])]));
                if (insert.Query.From is not [{ Source: CombinedSource }] && insert.Query is { IsDistinct: false })
                {
                    insert.Query.Items[0] = Call.Strict("+", Kinds.Int, insert.Query.Items[0], Number(isUpsert ? dice.Below(4) : 20));
                }

                break;
        }

        insert.Conflict = dice.Part(() => isUpsert ? Conflict(target) : null);
        return insert;
    }

    private Dictionary<int, object?> Record(TableModel table, int id)
    {
        var row = Row(table, id);
        var given = Enumerable.Range(0, row.Length).Where(column => table.Columns[column].Default is null || dice.Chance(70));
        return given.ToDictionary(column => column, column => table.Columns[column].Name == "OwnerId" ? null : row[column]);
    }

    private Conflict Conflict(TableSource target)
    {
        var excluded = new ExcludedRow(target);
        var noKey = new UniqueKey([target.Columns.Length - 1]);
        var key = dice.Chance(3) && target.Table.Keys.Count == 1 ? noKey : dice.Pick(target.Table.Keys);
        if (!dice.Chance(70))
        {
            return new(dice.Chance(30) ? null : key, excluded, [], []);
        }

        var scope = new Scope([.. target.Terms(), .. excluded.Terms()], [], 0);
        return new(key, excluded, Assignments(target, scope, mayDefault: false), dice.Some([30], () => Condition(scope, 1)));
    }
}
