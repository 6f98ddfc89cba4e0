using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

/// <summary>Parses the control flow of PL/pgSQL, and hands the SQL within it to the parser of statements.</summary>
internal sealed class BlockParser : PostgresParser
{
    private static readonly HashSet<string> HarmlessSteps = Ascii.Words("null assert open close move commit rollback");

    private BlockParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics)
        : base(source, tokens, diagnostics)
    {
    }

    public static Block Parse(RoutineBody body, DiagnosticList diagnostics)
    {
        var tokens = new PostgresLexer(body.Source, body.Span).ReadAll();
        try
        {
            return new BlockParser(body.Source, tokens, diagnostics).ParseWhole();
        }
        catch (SchemaException error)
        {
            diagnostics.Add(error.ToDiagnostic(body.Source));
            return new(null, [], [new BrokenStatement([.. tokens.Select(token => token.Value)])], []);
        }
    }

    private static Query SelectOf(Expression value) => new(new Select([new(value)], []));

    private Block ParseWhole()
    {
        while (Accept("#"))
        {
            Index = Math.Min(Index + 2, Tokens.Count - 1);
        }

        var block = ParseBlock(ParseBlockLabel());
        Accept(";");
        return AtEnd ? block : throw Expected("the end of the block");
    }

    private string? ParseBlockLabel()
    {
        if (!Accept("<<"))
        {
            return null;
        }

        var label = ParseLabel().Text;
        Expect(">>");
        return label;
    }

    private Block ParseBlock(string? label)
    {
        List<Assignment> variables = [];
        var declares = At("declare");
        while (declares && !At("begin") && !AtEnd)
        {
            if (!Accept("declare"))
            {
                variables.Add(ParseDeclaration());
            }
        }

        Expect("begin");
        var body = ParseSteps();
        List<Handler> handlers = [];
        if (Accept("exception"))
        {
            while (Accept("when"))
            {
                List<string> conditions = [.. TakeUntil("then").Select(token => Ascii.ToLower(token.Value))];
                Expect("then");
                handlers.Add(new(conditions, ParseSteps()));
            }
        }

        ParseEnd("end");
        return new(label, variables, body, handlers);
    }

    private void ParseEnd(string phrase)
    {
        Expect(phrase);
        if (IsName(Current) && (Peek(1).Key == ";" || Peek(1).Kind == TokenKind.End) && Current.Key is not ("if" or "loop"))
        {
            Advance();
        }
    }

    private Assignment ParseDeclaration()
    {
        var name = ParseLabel("a variable").Text;
        var (isAlias, isRecord) = (At("alias for"), At("record"));
        SkipUntil(":=", "=", "default", "alias for", ";");
        var value = AcceptAny(":=", "=", "default", "alias for") is not null || isAlias
            ? ParseValue(";")
            : SelectOf(new Literal(LiteralKind.Null, ""));
        Expect(";");
        return new(name, value) { IsRecord = isRecord };
    }

    private List<Statement> ParseSteps()
    {
        using var level = Nest();
        List<Statement> steps = [];
        while (!AtEnd && !AtAny("end", "else", "elsif", "elseif", "when", "exception"))
        {
            var first = Current;
            steps.AddRange(ParseStep().Select(step => step.Span.End == 0 ? step with { Span = SpanFrom(first) } : step));
            Expect(";");
        }

        return steps;
    }

    private List<Statement> ParseStep()
    {
        var label = ParseBlockLabel();
        if (Peek(1).Key is ":=" or "=" or "." or "[")
        {
            // An assignment to a part of a variable leaves its value unknown.
            var variable = ParseLabel().Text;
            var value = AcceptAny(":=", "=") is null ? null : ParseValue(";");
            SkipUntil(";");
            return [new Assignment(variable, value)];
        }

        switch (Current.Key)
        {
            case "declare" or "begin":
                return [ParseBlock(label)];
            case "if":
                return [ParseIf()];
            case "case":
                return [ParseCaseStep()];
            case "loop" or "while":
                var condition = Accept("while") ? ParseValue("loop") : SelectOf(new Literal(LiteralKind.Boolean, "true"));
                return [new WhileLoop(label, condition, ParseLoopBody())];
            case "for" or "foreach":
                return [ParseRowLoop(label)];
            case "exit" or "continue":
                var jump = new Jump(Advance().Key == "exit" ? JumpKind.Exit : JumpKind.Continue, IsName(Current) ? ParseName().Text : null);
                return [Accept("when") ? new Choice([new(ParseValue(";"), [jump])], []) : jump];
            case "return":
                var leaves = Peek(1).Key is not ("next" or "query");
                var result = TakeUntil(";").Skip(1).ToList();
                return leaves ? [new Jump(JumpKind.Return) { Value = result.Count > 0 ? ValueOf(result) : null }] : [];
            case "raise":
                return ParseRaise();
            case "insert" or "update" or "delete" when FindCatalogWrite() is { } write:
                SkipUntil(";");
                return [write];
            case "perform":
                Advance();
                return [new Fetch(ParseValue(";"), [])];
            case "execute":
                Advance();
                return [new Execute(ParseValue("into", "using", ";"), TakeVariables(TakeUntil(";")))];
            case "get":
                return [.. TakeUntil(";").Where(IsName).Select(token => new Assignment(Fold(token), null))];
            case "select" or "with" or "insert" or "update" or "delete" or "merge" or "fetch":
                var tokens = TakeUntil(";");
                var variables = TakeVariables(tokens);
                return [new Fetch(TryParseQuery(tokens), variables)];
            default:
                return ParseSql();
        }
    }

    private List<Statement> ParseSql()
    {
        var start = Index;
        var isHarmless = HarmlessSteps.Contains(Current.Key);
        while (!AtEnd && (!At(";") || PostgresSplitter.IsInsideBody(Tokens, start, Index)))
        {
            Index++;
        }

        return isHarmless
            ? []
            : new PostgresParser(Source, [.. Slice(start), new(TokenKind.End, Current.Span, ";")], Diagnostics).ParseStatements();
    }

    /// <summary>An error's jump has the name or code of its condition for a label.</summary>
    private List<Statement> ParseRaise()
    {
        Advance();
        var isMessage = AtAny("debug", "log", "info", "notice", "warning");
        Accept("exception");
        var named = Accept("sqlstate") || IsName(Current) ? Current.Value : "raise_exception";
        SkipUntil("errcode =", ";");
        var condition = Ascii.ToLower(Accept("errcode =") ? Current.Value : named);
        SkipUntil(";");
        return isMessage ? [] : [new Jump(JumpKind.Raise, condition)];
    }

    private Choice ParseIf()
    {
        List<Branch> branches = [];
        do
        {
            Advance();
            var condition = ParseValue("then");
            Expect("then");
            branches.Add(new(condition, ParseSteps()));
        }
        while (AtAny("elsif", "elseif"));

        var otherwise = Accept("else") ? ParseSteps() : [];
        Expect("end if");
        return new(branches, otherwise);
    }

    private Choice ParseCaseStep()
    {
        Advance();
        var operand = TakeUntil("when");
        List<Branch> branches = [];
        while (Accept("when"))
        {
            var test = TakeUntil("then");
            Expect("then");
            var condition = operand.Count == 0
                ? test
                : [Keyword("("), .. operand, Keyword(")"), Keyword("in"), Keyword("("), .. test, Keyword(")")];
            branches.Add(new(ValueOf(condition), ParseSteps()));
        }

        var otherwise = Accept("else") ? ParseSteps() : [];
        Expect("end case");
        return new(branches, otherwise);
    }

    private RowLoop ParseRowLoop(string? label)
    {
        var at = Advance().Span;
        var variables = CommaList(() => ParseLabel("a variable").Text);
        var isPlain = At("in") && Peek(1).Key is not ("reverse" or "execute");
        SkipUntil("in", ";");
        Expect("in");
        var isArray = Accept("array");
        var source = TakeUntil("loop");
        var dots = source.FindIndex(token => token.Key == "..");
        var rows = !isPlain ? null
            : isArray ? RowsOf("unnest", source)
            : dots >= 0 ? RowsOf("generate_series", [.. source.Select(token => token.Key is ".." or "by" ? Keyword(",") : token)])
            : TryParseQuery(source);
        return new(label, variables, rows, ParseLoopBody()) { Span = at };
    }

    private Query? RowsOf(string function, List<Token> arguments) =>
        ValueOf([Keyword("*"), Keyword("from"), Keyword(function), Keyword("("), .. arguments, Keyword(")")]);

    private List<Statement> ParseLoopBody()
    {
        Expect("loop");
        var body = ParseSteps();
        ParseEnd("end loop");
        return body;
    }

    /// <summary>Parses an expression as the engine does: as what follows SELECT.</summary>
    private Query? ParseValue(params string[] terminators) => ValueOf(TakeUntil(terminators));

    private Query? ValueOf(List<Token> tokens) => TryParseQuery([Keyword("select"), .. tokens]);

    private Token Keyword(string key) => new(Ascii.IsLetter(key[0]) ? TokenKind.Word : TokenKind.Punctuation, Current.Span, key, key);

    private IEnumerable<Token> Slice(int start) => Enumerable.Range(start, Index - start).Select(TokenAt);

    private List<Token> TakeUntil(params string[] terminators)
    {
        var start = Index;
        SkipUntil([.. terminators, ";"]);
        return [.. Slice(start)];
    }

    /// <summary>Removes the clause <c>INTO a, b</c> from the tokens of a statement, and returns its variables.</summary>
    private List<string> TakeVariables(List<Token> tokens)
    {
        var start = Enumerable.Range(0, tokens.Count)
            .FirstOrDefault(i => tokens[i].Key == "into" && (i == 0 || tokens[i - 1].Key is not ("insert" or "merge")));
        if (tokens.Count < start + 2 || tokens[start].Key != "into")
        {
            return [];
        }

        var end = start + (tokens[start + 1].Key == "strict" ? 1 : 0);
        List<string> variables = [];
        for (; end + 1 < tokens.Count && (variables.Count == 0 || tokens[end].Key == ","); end += 2)
        {
            variables.Add(Fold(tokens[end + 1]));
        }

        tokens.RemoveRange(start, end - start);
        return variables;
    }

    private Query? TryParseQuery(List<Token> tokens)
    {
        var parser = new BlockParser(Source, [.. tokens, new(TokenKind.End, Current.Span, "")], Diagnostics);
        try
        {
            var query = parser.ParseQuery();
            return parser.AtEnd ? query : null;
        }
        catch (SchemaException error) when (error.Rule == SchemaRules.Syntax)
        {
            return null;
        }
    }
}
