namespace Tablewright.Compiler.Syntax;

/// <summary>
/// A part of a construct that has a grammar of its own, such as <c>SEPARATOR ','</c>, <c>RETURNING jsonb</c> or <c>NULL ON EMPTY</c>.
/// A construct lists them in the order in which they are written.
/// </summary>
/// <param name="Words">Its keywords in lower case, or a comma, or nothing before a construct's first value.</param>
/// <param name="Value">The value after them.</param>
internal sealed record KeywordClause(string Words, Expression? Value = null)
{
    public IReadOnlyList<ObjectName> Names { get; init; } = [];

    public TypeName? Type { get; init; }
}

internal static class KeywordClauses
{
    public static IEnumerable<Expression> Values(this IEnumerable<KeywordClause> clauses) =>
        clauses.Select(clause => clause.Value).NotNull();

    public static KeywordClause? Named(this IEnumerable<KeywordClause> clauses, string words) =>
        clauses.FirstOrDefault(clause => clause.Words == words);
}
