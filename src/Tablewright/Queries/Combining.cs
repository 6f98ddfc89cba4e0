using Tablewright.Tree;

namespace Tablewright;

/// <summary>
/// Puts the two sides of a set operation together, and lets later clauses name its columns by the first side's expressions.
/// </summary>
internal static class Combining
{
    /// <summary>The set operation, with each column in one SQL type on both sides.</summary>
    public static SetNode Combine(string keyword, SelectNode left, SelectNode right)
    {
        for (var i = 0; i < left.Fields.Count; i++)
        {
            var (first, second) = (left.Fields[i], right.Fields[i]);
            Span<Node> nodes = [first.Node, second.Node];
            var model = Typing.Unify([first, second], nodes);
            if (LosesTotals(left, i, nodes[0]) || LosesTotals(right, i, nodes[1]))
            {
                return Combine(keyword, left.Rollup is [] ? left : left.Around(), right.Rollup is [] ? right : right.Around());
            }

            left = left.WithField(i, model == first ? first : model.WithNode(nodes[0]));
            right = right.WithField(i, nodes[1] == second.Node ? second : model.WithNode(nodes[1]));
        }

        return new(keyword, left, right);
    }

    /// <summary>An expression of a query over a set operation, with the result's columns for the first side's expressions.</summary>
    public static Node Rebind(this SelectNode select, Node node) =>
        select.Combined is not { } table ? node : new Rewriter((part, walk) => Replace(select, table, part, walk)).Visit(node);

    /// <summary>The same for a whole key, which gets the column's type too.</summary>
    public static IExpr Rebind(this SelectNode select, IExpr key)
    {
        if (select.Combined is not { } table)
        {
            return key;
        }

        return table.Find(key.Node) is >= 0 and var index && !IsJoined(select, key.Node)
            ? table.Column(index)
            : key.WithNode(select.Rebind(key.Node));
    }

    /// <summary>In another type a key of ROLLUP would be another expression, which is not NULL in the totals.</summary>
    private static bool LosesTotals(SelectNode side, int index, Node retyped) =>
        side.Rollup.Length > 0 && retyped != side.Fields[index].Node;

    private static bool IsJoined(SelectNode select, Node node) => OrNullNode.Unwrap(node) is ColumnNode column
        && Array.Exists(select.From, join => join.Source == column.Source)
        && !select.Combined!.Names!.Any(name => Equivalence.ByObject.AreOne(name.Node, node));

    private static bool IsReadBy(DerivedNode table, SourceNode source) =>
        table.Names!.SelectMany(name => NodeWalk.Within(name)).Any(part => part is ColumnNode column && column.Source == source);

    private static bool IsSelected(DerivedNode table, Node call) => table.Names!.Any(name => OrNullNode.Unwrap(name.Node) == call)
        && NodeWalk.Within(call).Any(part => part is ColumnNode);

    /// <summary>A value that is compared with an expression, as it was before it took that one's type.</summary>
    private static IExpr? AsGiven(ParameterNode value, IExpr compared)
    {
        value = value is ComputedNode { Source: ParameterNode bound } && bound.SqlType.IsSameAs(compared.SqlType) ? bound : value;
        return value.SqlType.IsOpen ? value.SqlType.Of(value)
            : value.SqlType.IsSameAs(compared.SqlType) ? compared.InUsualType(compared.InUsualType(value).SqlType.Retype(value))
            : null;
    }

    private static Node? Replace(SelectNode select, DerivedNode table, Node node, Rewriter walk)
    {
        int IndexOf(Node part, bool takesEqualValue)
        {
            part = OrNullNode.Unwrap(part);
            if (part is ParameterNode value)
            {
                // Elsewhere, a value that merely equals a selected one is a value.
                var index = table.Names!.ToList().FindIndex(name => OrNullNode.Unwrap(name.Node) == value.Origin);
                return index < 0 && takesEqualValue && !walk.IsInSubquery ? table.Find(part) : index;
            }

            // An aggregate in a subquery is that one's own, unless it is the very one that was selected, and of other tables.
            var isInner = walk.IsInSubquery
                && (walk.ReadsInnerRows(part, source => IsReadBy(table, source)) || (part.SpansRows && !IsSelected(table, part)));
            return isInner || IsJoined(select, part) ? -1 : table.Find(part);
        }

        // The column may have taken its type from the second side, and what it is compared with has to follow.
        if (node is BinaryNode { IsComparison: true, Right: ParameterNode right } test && IndexOf(right, takesEqualValue: false) < 0
            && IndexOf(test.Left, takesEqualValue: true) is >= 0 and var compared && AsGiven(right, table.Names![compared]) is { } given)
        {
            return Typing.Compare(test.Symbol, table.Column(compared), given);
        }

        if (node is BinaryNode { IsComparison: true, Left: ParameterNode left } mirrored && IndexOf(left, takesEqualValue: false) < 0
            && IndexOf(mirrored.Right, takesEqualValue: false) is >= 0 and var other && AsGiven(left, table.Names![other]) is { } first)
        {
            return Typing.Compare(mirrored.Symbol, first, table.Column(other));
        }

        if (node is TypedColumnNode typed && IndexOf(typed.Declared, takesEqualValue: false) is >= 0 and var declared)
        {
            return Typing.Into(table.Column(declared), typed.Model);
        }

        if (node is FunctionNode { Arguments: [var tested, ParameterNode { IsList: true } list] }
            && IndexOf(tested, takesEqualValue: true) is >= 0 and var listed
            && list.SqlType.ValueType == table.Fields[listed].SqlType.ValueType)
        {
            return table.Column(listed).InObjects(list.Items().Select(item => item.GetValue(null)!));
        }

        if (node is OrNullNode || IndexOf(node, takesEqualValue: false) is not (>= 0 and var found))
        {
            return null;
        }

        if (node is ParameterNode parameter)
        {
            return Typing.Into(table.Column(found), parameter.SqlType.Of(node));
        }

        // What the first side was translated to is in the column's unit already.
        var isAsWritten = Equivalence.ByName.AreOne(table.Names![found].Node, node);
        return isAsWritten ? Typing.Into(table.Column(found), table.Names[found]) : table.Column(found).Node;
    }
}
