using Tablewright.Tree;

namespace Tablewright.Sqlite.Rendering;

/// <summary>Translates the text of a column of numeric affinity, which holds a number wherever the text looks like one.</summary>
internal static class NumberLikeText
{
    private static readonly Function Text = new("SQL", "CAST({0} AS TEXT)");

    // Beside a cast to a number, text counts as one only if all of it is one.
    private static readonly Function Stored = new(
        "SQL",
        "CASE WHEN CAST({0} AS NUMERIC) <> {0} THEN {0} WHEN CAST({0} AS NUMERIC) || '' <> {0} || '' "
            + $"THEN {SqliteRewrites.Failure("The column would make a number of this text. Declare it TEXT")} "
            + "ELSE CAST({0} AS NUMERIC) END");

    public static Node AsText(Node stored) => Text.Of(stored);

    /// <summary>The text as such a column has it, or an error if that would change it.</summary>
    public static Node AsStored(Node text) => Stored.Of(text);

    /// <summary>These functions make text of a number themselves, and an index has them without the cast.</summary>
    public static FunctionNode Adapt(FunctionNode call) =>
        call.Arguments is [var text] && (call.Is(Functions.Lower) || call.Is(Functions.Upper) || call.Is(Functions.Trim))
            ? call.Function.Of(Uncast(text))
            : call;

    /// <summary>Compared with the bare column, the text finds its row in an index, along with those that it only looks like.</summary>
    public static Node? Equality(BinaryNode test)
    {
        var (left, right) = (Uncast(test.Left), Uncast(test.Right));
        var hasColumn = (left != test.Left && left is ColumnNode) || (right != test.Right && right is ColumnNode);
        return test.Symbol == "=" && hasColumn && !test.HoldsQuery
            ? new BinaryNode("AND", Functions.Equal.Of(left, right), Functions.Equal.Of(test.Left, test.Right))
            : null;
    }

    private static Node Uncast(Node text) => text is FunctionNode cast && cast.Is(Text) ? cast.Arguments[0] : text;
}
