using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Hazards;

/// <summary>
/// Runs each step in a transaction, and asks the engine which tables it has rewritten or scanned while it holds a lock that stops their
/// writers. The finder must say just that.
/// </summary>
public sealed class PostgresHazardTests
{
    private const string Schema = """
        CREATE DOMAIN plain AS int;
        CREATE DOMAIN positive AS int CHECK (VALUE > 0);
        CREATE DOMAIN code AS varchar(10);
        CREATE DOMAIN chance AS float8 DEFAULT random();
        CREATE FUNCTION moving() RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
        CREATE FUNCTION steady() RETURNS int LANGUAGE plpgsql STABLE AS 'BEGIN RETURN 1; END';
        CREATE TABLE p (id int PRIMARY KEY);
        CREATE TABLE t (
            id int NOT NULL, n int, v varchar(10), x text, c char(5), d numeric(8, 2), at timestamp(3), net cidr, tags varchar(10)[],
            k code, sure int CHECK (sure IS NOT NULL AND sure > 0), either int CHECK (either IS NOT NULL OR n > 0),
            checked varchar(10) CHECK (checked <> ''), low varchar(10), keyed varchar(10), twice int GENERATED ALWAYS AS (id * 2) STORED);
        CREATE UNIQUE INDEX t_id ON t (id);
        CREATE INDEX t_low ON t (lower(low));
        CREATE INDEX t_keyed ON t (keyed);
        ALTER TABLE t ADD CONSTRAINT later CHECK (n IS NOT NULL) NOT VALID;
        CREATE MATERIALIZED VIEW m AS SELECT id FROM p;
        CREATE TABLE parted (id int) PARTITION BY RANGE (id);
        CREATE TABLE part PARTITION OF parted FOR VALUES FROM (0) TO (10);
        CREATE TABLE rest PARTITION OF parted DEFAULT;
        CREATE TABLE loose (id int);
        INSERT INTO p VALUES (1);
        INSERT INTO t VALUES (1, 1, '1', '1', '1', 1, now(), '10.0.0.0/8', '{a}', 'k', 1, 1, 'a', 'a', 'a');
        """;

    private const string Tables = """
        SELECT concat_ws(' ', c.oid, c.relfilenode, pg_stat_get_xact_numscans(c.oid), EXISTS (
            SELECT FROM pg_locks l WHERE l.relation = c.oid AND l.pid = pg_backend_pid()
                AND l.mode IN ('ShareLock', 'ShareRowExclusiveLock', 'ExclusiveLock', 'AccessExclusiveLock')))
        FROM pg_class c WHERE c.relkind IN ('r', 'm') AND c.relnamespace = 'public'::regnamespace
        """;

    private static readonly Migration Finder = new(OnPostgres, Schema);

    private static readonly string[] Actions =
    [
        "ADD a int", "ADD a int NOT NULL DEFAULT 1", "ADD a timestamptz DEFAULT now()", "ADD a timestamptz DEFAULT clock_timestamp()",
        "ADD a uuid DEFAULT gen_random_uuid()", "ADD a text DEFAULT 'random'", "ADD a int DEFAULT moving()", "ADD a int DEFAULT steady()",
        "ADD a serial", "ADD a int GENERATED ALWAYS AS IDENTITY", "ADD a int GENERATED ALWAYS AS (id + 1) STORED", "ADD a plain",
        "ADD a positive", "ADD a positive[]", "ADD a chance", "ADD a int UNIQUE", "ADD a int CHECK (a > 0)", "ADD a int REFERENCES p",
        "ADD a int DEFAULT 1 REFERENCES p", "ADD IF NOT EXISTS n serial", "DROP x", "RENAME x TO y", "ALTER n SET DEFAULT random()",
        "ALTER n SET NOT NULL", "ALTER id SET NOT NULL", "ALTER sure SET NOT NULL", "ALTER either SET NOT NULL", "ALTER id DROP NOT NULL",
        "ADD CHECK (n > 0)", "ADD CHECK (n > 0) NOT VALID", "ADD FOREIGN KEY (n) REFERENCES p",
        "ADD FOREIGN KEY (n) REFERENCES p NOT VALID",
        "ADD PRIMARY KEY (id)", "ADD PRIMARY KEY USING INDEX t_id", "ADD UNIQUE (n)", "ADD EXCLUDE (n WITH =)", "VALIDATE CONSTRAINT later",
        "SET UNLOGGED", "SET LOGGED", "SET (fillfactor = 50)", "SET TABLESPACE pg_default", "ALTER twice DROP EXPRESSION",
        "ALTER v TYPE varchar(20) USING v", "ALTER v TYPE text USING v::text", "ALTER v TYPE text USING upper(v)",
        "ALTER x TYPE int USING x::int", "ALTER keyed TYPE varchar(10) COLLATE \"C\"",
    ];

