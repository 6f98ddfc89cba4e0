using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// The definition of a column.
internal sealed partial class MySqlParser
{
    private ColumnDefinition ParseColumn()
    {
        var column = new ColumnDefinition(ParseObjectName("a column name").Last, ParseColumnType());
        if (column.Type is { Word: "serial" } serial)
        {
            column = AsSerial(column) with { Type = TypeNamed("bigint", serial.Span) with { IsUnsigned = true } };
        }

        while (ParseColumnAttribute(column) is { } changed)
        {
            column = changed;
        }

        return column;
    }

    private static ColumnDefinition AsSerial(ColumnDefinition column) =>
        WithNotNull(WithKey(column, ConstraintKind.Unique), true) with { Identity = new(Generation.ByDefault) };

    // A column has one key of its own at most, and a primary key wins.
    private static ColumnDefinition WithKey(ColumnDefinition column, ConstraintKind kind) =>
        column.Constraints.Any(key => key.Kind == ConstraintKind.PrimaryKey)
            ? column
            : Without(column, ConstraintKind.Unique)
                .With(ConstraintDefinition.On(kind, null, column.Name) with { Span = column.Name.Span });

    // The last of NULL and NOT NULL wins.
    private static ColumnDefinition WithNotNull(ColumnDefinition column, bool isNotNull) => isNotNull
        ? column.With(ConstraintDefinition.On(ConstraintKind.NotNull, null, column.Name))
        : Without(column, ConstraintKind.NotNull);

    private static ColumnDefinition Without(ColumnDefinition column, ConstraintKind kind) =>
        column with { Constraints = [.. column.Constraints.Where(constraint => constraint.Kind != kind)] };

    private ColumnDefinition? ParseColumnAttribute(ColumnDefinition column)
    {
        var first = Current;
        switch (AcceptAny(
            "not null", "null", "default", "on update", "auto_increment", "serial default value", "primary key", "key", "unique key",
            "unique", "comment", "invisible", "visible", "generated always as", "as", "virtual", "stored", "persistent", "not secondary",
            "with system versioning", "without system versioning", "compressed", "column_format", "storage", "srid"))
        {
            case "not null" or "null":
                return WithNotNull(column, first.Key == "not");
            case "default":
                return column with { Default = ParseDefault() };
            case "on update":
                ParseDefault();
                return column.With(new Option("on update", TextFrom(first)));
            case "auto_increment":
                return WithNotNull(column, true) with { Identity = new(Generation.ByDefault) };
            case "serial default value":
                return AsSerial(column);
            case "primary key" or "key" or "unique key" or "unique":
                return WithKey(column, first.Key == "unique" ? ConstraintKind.Unique : ConstraintKind.PrimaryKey);
            case "comment":
                return column with { Comment = ParseText() };
            case "invisible" or "visible":
                return column with { IsHidden = first.Key == "invisible" };
            case "generated always as" or "as":
                var period = Current;
                return AcceptAny("row start", "row end") is null
                    ? column with { Computation = InParentheses(ParseExpression) }
                    : WithNotNull(column, true) with { Computation = new UnparsedValue { Span = SpanFrom(period) } };
            case "virtual" or "stored" or "persistent":
                return column.With(Option.Of("generated", first.Key == "virtual" ? null : "stored"));
            case "column_format" or "storage" or "srid":
            case "compressed" when Accept("="):
                ParseOptionValue();
                return column.With(new Option(first.Key, TextFrom(first)));
            case null:
                return ParseColumnConstraint(column);
            default:
                return column.With(new Option(first.Key, TextFrom(first)));
        }
    }

    private ColumnDefinition? ParseColumnConstraint(ColumnDefinition column)
    {
        if (ParseTypeAttribute(column.Type!) is { } type)
        {
            return column with { Type = type };
        }

        if (IsName(Current) && (Peek(1).Key == "=" || Current.Key.EndsWith("engine_attribute", StringComparison.Ordinal)))
        {
            var first = Advance();
            Accept("=");
            ParseOptionValue();
            return column.With(new Option(Ascii.ToLower(first.Value), TextFrom(first)));
        }

        if (!AtAny("constraint", "check", "references"))
        {
            return null;
        }

        // MariaDB's JSON is a LONGTEXT with this check, and its dumps spell it so.
        var name = ParseConstraintName();
        if (At("check ( json_valid (") && column.Type!.Word == "longtext" && At(") )", Index + 5))
        {
            ParseCheck(name);
            return column with { Type = TypeNamed("json", column.Type.Span) };
        }

        var key = ConstraintDefinition.On(ConstraintKind.ForeignKey, name, column.Name) with { Span = column.Name.Span };
        return column.With(At("check") ? ParseCheck(name) with { Elements = key.Elements } : ParseReferences(key));
    }

    /// <summary>Parses the value after DEFAULT, and returns it unless it is NULL.</summary>
    private Expression? ParseDefault()
    {
        var first = Current;
        return ParsePrefix() is not Literal { Kind: LiteralKind.Null } and var value ? value with { Span = SpanFrom(first) } : null;
    }
}
