using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Procedural;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Postgres.Syntax;

/// <summary>PostgreSQL's grammar. This part tells statements apart, and reads those about the session.</summary>
internal partial class PostgresParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics)
    : SqlParser(source, tokens, diagnostics)
{
    private static readonly HashSet<string> HarmlessStatements = Ascii.Words("""
        analyse analyze checkpoint close cluster copy deallocate declare delete execute fetch grant insert listen load lock
        merge move notify prepare reassign refresh reindex revoke security show truncate unlisten update vacuum values table
        """);

    /// <summary>The first words of the kinds of object that no column's type depends on.</summary>
    private static readonly HashSet<string> HarmlessObjects = Ascii.Words("""
        access collation constraint conversion database default event foreign group language large policy procedural publication role rule
        server statistics subscription system tablespace text transform trigger trusted user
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
        var isTemporary = AcceptAny("temp", "temporary", "unlogged") is "temp" or "temporary";
        var kind = AcceptAny(
            "table", "foreign table", "view", "recursive view", "materialized view", "unique index", "index", "sequence", "type", "domain",
            "function", "procedure", "aggregate", "operator class", "operator family", "operator", "cast", "schema", "extension", "rule");
        return kind switch
        {
            "table" or "foreign table" => ParseCreateTable(isTemporary),
            "view" or "recursive view" => ParseCreateView(isTemporary, orReplace, isRecursive: kind != "view"),
            "materialized view" => ParseQueryTarget(ObjectKind.MaterializedView, ParseNewRelation(isTemporary)),
            "index" or "unique index" => ParseCreateIndex(isUnique: kind != "index"),
            "sequence" => new CreateSequence(ParseNewRelation(isTemporary), ParseSequenceOwner()),
            "type" => ParseCreateType(),
            "domain" => ParseCreateDomain(),
            "function" => ParseCreateRoutine(RoutineKind.Function, orReplace),
            "procedure" => ParseCreateRoutine(RoutineKind.Procedure, orReplace),
            "aggregate" => ParseCreateAggregate(orReplace),
            "operator" => ParseCreateOperator(),
            "cast" => ParseCast(exists: true),
            "schema" => ParseCreateSchema(),
            "extension" => ParseCreateExtension(),
            "rule" when Current is { Kind: TokenKind.QuotedName, Value: "_RETURN" } => ParseViewRule(),
            null => PassOverObject("create"),
            _ => PassOver(),
        };
    }

    private Statement? PassOverObject(string verb) =>
        !HarmlessObjects.Contains(Current.Key) ? throw Expected($"what to {verb}, such as TABLE, VIEW, TYPE or INDEX", CommonObjects)
        : verb == "drop" && AtAny("collation", "server", "foreign", "text") && TokenAt(Tokens.Count - 2).Key == "cascade"
            ? PassOverAs(new UnfollowedStatement("The tables and columns that this CASCADE drops are not known. Drop them by name first."))
        : PassOver();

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
            return _into is { } table ? new CreateFromQuery(ObjectKind.Table, table, [], query) : AtEnd ? new RunQuery(query) : PassOver();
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

    private Statement? ParseSet(SettingScope scope)
    {
        scope = AcceptAny("session", "local") == "local" ? SettingScope.Transaction : scope;
        if (!Accept("schema") && !(Ascii.ToLower(Advance().Value) == "search_path" && AcceptAny("to", "=") is not null))
        {
            return PassOver();
        }

        string ParseSchema() => Current.Kind == TokenKind.String ? Advance().Value : ParseLabel("a schema").Text;
        return new SetSearchPath(Accept("default") ? null : CommaList(ParseSchema), scope);
    }

    private Statement? ParseReset(SettingScope scope) =>
        AcceptAny("search_path", "all") is null ? PassOver() : new SetSearchPath(null, scope);

    /// <summary>Parses the rest of ALTER DATABASE, or of ALTER ROLE for the role that runs it: settings for later sessions.</summary>
    private Statement? ParseDefaultSetting()
    {
        Advance();
        if (Accept("in database"))
        {
            Advance();
        }

        return Accept("set") ? ParseSet(SettingScope.Database) : Accept("reset") ? ParseReset(SettingScope.Database) : PassOver();
    }

    private Statement ParseDo()
    {
        var language = ParseLanguage();
        var code = Expect(TokenKind.String, "a block of code in quotes");
        var body = BodyOf(code, ParseLanguage() ?? language ?? "plpgsql");
        if (body.Language != "plpgsql")
        {
            return new UnfollowedStatement($"A DO block in {body.Language} is not followed. Move any DDL in it to plain statements.");
        }

        using var level = Nest();
        return new DoBlock(body.Source, BlockParser.Parse(body, Diagnostics));
    }

    private string? ParseLanguage() => Accept("language") ? Ascii.ToLower(Advance().Value) : null;

    /// <summary>Code in dollar quotes is read where it stands, so that diagnostics point into it.</summary>
    private RoutineBody BodyOf(Token code, string language)
    {
        if (Source.Text[code.Span.Start] != '$')
        {
            return new(language, new(code.Value, Source.Locate(code.Span)), new(0, code.Value.Length));
        }

        var quote = (code.Span.Length - code.Value.Length) / 2;
        return new(language, Source, new(code.Span.Start + quote, code.Span.End - quote));
    }
}