    private static readonly (string Column, string Types)[] Retypings =
    [
        ("v", "varchar(20);varchar(10);varchar(5);varchar;text;char(10);code"),
        ("x", "varchar;varchar(20);text"),
        ("c", "char(9);text;bpchar"),
        ("d", "numeric(10, 2);numeric(10, 3);numeric(6, 2);numeric;float8"),
        ("at", "timestamp(6);timestamp(4);timestamp(0);timestamp;timestamptz;date"),
        ("n", "bigint;plain;positive;numeric"),
        ("net", "inet;text"),
        ("tags", "varchar(20)[];varchar[];text[]"),
        ("k", "text;varchar(20);varchar"),
        ("checked", "varchar(20)"),
        ("low", "varchar(20)"),
        ("keyed", "varchar(20);text"),
    ];

    private static readonly string[] Files =
    [
        "CREATE INDEX ON t (n)", "CREATE INDEX IF NOT EXISTS t_id ON t (n)", "CREATE INDEX ON parted (id)",
        "CREATE INDEX ON ONLY parted (id)",
        "CREATE TABLE fresh (a int); CREATE INDEX ON fresh (a); ALTER TABLE fresh ALTER a TYPE bigint, ADD b serial",
        "ALTER TABLE t RENAME TO u; CREATE INDEX ON u (n)", "DO $$ BEGIN CREATE INDEX ON t (n); END $$",
        "ALTER TABLE t ADD CONSTRAINT c CHECK (n > 0) NOT VALID; ALTER TABLE t VALIDATE CONSTRAINT c",
        "ALTER TABLE t ADD a int; UPDATE t SET a = 1 WHERE a IS NULL", "UPDATE t SET n = 2 WHERE n = 1",
        "CLUSTER t USING t_id", "REINDEX TABLE t", "REINDEX INDEX t_id", "REFRESH MATERIALIZED VIEW m", "ANALYZE t",
        "ALTER TABLE parted ATTACH PARTITION loose FOR VALUES FROM (10) TO (20)",
        "CREATE TABLE more PARTITION OF parted FOR VALUES FROM (10) TO (20)",
        "ALTER DOMAIN code ADD CHECK (VALUE <> '')", "ALTER DOMAIN code ADD CHECK (VALUE <> '') NOT VALID",
        "ALTER DOMAIN code SET NOT NULL",
    ];

    [Fact]
    public void Scans_and_rewrites_are_those_that_the_engine_does_under_a_lock()
    {
        using var engine = Start();
        var retypings = Retypings.SelectMany(item => item.Types.Split(';'), (item, type) => $"ALTER {item.Column} TYPE {type}");
        Assert.All(Actions.Concat(retypings).Select(action => $"ALTER TABLE t {action}").Concat(Files), sql =>
        {
            var said = Finder.HazardsOf(sql).Split(' ');
            Assert.Equal(Observe(engine, sql).Work, said.Contains("rewrite") ? "rewrite" : said.Contains("scan") ? "scan" : "");
        });
    }

    [Fact]
    public void Needless_locks_are_those_that_the_engine_takes()
    {
        using var engine = Start();
        string[] modes =
        [
            "ACCESS SHARE", "ROW SHARE", "ROW EXCLUSIVE", "SHARE UPDATE EXCLUSIVE", "SHARE", "SHARE ROW EXCLUSIVE", "EXCLUSIVE",
            "ACCESS EXCLUSIVE",
        ];
        string[] steps = ["LOCK t", "DROP INDEX t_low", "DROP INDEX IF EXISTS none", "ALTER TABLE parted DETACH PARTITION part"];
        Assert.All(
            steps.Concat(modes.Select(mode => $"LOCK TABLE public.t IN {mode} MODE")),
            sql => Assert.Equal(Observe(engine, sql).Blocks ? "lock" : "", Finder.HazardsOf(sql)));
    }

