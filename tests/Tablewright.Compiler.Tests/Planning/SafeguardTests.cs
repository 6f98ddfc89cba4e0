using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Planning;

/// <summary>What keeps a written migration from losing data, or from passing for right when it is not.</summary>
public sealed class SafeguardTests
{
    [Theory]
    [InlineData(OnPostgres, "varchar(5)", "varchar(9)", false)]
    [InlineData(OnPostgres, "varchar(9)", "varchar(5)", true)]
    [InlineData(OnPostgres, "int", "bigint", false)]
    [InlineData(OnPostgres, "bigint", "float8", true)]
    [InlineData(OnPostgres, "numeric(6,2)", "numeric(8,3)", false)]
    [InlineData(OnPostgres, "numeric(6,2)", "numeric(8,1)", true)]
    [InlineData(OnPostgres, "timestamptz", "date", true)]
    [InlineData(OnPostgres, "int", "int GENERATED ALWAYS AS (id) STORED", true)]
    [InlineData(OnSqlite, "varchar(9)", "text", false)]
    [InlineData(OnSqlite, "text", "integer", true)]
    [InlineData(OnMySql, "int unsigned", "bigint", false)]
    [InlineData(OnMySql, "int unsigned", "int", true)]
    [InlineData(OnMySql, "enum('a')", "enum('b', 'a')", false)]
    [InlineData(OnMySql, "enum('a', 'b')", "enum('a')", true)]
    [InlineData(OnMySql, "varchar(9)", "varchar(9) CHARSET latin1", true)]
    [InlineData(OnMySql, "int UNIQUE", "int AUTO_INCREMENT UNIQUE", true)]
    [InlineData(OnMySql, "datetime(3)", "datetime", true)]
    public void A_change_of_type_is_a_loss_unless_every_value_stays(string dialect, string before, string after, bool isLoss) =>
        Assert.Equal(isLoss, Between(dialect, $"CREATE TABLE t (id int, c {before})", $"CREATE TABLE t (id int, c {after})").Losses.Any());

    [Theory]
    [InlineData(OnPostgres, "CREATE TABLE t (c int[]); INSERT INTO t VALUES ('{12345}')", "CREATE TABLE t (c varchar(2)[])")]
    [InlineData(OnPostgres, "CREATE TABLE t (c text); INSERT INTO t VALUES ('101')", "CREATE DOMAIN d AS bit(2); CREATE TABLE t (c d)")]
    [InlineData(OnSqlite, "CREATE TABLE t (c, d); INSERT INTO t VALUES (1, 1), (1, 2)", "CREATE TABLE t (c UNIQUE ON CONFLICT REPLACE, d)")]
    public void Rows_that_do_not_fit_stop_the_migration(string dialect, string from, string to)
    {
        using var engine = Engine.Open(dialect);
        engine.RunScript(Parse(dialect, from));
        var (before, after) = (Compile(dialect, from).Catalog, Compile(dialect, to).Catalog);

        Assert.Null(MigrationJudge.Faults(engine, before, Between(dialect, from, to), engine, after));
    }

    [Fact]
    public void An_owner_whom_row_security_binds_gets_all_rows_into_a_copy()
    {
        const string From = "CREATE TABLE t (n int); INSERT INTO t VALUES (1); "
            + "ALTER TABLE t ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY";
        const string To = "CREATE TABLE t (n int) PARTITION BY LIST (n); CREATE TABLE p PARTITION OF t DEFAULT";
        using var engine = Engine.Open(OnPostgres);
        engine.RunScript(Parse(OnPostgres, $"GRANT ALL ON SCHEMA public TO pg_monitor; SET ROLE pg_monitor; {From}"));
        engine.RunScript(Parse(OnPostgres, Between(OnPostgres, From, To).Script));

        Assert.Equal(["1"], engine.Query("SELECT n::text FROM t"));
    }

    [Theory]
    [InlineData("a / 2 > 1", "a / 2::numeric > 1")]
    [InlineData("(a + 1) * 2 > n", "a + 1 * 2 > n")]
    [InlineData("a - (1 - n) > 0", "a - 1 - n > 0")]
    [InlineData("(a > 0 OR n > 0) AND t > ''", "a > 0 OR n > 0 AND t > ''")]
    [InlineData("t <> 'a'", "t <> 'A'")]
    [InlineData("t <> 'a b'", "t <> 'a  b'")]
    [InlineData("t::varchar(2) <> t", "t::varchar(3) <> t")]
    [InlineData("a IN (1, 2)", "a NOT IN (1, 2)")]
    [InlineData("t LIKE 'a'", "t ILIKE 'a'")]
    [InlineData("a IS NULL", "a IS NOT NULL")]
    [InlineData("a BETWEEN 1 AND n", "a BETWEEN SYMMETRIC 1 AND n")]
    [InlineData("\"T\" <> ''", "t <> ''")]
    public void Conditions_that_mean_different_things_differ(string one, string other)
    {
        static string Table(string check) => $"CREATE TABLE t (a int, n numeric, t text, \"T\" text, CONSTRAINT c CHECK ({check}))";
        var script = Between(OnPostgres, Table(one), Table(other)).Script;
        Assert.Contains($"ADD CONSTRAINT c CHECK ({other})", script, StringComparison.Ordinal);
    }

