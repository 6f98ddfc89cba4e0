using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// The control flow of a routine's body or a bare block.
internal sealed partial class MySqlParser
{
    /// <summary>The condition of a handler for a query or cursor that has no row.</summary>
    public const string NotFound = "not found";

    /// <summary>The condition of a handler for all errors.</summary>
    public const string AnyError = "sqlexception";

    private static readonly Query Always = SelectOf(new Literal(LiteralKind.Boolean, "true"));

    private static readonly HashSet<string> FollowedVerbs = Ascii.Words("create alter drop rename set call prepare execute");

    private Dictionary<string, Query?> Cursors => field ??= [];

    /// <summary>What the names that DECLARE gives to conditions stand for.</summary>
    private Dictionary<string, string> Conditions => field ??= [];

    private Steps ParseBody()
    {
        var (start, before) = (Index, Diagnostics.Contents);
        List<Statement>? steps;
        try
        {
            steps = ParseStep();
            steps = AtEnd ? steps : null;
        }
        catch (SchemaException error) when (error.Rule != SchemaRules.Limit)
        {
            steps = null;
        }

        if (steps is null)
        {
            (Index, Diagnostics.Contents) = (start, before);
            steps = FindStatements();
        }

        Index = start;
        SkipBody();
        return new(steps);
    }

    /// <summary>In a body whose control flow is not understood, each statement may or may not run.</summary>
    private List<Statement> FindStatements()
    {
        List<Statement> steps = [];
        for (var start = Index; !AtEnd; Advance())
        {
            var startsStatement = Index == start
                || TokenAt(Index - 1).Key is ";" or "begin" or "atomic" or "then" or "else" or "do" or "loop";
            if (startsStatement && FollowedVerbs.Contains(Current.Key))
            {
                steps.AddRange(ParseSimpleStep());
            }
        }

        return [new Choice([new(null, steps)], [])];
    }

    private List<Statement> ParseStepsUntil(params string[] ends)
    {
        List<Statement> steps = [];
        while (!AtAny(ends))
        {
            steps.AddRange(ParseStep());
            Expect(";");
        }

        return steps;
    }

    private List<Statement> ParseStep()
    {
        using var level = Nest();
        var first = Current;

        // A handler that exits needs a label to leave its block by.
        var label = $"#{first.Span.Start}";
        if (Peek(1).Key == ":")
        {
            label = ReadVariable();
            Advance();
        }

        return ParseControl(label) is { } step ? [step with { Span = SpanFrom(first) }] : ParseSimpleStep();
    }

    private Statement? ParseControl(string label) => AcceptAny(
        "begin", "if", "case", "loop", "while", "repeat", "for", "leave", "iterate", "return", "signal", "resignal", "open", "fetch") switch
    {
        "begin" => ParseBlock(label),
        "if" => ParseIf(),
        "case" => ParseCaseStatement(),
        "loop" => new WhileLoop(label, Always, ParseLoopBody("end loop")),
        "while" => new WhileLoop(label, SelectOf(ParseValueBefore("do")), ParseLoopBody("end while")),
        "repeat" => ParseRepeat(label),
        "for" => ParseFor(label),
        "leave" => new Jump(JumpKind.Exit, ReadVariable()),
        "iterate" => new Jump(JumpKind.Continue, ReadVariable()),
        "return" => new Jump(JumpKind.Return) { Value = SelectOf(ParseValueUntil(";")) },
        "signal" or "resignal" => ParseSignal(),
        "open" => ParseOpen(),
        "fetch" => ParseFetchNext(),
        _ => null,
    };

    /// <summary>Parses a statement that holds no others, as it would be parsed in a file.</summary>
    private List<Statement> ParseSimpleStep()
    {
        var (start, first) = (Index, Current);
        SkipStep();
        if (!FollowedVerbs.Contains(first.Key) && !HarmlessStatements.Contains(first.Key))
        {
            // GET DIAGNOSTICS sets variables.
            var targets = Enumerable.Range(start, Index - start).Where(index => first.Key == "get" && TokenAt(index + 1).Key == "=");
            return [.. targets.Select(index => new Assignment(Ascii.ToLower(TokenAt(index).Value), null))];
        }

        using var level = Nest();
        var statements = ParserOf(TokensFrom(start)).ParseStatements()
            .SelectMany(found => found is Steps steps ? steps.Body : [found]).ToList();
        return statements is [] && first.Key != "deallocate" ? [new DataStep()] : statements;
    }

    private void SkipStep()
    {
        while (!AtEnd && !At(";"))
        {
            Index++;
        }
    }

