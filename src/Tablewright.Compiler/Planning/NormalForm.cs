using System.Text.RegularExpressions;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Planning;

/// <summary>
/// Gives SQL a text that is the same for its spellings: without letter case, quotes, comments and spare parentheses. Where it is in
/// doubt it keeps two spellings apart, which costs a needless statement and not a missed one.
/// </summary>
internal class NormalForm(ISqlReader reader)
{
    private static readonly Regex Spacing = new(
        @"(?<kept>'[^']*'|""[^""]*""|--[^\n]*\n|(?<tag>\$\w*\$).*?\k<tag>)|\s+", RegexOptions.Singleline | RegexOptions.CultureInvariant);

    private readonly Dictionary<string, List<string>> _words = [];

    /// <summary>Code that the engine keeps as text, without its layout.</summary>
    public static string OfCode(string code) =>
        Spacing.Replace(code.Replace("\r\n", "\n").Trim(), match => match.Groups["kept"].Success ? match.Value : " ");

    public List<string> WordsOf(string sql)
    {
        if (_words.Find(sql) is not { } words)
        {
            // After a query's first word, a splitter takes nothing for a command of its own.
            var source = new SourceText(new SqlFile("", $"SELECT {sql}"));
            var tokens = reader.CreateSplitter(source).Split().SelectMany(statement => statement.Tokens).Skip(1).ToList();
            _words[sql] = words = [.. tokens.Take(tokens.Count - 1).Select(token => WordOf(token, source))];
        }

        return words;
    }

    /// <summary>The form of a clause that has no tree.</summary>
    public string OfWords(string? sql) => sql is null or "" ? "" : string.Join(" ", WordsOf(sql));

    /// <summary>The form of a query, or of the condition of a trigger among its other words.</summary>
    /// <param name="sql">The statement.</param>
    /// <param name="simplify">Gives the plainest expression that means the same as one.</param>
    public string OfStatement(string sql, Func<Expression, Expression> simplify)
    {
        var (statement, source, tokens) = Parse(sql);
        SyntaxNode? root = statement switch { DataStatement data => data.Query, CreateTrigger trigger => trigger.Condition, _ => null };
        return new TreeForm(tokens, token => WordOf(token, source), simplify).Of(source.Whole, root is null ? [] : [root]);
    }

    public (Statement? Statement, SourceText Source, IReadOnlyList<Token> Tokens) Parse(string sql)
    {
        var source = new SourceText(new SqlFile("", sql));
        var tokens = reader.CreateSplitter(source).Split(keepsRows: true).First().Tokens;
        return (reader.CreateParser(source, tokens, new()).ParseSingleStatement(), source, tokens);
    }

    protected virtual string WordOf(Token token, SourceText source) => token.Kind switch
    {
        TokenKind.String => SqlSpeller.Literal(token.Value),
        TokenKind.Word or TokenKind.QuotedName => Ascii.ToLower(token.Value),
        TokenKind.End => ";",
        _ => Ascii.ToLower(source[token.Span]),
    };
}