    [Fact]
    public void The_replay_of_a_wrong_script_names_what_is_wrong()
    {
        var dialect = SqlDialect.Find(OnPostgres)!;
        var start = Compile(OnPostgres, "CREATE TABLE t (a int)").End;
        var goal = Compile(OnPostgres, "CREATE TABLE t (a bigint); CREATE INDEX i ON t (a)").End;
        var planner = dialect.Parts.CreatePlanner(start, goal, isOnline: false);
        var wrong = Between(OnPostgres, "CREATE TABLE t (a int)", "CREATE TABLE t (a text); CREATE VIEW v AS SELECT 1");

        Assert.Equal(
            [
                "No statement is known that changes the column a of table t from [text] to [bigint].",
                "No statement is known that makes the index i on t.",
                "No statement is known that drops the view v.",
            ],
            WrittenMigration.FaultsOf(WrittenMigration.Replay(dialect, start, wrong.Parts), planner));
    }

    [Fact]
    public void The_judge_finds_planted_faults()
    {
        const string From = "CREATE TABLE t (a, b); INSERT INTO t VALUES (1, 2)", To = "CREATE TABLE t (a, b); CREATE INDEX i ON t (a)";
        List<string>? FaultsOf(string prepared, string written)
        {
            using Engine engine = Engine.Open(OnSqlite), goal = Engine.Open(OnSqlite);
            engine.Run(From);
            goal.Run(To);
            var migration = Between(OnSqlite, prepared, written);
            return MigrationJudge.Faults(engine, Compile(OnSqlite, From).Catalog, migration, goal, Compile(OnSqlite, To).Catalog);
        }

        Assert.Equal([], FaultsOf(From, To));
        Assert.Contains("engine:   index t i 0 a 0 binary", FaultsOf(From, To.Replace("t (a)", "t (b)", StringComparison.Ordinal))!);
        Assert.Equal(["The values of t.b are lost: 2"], FaultsOf("CREATE TABLE t (a NOT NULL)", To));
    }

    [Fact]
    public void Online_steps_that_read_a_table_run_outside_the_transactions()
    {
        var migration = Between(
            OnPostgres,
            "CREATE TABLE t (a int, b int); CREATE INDEX i ON t (b)",
            "CREATE TABLE t (a int PRIMARY KEY, b int REFERENCES t); CREATE INDEX i ON t (b, a); CREATE TABLE u (a int UNIQUE)",
            isOnline: true);

        Assert.Equal(
            """
            -- tablewright:no-transaction
            BEGIN;
            ALTER INDEX i RENAME TO i_old;
            ALTER TABLE t ADD CONSTRAINT t_a_filled CHECK (a IS NOT NULL) NOT VALID;

            CREATE TABLE u (
                a integer,
                CONSTRAINT u_a_key UNIQUE (a)
            );
            COMMIT;

            CREATE UNIQUE INDEX CONCURRENTLY t_pkey ON t (a);
            CREATE INDEX CONCURRENTLY i ON t (b, a);
            ALTER TABLE t VALIDATE CONSTRAINT t_a_filled;
            DROP INDEX CONCURRENTLY i_old;

            BEGIN;
            ALTER TABLE t ALTER COLUMN a SET NOT NULL;
            ALTER TABLE t DROP CONSTRAINT t_a_filled;
            ALTER TABLE t ADD CONSTRAINT t_pkey PRIMARY KEY USING INDEX t_pkey;
            ALTER TABLE t ADD CONSTRAINT t_b_fkey FOREIGN KEY (b) REFERENCES t (a) NOT VALID;
            COMMIT;

            ALTER TABLE t VALIDATE CONSTRAINT t_b_fkey;

            """.ReplaceLineEndings("\n"),
            migration.Script);
    }

    private static WrittenMigration Between(string dialect, string from, string to, bool isOnline = false) =>
        MigrationJudge.Write(Compile(dialect, from), Compile(dialect, to), isOnline);
}
