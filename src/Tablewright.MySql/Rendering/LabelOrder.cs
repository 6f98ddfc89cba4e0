using Tablewright.Infrastructure;
using Tablewright.MySql.Values;
using Tablewright.Tree;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// A column of ENUM or SET sorts in the declared order, but compares as text, and an expression of one sorts as text too.
/// </summary>
internal static class LabelOrder
{
    /// <summary>The number by which such a value sorts, or null for any other type.</summary>
    public static Node? RankOf(Node value, SqlType type)
    {
        if (LabelledType(type) is not { Labels: { } labels } stored)
        {
            return null;
        }

        return stored.IsSet
            ? labels.Select(Node (label, bit) => Template($"((FIND_IN_SET({{1}}, {{0}}) > 0) << {bit})", value, Text(label)))
                .Aggregate((left, right) => new BinaryNode("|", left, right))
            : Template("NULLIF(FIELD({*}), 0)", [value, .. labels.Select(Text)]);
    }

    /// <summary>The condition that a key sorts after a value. For an enum it names the later labels, which an index can look up.</summary>
    public static Node? Beyond(SortKey key, ParameterNode last)
    {
        var (value, type, symbol) = (key.Value.Node, key.Value.SqlType, key.IsDescending ? "<" : ">");
        if (RankOf(last, type) is not { } rank)
        {
            return null;
        }

        return LabelledType(type) is { IsSet: false, Labels: { } labels }
            ? labels.Select(Node (label, index) => Template($"({{0}} = {{1}} AND {index + 1} {symbol} {{2}})", value, Text(label), rank))
                .Aggregate((left, right) => new BinaryNode("OR", left, right))
            : new BinaryNode(symbol, RankOf(value, type)!, rank);
    }

    private static StoredType<string>? LabelledType(SqlType type) =>
        (type.IsOpen ? type.Find(MySqlDialect.Instance) : type)?.Innermost as StoredType<string>;

    private static Node Text(string label) => Sql.Value(label).Node;
}
