using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// Stored routines, triggers and events.
internal sealed partial class MySqlParser
{
    /// <summary>The first token of the value that a SET statement gives a system variable, if it gives one.</summary>
    public static Token? FindSetting(IReadOnlyList<Token> tokens, string name)
    {
        for (var i = 1; tokens[0].Key == "set" && i + 2 < tokens.Count; i++)
        {
            var variable = Ascii.ToLower(tokens[i].Value);
            if ((variable == name || variable == $"@@{name}" || variable == $"@@session.{name}") && tokens[i + 1].Key is "=" or ":=")
            {
                return tokens[i - 1].Key == "global" ? null : tokens[i + 2];
            }
        }

        return null;
    }

    private Statement? ParseRoutine(NewObject routine, string kind)
    {
        // A function without parentheses is loaded from a library.
        if (At("returns"))
        {
            return PassOver();
        }

        var parameters = ParenthesizedList(ParseParameter, mayBeEmpty: true);
        TypeName? returns = null;
        if (kind != "procedure")
        {
            Expect("returns");
            returns = ParseColumnType();
        }

        var options = ParseCharacteristics();
        var first = Current;
        var steps = ParseBody();
        var sort = kind switch { "procedure" => RoutineKind.Procedure, "function" => RoutineKind.Function, _ => RoutineKind.Aggregate };
        return new CreateRoutine(sort, routine, parameters)
        {
            Returns = returns,
            Options = options,
            Definition = SpanFrom(first),
            Body = new("sql", Source, SpanFrom(first)) { Parsed = steps },
        };
    }

    private List<Option> ParseCharacteristics()
    {
        List<Option> options = [];
        while (AcceptAny(
            "comment", "language sql", "not deterministic", "deterministic", "contains sql", "no sql", "reads sql data",
            "modifies sql data", "sql security definer", "sql security invoker") is { } trait)
        {
            options.Add(trait switch
            {
                "comment" => ParseComment(),
                "language sql" => Option.Of("language", trait),
                "not deterministic" or "deterministic" => Option.Of("deterministic", trait),
                "sql security definer" or "sql security invoker" => Option.Of("security", trait),
                _ => Option.Of("data access", trait),
            });
        }

        return options;
    }

    /// <summary>Parses the start of a trigger or event, and moves past its body.</summary>
    private Statement? ParseWithBody(Func<Statement> parseStart)
    {
        var statement = TryParse(parseStart);
        SkipBody();
        var last = TokenAt(Index - 1).Span;
        return statement is CreateTrigger trigger ? trigger with { Definition = trigger.Definition.To(last) } : statement;
    }

    private CreateTrigger ParseTrigger(NewObject name)
    {
        var first = Current;
        SkipUntil("on");
        Expect("on");
        var trigger = new CreateTrigger(name, ParseObjectName(), first.Span);
        Expect("for each row");
        var order = Current;
        return AcceptAny("follows", "precedes") is { } side
            ? trigger with { Order = new(ReadName(), side == "precedes", SpanFrom(order)) }
            : trigger;
    }

    private OpaqueStatement ParseEvent(Verb verb, Token start, bool orReplace)
    {
        var preamble = new Span(start.Span.Start, TokenAt(Index - 1).Span.Start);
        var statement = new OpaqueStatement(verb, "event", [ParseNewObject(orReplace)]) { Preamble = preamble };
        SkipUntil("rename to", "do");
        return statement with { NewName = Accept("rename to") ? ParseObjectName().Last : null };
    }

    private ParameterDefinition ParseParameter()
    {
        var mode = AcceptAny("in out", "inout", "in", "out") switch
        {
            null or "in" => ParameterMode.In,
            "out" => ParameterMode.Out,
            _ => ParameterMode.InOut,
        };
        return new(mode, ParseName("a parameter"), ParseColumnType(), Accept("default") ? ParseExpression() : null);
    }

    private Statement? SkipBody()
    {
        for (; !AtEnd; Index++)
        {
            if (Current.Kind == TokenKind.Invalid)
            {
                throw Expected("SQL");
            }
        }

        return new CompoundStatements().IsOpenAfter(Tokens) ? throw Expected("END") : null;
    }
}
