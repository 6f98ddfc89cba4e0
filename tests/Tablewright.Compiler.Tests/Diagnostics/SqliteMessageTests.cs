namespace Tablewright.Compiler.Tests.Diagnostics;

public sealed class SqliteMessageTests
{
    private const string Book = "CREATE TABLE book (id INTEGER PRIMARY KEY, title TEXT);\n";

    [Theory]
    [InlineData("CREATE TABLE t (a DEFAULT «now»());", "TW1001: A default that calls a function needs parentheses around the call.")]
    [InlineData("DROP TABLE «boko»;", "TW1002: Table or view 'boko' does not exist. Did you mean 'book'?")]
    [InlineData("CREATE TABLE t (pages CHECK («page» > 0));", "TW1003: Column 'page' does not exist. Did you mean 'pages'?")]
    [InlineData("DROP INDEX «by_title»;", "TW1005: Index 'by_title' does not exist.")]
    [InlineData("CREATE VIEW «Book» AS SELECT 1;", "TW1006: The table 'Book' already exists: see schema.sql(1,14).")]
    [InlineData("CREATE TABLE t (a REFERENCES «book» (id, title));", "TW1007: This foreign key has 1 columns, but refers to 2.")]
    [InlineData("CREATE VIEW v AS SELECT title FROM book; ALTER TABLE book DROP «title»;",
        "TW1008: Cannot drop column 'book.title', because view 'v' uses it.")]
    [InlineData("CREATE TABLE t (a «DATE») STRICT;",
        "TW1009: A column of a STRICT table must be INT, INTEGER, REAL, TEXT, BLOB or ANY, and 'a' is not.")]
    [InlineData("«CREATE» TYPE e AS ENUM ('a');", "TW1010: 'CREATE TYPE' looks like PostgreSQL, but this file is compiled as SQLite. "
        + "Write it as SQLite does, or change the schema's dialect.")]
    [InlineData("«CREATE VIRTUAL TABLE t USING vss0(a(8))»;",
        "TW1101: The columns that the module 'vss0' gives 't' are not known, so the table is left out.")]
    [InlineData("CREATE VIEW v AS SELECT «title ->> 'a'» AS a FROM book;",
        "TW1102: The type of 'v.a' cannot be inferred. Add a cast, as in CAST(... AS text).")]
    [InlineData("CREATE TABLE t (a REFERENCES «books»);",
        "TW1104: Writes to 't' will fail: its foreign key refers to 'books', which does not exist. Did you mean 'book'?")]
    [InlineData("CREATE VIEW v AS SELECT «titel» FROM book;",
        "TW1104: The view 'v' cannot be read, and is left out. Column 'titel' does not exist. Did you mean 'title'?")]
    [InlineData("CREATE VIEW v AS SELECT «\"titel\"» FROM book;", "TW1104: \"titel\" is not a column, and the SQLite in "
        + "Microsoft.Data.Sqlite does not take it for a string. Correct the name, or use single quotes.")]
    [InlineData("CREATE TABLE t (id «SERIAL» PRIMARY KEY);",
        "TW1104: 'SERIAL' is from another dialect, and SQLite will not number 'id' by it. Use INTEGER PRIMARY KEY.")]
    [InlineData("CREATE TABLE t (a TEXT NOT«\u00A0»NULL);",
        "TW1105: U+00A0 is not white space in SQL, but part of a name. Use a plain space.")]
    [InlineData("CREATE TABLE t (a DEFAULT «'\uFFFD'»);", "TW1105: This text holds bytes that are not UTF-8. Save the file as UTF-8.")]
    public void A_diagnostic_says_what_and_where(string sql, string expected) => Marked.AssertDiagnostic(OnSqlite, Book + sql, expected);

    [Fact]
    public void The_bundled_engine_does_reject_strings_in_double_quotes()
    {
        const string Sql = """CREATE TABLE t (a CHECK (a IN ("x", "y")))""";
        using var engine = Engines.SqliteEngine.Open();

        Assert.Contains("no such column", engine.TryRun(Sql), StringComparison.Ordinal);
        Assert.Equal("TW1104", Assert.Single(Compile(OnSqlite, Sql).Diagnostics).Rule.Id);
    }
}
