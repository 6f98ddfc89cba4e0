using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Syntax;

// Functions, procedures, aggregates, operators and casts.
internal partial class PostgresParser
{
    private ObjectName ParseFunctionName(string description = "a name") =>
        ParseDottedName(Identifiers.FunctionOnly.Contains(Current.Key) ? ParseLabel() : ParseName(description));

    private CreateRoutine ParseCreateRoutine(RoutineKind kind, bool orReplace)
    {
        var routine = new CreateRoutine(kind, ParseFunctionName(), ParseParameters()) { OrReplace = orReplace, IsVolatile = true };
        if (Accept("returns table"))
        {
            var columns = ParenthesizedList(() => new ParameterDefinition(ParameterMode.Out, ParseLabel("a column name"), ParseType()));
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
            if (ParseLanguage() is { } named)
            {
                language = named;
            }
            else if (ParseVolatility() is { } isVolatile)
            {
                routine = routine with { IsVolatile = isVolatile };
            }
            else if (Advance().Key == "as")
            {
                code = Expect(TokenKind.String, "the body in quotes");
            }
        }

        return PassOverAs(routine with { Body = code is { } body ? BodyOf(body, language) : null, Queries = ParseUnquotedBody() });
    }

    private bool? ParseVolatility() => TokenAt(Index - 1).Key is "to" or "=" or "," or "."
        ? null
        : AcceptAny("volatile", "stable", "immutable") is { } word ? word == "volatile" : null;

    private SetVolatility? ParseAlterRoutine(ObjectReference routine)
    {
        SkipUntil("volatile", "stable", "immutable", "create", "alter");
        return PassOverAs(ParseVolatility() is { } isVolatile ? new SetVolatility(routine, isVolatile) : null);
    }

    private List<Query> ParseUnquotedBody()
    {
        List<Query> queries = [];
        var form = AcceptAny("return", "begin atomic");
        while (form is not null && !AtEnd && !AtAny("end", "create", "alter"))
        {
            try
            {
                var returns = form == "return" || Accept("return");
                queries.Add(returns ? new(new Select([new(ParseExpression())], [])) : ParseCommonTableQuery());
            }
            catch (SchemaException error) when (error.Rule == SchemaRules.Syntax)
            {
                // Statements that change data are parsed only in part.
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
        var parameters = Peek(2).Key == "=" ? null : ParseParameters();
        var settings = ParseSettings();
        return new(RoutineKind.Aggregate, name, parameters ?? [new(ParameterMode.In, null, RequireSetting(settings, "basetype"))])
        {
            OrReplace = orReplace,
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
        var settings = ParseSettings();
        TypeName?[] operands = [settings.Find("leftarg"), settings.Find("rightarg")];
        return new(name, [.. operands.NotNull()], (settings.Find("procedure") ?? RequireSetting(settings, "function")).Name);
    }

    private SetImplicitCast? ParseCast(bool exists)
    {
        Expect("(");
        var source = ParseType();
        Expect("as");
        var target = ParseType();
        Expect(")");
        SkipUntil("as implicit", "create", "alter");
        return PassOverAs(!exists || At("as implicit") ? new SetImplicitCast(source, target, exists) : null);
    }
}
