using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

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

        List<TableAction> changes = [];
        if (!AtEnd)
        {
            do
            {
                ParseAction(changes);
            }
            while (Accept(",") || AtAny(StorageActions));
        }

        return new AlterTable(table, changes) { IfExists = ifExists };
    }

    private void ParseAction(List<TableAction> changes)
    {
        if (AtAny(StorageActions))
        {
            var (verb, rest) = (Current.Key, RestFrom(Current));
            changes.AddRange(verb is "partition" or "remove" ? [Partitioning(verb == "remove" ? null : Source[rest])] : []);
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

        List<Option> options = harmless is "add system versioning" or "drop system versioning"
            ? [Option.Of("versioning", harmless[0] == 'a' ? "with system versioning" : null)]
            : [];
        while (ParseTableOption(options))
        {
        }

        changes.Add(new ChangeOptions(options));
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

    private static ChangeOptions Partitioning(string? sql) => new([new("partitioning", sql)]);

    private IEnumerable<TableAction> ParseAdd()
    {
        Accept("column");
        var isOptional = Accept("if not exists");
        var added = At("(") ? ParenthesizedList(ParseElement) : [ParseElement()];
        return [.. added.Select(element => ParsePosition(element) with { IsOptional = isOptional || element.IsOptional })];
    }

    private TableAction ParsePosition(TableAction change) => change is not AddColumn column ? change
        : Accept("first") ? column with { IsFirst = true }
        : Accept("after") ? column with { After = ParseName("a column name") }
        : column;

    private TableAction ParseRedefinition(bool renames)
    {
        Accept("column");
        var isOptional = Accept("if exists");
        var old = renames ? ParseObjectName("a column name").Last : null;
        var column = ParseColumn();
        return ParsePosition(new AddColumn(column) { Replaces = old ?? column.Name, IsOptional = isOptional });
    }

    private TableAction ParseDropAction()
    {
        var first = Current;
        var kind = AcceptAny("primary key", "foreign key", "index", "key", "check", "constraint", "column");
        var isOptional = Accept("if exists");
        var name = kind == "primary key" ? new("PRIMARY", SpanFrom(first)) : ParseName();
        AcceptAny("restrict", "cascade");
        TableAction change = kind switch
        {
            null or "column" => new DropColumn(name),
            "foreign key" => new DropConstraint(name) { Kinds = [ConstraintKind.ForeignKey] },
            "check" => new DropConstraint(name) { Kinds = [ConstraintKind.Check] },
            "constraint" => new DropConstraint(name)
            {
                Kinds = [ConstraintKind.Check, ConstraintKind.ForeignKey, ConstraintKind.Unique, ConstraintKind.PrimaryKey],
            },
            _ => new DropConstraint(name) { Kinds = Indexes },
        };
        return change with { IsOptional = isOptional };
    }

    private TableAction ParseAlterColumn()
    {
        Accept("column");
        var isOptional = Accept("if exists");
        var column = ParseName("a column name");
        TableAction change = ExpectAny("set default", "drop default", "set visible", "set invisible") switch
        {
            "set default" => new SetDefault(column, ParseDefault()),
            "drop default" => new SetDefault(column, null),
            var visibility => new SetVisibility(column, visibility == "set invisible"),
        };
        return change with { IsOptional = isOptional };
    }

    private TableAction ParseRenameAction() => AcceptAny("column", "index", "key", "to", "as", "=") switch
    {
        "column" => ParseRenaming((old, name) => new RenameColumn(old, name)),
        "index" or "key" => ParseRenaming((old, name) => new RenameConstraint(old, name)),
        _ => new RenameTable(ParseObjectName("the new name")),
    };

    private TableAction ParseRenaming(Func<Name, Name, TableAction> rename)
    {
        var isOptional = Accept("if exists");
        var old = ParseName();
        Expect("to");
        return rename(old, ParseName("the new name")) with { IsOptional = isOptional };
    }

    private ConvertText ParseConversion()
    {
        ExpectAny("character set", "char set", "charset");
        return new(ParseCharacterSet(), Accept("collate") ? ParseCollation() : null);
    }
}
