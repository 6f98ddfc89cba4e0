using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// CREATE TABLE and its columns.
internal partial class PostgresParser
{
    private NewObject ParseNewObject(bool isTemporary)
    {
        var ifNotExists = Accept("if not exists");
        return new(ParseObjectName(), isTemporary, ifNotExists);
    }

    private Statement ParseCreateTable(bool isTemporary, Option[] given)
    {
        var relation = ParseNewObject(isTemporary);
        var partitionOf = Accept("partition of") ? ParseObjectName("a table") : null;
        var ofType = Accept("of") ? ParseObjectName("a type") : null;
        var hasOwnColumns = partitionOf is null && ofType is null;
        if (hasOwnColumns && AtTableAs())
        {
            return ParseQueryTarget(ObjectKind.Table, relation, given);
        }

        List<TableElement> elements = [];
        if (!Accept("( )") && (hasOwnColumns || At("(")))
        {
            ParseTableElements(() => elements.Add(ParseTableElement(hasOwnColumns)));
        }

        var table = new CreateTable(relation, elements)
        {
            PartitionOf = partitionOf,
            PartitionBounds = partitionOf is null ? null : ParsePartitionBounds(),
            OfType = ofType,
            Inherits = Accept("inherits") ? ParenthesizedList(() => ParseObjectName("a table")) : [],
            PartitionKey = Accept("partition by") ? ParsePartitionKey() : null,
            Options = given.Apply(ParseStorageOptions()),
        };
        return table with { Table = relation with { DropsOnCommit = table.Options.Clause("on commit drop") is not null } };
    }

    private PartitionKey ParsePartitionKey()
    {
        var first = Current;
        ParseName("RANGE, LIST or HASH");
        var elements = TryParse(() => ParenthesizedList(ParseKeyElement));
        if (elements is null)
        {
            SkipParentheses();
        }

        return new(SpanFrom(first), elements?.ConvertAll(element => element.Value) ?? []);
    }

    private bool AtTableAs()
    {
        var hasNames = At("(") && Peek(2).Key is "," or ")";
        var next = hasNames ? TokenAt(CloserOf(Index) + 1) : Current;
        return next.Key is "as" or "using" or "with" or "without" or "on" or "tablespace";
    }

    private Span ParsePartitionBounds()
    {
        var first = Current;
        if (Accept("default"))
        {
            return first.Span;
        }

        Expect("for values");
        var form = ExpectAny("in", "from", "with");
        SkipParentheses();
        if (form == "from")
        {
            Expect("to");
            SkipParentheses();
        }

        return SpanFrom(first);
    }

    private TableElement ParseTableElement(bool hasOwnColumns)
    {
        if (Accept("like"))
        {
            return ParseLike();
        }

        if (AtTableConstraint())
        {
            return ParseTableConstraint();
        }

        var name = ParseName("a column or a constraint");
        Accept("with options");
        return ParseColumnOptions(new(name, hasOwnColumns ? ParseType() : null));
    }

    private LikeClause ParseLike()
    {
        var source = ParseObjectName("a table");
        var options = LikeOptions.None;
        while (AcceptAny("including", "excluding") is { } verb)
        {
            var word = ExpectAny(
                "all", "comments", "compression", "constraints", "defaults", "generated", "identity", "indexes", "statistics", "storage");
            Enum.TryParse<LikeOptions>(word, ignoreCase: true, out var option);
            options = verb == "including" ? options | option : options & ~option;
        }

        return new(source, options);
    }

    private ColumnDefinition ParseColumnOptions(ColumnDefinition column)
    {
        while (true)
        {
            var first = Current;
            var name = Accept("constraint") ? ParseName("a constraint name") : null;
            if (ParseColumnConstraint(name, column.Name) is { } constraint)
            {
                column = column.With(ParseConstraintOptions(constraint, first));
                continue;
            }

            switch (AcceptAny("null", "default", "generated", "collate", "storage", "compression", "options"))
            {
                case "null":
                    column = column with { IsDeclaredNull = true };
                    break;
                case "default":
                    column = column with { Default = ParseExpression(Precedence.Not) };
                    break;
                case "generated" when Accept("always as ("):
                    column = column with { Computation = ParseExpression() };
                    Expect(")");
                    column = column.With(Option.Of("generated", AcceptAny("stored", "virtual")));
                    break;
                case "generated":
                    column = column with { Identity = ParseIdentity() };
                    break;
                case "collate":
                    column = column with { Collation = ParseCollation() };
                    break;
                case "storage" or "compression":
                    column = column.With(ParseStorageSetting(first.Key));
                    break;
                case "options":
                    column = column with { Options = column.Options.Apply(ParseParameterList()) };
                    break;
                case null:
                    return name is null ? column : throw Expected("a constraint");
            }
        }
    }

    private Option ParseStorageSetting(string keyword) =>
        ParseLabel().Text is var value && value == "default" ? new(keyword, null) : Option.Of(keyword, $"{keyword} {value}");

    private Generation ParseGeneration() => ExpectAny("always", "by default") == "always" ? Generation.Always : Generation.ByDefault;

    private Identity ParseIdentity()
    {
        var generation = ParseGeneration();
        Expect("as identity");
        if (!Accept("("))
        {
            return new(generation);
        }

        var options = ParseSequenceOptions("sequence name", ")");
        var sequence = Accept("sequence name") ? ParseObjectName() : null;
        options.AddRange(ParseSequenceOptions(")"));
        Expect(")");
        return new(generation, sequence) { Options = options };
    }
}
