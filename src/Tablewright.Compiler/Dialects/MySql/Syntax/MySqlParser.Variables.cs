using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// The statements that set variables or run other code, in a file or in a body. The names of variables are kept in lower case.
internal sealed partial class MySqlParser
{
    /// <summary>A prepared statement is kept like a variable of the connection, under a name that none has.</summary>
    private const string PreparedPrefix = "@prepared ";

    private static Query SelectOf(Expression value) => new(new Select([new(value)], []));

    private static bool IsUserVariable(Token token) => token is { Kind: TokenKind.Parameter, Value: ['@', not '@', ..] };

    private string ReadVariable() => Ascii.ToLower(Advance().Value);

    private Statement? ParseSet()
    {
        if (At("statement"))
        {
            SkipUntil("for");
            Expect("for");
            using var level = Nest();
            return ParseStatement();
        }

        List<Statement> steps = [.. InlineAssignments(Index + 1)];
        if (FindSetting(Tokens, "foreign_key_checks") is { } checks)
        {
            steps.Add(new SetForeignKeyChecks(Ascii.ToLower(checks.Value) is not ("0" or "off" or "false")));
        }

        do
        {
            var name = ReadVariable();
            var isAssigned = AcceptAny("=", ":=") is not null;
            var value = ParseValueUntil(",");
            steps.AddRange(isAssigned && name is not ['@', '@', ..] ? [new Assignment(name, SelectOf(value))] : []);
        }
        while (Accept(","));
        return new Steps(steps);
    }

    private Steps ParsePrepare()
    {
        var name = PreparedPrefix + Ascii.ToLower(ParseName().Text);
        Expect("from");
        return new([new Assignment(name, SelectOf(ParseValueUntil()))]);
    }

    private Steps ParseExecute()
    {
        var first = TokenAt(Index - 1);
        var sql = Accept("immediate") ? ParseValueUntil("using") : new ParameterReference(PreparedPrefix + Ascii.ToLower(ParseName().Text));
        return new([new Execute(SelectOf(sql), []) { Span = RestFrom(first) }]);
    }

    private Steps ParseCallStatement()
    {
        var first = TokenAt(Index - 1);
        var name = ParseObjectName("a procedure");
        var arguments = Accept("(") && !At(")") ? CommaList(() => ParseValueUntil(",", ")")) : [];
        return new([new CallProcedure(name, arguments) { Span = RestFrom(first) }]);
    }

    /// <summary>Parses a value. One that is not understood is an unknown function of the texts and variables in it.</summary>
    private Expression ParseValueUntil(params string[] ends)
    {
        var start = Index;
        if (TryParse(() => ParseExpression() is var value && (AtEnd || AtAny(ends)) ? value : throw Expected("its end")) is { } parsed)
        {
            return parsed;
        }

        SkipUntil(ends);
        var tokens = TokensFrom(start);
        if (tokens.FindIndex(token => token.Kind == TokenKind.Invalid) is >= 0 and var invalid)
        {
            Index = start + invalid;
            throw Expected("SQL");
        }

        var parts = tokens.Where(token => token.Kind is TokenKind.String or TokenKind.Parameter).Select(Expression (token) =>
            token.Kind == TokenKind.String ? new Literal(LiteralKind.String, token.Value) : new ParameterReference(token.Value));
        return new Call(new(new Name("", default)), [.. parts.Select(part => new Argument(part))]);
    }

    /// <summary>Passes over a statement that changes no types, but for what it puts into variables.</summary>
    private Steps? ParseHarmless()
    {
        var start = Index;
        PassOver();
        var isQuery = TokenAt(start).Key is "select" or "with" or "(";
        List<Statement> steps = isQuery && ParseFetch(TokensFrom(start)) is { } fetch ? [fetch] : [.. InlineAssignments(start)];
        return steps.Count == 0 ? null : new(steps);
    }

    /// <summary>The variables that <c>:=</c> sets within the expressions from an index on, to values that are not followed.</summary>
    private IEnumerable<Assignment> InlineAssignments(int start) =>
        from index in Enumerable.Range(start, Math.Max(0, Tokens.Count - 1 - start))
        where Tokens[index + 1].Key == ":=" && IsUserVariable(Tokens[index])
        select new Assignment(Ascii.ToLower(Tokens[index].Value), null);

    /// <summary>Parses a query with INTO, which may stand in several places, or one that selects only <c>@variable := value</c>.</summary>
    private Fetch? ParseFetch(List<Token> query)
    {
        List<string> variables = [];
        var into = query.FindIndex(token => token.Key == "into");
        for (var isListed = into >= 0; isListed && into + 1 < query.Count; isListed = into < query.Count && query[into].Key == ",")
        {
            variables.Add(Ascii.ToLower(query[into + 1].Value));
            query.RemoveRange(into, 2);
        }

        for (int i = 1, depth = 0; into < 0 && i + 1 < query.Count; i++)
        {
            if (depth == 0 && query[i + 1].Key == ":=" && query[i - 1].Key is "select" or ",")
            {
                variables.Add(Ascii.ToLower(query[i].Value));
                query.RemoveRange(i, 2);
            }

            depth += i == query.Count ? 0 : query[i].Key switch { "(" => 1, ")" => -1, _ => 0 };
        }

        if (variables is [] or ["outfile" or "dumpfile"])
        {
            return null;
        }

        var parsed = ParserOf(query).ParseWholeQuery();
        if (into < 0 && !(parsed?.Body is Select select && select.Items.Count == variables.Count))
        {
            return null;
        }

        return new(parsed, variables);
    }

    private Query? ParseWholeQuery() => TryParse(ParseQuery) is { } query && AtEnd ? query : null;

    private List<Token> TokensFrom(int start) => [.. Enumerable.Range(start, Index - start).Select(TokenAt)];

    /// <summary>A parser of tokens that end where this one stands.</summary>
    private MySqlParser ParserOf(List<Token> part) => new(Source, [.. part, new(TokenKind.End, Current.Span, ";")], Diagnostics);
}
