using System.Text.RegularExpressions;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// DbUp's $name$ looks like a dollar quote, and psql's :name like a part of a slice.
internal sealed partial class PostgresLexer
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly HashSet<string> BeforeCode = Ascii.Words("as do execute plpgsql");

    private static readonly HashSet<string> BeforeNames = Ascii.Words("""
        . ; table schema database role user references exists into join view index function procedure sequence type domain authorization
        tablespace extension trigger policy constraint column only update owner grant group
        """);

    private static readonly Regex PsqlVariable = new(@"\G:(?<quote>['""]?)[^\W\d]\w*\k<quote>", Options);

    /// <summary>What the text between two variables starts with, in one statement or in several.</summary>
    private static readonly Regex Qualifies = new(@"^\w*\.[""\w$][^$]*[\s(,]$", Options);
    private static readonly Regex RestOfStatement = new(@"^\s*[;,)]|^[^(;]*\)|^\s+(not|null|with|cascade|to|from|on)\b", Options);
    private static readonly Regex NextStatement = new(
        @";\s*(--.*\s+|/\*[\s\S]*?\*/\s*)*(create|alter|drop|insert|update|delete|grant|revoke|comment|select|set)\s", Options);

    private readonly HashSet<string> _variableTags = [];
    private string _firstWord = "";
    private int _brackets;

    protected override bool OpensString(Span tag)
    {
        var spelling = Source[tag];
        if (_variableTags.Contains(spelling) || (!BeforeCode.Contains(Previous.Key) && LooksLikeVariable(tag, spelling)))
        {
            _variableTags.Add(spelling);
            return false;
        }

        return true;
    }

    private bool LooksLikeVariable(Span tag, string spelling)
    {
        var namesRole = Previous.Key is "to" or "from" or "by"
            && (_firstWord is "grant" or "revoke" || BeforePrevious.Key is "owner" or "owned");
        var close = Text.IndexOf(spelling, tag.End, End - tag.End, StringComparison.Ordinal);
        if (BeforeNames.Contains(Previous.Key) || namesRole || close < 0)
        {
            return true;
        }

        var between = Text[tag.End..close];
        if (Previous.Key == "is")
        {
            return between is [';', ..] && NextStatement.IsMatch(between);
        }

        var isInModifiers = Previous.Key == "(" && between is [')', ',', .., '('];
        return isInModifiers || Qualifies.IsMatch(between) || (RestOfStatement.IsMatch(between) && NextStatement.IsMatch(between));
    }

    /// <summary>psql leaves the text in quotes alone, the bodies of routines included.</summary>
    private Token? ScanPsqlVariable()
    {
        _firstWord = Previous.Key == ";" || Previous.Kind is TokenKind.End or TokenKind.ClientCommand ? ""
            : _firstWord.Length == 0 ? Previous.Key
            : _firstWord;
        _brackets = Previous.Key switch { "[" => _brackets + 1, "]" => _brackets - 1, ";" => 0, _ => _brackets };

        // After a key, it is the colon of a JSON object.
        var isAfterKey = Previous.Kind == TokenKind.String
            || (Previous.Span.End == Position && Previous.Kind is TokenKind.Word or TokenKind.QuotedName);
        if (Peek() != ':' || !Source.IsScript || End < Text.Length || _brackets > 0 || isAfterKey
            || PsqlVariable.Match(Text, Position) is not { Success: true } match)
        {
            return null;
        }

        var start = Position;
        Position += match.Length;
        return match.Groups["quote"].Value == "'" ? VariableFrom(start) with { Kind = TokenKind.String } : VariableFrom(start);
    }
}