    private Expression ParseValueBefore(string word)
    {
        var value = ParseValueUntil(word);
        Expect(word);
        return value;
    }

    private void ParseEnd(string phrase)
    {
        Expect(phrase);
        Index += IsName(Current) ? 1 : 0;
    }

    private Block ParseBlock(string label)
    {
        Accept("not atomic");
        List<Assignment> variables = [];
        List<Handler> handlers = [];
        while (Accept("declare"))
        {
            if (AcceptAny("continue handler for", "exit handler for") is { } kind)
            {
                handlers.Add(new(CommaList(ParseCondition), ParseStep()) { Continues = kind == "continue handler for" });
            }
            else
            {
                variables.AddRange(ParseDeclaration());
            }

            Expect(";");
        }

        var body = ParseStepsUntil("end");
        ParseEnd("end");
        return new(label, variables, body, handlers);
    }

    private List<Assignment> ParseDeclaration()
    {
        var names = CommaList(ReadVariable);
        if (Accept("condition for"))
        {
            Conditions[names[0]] = ParseCondition();
            return [];
        }

        if (At("cursor"))
        {
            var hasParameters = Peek(1).Key == "(";
            SkipUntil("for");
            var start = ++Index;
            SkipStep();
            Cursors[names[0]] = hasParameters ? null : ParserOf(TokensFrom(start)).ParseWholeQuery();
            return [];
        }

        SkipUntil("default", ";");
        var value = Accept("default") ? ParseValueUntil(";") : new Literal(LiteralKind.Null, "null");
        return names.ConvertAll(name => new Assignment(name, SelectOf(value)));
    }

    private string ParseCondition()
    {
        AcceptAny("sqlstate value", "sqlstate");
        var name = AcceptAny(NotFound) ?? ReadVariable();
        return name is "02000" or "1329" ? NotFound : name is ['0', '1', _, _, _] ? "sqlwarning" : Conditions.Find(name) ?? name;
    }

    private Statement ParseSignal()
    {
        var isWarning = !AtEnd && !At(";") && ParseCondition() == "sqlwarning";
        SkipStep();
        return isWarning ? new DataStep() : new Jump(JumpKind.Raise);
    }

    private Choice ParseIf()
    {
        List<Branch> branches = [];
        do
        {
            branches.Add(new(SelectOf(ParseValueBefore("then")), ParseStepsUntil("elseif", "else", "end")));
        }
        while (Accept("elseif"));

        return ParseOtherwise(branches, "end if");
    }

    private Choice ParseCaseStatement()
    {
        var operand = At("when") ? null : ParseValueUntil("when");
        List<Branch> branches = [];
        while (Accept("when"))
        {
            var value = ParseValueBefore("then");
            branches.Add(new(SelectOf(operand is null ? value : new Binary("=", operand, value)), ParseStepsUntil("when", "else", "end")));
        }

        return ParseOtherwise(branches, "end case");
    }

    private Choice ParseOtherwise(List<Branch> branches, string end)
    {
        var otherwise = Accept("else") ? ParseStepsUntil("end") : [];
        Expect(end);
        return new(branches, otherwise);
    }

    private List<Statement> ParseLoopBody(string end)
    {
        var body = ParseStepsUntil("end");
        ParseEnd(end);
        return body;
    }

    private WhileLoop ParseRepeat(string label)
    {
        var body = ParseStepsUntil("until");
        Expect("until");
        var leave = new Choice([new(SelectOf(ParseValueUntil("end repeat")), [new Jump(JumpKind.Exit, label)])], []);
        ParseEnd("end repeat");
        return new(label, Always, [.. body, leave]);
    }

    /// <summary>MariaDB's loop over a query or a cursor. The numbers of a range are not followed.</summary>
    private Block ParseFor(string label)
    {
        var variable = ReadVariable();
        Expect("in");
        var rows = AtSubquery() ? TryParse(() => InParentheses(ParseQuery)) : QueryOfCursor(Ascii.ToLower(Current.Value));
        SkipUntil("do");
        Expect("do");
        return new(null, [new(variable, null) { IsRecord = true }], [new RowLoop(label, [variable], rows, ParseLoopBody("end for"))], []);
    }

    private Query? QueryOfCursor(string name) => Cursors.TryGetValue(name, out var query) ? query : null;

    private OpenCursor ParseOpen()
    {
        var name = ReadVariable();
        SkipStep();
        return new(name, QueryOfCursor(name));
    }

    private FetchNext ParseFetchNext()
    {
        AcceptAny("next from", "from");
        var name = ReadVariable();
        Expect("into");
        return new(name, CommaList(ReadVariable));
    }
}
