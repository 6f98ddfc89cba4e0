using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// The names of types, and the statements that define types.
internal partial class PostgresParser
{
    private const int MaxRealPrecision = 24;

    /// <summary>The types that the standard spells with keywords, longest spelling first, with their names in pg_catalog.</summary>
    private static readonly ILookup<string, (string Phrase, string Name)> KeywordTypes = new (string Phrase, string Name)[]
    {
        ("integer", "int4"), ("int", "int4"), ("smallint", "int2"), ("bigint", "int8"), ("real", "float4"),
        ("double precision", "float8"), ("float", "float"), ("decimal", "numeric"), ("dec", "numeric"), ("numeric", "numeric"),
        ("boolean", "bool"), ("bit varying", "varbit"), ("bit", "bit"), ("character varying", "varchar"), ("char varying", "varchar"),
        ("nchar varying", "varchar"), ("national character varying", "varchar"), ("national char varying", "varchar"),
        ("varchar", "varchar"), ("national character", "bpchar"), ("national char", "bpchar"), ("character", "bpchar"),
        ("char", "bpchar"), ("nchar", "bpchar"), ("timestamp", "timestamp"), ("time", "time"), ("interval", "interval"),
    }.ToLookup(type => type.Phrase.Split(' ')[0]);

    private static readonly string[] IntervalFields =
    [
        "year to month", "day to hour", "day to minute", "day to second", "hour to minute", "hour to second", "minute to second",
        "year", "month", "day", "hour", "minute", "second",
    ];

    private static readonly HashSet<string> NamingSettings =
        Ascii.Words("subtype multirange_type_name stype basetype sfunc finalfunc leftarg rightarg function procedure");

    private bool _isAlteringType;

    protected override TypeName ParseType()
    {
        var first = Current;
        var type = ParseScalarType();
        if (Accept("% type"))
        {
            type = type with { IsTypeOfColumn = true };
        }

        var isArray = Accept("array");
        while (Accept("["))
        {
            isArray = true;
            if (Current.Kind == TokenKind.Number)
            {
                Advance();
            }

            Expect("]");
        }

        return type with { IsArray = isArray, Span = SpanFrom(first) };
    }

    private static TypeName BuiltInType(string name, Span span) => new(BuiltInName(name, span), span);

    private static ObjectName BuiltInName(string name, Span span) => new([new("pg_catalog", span), new(name, span)]);

    private TypeName ParseScalarType()
    {
        var first = Current;
        var name = Peek(1).Key == "." ? null : KeywordTypes[first.Key].FirstOrDefault(type => Accept(type.Phrase)).Name;
        if (name is null)
        {
            return new(ParseFunctionName("a type"), first.Span) { Modifiers = ParseModifiers() };
        }

        var modifiers = ParseModifiers();
        switch (name)
        {
            case "float":
                var isReal = modifiers is [var bits] && Ascii.ToInteger(bits) <= MaxRealPrecision;
                return BuiltInType(isReal ? "float4" : "float8", SpanFrom(first));
            case "bit" or "bpchar" when modifiers.Count == 0:
                modifiers = ["1"];
                break;
            case "time" or "timestamp" when AcceptAny("with time zone", "without time zone") == "with time zone":
                name += "tz";
                break;
            case "interval":
                return ParseIntervalFields(BuiltInType(name, first.Span) with { Modifiers = modifiers });
        }

        return BuiltInType(name, SpanFrom(first)) with { Modifiers = modifiers };
    }

    private TypeName ParseIntervalFields(TypeName interval) =>
        AcceptAny(IntervalFields) is { } fields ? interval with { Fields = fields, Modifiers = ParseModifiers() } : interval;

    private List<string> ParseModifiers() => !At("(") ? [] : ParenthesizedList(() =>
    {
        var sign = Accept("-") ? "-" : "";
        return Current.Kind is TokenKind.Number or TokenKind.String or TokenKind.Word or TokenKind.QuotedName
            ? sign + Advance().Value
            : throw Expected("a length or precision");
    });

    private Name ParseEnumLabel()
    {
        RequireDecoded(Current);
        var label = Expect(TokenKind.String, "a label in single quotes");
        return new(label.Value, label.Span);
    }