    [Fact]
    public void Steps_depend_on_rows_where_the_engine_refuses_them_for_awkward_ones()
    {
        using var engine = Start();
        engine.Run("INSERT INTO t (id, n, v, sure) VALUES (2, 7, '1234567890', 1), (3, 7, NULL, 1)");
        string[] actions =
        [
            "ADD a int NOT NULL", "ADD a int NOT NULL DEFAULT NULL", "ADD a int NOT NULL DEFAULT 0", "ADD a int UNIQUE", "ADD UNIQUE (n)",
            "ADD a int DEFAULT 1 UNIQUE", "ADD UNIQUE (id, n)", "ALTER v SET NOT NULL", "ALTER sure SET NOT NULL", "ADD CHECK (n < 5)",
            "ADD CHECK (n < 5) NOT VALID", "ADD FOREIGN KEY (n) REFERENCES p", "ADD a int REFERENCES p", "ALTER v TYPE varchar(5)",
            "ALTER v TYPE varchar(11)", "ALTER n TYPE bigint", "ADD a int; CREATE UNIQUE INDEX ON t (a)",
            "ADD a int; UPDATE t SET a = 1; CREATE UNIQUE INDEX ON t (a)", "ADD a int UNIQUE NULLS NOT DISTINCT",
        ];
        Assert.All(actions.Select(action => $"ALTER TABLE t {action}"), sql =>
        {
            engine.Run("BEGIN");
            var fails = sql.Split(';').Any(statement => engine.TryRun(statement) is not null);
            engine.Run("ROLLBACK");
            Assert.Equal(fails, Finder.HazardsOf(sql).Contains("rows", StringComparison.Ordinal));
        });
    }

    [Theory]
    [InlineData("CREATE INDEX CONCURRENTLY ON t (n)", "")]
    [InlineData("CREATE UNIQUE INDEX CONCURRENTLY ON t (n)", "rows")]
    [InlineData("DROP INDEX CONCURRENTLY t_low", "")]
    [InlineData("REINDEX TABLE CONCURRENTLY t", "")]
    [InlineData("ALTER TABLE t ADD CONSTRAINT c CHECK (n > 0) NOT VALID; ALTER TABLE t VALIDATE CONSTRAINT c", "")]
    [InlineData("BEGIN; ALTER TABLE t ADD a int; ALTER TABLE t VALIDATE CONSTRAINT later; COMMIT", "scan")]
    [InlineData("VACUUM FULL t", "rewrite")]
    [InlineData("VACUUM (FULL)", "rewrite")]
    [InlineData("VACUUM t", "")]
    [InlineData("ALTER TABLE t DROP x", "data-loss")]
    [InlineData("ALTER TABLE t DROP twice", "")]
    [InlineData("ALTER TABLE t ALTER d TYPE numeric(8, 1)", "data-loss rewrite")]
    [InlineData("DROP DOMAIN code CASCADE", "data-loss")]
    [InlineData("DROP TABLE loose; CREATE TABLE loose (id int)", "data-loss")]
    [InlineData("DROP MATERIALIZED VIEW m", "")]
    [InlineData("TRUNCATE loose", "data-loss")]
    [InlineData("DELETE FROM loose", "data-loss")]
    [InlineData("DELETE FROM loose WHERE id = 1", "")]
    [InlineData("UPDATE t SET n = (SELECT id FROM p WHERE id = 1)", "lock")]
    public void Outside_a_transaction(string sql, string hazards) => Assert.Equal(hazards, Finder.HazardsOf(sql, isAtomic: false));

    private static Engine Start()
    {
        var engine = Engine.Open(OnPostgres);
        engine.RunScript(Parse(OnPostgres, Schema));

        // In UTC alone, a timestamp gets its zone without a rewrite.
        engine.Run("SET timezone = 'Europe/Oslo'");
        return engine;
    }

    private static (string Work, bool Blocks) Observe(Engine engine, string sql)
    {
        Dictionary<string, string[]> Read() => engine.Query(Tables).Select(row => row.Split(' ')).ToDictionary(row => row[0]);
        engine.Run("BEGIN");
        try
        {
            var before = Read();
            engine.RunScript(Parse(OnPostgres, sql));
            var locked = Read().Values.Where(row => before.ContainsKey(row[0]) && row[3] == "t").ToList();
            bool Differs(int field) => locked.Exists(row => row[field] != before[row[0]][field]);
            return (Differs(1) ? "rewrite" : Differs(2) ? "scan" : "", locked.Count > 0);
        }
        finally
        {
            engine.Run("ROLLBACK");
        }
    }
}
