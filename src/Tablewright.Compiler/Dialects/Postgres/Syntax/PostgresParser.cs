using System.Text.RegularExpressions;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

/// <summary>PostgreSQL's grammar. This part tells statements apart.</summary>
internal partial class PostgresParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics)
    : SqlParser(source, tokens, diagnostics)
{
    private static readonly HashSet<string> HarmlessStatements = Ascii.Words("""
        analyse analyze checkpoint close copy deallocate declare delete execute fetch grant insert listen load lock
        merge move notify prepare reassign refresh reindex revoke security show truncate unlisten update vacuum values table
        """);

    /// <summary>The first words of the kinds of object that no column's type depends on.</summary>
    private static readonly HashSet<string> HarmlessObjects = Ascii.Words("""
        access collation constraint conversion database default event foreign group language large operator policy procedural publication
        role rule server statistics subscription system tablespace text transform trigger trusted user
        """);

    private static readonly string[] CommonStatements =
        ["create", "alter", "drop", "comment", "insert", "update", "delete", "select", "grant"];
    private static readonly string[] CommonObjects =
        ["table", "view", "index", "unique", "type", "domain", "schema", "sequence", "function", "extension"];
    private static readonly Regex PsqlCommand = new(@"^\\([A-Za-z_]*)");

    private static readonly (string, string)[] Foreign =
    [
        ("`", "MySQL"), ("auto_increment", "MySQL"), ("engine =", "MySQL"), ("unsigned", "MySQL"), ("delimiter", "MySQL"),
        ("use", "MySQL or SQL Server"), ("modify", "MySQL"), ("on update current_timestamp", "MySQL"), ("autoincrement", "SQLite"),
        ("without rowid", "SQLite"), ("pragma", "SQLite"), ("virtual table", "SQLite"), ("strict", "SQLite"),
        ("table [", "SQL Server or SQLite"), ("( [", "SQL Server or SQLite"), ("identity (", "SQL Server"), ("clustered", "SQL Server"),
        ("nonclustered", "SQL Server"), ("go", "SQL Server"),
    ];

    protected override string EngineName => "PostgreSQL";

    protected override IReadOnlyList<(string Phrase, string Engine)> ForeignSyntax => Foreign;

    /// <summary>Parses the statements of a text that is not a file, such as dynamic SQL.</summary>
    public static List<Statement> ParseText(SourceText source, Span range, DiagnosticList diagnostics) =>
    [
        .. new PostgresSplitter(new(source, range)).Split()
            .SelectMany(statement => new PostgresParser(source, statement.Tokens, diagnostics).ParseStatements()),
    ];

    /// <summary>Parses a name that stands in a string, as those of the type regclass do.</summary>
    public static ObjectName? ParseNameText(string text) => ParseFragment(text, parser => parser.ParseDottedName(parser.ParseLabel()));

    public static ObjectReference? ParseRoutineText(string text) =>
        ParseFragment(text, parser => parser.ParseObjectReference(ObjectKind.Routine));

    public static TypeName? ParseTypeText(string text) => ParseFragment(text, parser => parser.ParseType());

    protected override bool IsName(Token token) =>
        token.Kind == TokenKind.QuotedName
        || (token.Kind == TokenKind.Word && !Identifiers.Reserved.Contains(token.Key) && !Identifiers.FunctionOnly.Contains(token.Key));

    protected override string Fold(Token token) => Identifiers.Truncate(token.Kind == TokenKind.Word ? token.Key : token.Value);

    protected override Statement? ParseStatement()
    {
        if (Current.Kind == TokenKind.ClientCommand)
        {
            return ParsePsqlCommand(Advance());
        }

        if (Current.Key is "select" or "with" or "(")
        {
            return ParseQueryStatement();
        }

        if (HarmlessStatements.Contains(Current.Key))
        {
            return PassOverAs(FindCatalogWrite());
        }

        var start = Index;
        return Advance().Key switch
        {
            "create" => ParseCreate(),
            "alter" => ParseAlter(),
            "drop" => ParseDrop(),
            "comment" => ParseComment(),
            "do" => ParseDo(),
            "call" => new RunQuery(new(new Select([ParseSelectItem()], []))),
            "cluster" => ParseDetail(ParseCluster),
            "explain" => ParseExplain(),
            "discard" => PassOverAs(AtAny("all", "temp", "temporary") ? new DiscardSession(IsWhole: At("all")) : null),
            "set" => ParseSet(SettingScope.Session),
            "reset" => ParseReset(SettingScope.Session),
            "begin" or "start" => PassOverAs(new TransactionStatement(TransactionStep.Begin)),
            "commit" or "end" => ParseCommit(),
            "rollback" or "abort" => ParseRollback(),
            "savepoint" => new TransactionStatement(TransactionStep.Savepoint, ParseName()),
            "release" => ParseRelease(),
            "import" => PassOverAs(new UnfollowedStatement(
                "IMPORT FOREIGN SCHEMA takes its tables from another server. Declare the ones you use with CREATE FOREIGN TABLE.")),
            _ => throw NotAStatement(start),
        };
    }

    /// <summary>The statement here, if it writes to a system table that holds types.</summary>
    protected UnfollowedStatement? FindCatalogWrite()
    {
        var index = Index + (At("update") ? 1 : 2);
        var table = TokenAt(At("pg_catalog .", index) ? index + 2 : index).Key;
        return AtAny("update", "insert into", "delete from") && table is "pg_enum" or "pg_type" or "pg_attribute" or "pg_class"
            ? new($"Changes made by writing to {table} are not followed. Use ALTER, or make the object anew.")
            : null;
    }

    private static T? ParseFragment<T>(string text, Func<PostgresParser, T> parse)
        where T : class
    {
        var source = new SourceText(new("", text));
        var parser = new PostgresParser(source, new PostgresLexer(source, source.Whole).ReadAll(), new());
        try
        {
            var result = parse(parser);
            return parser.AtEnd ? result : null;
        }
        catch (SchemaException)
        {
            return null;
        }
    }

    private static Statement? ParsePsqlCommand(Token command) => PsqlCommand.Match(command.Value).Groups[1].Value switch
    {
        "c" or "connect" => new SetSearchPath(null, SettingScope.Session),
        "i" or "ir" or "include" or "include_relative" =>
            new UnfollowedStatement("psql would read another file here, which is not followed. Make that file one of the schema's files."),
        "gexec" => new UnfollowedStatement(@"\gexec runs SQL that a query makes, which is not followed. Write the statements out."),
        "if" => new UnfollowedStatement(@"psql's \if is not followed: the statements of all its branches are applied. Use a DO block."),
        _ => null,
    };

    private SchemaException NotAStatement(int start)
    {
        Index = start;
        return Expected("a statement", CommonStatements);
    }

    /// <summary>EXPLAIN ANALYZE runs its statement, which may create a table.</summary>
    private Statement? ParseExplain()
    {
        var isRun = false;
        for (; !AtEnd && !AtAny("create", "select", "with", "insert", "update", "delete", "merge", "explain"); Index++)
        {
            isRun |= AtAny("analyze", "analyse") && Peek(1).Key is not ("false" or "off");
        }

        return isRun && AtAny("create", "select") ? ParseStatement() : PassOver();
    }

    private Statement? ParseCreate()
    {
        var orReplace = Accept("or replace");
        AcceptAny("global", "local");
        var persistence = AcceptAny("temp", "temporary", "unlogged");
        var isTemporary = persistence is "temp" or "temporary";
        Option[] options = persistence == "unlogged" ? [PersistenceOf(persistence)] : [];
        if (At("rule") && Peek(1) is { Kind: TokenKind.QuotedName, Value: "_RETURN" })
        {
            return ParseViewRule();
        }

        var kind = AtAny("operator class", "operator family") ? null : AcceptAny(
            "table", "foreign table", "view", "recursive view", "materialized view", "unique index", "index", "sequence", "type", "domain",
            "function", "procedure", "aggregate", "operator", "cast", "schema", "extension");
        return kind switch
        {
            "table" or "foreign table" => ParseCreateTable(isTemporary, options),
            "view" or "recursive view" => ParseCreateView(isTemporary, orReplace, isRecursive: kind != "view"),
            "materialized view" => ParseQueryTarget(ObjectKind.MaterializedView, ParseNewObject(isTemporary)),
            "index" or "unique index" => ParseCreateIndex(isUnique: kind != "index"),
            "sequence" => ParseCreateSequence(ParseNewObject(isTemporary), options),
            "type" => ParseCreateType(),
            "domain" => ParseCreateDomain(),
            "function" => ParseCreateRoutine(RoutineKind.Function, orReplace),
            "procedure" => ParseCreateRoutine(RoutineKind.Procedure, orReplace),
            "aggregate" => ParseCreateAggregate(orReplace),
            "operator" => ParseCreateOperator(),
            "cast" => ParseCast(exists: true),
            "schema" => ParseCreateSchema(),
            "extension" => ParseCreateExtension(),
            _ => ParseHarmlessObject(Verb.Create, orReplace),
        };
    }

    private Statement? ParseHarmlessObject(Verb verb, bool orReplace = false)
    {
        if (!HarmlessObjects.Contains(Current.Key))
        {
            throw Expected($"what to {Ascii.ToLower(verb.ToString())}, such as TABLE, VIEW, TYPE or INDEX", CommonObjects);
        }

        return verb == Verb.Drop && AtAny("collation", "server", "foreign", "text") && TokenAt(Tokens.Count - 2).Key == "cascade"
            ? PassOverAs(new UnfollowedStatement("The tables and columns that this CASCADE drops are not known. Drop them by name first."))
            : ParseDetail(() => ParseOtherObject(verb, orReplace));
    }

    private CreateSchema ParseCreateSchema()
    {
        var ifNotExists = Accept("if not exists");
        var name = At("authorization") ? null : ParseName("a schema name");
        var owner = Accept("authorization") ? ParseLabel("a role") : null;
        List<Statement?> elements = [];
        while (AtAny("create", "grant"))
        {
            // The elements have no separator, so each is parsed from its own tokens.
            var start = Index++;
            SkipUntil("create", "grant");
            var tokens = Tokens.Skip(start).Take(Index - start).Append(new(TokenKind.End, Current.Span, "")).ToList();
            var isPrivilege = tokens is [{ Key: "create" }, { Key: "on" or "," }, ..];
            if (!isPrivilege)
            {
                elements.AddRange(new PostgresParser(Source, tokens, Diagnostics).ParseStatements());
            }
        }

        return new(name ?? owner!, ifNotExists, [.. elements.NotNull()]);
    }

    private CreateExtension ParseCreateExtension()
    {
        var ifNotExists = Accept("if not exists");
        var name = ParseName("an extension");
        SkipUntil("schema", "create", "alter");
        return PassOverAs(new CreateExtension(name, ifNotExists, Accept("schema") ? ParseName("a schema") : null));
    }

    private Statement? ParseQueryStatement()
    {
        var start = Index;
        SkipUntil("into", "insert", "update", "delete", "merge");
        var makesTable = At("into");
        Index = start;
        try
        {
            var query = ParseQuery();
            if (_into is var (table, persistence))
            {
                return new CreateFromQuery(ObjectKind.Table, table, [], query) { Options = [persistence] };
            }

            return AtEnd ? new RunQuery(query) : PassOver();
        }
        catch (SchemaException) when (!makesTable)
        {
            // Statements that change data may start with WITH too.
            return PassOver();
        }
        finally
        {
            _into = null;
        }
    }
}
