using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Syntax;

// CREATE TABLE: its columns and its options.
internal sealed partial class MySqlParser
{
    /// <summary>The options whose <c>=</c> may be left out. A storage engine may add others, which need it.</summary>
    private static readonly HashSet<string> TableOptions = Ascii.Words("""
        auto_increment autoextend_size avg_row_length checksum compression connection delay_key_write encryption engine_attribute
        insert_method key_block_size max_rows min_rows pack_keys page_checksum password row_format secondary_engine
        secondary_engine_attribute stats_auto_recalc stats_persistent stats_sample_pages storage table_checksum tablespace transactional
        union
        """);

    private CreateTable ParseTable(NewObject table)
    {
        if (AtAny("like", "( like"))
        {
            ObjectName ParseLike() => Accept("like") ? ParseObjectName("a table") : InParentheses(ParseLike);
            return new(table, []) { Like = ParseLike() };
        }

        List<TableChange> elements = [];
        var hasElements = At("(") && !AtSubquery();
        if (hasElements)
        {
            ParseTableElements(() => elements.AddRange(ParseElement()));
        }

        while (ParseTableOption(elements) || (hasElements && Accept(",")))
        {
        }

        if (At("partition by"))
        {
            SkipUntil("as", "select", "ignore", "replace");
        }

        AcceptAny("ignore", "replace");
        return Accept("as") || AtQuery() || AtSubquery() ? new(table, elements) { Query = ParseQuery() }
            : hasElements ? new(table, elements)
            : throw Expected("'(', LIKE or a query");
    }

    private bool ParseTableOption(List<TableChange> changes)
    {
        var name = AcceptAny(
            "engine", "comment", "default character set", "default charset", "default collate", "character set", "char set", "charset",
            "collate", "data directory", "index directory", "with system versioning");
        if (name is null && (TableOptions.Contains(Current.Key) || (IsName(Current) && Peek(1).Key == "=")))
        {
            name = Advance().Key;
        }

        if (name is null or "with system versioning")
        {
            return name is not null;
        }

        Accept("=");
        if (name is "engine" or "comment")
        {
            changes.Add(new SetOption(name, name == "comment" ? ParseText() : Ascii.ToLower(ParseOptionValue())));
        }
        else if (name.Contains("char") || name.Contains("collate"))
        {
            changes.Add(new SetOption("charset", ParseCharacterSet()));
        }
        else
        {
            ParseOptionValue();
        }

        return true;
    }

    private string ParseOptionValue()
    {
        if (At("("))
        {
            SkipParentheses();
            return "";
        }

        return Current.Kind is TokenKind.Word or TokenKind.QuotedName or TokenKind.String or TokenKind.Number
            ? Advance().Value
            : throw Expected("a value");
    }

    private IEnumerable<TableChange> ParseElement()
    {
        if (Accept("period for"))
        {
            ParseName("a period");
            ParseColumnNames();
            return [];
        }

        return [(TableChange?)ParseKey() ?? ParseColumn()];
    }

    private ColumnDefinition ParseColumn()
    {
        var column = new ColumnDefinition(ParseObjectName("a column name").Last, ParseColumnType());
        if (column.Type.Name == "serial")
        {
            column = AsSerial(column) with { Type = column.Type with { Name = "bigint", IsUnsigned = true } };
        }

        while (ParseColumnAttribute(column) is { } changed)
        {
            column = changed;
        }

        return column;
    }

    private static ColumnDefinition AsSerial(ColumnDefinition column) =>
        WithKey(column, KeyKind.Unique) with { NotNull = true, IsAutoIncrement = true };

    // A column has one key of its own at most, and a primary key wins.
    private static ColumnDefinition WithKey(ColumnDefinition column, KeyKind kind) => column.Keys.Any(key => key.Kind == KeyKind.Primary)
        ? column
        : column with
        {
            Keys = [.. column.Keys.Where(key => key.Kind != KeyKind.Unique), new(kind, null, [column.Name], column.Name.Span)],
        };

    private ColumnDefinition? ParseColumnAttribute(ColumnDefinition column)
    {
        var first = Current;
        switch (AcceptAny(
            "not null", "null", "default", "on update", "auto_increment", "serial default value", "primary key", "key", "unique key",
            "unique", "comment", "invisible", "visible", "generated always as", "as", "virtual", "stored", "persistent", "not secondary",
            "with system versioning", "without system versioning", "compressed", "column_format", "storage", "srid"))
        {
            case "not null" or "null":
                return column with { NotNull = first.Key == "not" };
            case "default":
                return column with { Default = ParseDefault() };
            case "on update":
                ParseDefault();
                return column;
            case "auto_increment":
                return column with { IsAutoIncrement = true, NotNull = true };
            case "serial default value":
                return AsSerial(column);
            case "primary key" or "key" or "unique key" or "unique":
                return WithKey(column, first.Key == "unique" ? KeyKind.Unique : KeyKind.Primary);
            case "comment":
                return column with { Comment = ParseText() };
            case "invisible" or "visible":
                return column with { IsInvisible = first.Key == "invisible" };
            case "generated always as" or "as":
                var period = Current;
                return AcceptAny("row start", "row end") is null
                    ? column with { Computation = InParentheses(ParseExpression).Span }
                    : column with { Computation = SpanFrom(period), NotNull = true };
            case "column_format" or "storage" or "srid":
            case "compressed" when Accept("="):
                ParseOptionValue();
                return column;
            case null:
                return ParseColumnConstraint(column);
            default:
                return column;
        }
    }

    private ColumnDefinition? ParseColumnConstraint(ColumnDefinition column)
    {
        if (ParseTypeAttribute(column.Type) is { } type)
        {
            return column with { Type = type };
        }

        if (IsName(Current) && (Peek(1).Key == "=" || Current.Key.EndsWith("engine_attribute", StringComparison.Ordinal)))
        {
            Advance();
            Accept("=");
            ParseOptionValue();
            return column;
        }

        if (!AtAny("constraint", "check", "references"))
        {
            return null;
        }

        // MariaDB's JSON is a LONGTEXT with this check, and its dumps spell it so.
        var name = ParseConstraintName();
        var isJson = At("check ( json_valid (") && column.Type.Name == "longtext" && At(") )", Index + 5);
        var key = At("check") ? ParseCheck(name) : ParseReferences(new(KeyKind.Foreign, name, [column.Name], column.Name.Span));
        return column with { Keys = [.. column.Keys, key], Type = isJson ? column.Type with { Name = "json" } : column.Type };
    }

    /// <summary>Parses the value after DEFAULT, and returns where it stands unless it is NULL.</summary>
    private Span? ParseDefault()
    {
        var first = Current;
        return ParsePrefix() is Literal { Kind: LiteralKind.Null } ? null : SpanFrom(first);
    }
}
