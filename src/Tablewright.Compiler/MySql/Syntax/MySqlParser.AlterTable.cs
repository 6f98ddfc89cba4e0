using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.MySql.Syntax;

// ALTER TABLE.
internal sealed partial class MySqlParser
{
    /// <summary>The actions that take the rest of the statement and change no column.</summary>
    private static readonly string[] StorageActions =
    [
        "partition by", "add partition", "drop partition", "coalesce partition", "reorganize partition", "exchange partition",
        "analyze partition", "check partition", "optimize partition", "rebuild partition", "repair partition", "truncate partition",
        "remove partitioning", "upgrade partitioning", "discard", "import", "order by",
    ];

    private Statement ParseAlterTable()
    {
        var ifExists = Accept("if exists");
        var table = ParseObjectName("a table");
        SkipLockWait();
        if (AtAny("convert partition", "convert table"))
        {
            return PassOverAs(new UnfollowedStatement("Converting between a table and a partition is not followed."));
        }

        List<TableChange> changes = [];
        if (!AtEnd)
        {
            do
            {
                ParseAction(changes);
            }
            while (Accept(",") || AtAny(StorageActions));
        }

        return new AlterTable(table, ifExists, changes);
    }

    private void ParseAction(List<TableChange> changes)
    {
        if (AtAny(StorageActions))
        {
            PassOver();
            return;
        }

        string[] verbs = ["add", "drop", "modify", "change", "alter", "rename", "convert to"];
        var start = Index;
        var harmless = AcceptAny(
            "add system versioning", "drop system versioning", "drop period", "alter index", "alter key", "alter check", "alter constraint",
            "algorithm", "lock", "force", "enable keys", "disable keys", "with validation", "without validation");
        if (harmless is not null)
        {
            SkipUntil(",");
        }

        while (ParseTableOption(changes))
        {
        }

        changes.AddRange(Index > start ? [] : ExpectAny(verbs) switch
        {
            "add" => ParseAdd(),
            "drop" => [ParseDropAction()],
            "modify" => [ParseRedefinition(renames: false)],
            "change" => [ParseRedefinition(renames: true)],
            "alter" => [ParseAlterColumn()],
            "rename" => [ParseRenameAction()],
            _ => [ParseConversion()],
        });
    }

    private IEnumerable<TableChange> ParseAdd()
    {
        Accept("column");
        var isOptional = Accept("if not exists");
        var added = At("(") ? ParenthesizedList(ParseElement).SelectMany(elements => elements) : ParseElement();
        return [.. added.Select(element => ParsePosition(element) with { IsOptional = isOptional || element.IsOptional })];
    }

    private TableChange ParsePosition(TableChange change) => change is not ColumnDefinition column ? change
        : Accept("first") ? column with { IsFirst = true }
        : Accept("after") ? column with { After = ParseName("a column name") }
        : column;

    private TableChange ParseRedefinition(bool renames)
    {
        Accept("column");
        var isOptional = Accept("if exists");
        var old = renames ? ParseObjectName("a column name").Last : null;
        var column = ParseColumn();
        return ParsePosition(column with { Replaces = old ?? column.Name, IsOptional = isOptional });
    }

    private TableChange ParseDropAction()
    {
        var first = Current;
        var kind = AcceptAny("primary key", "foreign key", "index", "key", "check", "constraint", "column");
        var isOptional = Accept("if exists");
        var name = kind == "primary key" ? new("PRIMARY", SpanFrom(first)) : ParseName();
        AcceptAny("restrict", "cascade");
        TableChange change = kind switch
        {
            null or "column" => new DropColumn(name),
            "foreign key" => new DropKey(name, [KeyKind.Foreign]),
            "check" => new DropKey(name, [KeyKind.Check]),
            "constraint" => new DropKey(name, [KeyKind.Check, KeyKind.Foreign, KeyKind.Unique, KeyKind.Primary]),
            _ => new DropKey(name, Indexes),
        };
        return change with { IsOptional = isOptional };
    }

    private TableChange ParseAlterColumn()
    {
        Accept("column");
        var isOptional = Accept("if exists");
        var column = ParseName("a column name");
        TableChange change = ExpectAny("set default", "drop default", "set visible", "set invisible") switch
        {
            "set default" => new SetDefault(column, ParseDefault()),
            "drop default" => new SetDefault(column, null),
            var visibility => new SetVisibility(column, visibility == "set invisible"),
        };
        return change with { IsOptional = isOptional };
    }

    private TableChange ParseRenameAction() => AcceptAny("column", "index", "key", "to", "as", "=") switch
    {
        "column" => ParseRenaming((old, name) => new RenameColumn(old, name)),
        "index" or "key" => ParseRenaming((old, name) => new RenameKey(old, name)),
        _ => new RenameTable(ParseObjectName("the new name")),
    };

    private TableChange ParseRenaming(Func<Name, Name, TableChange> rename)
    {
        var isOptional = Accept("if exists");
        var old = ParseName();
        Expect("to");
        return rename(old, ParseName("the new name")) with { IsOptional = isOptional };
    }

    private ConvertText ParseConversion()
    {
        ExpectAny("character set", "char set", "charset");
        var conversion = new ConvertText(ParseCharacterSet());
        if (Accept("collate"))
        {
            ParseCharacterSet();
        }

        return conversion;
    }
}
