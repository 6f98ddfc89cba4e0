using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Postgres.Rendering;

/// <summary>Says a search for a value in a text with LIKE, since only that can use a trigram index or one of patterns.</summary>
internal static class TextSearches
{
    private const int TrigramLength = 3;

    private static readonly Function LikeAsText = new("LIKE", "(CAST({0} AS text) LIKE {1})");

    /// <summary>The index of a <c>char(n)</c> has its padding, which is no part of the text.</summary>
    private static readonly Function LikePaddedToo = new("LIKE", "({0} LIKE {1} AND CAST({0} AS text) LIKE {1})");

    public static Node Adapt(FunctionNode search)
    {
        if (search.Arguments is not [var text, ParameterNode part] || PatternOf(search) is not { } pattern
            || (search.Is(Functions.Contains) && HasNoTrigram(part)))
        {
            return search;
        }

        var isPadded = !search.Is(Functions.EndsWith) && text.DeclaredColumn()?.Type.Innermost == PostgresTypes.Char;
        return (isPadded ? LikePaddedToo : LikeAsText).Of(text, new ComputedNode(part, pattern, PostgresTypes.Text));
    }

    /// <summary>
    /// No trigram index can find such a text. Most rows have it, where the server expects few to match a pattern that it does not know, so
    /// a prepared LIKE would be planned anew each time.
    /// </summary>
    private static bool HasNoTrigram(ParameterNode part) =>
        part.IsConstant && part.GetValue(null) is string { Length: < TrigramLength } text && text.All(char.IsAsciiLetterOrDigit);

    private static Func<Node, object?[]?, object>? PatternOf(FunctionNode search) =>
        search.Is(Functions.StartsWith) ? static (part, arguments) => $"{Escaped(part, arguments)}%"
        : search.Is(Functions.EndsWith) ? static (part, arguments) => $"%{Escaped(part, arguments)}"
        : search.Is(Functions.Contains) ? static (part, arguments) => $"%{Escaped(part, arguments)}%"
        : null;

    private static string Escaped(Node part, object?[]? arguments) => LikePatterns.Escape(LikePatterns.TextOf(part, arguments));
}
