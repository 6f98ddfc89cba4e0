namespace Tablewright.Compiler.Tests.Diagnostics;

/// <summary>The compiler runs inside the editor, on whatever stack is left. Overflowing it would end this test process too.</summary>
public sealed class LimitTests
{
    private const int SmallStack = 256 * 1024;
    private const int UsualStack = 1024 * 1024;

    public static TheoryData<string, string, string, string, string> Nestings => new()
    {
        { OnPostgres, "CREATE VIEW v AS SELECT @", "(", "1", ")" },
        { OnPostgres, "CREATE VIEW v AS SELECT @", "NOT ", "true", "" },
        { OnPostgres, "CREATE VIEW v AS SELECT @", "", "1", "::int" },
        { OnPostgres, "CREATE VIEW v AS SELECT @", "", "1", " IS NULL" },
        { OnPostgres, "CREATE VIEW v AS SELECT @", "abs(", "1", ")" },
        { OnPostgres, "CREATE VIEW v AS SELECT @", "(SELECT ", "1", ")" },
        { OnPostgres, "CREATE VIEW v AS SELECT @", "CASE WHEN true THEN 1 ELSE ", "1", " END" },
        { OnPostgres, "CREATE VIEW v AS SELECT ARRAY@", "[", "1", "]" },
        { OnPostgres, "CREATE VIEW v AS @", "SELECT * FROM (", "SELECT 1", ") s" },
        { OnPostgres, "CREATE VIEW v AS @", "WITH w AS (", "SELECT 1", ") TABLE w" },
        { OnPostgres, "CREATE VIEW v AS SELECT 1 GROUP BY @", "GROUPING SETS (", "()", ")" },
        { OnPostgres, "DO $$ BEGIN @ END $$", "IF true THEN ", "CREATE VIEW v AS SELECT 1;", " END IF;" },
        { OnPostgres, "DO $$ BEGIN IF @ > 0 THEN CREATE VIEW v AS SELECT 1; END IF; END $$", "abs(", "1", ")" },
        { OnSqlite, "CREATE VIEW v AS SELECT @", "(", "1", ")" },
        { OnSqlite, "CREATE VIEW v AS SELECT @", "- ", "1", "" },
        { OnSqlite, "CREATE VIEW v AS SELECT @", "", "1", " COLLATE BINARY" },
        { OnSqlite, "CREATE TABLE t (a); CREATE VIEW v AS SELECT 1 FROM @", "(", "t", ")" },
    };

    [Theory]
    [MemberData(nameof(Nestings))]
    public void Deep_nesting_is_an_error_and_not_a_crash(string dialect, string frame, string open, string core, string close)
    {
        string Nested(int depth) => frame.Replace("@", Repeat(open, depth) + core + Repeat(close, depth), StringComparison.Ordinal);

        Assert.Equal("v", CompileOnStack(UsualStack, dialect, Nested(50)).Clean().Relations[^1].Name.Name);
        Assert.All(CompileOnStack(SmallStack, dialect, Nested(240)).Diagnostics, found => Assert.Equal("TW1012", found.Rule.Id));
        var result = CompileOnStack(SmallStack, dialect, $"{Nested(30_000)};\nCREATE TABLE after (a int);");
        Assert.Equal("TW1012", Assert.Single(result.Diagnostics).Rule.Id);
        Assert.Equal("after", result.Catalog.Relations[0].Name.Name);
    }

    [Theory]
    [InlineData(OnPostgres, " + 1")]
    [InlineData(OnPostgres, " UNION ALL SELECT 1")]
    [InlineData(OnSqlite, " OR 1")]
    public void A_long_chain_is_not_nesting(string dialect, string link) =>
        Assert.Single(CompileOnStack(SmallStack, dialect, $"CREATE VIEW v AS SELECT 1{Repeat(link, 20_000)}").Clean().Relations);

    [Theory]
    [InlineData(OnPostgres, "CREATE TABLE t0 (a int);", "CREATE VIEW t@ AS SELECT a FROM t#;", "DROP TABLE t0 CASCADE;")]
    [InlineData(OnPostgres, "CREATE TABLE t0 (a int);", "CREATE TABLE t@ () INHERITS (t#);", "ALTER TABLE t0 DROP a;")]
    [InlineData(OnPostgres, "CREATE DOMAIN t0 int;", "CREATE DOMAIN t@ t#;", "")]
    [InlineData(OnSqlite, "CREATE TABLE t0 (a int);", "CREATE VIEW t@ AS SELECT a FROM t#;", "CREATE TABLE last AS SELECT * FROM t2000;")]
    public void A_long_chain_of_objects_does_not_overflow_the_stack(string dialect, string first, string next, string last)
    {
        var links = Enumerable.Range(1, 2000)
            .Select(i => next.Replace("@", $"{i}", StringComparison.Ordinal).Replace("#", $"{i - 1}", StringComparison.Ordinal));

        var result = CompileOnStack(SmallStack, dialect, first + string.Concat(links) + last);

        Assert.All(result.Diagnostics, found => Assert.Equal("TW1012", found.Rule.Id));
    }

