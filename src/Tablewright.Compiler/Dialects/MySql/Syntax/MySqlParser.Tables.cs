using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

// CREATE TABLE: its elements and its options.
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
            return new(table, [new LikeClause(ParseLike(), LikeOptions.All)]);
        }

        List<TableAction> elements = [];
        var hasElements = At("(") && !AtSubquery();
        if (hasElements)
        {
            ParseTableElements(() => elements.Add(ParseElement()));
        }

        var options = elements.OfType<ChangeOptions>().SelectMany(change => change.Options).ToList();
        while (ParseTableOption(options) || (hasElements && Accept(",")))
        {
        }

        if (At("partition by"))
        {
            options.Add(new("partitioning", TextUntil("as", "select", "ignore", "replace")));
        }

        AcceptAny("ignore", "replace");
        var definitions = elements.Select(
            element => element is AddColumn add ? add.Column : (TableElement?)(element as AddConstraint)?.Constraint);
        var create = new CreateTable(table, [.. definitions.NotNull()]) { Options = options };
        return Accept("as") || AtQuery() || AtSubquery() ? create with { Query = ParseQuery() }
            : hasElements ? create
            : throw Expected("'(', LIKE or a query");
    }

    /// <summary>The options that give a table a character set and a collation, or else the default one of that set.</summary>
    public static Option[] TextOptions(string? characterSet, string? collation)
    {
        var sorting = new Option("collate", collation is null or "default" ? null : $"COLLATE = {collation}") { Value = collation };
        return characterSet is null ? [sorting] : [new("charset", $"CHARACTER SET = {characterSet}") { Value = characterSet }, sorting];
    }

    private bool ParseTableOption(List<Option> options)
    {
        var first = Current;
        var name = AcceptAny(
            "engine", "comment", "default character set", "default charset", "default collate", "character set", "char set", "charset",
            "collate", "data directory", "index directory", "with system versioning");
        if (name is null && (TableOptions.Contains(Current.Key) || (IsName(Current) && Peek(1).Key == "=")))
        {
            name = Advance().Key;
        }

        if (name is null)
        {
            return false;
        }

        Accept("=");
        switch (name)
        {
            case "with system versioning":
                options.Add(Option.Of("versioning", name));
                break;
            case "comment":
                options.Add(ParseComment());
                break;
            case "collate" or "default collate":
                var collation = ParseCollation();
                options.AddRange(TextOptions(CharacterSetOf(collation), collation));
                break;
            case "default character set" or "default charset" or "character set" or "char set" or "charset":
                // It goes first, so that it takes back no collation that the statement gives.
                options.InsertRange(0, TextOptions(ParseCharacterSet(), null));
                break;
            default:
                var value = Ascii.ToLower(ParseOptionValue());
                options.Add(new(name, TextFrom(first)) { Value = value });
                break;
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

    private TableAction ParseElement()
    {
        var first = Current;
        if (!Accept("period for"))
        {
            return (TableAction?)ParseKey() ?? new AddColumn(ParseColumn());
        }

        var name = ParseName("a period");
        ParseColumnNames();
        return new ChangeOptions([new(Ascii.ToLower(name.Text), TextFrom(first)) { IsParameter = true }]);
    }
}
