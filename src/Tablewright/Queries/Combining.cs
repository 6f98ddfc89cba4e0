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
            left = left.WithField(i, model == first ? first : model.WithNode(nodes[0]));
            right = right.WithField(i, nodes[1] == second.Node ? second : model.WithNode(nodes[1]));
        }

        return new(keyword, left, right);
    }

    /// <summary>An expression of a query over a set operation, with the result's columns for the first side's expressions.</summary>
    public static Node Rebind(this SelectNode select, Node node) =>
        select.Combined is not { } table ? node : new Rewriter((part, walk) => Replace(select, table, part, walk)).Rewrite(node);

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

    private static bool IsJoined(SelectNode select, Node node) => OrNullNode.Unwrap(node) is ColumnNode column
        && Array.Exists(select.From, join => join.Source == column.Source)
        && !select.Combined!.Names!.Any(name => Equivalence.ByObject.Holds(name.Node, node));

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

            var isInner = walk.IsInSubquery && (part.Calls != Calls.None || walk.ReadsInnerRows(part, source => false));
            return isInner || IsJoined(select, part) ? -1 : table.Find(part);
        }

        // The column may have taken its type from the second side, and what it is compared with has to follow.
        if (node is BinaryNode { IsComparison: true, Right: ParameterNode { SqlType.IsOpen: true } right } test
            && IndexOf(test.Left, takesEqualValue: true) is >= 0 and var compared && IndexOf(right, takesEqualValue: false) < 0)
        {
            return Typing.Compare(test.Symbol, table.Column(compared), right.SqlType.Of(right));
        }

        if (node is FunctionNode { Arguments: [var tested, ParameterNode { IsList: true, SqlType.IsOpen: true } list] }
            && IndexOf(tested, takesEqualValue: true) is >= 0 and var listed
                && list.SqlType.ValueType == table.Fields[listed].SqlType.ValueType)
        {
            return table.Column(listed).InObjects(list.Items().Select(item => item.GetValue(null)!));
        }

        if (node is OrNullNode || IndexOf(node, takesEqualValue: false) is not (>= 0 and var found))
        {
            return null;
        }

        var expected = node is ParameterNode parameter ? parameter.SqlType.Of(node) : table.Names![found];
        return Typing.Into(table.Column(found), expected);
    }
}