    [Theory]
    [InlineData("CREATE SCHEMA s ")]
    [InlineData("CREATE VIEW v AS SELECT xmlroot('', standalone no")]
    public void Repeated_words_are_an_error_and_not_a_crash(string words)
    {
        var sql = words.EndsWith(' ') ? Repeat(words, 5000) + "CREATE" : words + Repeat(", standalone no", 20_000);

        Assert.Contains(CompileOnStack(SmallStack, OnPostgres, sql).Diagnostics, found => found.Rule.IsError);
    }

    [Theory]
    [InlineData("DO $$ BEGIN LOOP LOOP LOOP EXECUTE 'ALTER TABLE t ADD IF NOT EXISTS a int'; EXIT; END LOOP; END LOOP; END LOOP; END $$")]
    [InlineData("CREATE FUNCTION f() RETURNS void LANGUAGE plpgsql AS 'BEGIN PERFORM f(); PERFORM f(); END'; SELECT f()")]
    [InlineData("DO $$ DECLARE s text := 'ALTER '; BEGIN WHILE s <> '' LOOP s := s || s; END LOOP; EXECUTE s; END $$")]
    public void Code_that_never_ends_is_given_up_with_a_warning(string sql)
    {
        var result = CompileOnStack(UsualStack, OnPostgres, $"CREATE TABLE t (a int); {sql}; CREATE TABLE u (b int);");

        Assert.Equal("TW1101", Assert.Single(result.Diagnostics).Rule.Id);
        Assert.Equal("t(a) u(b)", result.Catalog.Outline());
    }

    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    public void A_table_has_at_most_2000_columns(string dialect)
    {
        static string Columns(int count) => string.Join(", ", Enumerable.Range(0, count).Select(i => $"c{i} int"));

        Assert.Equal(2000, Compile(dialect, $"CREATE TABLE t ({Columns(2000)})").Clean().Relations[0].Columns.Count);
        Marked.AssertDiagnostic(
            dialect, $"CREATE TABLE «t» ({Columns(2001)})", "TW1012: A table or query can have at most 2000 columns.");
    }

    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    [InlineData(OnMySql)]
    public void A_long_insert_is_sent_whole_and_hides_no_fault(string dialect)
    {
        var insert = $"INSERT INTO t VALUES (0, NULL){Repeat(", (-1, 'a')", 5000)}";

        Assert.Equal(insert, Parse(dialect, $"{insert};").GetScript()[0].Sql);
        Assert.Contains("never closed", Assert.Single(Compile(dialect, $"{insert}, ('").Diagnostics).Message, StringComparison.Ordinal);
        Assert.Equal("u(a, b)", Compile(dialect, $"{insert}\nCREATE TABLE u (a int, b int);").Catalog.Outline());
    }

    [Fact]
    public void Only_the_first_hundred_errors_of_a_file_are_listed()
    {
        var diagnostics = Compile(OnPostgres, Repeat("nonsense;\n", 5000)).Diagnostics;

        Assert.Equal(101, diagnostics.Count);
        Assert.EndsWith("Further errors in this file are not listed.", diagnostics[^1].Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Cancelling_stops_parsing_and_replaying()
    {
        var (file, cancelled) = (Parse(OnPostgres, "CREATE TABLE t (a int)"), new CancellationToken(canceled: true));

        Assert.Throws<OperationCanceledException>(() => file.Dialect.Parse(file.File, cancelled));
        Assert.Throws<OperationCanceledException>(() => file.Dialect.Compile([file], cancelled));
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static SchemaCompilation CompileOnStack(int bytes, string dialect, string sql)
    {
        var task = new Task<SchemaCompilation>(() => Compile(dialect, sql));
        var thread = new Thread(() => task.RunSynchronously(), bytes) { IsBackground = true };
        thread.Start();
        Assert.True(thread.Join(TimeSpan.FromMinutes(2)), "The compiler hangs.");
        return task.Result;
    }
}