    private Statement ParseCreateType()
    {
        var name = ParseFunctionName();
        if (Accept("as enum"))
        {
            return new CreateEnum(name, ParenthesizedList(ParseEnumLabel, mayBeEmpty: true));
        }

        var first = Current;
        if (Accept("as range"))
        {
            var settings = ParseSettings();
            return new CreateRange(name, RequireSetting(settings, "subtype"), settings.Find("multirange_type_name")?.Name, SpanFrom(first));
        }

        if (Accept("as"))
        {
            return At("(")
                ? new CreateComposite(
                    name, ParenthesizedList(() => ParseColumnOptions(new(ParseName("a field"), ParseType())), mayBeEmpty: true))
                : throw Expected("ENUM, RANGE or '('", ["enum", "range"]);
        }

        var isShell = !At("(");
        if (!isShell)
        {
            SkipParentheses();
        }

        return new CreateBaseType(name, isShell ? null : SpanFrom(first));
    }

    /// <summary>Parses <c>(name = value, ...)</c>, and returns the values that name a type or a function.</summary>
    private Dictionary<string, TypeName> ParseSettings()
    {
        Dictionary<string, TypeName> settings = [];
        foreach (var (name, value) in ParenthesizedList(ParseSetting).Where(setting => setting.Value is not null))
        {
            settings[name] = value!;
        }

        return settings;
    }

    private (string Name, TypeName? Value) ParseSetting()
    {
        var name = Ascii.ToLower(ParseLabel("a setting").Text);
        TypeName? value = null;
        if (Accept("=") && NamingSettings.Contains(name))
        {
            value = Current.Kind == TokenKind.String ? new(new(new Name(Current.Value, Current.Span)), Advance().Span) : ParseType();
        }

        SkipUntil(",", ")");
        return (name, value);
    }

    private TypeName RequireSetting(Dictionary<string, TypeName> settings, string name) =>
        settings.Find(name) ?? throw Expected($"{name.ToUpperInvariant()} among the settings");

    private CreateDomain ParseCreateDomain()
    {
        var name = ParseFunctionName();
        Accept("as");
        return new(ParseColumnOptions(new(name.Last, ParseType())), name);
    }

    private AlterDomain? ParseAlterDomain(ObjectName name)
    {
        var verb = AcceptAny(
            "set not null", "drop not null", "drop default", "drop constraint if exists", "drop constraint", "set default");
        var action = verb switch
        {
            "set not null" => new AddConstraint(ConstraintDefinition.On(ConstraintKind.NotNull, null, name.Last)),
            "drop not null" => new DropNotNull(name.Last),
            "drop default" => new SetDefault(name.Last, null),
            "drop constraint" => new DropConstraint(ParseName()),
            "drop constraint if exists" => new DropConstraint(ParseName()) { IsOptional = true },
            "set default" => new SetDefault(name.Last, ParseLastExpression()),
            _ => TryParse(() => ParseDomainConstraintAction(name.Last)),
        };
        return PassOverAs(action is null ? null : new AlterDomain(name, action));
    }

    private TableAction? ParseDomainConstraintAction(Name domain)
    {
        var first = Current;
        switch (AcceptAny("add", "rename constraint", "validate constraint"))
        {
            case "add":
                var name = Accept("constraint") ? ParseName() : null;
                return ParseColumnConstraint(name, domain) is { } added ? new AddConstraint(ParseConstraintOptions(added, first)) : null;
            case "rename constraint":
                var old = ParseName();
                Expect("to");
                return new RenameConstraint(old, ParseName());
            case "validate constraint":
                return new ValidateConstraint(ParseName());
            default:
                return null;
        }
    }

    private Statement? ParseAlterType(ObjectName name)
    {
        if (Accept("add value"))
        {
            var ifNotExists = Accept("if not exists");
            var label = ParseEnumLabel();
            var side = AcceptAny("before", "after");
            return new AddEnumLabel(name, label, ifNotExists, side is null ? null : ParseEnumLabel(), side == "before");
        }

        if (Accept("rename value"))
        {
            var label = ParseEnumLabel();
            Expect("to");
            return new RenameEnumLabel(name, label, ParseEnumLabel());
        }

        if (Peek(1).Key != "attribute" && !AtAny("owner", "set"))
        {
            throw Expected("ADD VALUE, RENAME, SET SCHEMA or an action on an ATTRIBUTE");
        }

        _isAlteringType = true;
        return ParseTableActions(name, ifExists: false, only: false);
    }
}
