using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Syntax;

// The actions of ALTER TABLE.
internal partial class PostgresParser
{
    private static readonly string[] TableActions =
    [
        "add", "drop", "alter", "rename", "validate constraint", "inherit", "no inherit", "of", "not of", "attach partition",
        "detach partition", "owner", "set", "reset", "enable", "disable", "force", "no force", "cluster", "replica", "options",
        "depends", "no depends",
    ];

    private AlterTable? ParseTableActions(ObjectName table, bool ifExists, bool only)
    {
        List<TableAction> actions = [.. CommaList(ParseTableAction).NotNull()];
        return actions.Count == 0 ? null : new(table, ifExists, only, actions);
    }

    private TableAction? ParseTableAction() =>
        (AcceptAny(TableActions) ?? throw Expected("an action, such as ADD, ALTER, DROP or RENAME", TableActions)) switch
        {
            "add" => AtTableConstraint() ? new AddConstraint(ParseTableConstraint()) : ParseAddColumn(),
            "drop" => ParseDropAction(),
            "alter" => Accept("constraint") ? ParseConstraintAction() : ParseColumnAction(),
            "rename" => ParseRenameAction(),
            "validate constraint" => new ValidateConstraint(ParseName("a constraint name")),
            "inherit" or "of" => new SetParent(ParseObjectName(), Inherits: true),
            "no inherit" => new SetParent(ParseObjectName(), Inherits: false),
            "not of" => new SetParent(null, Inherits: false),
            "attach partition" => ParsePartitionAction(attaches: true),
            "detach partition" => ParsePartitionAction(attaches: false),
            _ => SkipAction(),
        };

    private TableAction? SkipAction()
    {
        SkipUntil(",", "create", "alter");
        return null;
    }

    /// <summary>Reads the optional word before the name of a column, or of a composite type's field.</summary>
    private void AcceptColumnWord()
    {
        if (At("column") || (_isAlteringType && At("attribute")))
        {
            Advance();
        }
    }

    private AddColumn ParseAddColumn()
    {
        AcceptColumnWord();
        var ifNotExists = Accept("if not exists");
        var column = ParseColumnOptions(new(ParseName("a column name"), ParseType()));
        ParseCascade();
        return new(column, ifNotExists);
    }

    private TableAction ParseDropAction()
    {
        var isConstraint = Accept("constraint");
        AcceptColumnWord();
        var ifExists = Accept("if exists");
        var name = ParseName(isConstraint ? "a constraint name" : "a column name");
        return isConstraint ? new DropConstraint(name, ifExists, ParseCascade()) : new DropColumn(name, ifExists, ParseCascade());
    }

    private TableAction ParseRenameAction()
    {
        var isConstraint = Accept("constraint");
        AcceptColumnWord();
        var name = ParseName();
        Expect("to");
        var newName = ParseName("the new name");
        ParseCascade();
        return isConstraint ? new RenameConstraint(name, newName) : new RenameColumn(name, newName);
    }

    private SetPartition ParsePartitionAction(bool attaches)
    {
        var partition = ParseObjectName("a table");
        if (attaches)
        {
            ParsePartitionBounds();
        }

        AcceptAny("concurrently", "finalize");
        return new(partition, attaches);
    }

    private TableAction? ParseConstraintAction()
    {
        var name = ParseName("a constraint name");
        return AcceptAny("inherit", "no inherit") is { } form ? new SetInheritance(name, form == "inherit") : SkipAction();
    }

    private TableAction? ParseColumnAction()
    {
        AcceptColumnWord();
        var column = ParseName("a column name");
        switch (AcceptAny("type", "set data type", "set default", "drop default", "set not null", "drop not null", "set expression as",
            "drop expression", "add generated", "drop identity"))
        {
            case "type" or "set data type":
                var type = ParseType();
                if (Accept("collate"))
                {
                    ParseDottedName(ParseLabel());
                }

                if (Accept("using"))
                {
                    ParseExpression();
                }

                ParseCascade();
                return new SetColumnType(column, type);
            case "set default":
                return new SetDefault(column, ParseExpression());
            case "drop default":
                return new SetDefault(column, null);
            case "set not null":
                return new AddConstraint(new(ConstraintKind.NotNull, null, [column]));
            case "drop not null":
                return new DropNotNull(column);
            case "set expression as":
                return new SetComputation(column, InParentheses(ParseExpression));
            case "drop expression":
                Accept("if exists");
                return new SetComputation(column, null);
            case "add generated":
                return new SetIdentity(column, ParseIdentity()) { IsNew = true };
            case "drop identity":
                Accept("if exists");
                return new SetIdentity(column, null);
            default:
                return ParseColumnSettings(column);
        }
    }

    /// <summary>Parses settings of storage and of an identity's sequence, among which only SET GENERATED matters.</summary>
    private SetIdentity? ParseColumnSettings(Name column)
    {
        if (!AtAny("set generated", "restart", "reset", "options"))
        {
            ExpectAny("set", "drop", "type", "add");
            ExpectAny(
                "statistics", "storage", "compression", "(", "increment", "start", "minvalue", "maxvalue", "no", "cache", "cycle", "as",
                "logged", "unlogged", "default", "not null");
            Index--;
        }

        SkipUntil("set generated", ",", "create", "alter");
        var action = Accept("set generated") ? new SetIdentity(column, new(ParseGeneration(), null)) : null;
        SkipAction();
        return action;
    }
}
