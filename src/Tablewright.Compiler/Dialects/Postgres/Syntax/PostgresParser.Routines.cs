using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// Functions, procedures, aggregates, operators and casts.
internal partial class PostgresParser
{
    private ObjectName ParseFunctionName(string description = "a name") =>
        ParseDottedName(Identifiers.FunctionOnly.Contains(Current.Key) ? ParseLabel() : ParseName(description));

    private CreateRoutine ParseCreateRoutine(RoutineKind kind, bool orReplace)
    {
        var routine = new CreateRoutine(kind, new(ParseFunctionName()) { OrReplace = orReplace }, ParseParameters());
        if (Accept("returns table"))
        {
            var columns = ParenthesizedList(
                () => new ParameterDefinition(ParameterMode.Out, ParseLabel("a column name"), ParseType()) { IsResultColumn = true });
            routine = routine with { Parameters = [.. routine.Parameters, .. columns], ReturnsSet = true };
        }
        else if (!At("returns null") && Accept("returns"))
        {
            routine = routine with { ReturnsSet = Accept("setof"), Returns = ParseType() };
        }

        var language = "sql";
        Token? code = null;
        while (!AtEnd && !AtAny("return", "begin atomic", "create", "alter") && Current.Kind != TokenKind.Invalid)
        {
            var first = Current;
            if (ParseLanguage() is { } named)
            {
                language = named;
            }
            else if (ParseRoutineOption() is { } option)
            {
                routine = routine with { Options = routine.Options.Apply(option) };
            }
            else if (Advance().Key == "as")
            {
                // A function in C has the name of its library and then that of its symbol.
                code = Expect(TokenKind.String, "the body in quotes");
                Index += At(",") && Peek(1).Kind == TokenKind.String ? 2 : 0;
                routine = routine with { Definition = SpanFrom(first) };
            }
        }

        routine = routine with { Options = routine.Options.Apply(new Option("language", $"LANGUAGE {Identifiers.Quote(language)}")) };
        var start = Current;
        var queries = ParseUnquotedBody();
        var rest = RestFrom(start);
        return code is { } body ? routine with { Body = BodyOf(body, language) } : routine with { Queries = queries, Definition = rest };
    }

    private Statement? ParseAlterRoutine(ObjectReference routine) => ParseDetail(() =>
    {
        List<Option> options = [];
        while (ParseRoutineOption() is { } option)
        {
            options.Add(option);
        }

        return options.Count == 0 ? null : new SetObjectOptions(routine, options);
    });

    private List<Query> ParseUnquotedBody()
    {
        List<Query> queries = [];
        var form = AcceptAny("return", "begin atomic");
        while (form is not null && !AtEnd && !AtAny("end", "create", "alter"))
        {
            try
            {
                // The alias keeps the value from being taken for a selected column, whose name would have to be kept.
                var returns = form == "return" || Accept("return");
                queries.Add(returns ? new(new Select([new(ParseExpression(), new("result", default))], [])) : ParseQueryOrWrite());
            }
            catch (SchemaException error) when (error.Rule == SchemaRules.Syntax)
            {
                // No type depends on a body, so a statement that is not understood is no reason to refuse the routine.
            }

            SkipUntil(";", "create", "alter");
            Accept(";");
        }

        return queries;
    }

    private List<ParameterDefinition> ParseParameters()
    {
        Expect("(");
        List<ParameterDefinition> parameters = [];

        // An aggregate may take "*", or have ORDER BY before some of its parameters.
        Accept("*");
        while (!Accept(")"))
        {
            if (!Accept("order by") && parameters.Count > 0 && !Accept(","))
            {
                throw Expected("',' or ')'");
            }

            parameters.Add(ParseParameter());
        }

        return parameters;
    }

    private ParameterDefinition ParseParameter()
    {
        var mode = ParseParameterMode();
        var start = Index;
        var type = ParseType();
        Name? name = null;
        if (!AtAny(",", ")", "default", "=", "order by"))
        {
            // What looked like the type was the name.
            Index = start;
            name = ParseLabel();
            mode ??= ParseParameterMode();
            type = ParseType();
        }

        return new(mode ?? ParameterMode.In, name, type, AcceptAny("default", "=") is null ? null : ParseExpression());
    }

    private ParameterMode? ParseParameterMode() => AcceptAny("in out", "inout", "in", "out", "variadic") switch
    {
        "in" => ParameterMode.In,
        "out" => ParameterMode.Out,
        "variadic" => ParameterMode.Variadic,
        null => null,
        _ => ParameterMode.InOut,
    };

    private CreateRoutine ParseCreateAggregate(bool orReplace)
    {
        var name = ParseFunctionName();
        var first = Current;
        var parameters = Peek(2).Key == "=" ? null : ParseParameters();
        var settings = ParseSettings();
        parameters ??= [new(ParameterMode.In, null, RequireSetting(settings, "basetype"))];
        return new(RoutineKind.Aggregate, new(name) { OrReplace = orReplace }, parameters)
        {
            Definition = SpanFrom(first),
            Returns = RequireSetting(settings, "stype"),
            StepFunction = settings.Find("sfunc")?.Name,
            FinalFunction = settings.Find("finalfunc")?.Name,
        };
    }

    private ObjectName ParseOperatorName()
    {
        List<Name> parts = [];
        while (Current.Kind != TokenKind.Operator)
        {
            parts.Add(ParseName("an operator"));
            Expect(".");
        }

        return new([.. parts, new(Current.Key, Advance().Span)]);
    }

    private CreateOperator ParseCreateOperator()
    {
        var name = ParseOperatorName();
        var first = Current;
        var settings = ParseSettings();
        TypeName?[] operands = [settings.Find("leftarg"), settings.Find("rightarg")];
        var function = settings.Find("procedure") ?? RequireSetting(settings, "function");
        return new(name, [.. operands.NotNull()], function.Name, SpanFrom(first));
    }

    private SetCast ParseCast(bool exists)
    {
        Expect("(");
        var source = ParseType();
        Expect("as");
        var target = ParseType();
        Expect(")");
        var first = Current;
        SkipUntil("as implicit", "create", "alter");
        var isImplicit = At("as implicit");
        var rest = RestFrom(first);
        return new(source, target, exists ? rest : null, isImplicit);
    }
}
