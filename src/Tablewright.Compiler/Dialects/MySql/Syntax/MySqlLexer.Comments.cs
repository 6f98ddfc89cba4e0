using System.Text.RegularExpressions;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// Executable comments, such as /*!50001 CREATE VIEW ... */, whose text the server runs if its version is high enough.
internal sealed partial class MySqlLexer
{
    private static readonly Regex Opener = new(@"\G/\*(M?)!([0-9]{5,6})?", RegexOptions.CultureInvariant);

    private static readonly Regex StartsWithKey = new(
        @"\G\s*(key|index|spatial|fulltext|check)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    /// <summary>Where the comments begin that precede a token, and where those end that follow one, by the token's start or end.</summary>
    private readonly Dictionary<int, int> _opensBefore = [], _closesAfter = [];

    private int? _firstOpener;
    private bool _isInComment;
    private int _lastEnd;

    protected override bool AtBlockComment =>
        !AtOwnDelimiter && ((base.AtBlockComment && !AtMySqlOnlyColumn) || (_isInComment && At("*/")));

    private bool AtMySqlOnlyColumn => _previous.Key is "," or "(" or "add"
        && Opener.Match(Text, Position) is { Success: true } opener
        && IsForMySqlOnly(opener)
        && !StartsWithKey.IsMatch(Text, Position + opener.Length);

    /// <summary>The text of a statement with the comment marks around it, or null if it has none.</summary>
    public string? WithExecutableComments(Span statement)
    {
        var start = _opensBefore.TryGetValue(statement.Start, out var opener) ? opener : statement.Start;
        var end = _closesAfter.TryGetValue(statement.End, out var closer) ? closer : statement.End;
        return (start, end) == (statement.Start, statement.End) ? null : Text[start..end] + (_isInComment ? " */" : "");
    }

    protected override bool SkipBlockComment()
    {
        if (At("*/"))
        {
            _isInComment = false;
            _closesAfter[_lastEnd] = Position += 2;
            return true;
        }

        // No server has the version 999999: a dump uses it to talk to the client.
        var opener = Opener.Match(Text, Position);
        var close = Text.IndexOf("*/", Position + 2, StringComparison.Ordinal);
        var isExecutable = opener.Success && opener.Groups[2].Value != "999999" && close >= 0;
        if (isExecutable && (IsBetweenStatements || !IsForMySqlOnly(opener)))
        {
            _firstOpener ??= Position;
            _isInComment = true;
            Position += opener.Length;
            return true;
        }

        Position = close < 0 ? Position + 2 : close + 2;
        if (isExecutable)
        {
            _closesAfter[_lastEnd] = Position;
        }

        return close >= 0;
    }

    /// <summary>MariaDB skips the versions of MySQL 5.7 and later.</summary>
    private static bool IsForMySqlOnly(Match opener) =>
        opener.Groups[1].Length == 0 && Ascii.ToInteger(opener.Groups[2].Value) is >= 50700 and <= 99999;

    /// <summary>Scans a column that only one of the servers creates, as a token for the parser to warn of.</summary>
    private Token? ScanCommentMark()
    {
        if (!base.AtBlockComment || AtOwnDelimiter)
        {
            return null;
        }

        var start = Position;
        return SkipBlockComment()
            ? TokenFrom(start, TokenKind.ClientCommand) with { Key = "/*!" }
            : TokenFrom(start, TokenKind.Invalid, "This comment is never closed: expected '*/'.");
    }

    private Token NoteComments(Token token)
    {
        if (_firstOpener is { } opener)
        {
            _opensBefore[token.Span.Start] = opener;
        }

        (_firstOpener, _lastEnd) = (null, token.Span.End);
        return token;
    }
}
