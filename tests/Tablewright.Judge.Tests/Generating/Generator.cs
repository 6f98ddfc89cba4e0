using Tablewright.Judge.Engines;
using Tablewright.Judge.Evaluating;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

/// <summary>Makes one case that C# would compile and that SQL gives a meaning to.</summary>
internal sealed partial class Generator(Engine engine, Dice dice)
{
    private const int Deepest = 2;

    private readonly List<Constant> _constants = [];

    public Example Example()
    {
        var rows = dice.Part(Tables);
        var statement = dice.Part(() => dice.OneOf<Statement>((6, OutermostQuery), (2, PagedQuery), (3, Write)));
        var arguments = _constants.Count == 0 ? [] : dice.Some([100, 70], () => dice.Pick(_constants));
        return new(rows, statement, [.. arguments.Distinct()], 1 + dice.Below(3));
    }

    /// <summary>The weight of a feature, which is next to none where the engine lacks it.</summary>
    private int Weight(string feature, int usual) => !engine.Lacks.Contains(feature) ? usual : dice.Chance(4) ? 1 : 0;

    private Dictionary<TableModel, List<object?[]>> Tables()
    {
        Dictionary<TableModel, List<object?[]>> tables = [];
        foreach (var table in Enumerable.Reverse(engine.Tables))
        {
            var rows = tables[table] = [];
            foreach (var id in new[] { 3, 1, 2, 7, 4, 6 })
            {
                var row = dice.Maybe(80, () => Row(table, id));
                if (row is not null && !rows.Any(other => table.Keys.Any(key => Constraints.Collide(table, key, row, other))))
                {
                    rows.Add(row);
                }
            }
        }

        var ownerId = engine.Item.IndexOf("OwnerId");
        foreach (var orphan in tables[engine.Item].Where(item => !tables[engine.Owner].Any(owner => Equals(owner[0], item[ownerId]))))
        {
            orphan[ownerId] = null;
        }

        return tables;
    }

    private object?[] Row(TableModel table, int id) =>
        [table == engine.Owner ? new OwnerId(id) : id, .. table.Columns.Skip(1).Select(column => Sample(column.Shape))];

    private object? Sample(Shape shape) => shape.IsNullable && !dice.Chance(78) ? null : dice.PickEarly(shape.Kind.Samples);

    private Constant Constant(Shape shape) => Constant(shape, Sample(shape));

    private Constant Constant(Kind kind) => Constant(new Shape(kind, dice.Chance(15)));

    private Constant Constant(Shape shape, object? value)
    {
        var constant = new Constant(shape, value) { IsBare = !dice.Chance(40) };
        _constants.Add(constant);
        return constant;
    }

    private Constant Number(int value) => Constant(new(Kinds.Int, false), value);
}
