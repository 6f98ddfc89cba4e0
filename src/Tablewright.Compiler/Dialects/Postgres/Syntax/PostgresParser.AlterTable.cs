using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// The actions of ALTER TABLE.
internal partial class PostgresParser
{
    private static readonly string[] TableActions =
    [
        "add", "drop", "alter", "rename", "validate constraint", "inherit", "no inherit", "of", "not of", "attach partition",
        "detach partition", "owner", "set", "reset", "enable", "disable", "force", "no force", "cluster", "replica", "options",
        "depends", "no depends",
    ];

    private static readonly Option Clustered = Option.Of("cluster", "cluster on");

    /// <summary>CLUSTER with an index marks that index, as ALTER TABLE ... CLUSTER ON does.</summary>
    private AlterTable? ParseCluster()
    {
        Accept("verbose");
        var table = ParseObjectName();
        return Accept("using") ? new(table, [new MarkIndex(ParseName(), Clustered)]) : null;
    }

    private AlterTable? ParseTableActions(ObjectName table, bool ifExists, bool only)
    {
        List<TableAction> actions = [.. CommaList(ParseTableAction).SelectMany(parts => parts)];
        return actions.Count == 0 ? null : new(table, actions) { IfExists = ifExists, Only = only };
    }

    /// <summary>Parses one action as written, which may be several or none for the catalog.</summary>
    private List<TableAction> ParseTableAction()
    {
        var verb = AcceptAny(TableActions) ?? throw Expected("an action, such as ADD, ALTER, DROP or RENAME", TableActions);
        return verb switch
        {
            "add" => [AtTableConstraint() ? new AddConstraint(ParseTableConstraint()) : ParseAddColumn()],
            "drop" => [ParseDropAction()],
            "alter" => Accept("constraint") ? ParseConstraintAction() : ParseColumnAction(),
            "rename" => [ParseRenameAction()],
            "validate constraint" => [new ValidateConstraint(ParseName("a constraint name"))],
            "inherit" or "of" => [new SetParent(ParseObjectName(), Inherits: true)],
            "no inherit" => [new SetParent(ParseObjectName(), Inherits: false)],
            "not of" => [new SetParent(null, Inherits: false)],
            "attach partition" => [ParsePartitionAction(attaches: true)],
            "detach partition" => [ParsePartitionAction(attaches: false)],
            _ => ParseDetailActions(() => ParseTableSetting(verb)),
        };
    }

    /// <summary>Parses the rest of an action that changes no type, or passes over it if it is not understood.</summary>
    private List<TableAction> ParseDetailActions(Func<List<TableAction>> parse)
    {
        var actions = TryParse(parse) ?? [];
        SkipUntil(",", "create", "alter");
        return actions;
    }

    private List<TableAction> ParseTableSetting(string verb)
    {
        static List<TableAction> Set(params Option[] options) => [new SetTableOptions(options)];
        var identity = Option.Of("replica identity", "replica identity using index");
        switch (verb)
        {
            case "set" or "reset" or "options" when At("("):
                return Set([.. ParseParameterList(resets: verb == "reset")]);
            case "set" when AtAny("logged", "unlogged"):
                return Set(PersistenceOf(Advance().Key));
            case "set" when Accept("tablespace"):
                return Set(ParseNamingOption("tablespace"));
            case "set" when Accept("access method"):
                return Set(At("default") ? new("using", null) : ParseNamingOption("using"));
            case "set" when At("without cluster"):
                return [new MarkIndex(null, Clustered)];
            case "cluster" when Accept("on"):
                return [new MarkIndex(ParseName(), Clustered)];
            case "enable" or "disable" when At("row level security"):
                return Set(Option.Of("security", verb == "enable" ? "enable row level security" : null));
            case "force" or "no force":
                return Set(Option.Of("forced security", verb == "force" ? "force row level security" : null));
            case "replica" when AcceptAny("identity using index", "identity full", "identity nothing", "identity default") is { } form:
                var index = form == "identity using index" ? ParseName() : null;
                var setting = Option.Of(identity.Name, form is "identity full" or "identity nothing" ? $"replica {form}" : null);
                return [new MarkIndex(index, identity), .. Set(setting)];
            case "enable" or "disable" when AcceptAny("trigger", "replica trigger", "always trigger") is { } form:
                var state = Option.Of("state", (verb, form) is ("enable", "trigger") ? null : $"{verb} {form}");
                return [new SetTriggerState(AtAny("all", "user") ? null : ParseName(), state)];
            default:
                return [];
        }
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
        return new(column) { IsOptional = ifNotExists };
    }

