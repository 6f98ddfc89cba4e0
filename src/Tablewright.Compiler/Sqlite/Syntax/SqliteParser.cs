using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Syntax;

/// <summary>SQLite's grammar. This part tells statements apart, and reads those other than CREATE TABLE.</summary>
internal sealed partial class SqliteParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics)
    : SqlParser(source, tokens, diagnostics)
{
    private static readonly HashSet<string> Reserved = Ascii.Words("""
        add all alter and as autoincrement between case check collate commit constraint create default deferrable delete distinct drop
        else escape except exists foreign from group having in index insert intersect into is isnull join limit not nothing notnull null
        on or order primary references returning select set table then to transaction union unique update using values when where
        """);

    private static readonly HashSet<string> HarmlessStatements = Ascii.Words(
        "analyze attach delete detach explain reindex replace select update vacuum values with");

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

    public static bool IsInternal(string name) => name.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase);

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

        if (HarmlessStatements.Contains(Current.Key))
        {
            return PassOver();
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
            return PassOver();
        }

        var ifNotExists = Accept("if not exists");
        var name = ParseObjectName();

        // What is made in an attached database is no more part of this one than a temporary table is.
        var created = new NewObject(
            name.Last, isTemporary || (name.Qualifier is { } schema && Ascii.ToLower(schema.Text) != "main"), ifNotExists);
        switch (kind)
        {
            case "table" when !At("as"):
                return ParseTable(created);
            case "table" or "view":
                var columns = ParseOptionalColumnNames();
                Expect("as");
                return new CreateFromQuery(created, kind == "view", columns, ParseQuery());
            case "virtual table":
                return ParseVirtualTable(created);
            default:
                Expect("on");
                var table = ParseObjectName("a table");
                var elements = ParenthesizedList(ParseIndexedColumn);
                var where = Accept("where") ? PassOverText() : (Span?)null;
                return PassOverAs(new CreateIndex(created, table, kind != "index", elements, where));
        }
    }

    private Span PassOverText()
    {
        var first = Current;
        PassOver();
        return SpanFrom(first);
    }

    /// <summary>Parses an element of a key or index, and returns its column unless it is an expression.</summary>
    private Name? ParseIndexedColumn()
    {
        var isColumn = IsName(Current) && Peek(1).Key is "," or ")" or "collate" or "asc" or "desc" or "autoincrement";
        var column = isColumn ? ParseName() : null;
        if (!isColumn)
        {
            ParseExpression();
        }

        SkipUntil(",", ")");
        return column;
    }

    private Statement? ParseDrop()
    {
        var kind = ExpectAny("table", "view", "index", "trigger");
        var ifExists = Accept("if exists");
        var name = ParseObjectName();
        return kind switch
        {
            "trigger" => null,
            "index" => new DropIndex(name.Last, ifExists),
            _ => new DropRelation(name, kind == "view", ifExists),
        };
    }

    private Statement? ParseAlterTable()
    {
        Expect("table");
        var table = ParseObjectName("a table");
        var action = ExpectAny("rename to", "rename", "add", "drop", "alter");
        if (action == "rename to")
        {
            return new RenameTable(table, ParseName("the new name"));
        }

        if (AtAny("check", "constraint") && (action == "drop" || At("check") || Peek(2).Key == "check"))
        {
            return PassOver();
        }

        Accept("column");
        List<KeyDefinition> keys = [];
        switch (action)
        {
            case "add":
                return new AddColumn(table, ParseColumn(keys), keys);
            case "drop":
                return new DropColumn(table, ParseName("a column name"));
            case "rename":
                var column = ParseName("a column name");
                Expect("to");
                return new RenameColumn(table, column, ParseName("the new name"));
            default:
                return PassOverAs(
                    new SetNotNull(table, ParseName("a column name"), ExpectAny("set not null", "drop not null") == "set not null"));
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
