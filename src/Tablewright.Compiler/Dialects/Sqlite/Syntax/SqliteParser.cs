using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

/// <summary>SQLite's grammar. This part tells statements apart, and reads those other than CREATE TABLE.</summary>
internal sealed partial class SqliteParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics)
    : SqlParser(source, tokens, diagnostics)
{
    private static readonly HashSet<string> Reserved = Ascii.Words("""
        add all alter and as autoincrement between case check collate commit constraint create default deferrable delete distinct drop
        else escape except exists foreign from group having in index insert intersect into is isnull join limit not nothing notnull null
        on or order primary references returning select set table then to transaction union unique update using values when where
        """);

    /// <summary>The keywords that are names in some places only.</summary>
    private static readonly HashSet<string> Contextual = Ascii.Words("""
        cast cross current_date current_time current_timestamp false filter full generated glob if indexed inner left like match natural
        outer over raise regexp right true window with
        """);

    private static readonly HashSet<string> HarmlessStatements = Ascii.Words(
        "analyze delete explain reindex replace select update vacuum values with");

    private static readonly (string, string)[] Foreign =
    [
        ("::", "PostgreSQL"), ("create type", "PostgreSQL"), ("create extension", "PostgreSQL"), ("create schema", "PostgreSQL"),
        ("create sequence", "PostgreSQL"), ("create function", "PostgreSQL"), ("create domain", "PostgreSQL"),
        ("comment on", "PostgreSQL"), ("create or", "PostgreSQL or MySQL"), ("as identity", "PostgreSQL"), ("by default", "PostgreSQL"),
        ("alter table only", "PostgreSQL"), ("auto_increment", "MySQL"), ("engine =", "MySQL"), ("modify", "MySQL"),
        ("use", "MySQL or SQL Server"), ("go", "SQL Server"),
    ];

    protected override string EngineName => "SQLite";

    protected override IReadOnlyList<(string Phrase, string Engine)> ForeignSyntax => Foreign;

    /// <summary>The name as SQL, in quotes unless it is a plain word and no keyword.</summary>
    public static string Quote(string name) => Ascii.IsWord(name) && !Reserved.Contains(Ascii.ToLower(name))
        && !Contextual.Contains(Ascii.ToLower(name))
            ? name
            : $"\"{name.Replace("\"", "\"\"")}\"";

    public static bool IsInternal(string name) => name.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it names an object of a database other than the file's own and the temporary one.</summary>
    public static bool IsAttached(ObjectName name) => name.Qualifier is { } schema && Ascii.ToLower(schema.Text) is not ("main" or "temp");

    protected override bool IsName(Token token) =>
        token.Kind is TokenKind.QuotedName or TokenKind.String || (token.Kind == TokenKind.Word && !Reserved.Contains(token.Key));

    protected override string Fold(Token token) => token.Value;

    protected override Statement? ParseStatement()
    {
        if (Current.Kind == TokenKind.ClientCommand)
        {
            return Advance().Value.Split(' ')[0] is ".read" or ".import" or ".restore"
                ? new UnfollowedStatement(
                    "The shell would read another file here, which is not followed. Put its tables in the schema's files.")
                : null;
        }

        if (AcceptAny("attach database", "attach") is not null)
        {
            var isScratch = Current is { Kind: TokenKind.String or TokenKind.QuotedName, Value: var file }
                && (file is "" || file.Contains(":memory:") || file.Contains("mode=memory"));
            return PassOverAs(isScratch && At("as", Index + 1) ? new AttachScratch(new(Peek(2).Value, Peek(2).Span)) : null);
        }

        if (AcceptAny("detach database", "detach") is not null)
        {
            return PassOverAs(new DetachDatabase(new(Current.Value, Current.Span)));
        }

        if (HarmlessStatements.Contains(Current.Key))
        {
            return ParseHarmless();
        }

        string[] verbs = ["create", "alter", "drop", "insert", "pragma", "begin", "commit", "end", "rollback", "savepoint", "release"];
        return (AcceptAny(verbs) ?? throw Expected("a statement", verbs)) switch
        {
            "create" => ParseCreate(),
            "alter" => ParseAlterTable(),
            "drop" => ParseDrop(),
            "insert" => ParseInsert(),
            "pragma" => ParsePragma(),
            "begin" => PassOverAs(new TransactionStatement(TransactionStep.Begin)),
            "commit" or "end" => ParseCommit(),
            "rollback" => ParseRollback(),
            "savepoint" => new TransactionStatement(TransactionStep.Savepoint, ParseName()),
            _ => ParseRelease(),
        };
    }

    private Statement? ParseCreate()
    {
        var isTemporary = AcceptAny("temp", "temporary") is not null;
        var kind = ExpectAny("table", "view", "index", "unique index", "virtual table", "trigger");
        if (kind == "trigger")
        {
            return ParseDetail(() => ParseTrigger(ParseNewObject(isTemporary)));
        }

        var created = ParseNewObject(isTemporary);
        switch (kind)
        {
            case "table" when !At("as"):
                return ParseTable(created);
            case "table" or "view":
                var columns = ParseOptionalColumnNames();
                Expect("as");
                return new CreateFromQuery(kind == "view" ? ObjectKind.View : ObjectKind.Table, created, columns, ParseQuery());
            case "virtual table":
                return ParseVirtualTable(created);
            default:
                return ParseIndex(created, kind == "index" ? ConstraintKind.Index : ConstraintKind.Unique);
        }
    }

    /// <summary>What is made in an attached database is no more part of this one than a temporary table is.</summary>
    private NewObject ParseNewObject(bool isTemporary)
    {
        var ifNotExists = Accept("if not exists");
        var name = ParseObjectName();
        isTemporary |= Ascii.ToLower(name.Qualifier?.Text ?? "main") != "main";
        return new(IsAttached(name) ? name : new(name.Last), isTemporary, ifNotExists);
    }

    private CreateIndex ParseIndex(NewObject index, ConstraintKind kind)
    {
        Expect("on");
        var table = ParseObjectName("a table");
        var definition = new ConstraintDefinition(kind, index.Name.Last, ParenthesizedList(ParseKeyElement))
        {
            Condition = Accept("where") ? ParseLastExpression() : null,
        };
        return PassOverAs(new CreateIndex(table, definition) { IfNotExists = index.IfNotExists, IsTemporary = index.IsTemporary });
    }

    private CreateTrigger ParseTrigger(NewObject trigger)
    {
        var first = Current;
        SkipUntil("of", "on");
        Index += TokenAt(Index - 1).Key == "instead" ? 1 : 0;
        SkipUntil("of", "on");
        var columns = Accept("of") ? CommaList(() => ParseName()) : [];
        Expect("on");
        var table = ParseObjectName();
        Accept("for each row");
        var condition = Accept("when") ? TryParse(ParseExpression) : null;
        SkipUntil("begin");
        List<Query?> body = [];
        while (AcceptAny("begin", ";") is not null && !At("end"))
        {
            body.Add(TryParse(ParseQueryOrWrite));
            SkipUntil(";");
        }

        return new(trigger, table, RestFrom(first)) { Columns = columns, Condition = condition, Body = [.. body.NotNull()] };
    }

    private DropObjects ParseDrop()
    {
        var kind = ExpectAny("table", "view", "index", "trigger") switch
        {
            "table" => ObjectKind.Table,
            "view" => ObjectKind.View,
            "index" => ObjectKind.Index,
            _ => ObjectKind.Trigger,
        };
        var ifExists = Accept("if exists");
        return new([new(kind, ParseObjectName())], ifExists);
    }

    private Statement? ParseAlterTable()
    {
        Expect("table");
        var table = ParseObjectName("a table");
        var verb = ExpectAny("rename to", "rename", "add", "drop", "alter");
        if (verb != "rename to" && AtAny("check", "constraint") && (verb == "drop" || At("check") || Peek(2).Key == "check"))
        {
            return ParseDetail(() => new AlterTable(table, [ParseCheckAction(verb)]));
        }

        return new AlterTable(table, [verb == "rename to" ? new RenameTable(new(ParseName("the new name"))) : ParseColumnAction(verb)]);
    }

    private TableAction ParseCheckAction(string verb) =>
        verb == "drop" && Accept("constraint") ? new DropConstraint(ParseName()) : new AddConstraint(ParseTableConstraint()!);

    private TableAction ParseColumnAction(string verb)
    {
        Accept("column");
        if (verb == "add")
        {
            return new AddColumn(ParseColumn());
        }

        var column = ParseName("a column name");
        switch (verb)
        {
            case "drop":
                return new DropColumn(column);
            case "rename":
                Expect("to");
                return new RenameColumn(column, ParseName("the new name"));
            default:
                return PassOverAs<TableAction>(ExpectAny("set not null", "drop not null") == "set not null"
                    ? new AddConstraint(ConstraintDefinition.On(ConstraintKind.NotNull, null, column))
                    : new DropNotNull(column));
        }
    }

    /// <summary>".dump" restores a virtual table by inserting its definition into the schema table.</summary>
    private EmbeddedStatement? ParseInsert()
    {
        var definition = AtAny("into sqlite_schema", "into sqlite_master")
            ? Tokens.FirstOrDefault(
                token => token.Kind == TokenKind.String && token.Value.StartsWith("CREATE ", StringComparison.OrdinalIgnoreCase))
            : default;
        PassOver();
        if (definition.Kind != TokenKind.String)
        {
            return null;
        }

        var text = new SourceText(definition.Value, Source.Locate(definition.Span));
        return new SqliteParser(text, new SqliteLexer(text).ReadAll(), Diagnostics).ParseStatements() is [.., var statement]
            ? new EmbeddedStatement(text, statement)
            : null;
    }

    private Statement? ParsePragma()
    {
        var name = Ascii.ToLower(ParseObjectName().Last.Text);
        var value = AcceptAny("=", "(") is null ? null : Ascii.ToLower(Advance().Value);
        var isOn = value is "on" or "true" or "yes" or "1";
        if (name == "writable_schema" && isOn && Source.Text.IndexOf("UPDATE sqlite_", StringComparison.OrdinalIgnoreCase) >= 0)
        {
            return PassOverAs(
                new UnfollowedStatement("Changes made by updating the schema table are not followed. Rebuild the table instead."));
        }

        return PassOverAs(value is null ? null : new SetPragma(name, isOn));
    }
}