    private TableAction ParseDropAction()
    {
        var isConstraint = Accept("constraint");
        AcceptColumnWord();
        var ifExists = Accept("if exists");
        var name = ParseName(isConstraint ? "a constraint name" : "a column name");
        TableAction drop = isConstraint ? new DropConstraint(name, ParseCascade()) : new DropColumn(name, ParseCascade());
        return drop with { IsOptional = ifExists };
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
        Span? bounds = attaches ? ParsePartitionBounds() : null;
        AcceptAny("concurrently", "finalize");
        return new(partition, bounds);
    }

    private List<TableAction> ParseConstraintAction()
    {
        var name = ParseName("a constraint name");
        return AcceptAny("inherit", "no inherit") is { } form
            ? [new SetInheritance(name, form == "inherit")]
            : ParseDetailActions(() => [new SetConstraintOptions(name, ParseCheckingOptions())]);
    }

    private List<TableAction> ParseColumnAction()
    {
        AcceptColumnWord();
        var column = ParseName("a column name");
        return ParseColumnChange(column) is { } change ? [change] : ParseColumnSettings(column);
    }

    private TableAction? ParseColumnChange(Name column)
    {
        switch (AcceptAny("type", "set data type", "set default", "drop default", "set not null", "drop not null", "set expression as",
            "drop expression", "add generated", "drop identity"))
        {
            case "type" or "set data type":
                var type = ParseType();
                var collation = Accept("collate") ? ParseCollation() : null;
                var conversion = Accept("using") ? ParseExpression() : null;
                ParseCascade();
                return new SetColumnType(column, type, collation, conversion);
            case "set default":
                return new SetDefault(column, ParseExpression());
            case "drop default":
                return new SetDefault(column, null);
            case "set not null":
                return new AddConstraint(ConstraintDefinition.On(ConstraintKind.NotNull, null, column));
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
                return null;
        }
    }

    /// <summary>Parses settings of storage and of an identity.</summary>
    private List<TableAction> ParseColumnSettings(Name column)
    {
        var start = Index;
        if (!AtAny("set generated", "restart", "reset", "options"))
        {
            ExpectAny("set", "drop", "type", "add");
            ExpectAny(
                "statistics", "storage", "compression", "(", "increment", "start", "minvalue", "maxvalue", "no", "cache", "cycle", "as",
                "logged", "unlogged", "default", "not null");
        }

        Index = start;
        if (AtAny("set statistics", "set storage", "set compression", "set (", "reset", "options"))
        {
            return ParseDetailActions(() => [new SetColumnOptions(column, ParseColumnOptionChanges())]);
        }

        var options = ParseSequenceOptions("set generated", ",", "create", "alter");
        List<TableAction> actions = Accept("set generated") ? [new SetIdentity(column, new(ParseGeneration()))] : [];
        options.AddRange(ParseSequenceOptions(",", "create", "alter"));
        return options.Count == 0 ? actions : [.. actions, new SetIdentityOptions(column, options)];
    }

    private List<Option> ParseColumnOptionChanges()
    {
        var verb = Advance().Key;
        return AcceptAny("statistics", "storage", "compression") switch
        {
            null => ParseParameterList(resets: verb == "reset"),
            "statistics" => [new("statistics", AtAny("-", "default") ? null : $"STATISTICS {Advance().Value}")],
            var keyword => [ParseStorageSetting(keyword)],
        };
    }
}
