using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>Puts SQL together from text and from nodes, sources and sort keys, which the writer then quotes, binds and checks.</summary>
internal sealed class SqlParts
{
    private readonly List<string> _texts = [""];
    private readonly List<object> _holes = [];

    /// <summary>An expression in which <c>{0}</c> is an argument and <c>{*}</c> all of them.</summary>
    public static FunctionNode Template(string sql, params Node[] arguments) => new Function("SQL", sql).Of(arguments);

    /// <summary>The value, or an error where the condition holds. SQL can raise none, but that of an overflow quotes the reason.</summary>
    public static FunctionNode Unless(Node isWrong, string reason, Node value) =>
        Template($"IF(exp(length('{reason}') * 99 * ({{0}} IS TRUE)), {{1}}, NULL)", isWrong, value);

    public static Node AllOf(IEnumerable<Node?> conditions) =>
        conditions.OfType<Node>().DefaultIfEmpty(Functions.True).Aggregate((left, right) => new BinaryNode("AND", left, right));

    public SqlParts Add(object part)
    {
        if (part is string text)
        {
            _texts[^1] += text;
        }
        else
        {
            _holes.Add(part);
            _texts.Add("");
        }

        return this;
    }

    public SqlParts Add(IEnumerable<object> parts, string separator) => Add(parts, separator, static (sql, part) => sql.Add(part));

    public SqlParts Add<T>(IEnumerable<T> items, string separator, Action<SqlParts, T> add)
    {
        foreach (var (index, item) in items.Index())
        {
            add(Add(index == 0 ? "" : separator), item);
        }

        return this;
    }

    public FragmentNode ToNode() => new([.. _texts], [.. _holes], isExpression: false);
}
