namespace Tablewright.Compiler.Tests.Diagnostics;

public sealed class MySqlMessageTests
{
    private const string IfOne = " If the two are one, leave 'two' out of the names.";
    private const string Book = "CREATE TABLE book (id INT PRIMARY KEY, title TEXT);\n";

    [Theory]
    [InlineData("CREATE TABLE t (a «VARCAHR»(9));", "TW1001: Expected a type, but found 'VARCAHR'. Did you mean 'varchar'?")]
    [InlineData("CREATE TABLE t («order» INT);",
        "TW1001: Expected a column name, but found 'order'. It is a reserved word: as a name it needs backticks.")]
    [InlineData("CREATE PROCEDURE p() BEGIN SELECT 1«;»", "TW1001: Expected END, but the statement ends here.")]
    [InlineData("DROP TABLE «boko»;", "TW1002: Table or view 'boko' does not exist. Did you mean 'book'?")]
    [InlineData("ALTER TABLE book ADD a INT AFTER «titel»;", "TW1003: The table 'book' has no column 'titel'. Did you mean 'title'?")]
    [InlineData("DROP INDEX «by_title» ON book;", "TW1005: The table 'book' has no such index or constraint as 'by_title'.")]
    [InlineData("CREATE TABLE t (a «ENUM('x', 'x ')»);", "TW1006: The label 'x' is listed twice.")]
    [InlineData("CREATE TABLE t (a INT REFERENCES book (id)); DROP TABLE «book»;",
        "TW1008: The foreign key 't_ibfk_1' of 't' refers to 'book'. Drop that key or table first.")]
    [InlineData("CREATE TABLE t (a «JSONB»);", "TW1010: 'JSONB' looks like PostgreSQL, but this file is compiled as MySQL. "
        + "Write it as MySQL does, or change the schema's dialect.")]
    [InlineData("SET @s = CONCAT('ALTER TABLE book DROP ', @name); PREPARE p FROM @s; «EXECUTE p»;",
        "TW1101: This runs DDL that is put together at run time, which is not followed. Write it out.")]
    [InlineData("CREATE TABLE t (a INT, «/*!50705 b GEOMETRY */» /*!50705 NOT NULL,*/ c INT, /*!50705 SPATIAL KEY (b),*/ d INT);",
        "TW1101: MySQL runs this comment and MariaDB does not, so what it defines is left out. Remove it, or its comment marks.")]
    [InlineData("CREATE PROCEDURE p(n INT) «CREATE TABLE t SELECT n»; CALL p(1);",
        "TW1101: The table 't' is left out: variables are not followed. Column 'n' does not exist.")]
    [InlineData("CREATE PROCEDURE p() ALTER TABLE book DROP «pages»; CALL p();", "TW1003: The table 'book' has no column 'pages'.")]
    [InlineData("CREATE VIEW v AS SELECT «plugin_function(id)» AS a FROM book;",
        "TW1102: The type of 'v.a' cannot be inferred. Add a cast, as in CAST(... AS char).")]
    [InlineData("CREATE VIEW v AS SELECT «title» FROM book; ALTER TABLE book DROP title;",
        "TW1104: The view 'v' cannot be read, and is left out. Column 'title' does not exist.")]
    [InlineData("SET foreign_key_checks = 0; CREATE TABLE t (a INT, «FOREIGN» KEY (a) REFERENCES books (id));",
        "TW1104: Writes to 't' will fail: its foreign key refers to 'books', which does not exist.")]
    public void A_diagnostic_says_what_and_where(string sql, string expected) => Marked.AssertDiagnostic(OnMySql, Book + sql, expected);

    [Theory]
    [InlineData("CREATE TABLE one.t (a INT); CREATE TABLE «two.u» (a INT);", "'one'", "")]
    [InlineData("CREATE TABLE t (a INT); CREATE TABLE «two.u» (a INT); CREATE TABLE v (a INT);", "the connection's database", IfOne)]
    [InlineData("CREATE TABLE two.t (a INT); CREATE TABLE «u» (a INT);", "the connection's database", IfOne)]
    public void Tables_in_two_databases_get_a_warning(string sql, string first, string more) => Marked.AssertDiagnostic(
        OnMySql,
        sql,
        $"TW1104: The files make tables in both {first} and 'two', but the generated code reaches only the database of its connection. "
            + $"Give each database its own schema files.{more}");

    // The test server rejects these, so the expected columns come from MySQL's manual.
    [Theory]
    [InlineData("CREATE TABLE t (a POINT NOT NULL SRID 4326, b INT COLUMN_FORMAT FIXED STORAGE DISK ENGINE_ATTRIBUTE '{}')", "t(a, b)")]
    [InlineData("CREATE TABLE t (j JSON, INDEX ((CAST(j->'$.a' AS UNSIGNED ARRAY))) INVISIBLE, CHECK (j) NOT ENFORCED)", "t(j)")]
    [InlineData("CREATE TABLE t (a INT CHECK (a)); ALTER TABLE t ALTER a SET INVISIBLE, ALTER CHECK t_chk_1 ENFORCED, DROP CHECK t_chk_1",
        "t(a)")]
    [InlineData("CREATE TABLE t (j JSON); CREATE VIEW v AS SELECT j->>'$.a' a, 1 MEMBER OF (j) b, x.* FROM t, LATERAL (SELECT j c) x",
        "t(j) v(a, b, c)")]
    [InlineData("CREATE VIEW v AS SELECT * FROM (VALUES ROW(1, 'x')) AS r (a, b)", "v(a, b)")]
    [InlineData("CREATE TABLE T (a INT); ALTER TABLE t ADD b INT", "T(a, b)")]
    public void What_only_some_servers_accept_compiles(string sql, string outline) =>
        Assert.Equal(outline, Compile(OnMySql, sql).Clean().Outline());
}
