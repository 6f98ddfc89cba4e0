using System.Runtime.CompilerServices;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>
/// Plain SQL, written as an interpolated string. Its holes take expressions, conditions, tables, sort keys, subqueries and values.
/// A value is sent as a parameter, so a string never becomes SQL.
/// </summary>
[InterpolatedStringHandler]
public sealed class SqlInterpolation
{
    private readonly List<string> _texts = [""];
    private readonly List<object> _holes;

    /// <summary>For the C# compiler.</summary>
    public SqlInterpolation(int literalLength, int formattedCount) => _holes = new(formattedCount);

    /// <summary>For the C# compiler.</summary>
    public void AppendLiteral(string text) => _texts[^1] += text;

    /// <summary>For the C# compiler.</summary>
    public void AppendFormatted<T>(T value)
    {
        if (value is UnsafeSql raw)
        {
            AppendLiteral(raw.Text);
            return;
        }

        // Within quotes or a comment a placeholder would be mere text, and its value lost.
        if (EndsInsideQuotesOrComment(string.Join(' ', _texts)))
        {
            throw new InvalidQueryException(
                "A hole of plain SQL stands inside quotes or a comment. Leave the quotes out: a value is sent as a parameter.");
        }

        _holes.Add(value switch
        {
            IExpr expression => expression.Node,
            Condition condition => condition.Node,
            ISource source => source.Source,
            SortKey key => key,
            IQuery query => new SubqueryNode(query.Select),
            _ => Sql.Value(value).Node,
        });
        _texts.Add("");
    }

    /// <summary>For the C# compiler: <c>{column:name}</c> is the name of the column alone, as INSERT and SET need it.</summary>
    public void AppendFormatted(IColumn column, string format) => AppendFormatted(format == "name"
        ? Sql.Literal<object>(new NameNode(null, column.Name))
        : throw new InvalidQueryException($"'{format}' is no format of a column. The only one is 'name'."));

    internal FragmentNode ToNode(bool isExpression) => new([.. _texts], [.. _holes], isExpression) { IsOpaque = true };

    private static bool EndsInsideQuotesOrComment(string sql)
    {
        for (var i = 0; i < sql.Length; i++)
        {
            var (open, close) = sql.AsSpan(i) switch
            {
                ['\'', ..] => (1, "'"),
                ['"', ..] => (1, "\""),
                ['`', ..] => (1, "`"),
                ['-', '-', ..] => (2, "\n"),
                ['/', '*', ..] => (2, "*/"),
                _ => (0, ""),
            };
            var end = sql.IndexOf(close, i + open, StringComparison.Ordinal);
            if (end < 0)
            {
                return true;
            }

            i = open == 0 ? i : end + close.Length - 1;
        }

        return false;
    }
}

/// <summary>Text that a hole of plain SQL splices in as it is. Make one with <see cref="Sql.UnsafeRaw"/>.</summary>
public sealed class UnsafeSql
{
    internal UnsafeSql(string text) => Text = text;

    internal string Text { get; }
}
