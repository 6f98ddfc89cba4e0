using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// Column and table constraints.
internal partial class PostgresParser
{
    private static readonly string[] CheckingPhrases =
        ["deferrable", "not deferrable", "initially deferred", "initially immediate", "enforced", "not enforced"];

    private bool AtTableConstraint() =>
        AtAny("constraint", "check", "unique", "primary", "foreign", "not null", "exclude (", "exclude using");

    private ConstraintDefinition? ParseColumnConstraint(Name? name, Name column)
    {
        switch (AcceptAny("not", "check", "unique", "primary", "references"))
        {
            case "not":
                Expect("null");
                return ConstraintDefinition.On(ConstraintKind.NotNull, name, column);
            case "check":
                return ParseCheck(name);
            case "unique":
                return ConstraintDefinition.On(ConstraintKind.Unique, name, column).With(ParseNullsDistinct());
            case "primary":
                Expect("key");
                return ConstraintDefinition.On(ConstraintKind.PrimaryKey, name, column);
            case "references":
                return ParseReferences(ConstraintDefinition.On(ConstraintKind.ForeignKey, name, column));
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
            "unique" => ParseKey(ConstraintDefinition.On(ConstraintKind.Unique, name).With(ParseNullsDistinct())),
            "foreign key" => ParseForeignKey(name),
            "check" => ParseCheck(name),
            "exclude" => ParseExclusion(name),
            _ => ConstraintDefinition.On(ConstraintKind.NotNull, name, ParseName("a column name")),
        };
        return ParseConstraintOptions(constraint, first);
    }

    private ConstraintDefinition ParseCheck(Name? name) =>
        new(ConstraintKind.Check, name, []) { Condition = InParentheses(ParseExpression) };

    private Option ParseNullsDistinct() =>
        Option.Of("nulls", AcceptAny("nulls distinct", "nulls not distinct") is "nulls not distinct" and var words ? words : null);

    private ConstraintDefinition ParseKey(ConstraintDefinition key) =>
        Accept("using index") ? key with { UsingIndex = ParseName("an index") } : key with { Elements = ParseKeyColumns() };

    /// <summary>PERIOD stands before the last column of a foreign key, and is kept as the suffix of that column.</summary>
    private List<KeyElement> ParseKeyColumns() => ParenthesizedList(() =>
    {
        var isPeriod = IsName(Peek(1)) && !At("period without") && Accept("period");
        var element = KeyElement.Of(ParseName("a column name"));
        return element with { Suffix = isPeriod ? "PERIOD" : Accept("without overlaps") ? "WITHOUT OVERLAPS" : "" };
    });

    private ConstraintDefinition ParseForeignKey(Name? name)
    {
        var columns = ParseKeyColumns();
        Expect("references");
        return ParseReferences(new(ConstraintKind.ForeignKey, name, columns));
    }

    private ConstraintDefinition ParseReferences(ConstraintDefinition key)
    {
        key = key with { Target = ParseObjectName("a table"), TargetColumns = At("(") ? ParseKeyColumns().ConvertAll(NameIn) : [] };
        key = key.With(Option.Of("match", AcceptAny("match full", "match partial", "match simple")));
        while (ParseReferentialAction() is { } action)
        {
            key = key.With(action) with { ClearedColumns = [.. key.ClearedColumns, .. ParseOptionalColumnNames()] };
        }

        return key;

        static Name NameIn(KeyElement element) => element.Column!;
    }

    private ConstraintDefinition ParseExclusion(Name? name)
    {
        var method = ParseStorageOptions();
        return new(ConstraintKind.Exclusion, name, ParenthesizedList(ParseKeyElement)) { Options = method };
    }

    private ConstraintDefinition ParseConstraintOptions(ConstraintDefinition constraint, Token first)
    {
        constraint = Accept("include") ? constraint with { Included = ParseColumnNames() } : constraint;
        constraint = constraint.With(ParseStorageOptions());
        if (constraint.Kind == ConstraintKind.Exclusion && Accept("where"))
        {
            constraint = constraint with { Condition = InParentheses(ParseExpression) };
        }

        while (true)
        {
            constraint = constraint.With(ParseCheckingOptions());
            switch (AcceptAny("not valid", "no inherit"))
            {
                case "not valid":
                    constraint = constraint with { NotValid = true };
                    break;
                case "no inherit":
                    constraint = constraint with { NoInherit = true };
                    break;
                default:
                    return constraint with { Span = SpanFrom(first) };
            }
        }
    }

    /// <summary>Parses whether and when a constraint is checked. Either word about deferring resets the other.</summary>
    private List<Option> ParseCheckingOptions()
    {
        List<string> words = [];
        while (AcceptAny(CheckingPhrases) is { } word)
        {
            words.Add(word);
        }

        List<Option> options = [];
        if (words.Exists(word => !word.EndsWith("enforced", StringComparison.Ordinal)))
        {
            var isDeferred = words.Contains("initially deferred");
            var deferral = isDeferred ? "deferrable initially deferred" : words.Find(word => word == "deferrable");
            options.Add(Option.Of("deferrable", deferral));
        }

        if (words.Exists(word => word.EndsWith("enforced", StringComparison.Ordinal)))
        {
            options.Add(Option.Of("enforced", words.Find(word => word == "not enforced")));
        }

        return options;
    }
}
