using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Sql;

/// <summary>
/// Finds something to put in the place of each hole of a statement, with which the rest can be parsed and its names checked.
/// </summary>
internal sealed class StandIns(SentText text, IReadOnlyList<Token> tokens)
{
    /// <summary>How the names of the parameters start that stand for holes.</summary>
    public const string Prefix = "tablewright_hole";

    private static readonly HashSet<string> BeforeValues =
        Ascii.Words("( , [ select distinct where and or not on having by limit offset like ilike between when then else case returning");

    private static readonly HashSet<string> BeforeTables = Ascii.Words("from join into update table only");
    private static readonly HashSet<string> Comparisons = Ascii.Words("= == <> != < > <= >= <=> like ilike between");
    private static readonly HashSet<string> ClausesWithNames = Ascii.Words("select from join on with using returning");
    private static readonly HashSet<string> Clauses =
        [.. ClausesWithNames, .. Ascii.Words("where group order having limit offset set values")];

    public List<Edit> Edits { get; } = [];

    /// <summary>A hole may bring a table or an alias, and with it a column that the rest of the statement uses.</summary>
    public bool MayAddColumns { get; private set; }

    /// <summary>A hole may bring a common table, or names the schema of a table.</summary>
    public bool MayAddTables { get; private set; }

    public static bool IsComparison(Token token) => Comparisons.Contains(token.Key);

    /// <summary>Whether it names the type of the literal that follows, as in <c>interval '1 day'</c>.</summary>
    public static bool TypesLiteral(Token token) => token.Key is "interval" or "date" or "time" or "timestamp" or "timestamptz";

    public static bool IsBeforeTable(Token token) => BeforeTables.Contains(token.Key);

    public static bool IsBeforeValue(Token token) => BeforeValues.Contains(token.Key) || token.Kind == TokenKind.Operator;

    /// <summary>The word that starts the clause that a token is in.</summary>
    public static string ClauseOf(IReadOnlyList<Token> tokens, int index)
    {
        for (var depth = 0; index-- > 0;)
        {
            depth = Math.Max(depth + tokens[index].Key switch { ")" => 1, "(" => -1, _ => 0 }, 0);
            if (depth == 0 && Clauses.Contains(tokens[index].Key))
            {
                return tokens[index].Key;
            }
        }

        return "";
    }

    public StandIns Find()
    {
        for (var i = 1; i < tokens.Count - 1; i++)
        {
            if (text.HasHole(tokens[i].Span))
            {
                Replace(i);
            }
        }

        return this;
    }

    private void Replace(int index)
    {
        var (before, token, after) = (tokens[index - 1], tokens[index], tokens[index + 1]);
        var parameter = $" @{Prefix}{index} ";
        var clause = ClauseOf(tokens, index);
        if (token.Kind == TokenKind.String)
        {
            var isTyped = TypesLiteral(before) && !IsUnit(after);
            Edits.Add(new(isTyped ? before.Span.To(token.Span) : token.Span, parameter));
        }
        else if (after.Key == "." && IsBeforeTable(before))
        {
            MayAddTables = true;
            Edits.Add(new(token.Span.To(after.Span)));
        }
        else if (before.Key == "." || after.Key == ".")
        {
            var (first, last) = before.Key == "."
                ? (tokens[Math.Max(index - 2, 0)], token)
                : (token, tokens[Math.Min(index + 2, tokens.Count - 1)]);
            MayAddColumns |= ClausesWithNames.Contains(clause);
            Edits.Add(new(first.Span.To(last.Span), parameter));
        }
        else if (before.Key is "from" or "join" && tokens[0].Key is not ("delete" or "copy") && after.Key != "(")
        {
            MayAddColumns = true;
            Edits.Add(new(token.Span, $"{StatementFacts.AnyTable}{index}"));
        }
        else if (token.Kind != TokenKind.Parameter && !IsAfterSign(before, token) && !IsBeforeTable(before))
        {
            var isValue = IsBeforeValue(before) && !(before.Key == "*" && after.Key == "from");
            MayAddColumns |= ClausesWithNames.Contains(clause) && !IsComparison(before);
            MayAddTables |= clause is "with" or "";
            Edits.Add(new(token.Span, isValue ? parameter : before.Key is "in" or "values" ? $"({parameter})" : " "));
        }
    }

    /// <summary>The lexer of PostgreSQL takes the sign of a parameter for an operator.</summary>
    private static bool IsAfterSign(Token before, Token token) => before.Span.End == token.Span.Start && before.Key is [.., '@'] or ":";

    private static bool IsUnit(Token token) => token.Key is "second" or "minute" or "hour" or "day" or "week" or "month" or "year";
}
