using System.Text.RegularExpressions;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// Stored routines, variables and prepared statements: the ways in which a migration runs DDL under a condition.
internal sealed partial class MySqlParser
{
    private static readonly Regex LooksLikeDdl = new(
        @"^\s*(create|alter|drop|rename)\s", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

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

    /// <summary>Finds the statements of a body that may change the schema. All after the first condition count as guarded.</summary>
    private Block ParseBody()
    {
        List<(Statement, bool)> statements = [];
        var isGuarded = false;
        for (var i = Index; i < Tokens.Count - 1; i++)
        {
            var startsStatement = i == Index || Tokens[i - 1].Key is ";" or "begin" or "atomic" or "then" or "else" or "do" or "loop";
            isGuarded |= Tokens[i].Key is "handler" or "then" or "do" or "loop" or "repeat";
            if (startsStatement && Tokens[i].Key is "create" or "alter" or "drop" or "rename" or "set" or "call" or "prepare" or "execute")
            {
                var start = i;
                while (i < Tokens.Count - 1 && Tokens[i].Key != ";")
                {
                    i++;
                }

                Token[] own = [.. Enumerable.Range(start, i - start).Select(TokenAt), new(TokenKind.End, Tokens[i].Span, ";")];
                using var level = Nest();
                statements.AddRange(new MySqlParser(Source, own, Diagnostics).ParseStatements().Select(found => (found, isGuarded)));
            }
        }

        SkipBody();
        return new(statements);
    }

    private Statement? ParseSet()
    {
        if (At("statement"))
        {
            SkipUntil("for");
            Expect("for");
            using var level = Nest();
            return ParseStatement();
        }

        var checks = FindSetting(Tokens, "foreign_key_checks") is { } value
            ? Ascii.ToLower(value.Value) is not ("0" or "off" or "false")
            : (bool?)null;
        List<(string, DynamicSql)> values = [];
        do
        {
            var name = Ascii.ToLower(Advance().Value);
            values.Add((name, ParseDynamicSql()));
        }
        while (Accept(","));
        return new SetVariables(values, checks);
    }

    private SetVariables ParsePrepare()
    {
        var name = Ascii.ToLower(ParseName().Text);
        Expect("from");
        return new([(name, ParseDynamicSql())]);
    }

    private Execute ParseExecute() =>
        PassOverAs(new Execute(Accept("immediate") ? ParseDynamicSql() : new([], [Ascii.ToLower(ParseName().Text)], IsComputed: false)));

    private DynamicSql ParseDynamicSql()
    {
        var start = Index;
        SkipUntil(",", "using");
        var value = Enumerable.Range(start, Index - start).Select(TokenAt).ToList();
        if (value.FindIndex(token => token.Kind == TokenKind.Invalid) is >= 0 and var invalid)
        {
            Index = start + invalid;
            throw Expected("SQL");
        }

        return new(
            value.FindAll(token => token.Kind == TokenKind.String && LooksLikeDdl.IsMatch(token.Value)),
            [.. value.Where(token => token.Kind == TokenKind.Parameter).Select(token => Ascii.ToLower(token.Value))],
            value.Exists(token => token.Key is "concat" or "concat_ws" or "group_concat" or "replace" or "||"));
    }
}
