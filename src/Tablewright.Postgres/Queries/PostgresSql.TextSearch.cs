using NpgsqlTypes;
using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright;

// Full-text search.
public static partial class PostgresSql
{
    private const string Search = "full-text search";

    private static readonly Function Vector = Own(Search, "to_tsvector(CAST({1} AS regconfig), coalesce({0}, ''))", NullRule.Never);
    private static readonly Function WebQuery = Own(Search, "websearch_to_tsquery(CAST({1} AS regconfig), {0})");
    private static readonly Function StrictQuery = Own(Search, "to_tsquery(CAST({1} AS regconfig), {0})");
    private static readonly Function Match = Own(Search, "({0} @@ {1})");
    private static readonly Function Relevance = Own(Search, "coalesce(ts_rank({0}, {1}), 0)", NullRule.Never);
    private static readonly Function Excerpt = Own(Search, "ts_headline(CAST({2} AS regconfig), {0}, {1})");

    /// <summary>A match spelled as an index of the words is. The planner drops its second half, unless no words match too.</summary>
    private static readonly Function MatchText = Own(
        Search, "((to_tsvector(CAST({1} AS regconfig), {0}) @@ {2} AND {0} IS NOT NULL) OR ({0} IS NULL AND CAST('' AS tsvector) @@ {2}))",
        NullRule.Never);

    /// <summary>The words of a text, ready for searching; NULL has none. <c>Matches</c> can use an index of the same expression.</summary>
    public static Expr<NpgsqlTsVector> ToTsVector(IOperand<string?> text, string configuration) =>
        Sql.Literal<NpgsqlTsVector>(Vector.Of(text.UsualNode(), Language(configuration)));

    /// <summary>A search as people type it: words, quoted phrases, <c>or</c> and <c>-word</c>. No text is an error.</summary>
    public static TextSearch WebSearchToTsQuery(Expr<string> search, string configuration) => SearchOf(WebQuery, search, configuration);

    /// <summary>A search in the syntax of <c>to_tsquery</c>.</summary>
    public static TextSearch ToTsQuery(Expr<string> search, string configuration) => SearchOf(StrictQuery, search, configuration);

    /// <summary>Whether the document matches the search (<c>@@</c>).</summary>
    public static Condition Matches(this IOperand<NpgsqlTsVector?> document, TextSearch search) =>
        new(document.Node is FunctionNode { Arguments: [{ HoldsQuery: false } text, var language] } words && words.Is(Vector)
            && !search.Query.CanBeNull
            ? MatchText.Of(text, language, search.Query)
            : Match.Of(document.Node, search.Query));

    /// <summary>How well the document matches the search; higher is better.</summary>
    public static Expr<float> TsRank(IOperand<NpgsqlTsVector?> document, TextSearch search) =>
        Sql.Literal<float>(Relevance.Of(document.Node, search.Query));

    /// <summary>
    /// An excerpt of the text with the matches between <c>&lt;b&gt;</c> and <c>&lt;/b&gt;</c>. It is not escaped for HTML.
    /// </summary>
    public static Expr<T> TsHeadline<T>(Expr<T> text, TextSearch search)
        where T : IComparable<string?>? => text.Usual().Apply(Excerpt, search.Query, search.Configuration);

    /// <summary>The server types it itself, since a cast from text would hide its value from the planner.</summary>
    private static ValueNode<string> Language(string configuration) => new(configuration, PostgresTypes.Unknown);

    private static TextSearch SearchOf(Function parse, Expr<string> search, string configuration)
    {
        var language = Language(configuration);
        return new(parse.Of(search.Node, language), language);
    }
}

/// <summary>A full-text search. Make one with <see cref="PostgresSql.WebSearchToTsQuery"/>.</summary>
public sealed class TextSearch
{
    internal TextSearch(Node query, Node configuration) => (Query, Configuration) = (query, configuration);

    internal Node Query { get; }

    internal Node Configuration { get; }
}
