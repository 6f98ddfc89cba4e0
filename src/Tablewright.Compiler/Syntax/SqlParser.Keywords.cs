namespace Tablewright.Compiler.Syntax;

// The clauses of constructs with a grammar of their own. Each method gives null unless one of its phrases stands here.
internal abstract partial class SqlParser
{
    /// <summary>Parses items for as long as there are any.</summary>
    protected static List<T> Repeated<T>(Func<T?> parse)
        where T : class
    {
        List<T> items = [];
        while (parse() is { } item)
        {
            items.Add(item);
        }

        return items;
    }

    protected KeywordClause? ParseWordClause(params string[] phrases) => AcceptAny(phrases) is { } words ? new(words) : null;

    protected KeywordClause? ParseValueClause(params string[] phrases) =>
        AcceptAny(phrases) is { } words ? new(words, ParseExpression()) : null;

    protected KeywordClause? ParseNameClause(params string[] phrases) =>
        AcceptAny(phrases) is { } words ? new(words) { Names = [ParseDottedName(ParseLabel())] } : null;

    protected KeywordClause? ParseNameListClause(params string[] phrases) =>
        AcceptAny(phrases) is { } words ? new(words) { Names = CommaList(() => ParseObjectName()) } : null;

    protected KeywordClause? ParseTypeClause(params string[] phrases) =>
        AcceptAny(phrases) is { } words ? new(words) { Type = ParseType() } : null;
}
