using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

/// <summary>The grammar of MySQL and MariaDB. This part tells statements apart, and reads the short ones.</summary>
internal sealed partial class MySqlParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics)
    : SqlParser(source, tokens, diagnostics)
{
    // Only the words that both servers reserve: one of them takes each of the others as a name.
    private static readonly HashSet<string> Reserved = Ascii.Words("""
        accessible add all alter analyze and as asc asensitive before between bigint binary blob both by call cascade case change char
        character check collate column condition constraint continue convert create cross current_date current_time current_timestamp
        current_user cursor databases day_hour day_microsecond day_minute day_second dec decimal declare default delayed delete desc
        describe deterministic distinct distinctrow div double drop dual each else elseif enclosed escaped except exists exit explain
        false fetch float float4 float8 for force foreign from fulltext grant group having high_priority hour_microsecond hour_minute
        hour_second if ignore in index infile inner inout insensitive insert int int1 int2 int3 int4 int8 integer intersect interval
        into is iterate join key keys kill leading leave left like limit linear lines load localtime localtimestamp lock long longblob
        longtext loop low_priority match maxvalue mediumblob mediumint mediumtext middleint minute_microsecond minute_second mod
        modifies natural no_write_to_binlog not null numeric on optimize optionally or order out outer outfile over partition precision
        primary procedure purge range read read_write reads real recursive references regexp release rename repeat replace require
        resignal restrict return revoke right rlike rows schemas second_microsecond select sensitive separator set show signal smallint
        spatial specific sql sql_big_result sql_calc_found_rows sql_small_result sqlexception sqlstate sqlwarning ssl starting
        straight_join table terminated then tinyblob tinyint tinytext to trailing trigger true undo union unique unlock unsigned update
        usage use using utc_date utc_time utc_timestamp values varbinary varchar varcharacter varying when where while with write xor
        year_month zerofill
        """);

    // DDL commits by itself, so a transaction changes nothing in the catalog.
    private static readonly HashSet<string> HarmlessStatements = Ascii.Words("""
        ( analyze begin cache change check checksum commit deallocate delete desc describe do explain flush grant handler insert install
        kill load lock optimize purge release repair replace reset revoke rollback savepoint select show signal start stop table truncate
        uninstall unlock update values with xa
        """);

    private static readonly string[] OtherObjects =
        ["trigger", "event", "user", "role", "server", "tablespace", "undo", "logfile", "resource", "spatial reference", "package"];

    private static readonly (string, string)[] Foreign =
    [
        ("::", "PostgreSQL"), ("create type", "PostgreSQL"), ("create extension", "PostgreSQL"), ("create domain", "PostgreSQL"),
        ("comment on", "PostgreSQL"), ("as identity", "PostgreSQL"), ("by default", "PostgreSQL"), ("alter table only", "PostgreSQL"),
        ("bigserial", "PostgreSQL"), ("timestamptz", "PostgreSQL"), ("jsonb", "PostgreSQL"), ("bytea", "PostgreSQL"),
        ("with time zone", "PostgreSQL"), ("autoincrement", "SQLite"), ("pragma", "SQLite"), ("without rowid", "SQLite"),
        ("go", "SQL Server"), ("identity (", "SQL Server"),
    ];

    protected override string EngineName => "MySQL";

    protected override string NameQuotes => "backticks";

    protected override IReadOnlyList<(string Phrase, string Engine)> ForeignSyntax => Foreign;

    /// <summary>The name as SQL. It is always quoted, since each server and version reserves other words.</summary>
    public static string Quote(string name) => $"`{name.Replace("`", "``")}`";

    protected override bool IsName(Token token) =>
        token.Kind == TokenKind.QuotedName || (token.Kind == TokenKind.Word && !Reserved.Contains(token.Key));

    protected override string Fold(Token token) => token.Value;

    protected override Statement? ParseStatement()
    {
        if (Current.Kind == TokenKind.ClientCommand)
        {
            return ParseClientCommand();
        }

        if (Current.Key is not ("create" or "alter") && CompoundStatements.MayHaveBody(Tokens) && Index == 0)
        {
            return ParseBody();
        }

        return HarmlessStatements.Contains(Current.Key) ? ParseHarmless() : ParseSchemaStatement();
    }

    private Statement? ParseSchemaStatement()
    {
        string[] verbs = ["create", "alter", "drop", "rename", "use", "set", "call", "prepare", "execute"];
        return (AcceptAny(verbs) ?? throw Expected("a statement", verbs)) switch
        {
            "create" => ParseCreate(),
            "alter" => ParseAlter(),
            "drop" => ParseDrop(),
            "rename" => ParseRename(),
            "use" => new UseDatabase(ParseName("a database")),
            "set" => ParseSet(),
            "call" => ParseCallStatement(),
            "prepare" => ParsePrepare(),
            _ => ParseExecute(),
        };
    }

    private UnfollowedStatement? ParseClientCommand() => Ascii.ToLower(Advance().Value) switch
    {
        ['/', ..] => new("MySQL runs this comment and MariaDB does not, so what it defines is left out. Remove it, or its comment marks."),
        ['s', ..] or ['\\', '.', ..] =>
            new("The client would read another file here, which is not followed. Put its tables in the schema's files."),
        _ => null,
    };

    private Statement? ParseCreate()
    {
        var start = TokenAt(Index - 1);
        var orReplace = Accept("or replace");
        var options = ParseViewOptions();
        var isTemporary = Accept("temporary");
        AcceptAny("online", "offline");
        var kind = ExpectAny(
        [
            "table", "view", "index", "unique index", "fulltext index", "spatial index", "vector index", "function", "aggregate function",
            "procedure", "sequence", "database", "schema", .. OtherObjects,
        ]);
        if (kind is "trigger" or "event")
        {
            return ParseWithBody(
                () => kind == "trigger" ? ParseTrigger(ParseNewObject(orReplace)) : ParseEvent(Verb.Create, start, orReplace));
        }

        if (kind is "database" or "schema")
        {
            return ParseDetail(() => new CreateDatabase(MayExist: Accept("if not exists") || orReplace, Name: ParseName()));
        }

        if (OtherObjects.Contains(kind))
        {
            return kind == "package" ? SkipBody() : PassOver();
        }

        var created = ParseNewObject(orReplace) with { IsTemporary = isTemporary };
        return kind switch
        {
            "table" => ParseTable(created),
            "view" => ParseView(created, options),
            "sequence" => new CreateSequence(created, ParseSequenceOptions()),
            "function" or "aggregate function" or "procedure" => ParseRoutine(created, kind),
            _ => ParseIndex(created, kind.Split(' ')[0]),
        };
    }

    private NewObject ParseNewObject(bool orReplace)
    {
        var ifNotExists = Accept("if not exists");
        return new(ParseObjectName(), IfNotExists: ifNotExists) { OrReplace = orReplace };
    }

    /// <summary>Parses what stands between the verb and VIEW. The definer is an owner, and so no part of the schema.</summary>
    private List<Option> ParseViewOptions()
    {
        List<Option> options = [];
        while (AcceptAny("algorithm =", "sql security", "definer =") is { } option)
        {
            var value = Advance().Value;
            Accept("( )");
            Index += option == "definer =" && Current.Kind == TokenKind.Parameter ? 1 : 0;
            options.Add(Option.Of(option, option == "definer =" ? null : $"{option} {value}"));
        }

        return options;
    }

    private CreateFromQuery ParseView(NewObject view, List<Option> options)
    {
        var columns = ParseOptionalColumnNames();
        Expect("as");
        var query = ParseQuery();
        var check = AcceptAny("with check option", "with cascaded check option", "with local check option");
        return new(ObjectKind.View, view, columns, query) { Options = options.Apply(Option.Of("check", check)) };
    }

    /// <summary>Each option is named for its first word without any NO, so that a later one replaces it.</summary>
    private List<Option> ParseSequenceOptions()
    {
        string[] starts =
        [
            "increment", "minvalue", "maxvalue", "start", "cache", "cycle", "restart",
            "no", "nominvalue", "nomaxvalue", "nocache", "nocycle",
        ];
        List<Option> options = [];
        while (AtAny(starts))
        {
            var first = Current;
            Accept("no");
            var name = Advance().Key.Replace("no", "");
            SkipUntil([.. starts, "create", "alter"]);
            options.Add(new(name, name == "restart" ? null : TextFrom(first)));
        }

        return PassOverAs(options);
    }

    private Statement? ParseAlter()
    {
        var start = TokenAt(Index - 1);
        var options = ParseViewOptions();
        Accept("online");
        Accept("ignore");
        return ExpectAny(["table", "view", "database", "schema", "function", "procedure", "sequence", "instance", .. OtherObjects]) switch
        {
            "table" => ParseAlterTable(),
            "view" => ParseView(new(ParseObjectName("a view")) { OrReplace = true }, options),
            "function" => ParseDetail(() => new SetObjectOptions(new(ObjectKind.Routine, ParseObjectName()), ParseCharacteristics())),
            "procedure" => ParseDetail(() => new SetObjectOptions(new(ObjectKind.Procedure, ParseObjectName()), ParseCharacteristics())),
            "sequence" => ParseDetail(ParseAlterSequence),
            "event" => ParseWithBody(() => ParseEvent(Verb.Alter, start, orReplace: false)),
            _ => PassOver(),
        };
    }

    private SetObjectOptions ParseAlterSequence()
    {
        Accept("if exists");
        return new(new(ObjectKind.Sequence, ParseObjectName()), ParseSequenceOptions());
    }

    private Statement? ParseDrop()
    {
        var isTemporary = Accept("temporary");
        var kind = ExpectAny(
            ["table", "tables", "view", "index", "sequence", "function", "procedure", "database", "schema", "prepare", .. OtherObjects]);
        var ifExists = Accept("if exists");
        if (kind == "prepare" || OtherObjects.Contains(kind))
        {
            return ParseDetail(() => kind switch
            {
                "trigger" => new DropObjects([new(ObjectKind.Trigger, ParseObjectName())], ifExists),
                "event" => new OpaqueStatement(Verb.Drop, kind, [new(ParseObjectName())]),
                _ => null,
            });
        }

        var names = CommaList(() => ParseObjectName());
        if (kind == "index")
        {
            Expect("on");
            var drop = new DropConstraint(names[0].Last) { Kinds = Indexes, IsOptional = ifExists };
            return PassOverAs(new AlterTable(ParseObjectName("a table"), [drop]));
        }

        var dropped = kind switch
        {
            "view" => ObjectKind.View,
            "sequence" => ObjectKind.Sequence,
            "function" => ObjectKind.Routine,
            "procedure" => ObjectKind.Procedure,
            "database" or "schema" => ObjectKind.Schema,
            _ => ObjectKind.Table,
        };
        var references = names.ConvertAll(name => new ObjectReference(dropped, name));
        return PassOverAs(new DropObjects(references, ifExists) { OnlyTemporary = isTemporary });
    }

    private Statement? ParseRename()
    {
        if (ExpectAny("table", "tables", "user") == "user")
        {
            return PassOver();
        }

        var ifExists = Accept("if exists");
        var pairs = CommaList(() =>
        {
            var from = ParseObjectName("a table");
            SkipLockWait();
            Expect("to");
            return (from, ParseObjectName("the new name"));
        });
        return new RenameTables(pairs, ifExists);
    }

    private void SkipLockWait()
    {
        if (AcceptAny("wait", "nowait") == "wait")
        {
            Advance();
        }
    }
}
