using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Syntax;

// Column and table constraints.
internal partial class PostgresParser
{
    private bool AtTableConstraint() =>
        AtAny("constraint", "check", "unique", "primary", "foreign", "not null", "exclude (", "exclude using");

    private ConstraintDefinition? ParseColumnConstraint(Name? name, Name column)
    {
        switch (AcceptAny("not", "check", "unique", "primary", "references"))
        {
            case "not":
                Expect("null");
                return new(ConstraintKind.NotNull, name, [column]);
            case "check":
                return new(ConstraintKind.Check, name, []) { Expressions = [InParentheses(ParseExpression)] };
            case "unique":
                return new(ConstraintKind.Unique, name, [column]) { Options = ParseNullsDistinct() };
            case "primary":
                Expect("key");
                return new(ConstraintKind.PrimaryKey, name, [column]);
            case "references":
                return ParseReferences(new(ConstraintKind.ForeignKey, name, [column]));
            default:
                return null;
        }
    }

    private ConstraintDefinition ParseTableConstraint()
    {
        var first = Current;
        var name = Accept("constraint") ? ParseName("a constraint name") : null;
        var constraint = ExpectAny("primary key", "unique", "foreign key", "check", "exclude", "not null") switch
        {
            "primary key" => ParseKey(new(ConstraintKind.PrimaryKey, name, [])),
            "unique" => ParseKey(new(ConstraintKind.Unique, name, []) { Options = ParseNullsDistinct() }),
            "foreign key" => ParseForeignKey(name),
            "check" => new(ConstraintKind.Check, name, []) { Expressions = [InParentheses(ParseExpression)] },
            "exclude" => ParseExclusion(name),
            _ => new(ConstraintKind.NotNull, name, [ParseName("a column name")]),
        };
        return ParseConstraintOptions(constraint, first);
    }

    private string ParseNullsDistinct() =>
        AcceptAny("nulls distinct", "nulls not distinct") is "nulls not distinct" and var option ? option : "";

    private ConstraintDefinition ParseKey(ConstraintDefinition key) =>
        Accept("using index") ? key with { UsingIndex = ParseName("an index") } : key with { Columns = ParseKeyColumns() };

    private List<Name> ParseKeyColumns() => ParenthesizedList(() =>
    {
        if (At("period") && IsName(Peek(1)) && !At("period without"))
        {
            Advance();
        }

        var column = ParseName("a column name");
        Accept("without overlaps");
        return column;
    });

    private ConstraintDefinition ParseForeignKey(Name? name)
    {
        var columns = ParseKeyColumns();
        Expect("references");
        return ParseReferences(new(ConstraintKind.ForeignKey, name, columns));
    }

    private ConstraintDefinition ParseReferences(ConstraintDefinition key)
    {
        key = key with { Target = ParseObjectName("a table"), TargetColumns = At("(") ? ParseKeyColumns() : [] };
        AcceptAny("match full", "match partial", "match simple");
        while (AcceptAny("on delete", "on update") is not null)
        {
            ExpectAny("cascade", "restrict", "no action", "set null", "set default");
            ParseOptionalColumnNames();
        }

        return key;
    }

    private ConstraintDefinition ParseExclusion(Name? name)
    {
        SkipStorageOptions();
        return new(ConstraintKind.Exclusion, name, []) { Expressions = ParenthesizedList(ParseIndexElement) };
    }

    private ConstraintDefinition ParseConstraintOptions(ConstraintDefinition constraint, Token first)
    {
        constraint = constraint with { Included = Accept("include") ? ParseColumnNames() : [] };
        SkipStorageOptions();
        if (constraint.Kind == ConstraintKind.Exclusion && Accept("where"))
        {
            SkipParentheses();
        }

        while (AcceptAny("deferrable", "not deferrable", "initially deferred", "initially immediate", "not valid", "no inherit",
            "enforced", "not enforced") is { } option)
        {
            constraint = option switch
            {
                "not valid" => constraint with { NotValid = true },
                "no inherit" => constraint with { NoInherit = true },
                "deferrable" or "initially deferred" => constraint with { Options = $"{constraint.Options} {option}" },
                _ => constraint,
            };
        }

        return constraint with { Span = SpanFrom(first) };
    }
}
