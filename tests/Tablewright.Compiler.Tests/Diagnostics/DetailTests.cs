namespace Tablewright.Compiler.Tests.Diagnostics;

/// <summary>What no type depends on is kept where it is understood, and is never the cause of a diagnostic.</summary>
public sealed class DetailTests
{
    [Theory]
    [InlineData(OnPostgres, "CREATE TRIGGER x BEFORE whenever")]
    [InlineData(OnPostgres, "CREATE TRIGGER x AFTER UPDATE OF b ON t FOR EACH ROW WHEN (new.c::nothing) EXECUTE FUNCTION missing()")]
    [InlineData(OnPostgres, "CREATE POLICY p ON t TO ${role} USING (a IN (SELECT id::other.kind FROM auth.users) AND :flag)")]
    [InlineData(OnPostgres, "CREATE POLICY p ON t USING (a::other.kind IS NULL); DROP POLICY q ON missing")]
    [InlineData(OnPostgres, "ALTER TABLE missing ENABLE ROW LEVEL SECURITY; ALTER TABLE t ALTER b SET STATISTICS 5, CLUSTER ON i")]
    [InlineData(OnPostgres, "COMMENT ON INDEX missing IS 'x'; ALTER SEQUENCE missing RESTART; ALTER FUNCTION missing() STABLE")]
    [InlineData(OnPostgres, "CREATE FUNCTION f() AS ''; CREATE TRIGGER x AFTER DELETE ON t EXECUTE FUNCTION f(); DROP FUNCTION f")]
    [InlineData(OnPostgres, "DO $$ BEGIN EXECUTE format('ALTER TABLE %I FORCE ROW LEVEL SECURITY', random()); END $$")]
    [InlineData(OnPostgres, "DO $$ BEGIN IF random() > 0 THEN CREATE POLICY p ON t; ELSE CREATE POLICY q ON t; END IF; END $$")]
    [InlineData(OnSqlite, "CREATE TRIGGER x AFTER INSERT ON t BEGIN INSERT INTO; DELETE FROM missing; END; ALTER TABLE t RENAME a TO a")]
    [InlineData(OnSqlite, "CREATE INDEX i ON t (a + missing) WHERE other; DROP TRIGGER missing")]
    [InlineData(OnMySql, "CREATE TRIGGER x sometime; DROP TRIGGER missing; ALTER SEQUENCE missing CYCLE; ALTER FUNCTION missing NO SQL")]
    [InlineData(OnMySql, "ALTER TABLE t ADD CHECK (missing > 0), ADD INDEX ((not understood at all))")]
    public void It_gets_no_diagnostic(string dialect, string sql) =>
        Assert.Equal("t(a)", Compile(dialect, $"CREATE TABLE t (a int); {sql}").Clean().Outline());

    [Theory]
    [InlineData("CREATE TRIGGER x AFTER INSERT ON auth.users EXECUTE FUNCTION greet()")]
    [InlineData("CREATE POLICY p ON storage.objects FOR SELECT TO anon USING (owner = auth.uid())")]
    [InlineData("CREATE CONSTRAINT TRIGGER x AFTER INSERT ON a.users EXECUTE FUNCTION f();COMMENT ON CONSTRAINT x ON a.users IS 'y'")]
    public void One_on_a_table_of_the_host_is_kept_as_it_is_written(string sql) =>
        Assert.Empty(sql.Split(';').Except(Compile(OnPostgres, sql).ToDdl()));

    [Theory]
    [InlineData(OnPostgres, "first + 1")]
    [InlineData(OnSqlite, "first + 1")]
    [InlineData(OnMySql, "`first` + 1")]
    public void A_computed_column_follows_a_rename(string dialect, string expected)
    {
        const string Sql = "CREATE TABLE t (a int, b int GENERATED ALWAYS AS (a + 1) STORED); ALTER TABLE t RENAME COLUMN a TO first";

        Assert.Equal(expected, Compile(dialect, Sql).Clean().Relations[0].Columns[1].Computation);
    }

    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    public void The_condition_of_an_index_follows_a_rename(string dialect)
    {
        const string Sql = "CREATE TABLE t (a int); CREATE UNIQUE INDEX i ON t (a) WHERE a > 0; ALTER TABLE t RENAME a TO \"b c\"";

        Assert.Equal("\"b c\" > 0", Compile(dialect, Sql).Clean().Relations[0].UniqueIndexes[0].Predicate);
    }
}
