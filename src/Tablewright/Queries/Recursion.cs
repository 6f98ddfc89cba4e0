using Tablewright.Tree;

namespace Tablewright;

/// <summary>Makes recursive common tables, whose columns must have their types before the step that reads them is built.</summary>
internal static class Recursion
{
    public static DerivedNode Build(string name, string keyword, SelectNode first, Func<DerivedNode, SelectNode> step)
    {
        // A first row of values has no types of its own, so a trial of the step shows which it meets.
        var names = first.Fields;
        var table = new DerivedNode(name, first.Fields, first) { IsCommon = true, Names = names };
        var next = step(table);
        var typed = TypedByUse(Combining.Combine(keyword, first, next).Left, table, next);
        if (table.HasTypedColumns || typed.Fields.Zip(names).Any(pair => Differ(pair.First, pair.Second)))
        {
            first = typed;
            table = new(name, first.Fields, first) { IsCommon = true, IsRecursive = true, Names = names };
            next = step(table);
        }

        foreach (var (index, column) in first.Fields.Index())
        {
            var value = Typing.Into(next.Fields[index], column);
            next = value == next.Fields[index].Node ? next : next.WithField(index, column.WithNode(value));
        }

        (table.Body, table.IsRecursive) = (new SetNode(keyword, first, next) { IsRecursive = true }, true);
        return table;
    }

    private static bool Differ(IExpr a, IExpr b) => (a.SqlType.IsSpecial || b.SqlType.IsSpecial) && !a.SqlType.IsSameAs(b.SqlType);

    /// <summary>Gives the columns that still have no type that of what the step compares them with.</summary>
    private static SelectNode TypedByUse(SelectNode first, DerivedNode table, SelectNode step)
    {
        foreach (var use in NodeWalk.Within(step).OfType<TypedColumnNode>().Where(column => column.Source == table))
        {
            var index = DerivedNode.IndexOf(use);
            if (first.Fields[index].SqlType.IsOpen && use.Model.SqlType.Unit is not { ToUsual: not null }
                && first.Fields[index].WithTypeOf(use.Model, use.Cells[0]) is { } field)
            {
                first = first.WithField(index, field);
            }
        }

        return first;
    }
}
