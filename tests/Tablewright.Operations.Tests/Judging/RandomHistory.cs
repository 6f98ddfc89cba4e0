namespace Tablewright.Operations.Tests.Judging;

/// <summary>A migration of a random history. Each statement adds a row to a table without a key, so one that runs twice shows.</summary>
/// <param name="Name">Its name in the history.</param>
/// <param name="Number">What its rows have in the column <c>file</c>.</param>
/// <param name="Rows">How many it adds.</param>
/// <param name="IsAtomic">Whether the engine can roll it back.</param>
internal sealed record RandomMigration(string Name, int Number, int Rows, bool IsAtomic);

/// <summary>A made-up history, written into a workspace whose database has rows from before it.</summary>
internal sealed class RandomHistory
{
    private const string OldTables = """
        CREATE TABLE parent (id int PRIMARY KEY);
        CREATE TABLE child (id int, FOREIGN KEY (id) REFERENCES parent (id) ON DELETE CASCADE);
        """;

    private readonly Workspace _space;
    private readonly Random _random;
    private readonly List<MigrationStep> _steps = [];

    private RandomHistory(Workspace space, Random random) => (_space, _random) = (space, random);

    public List<RandomMigration> Migrations { get; } = [];

    public MigrationOptions Options { get; private set; } = new();

    /// <summary>The same options for the tool, which is used only where there are no steps.</summary>
    public string[] Arguments { get; private set; } = [];

    public bool HasSteps => _steps.Count > 0;

    public static async Task<RandomHistory> CreateAsync(Workspace space, Random random)
    {
        var history = new RandomHistory(space, random);
        await history.SetUpAsync();
        for (var (number, count) = (3, random.Next(5, 10)); number <= count; number++)
        {
            history.Add(number);
        }

        history.Options = history.Options with { Steps = history._steps };
        return history;
    }

    /// <summary>The first two files would wipe the old rows, and are what the database has had in one way or another.</summary>
    private async Task SetUpAsync()
    {
        _space.Write("V1__dump.sql", $"DROP TABLE IF EXISTS child; DROP TABLE IF EXISTS parent; {OldTables}");
        _space.Write("V2__log.sql", "CREATE TABLE log (file int NOT NULL, line int NOT NULL); CREATE TABLE fuse (file int, line int);");
        var past = _random.Pick("ours", "baseline", "flyway");
        await (past == "ours"
            ? _space.MigrateAsync()
            : Infrastructure.SchemaScripts.CreateAsync(_space.Db, _space.Dialect, _space.Scripts(), default));
        await _space.ExecuteAsync("INSERT INTO parent VALUES (1), (2); INSERT INTO child VALUES (1), (2)");
        if (past == "flyway")
        {
            await _space.ExecuteAsync("CREATE TABLE flyway_schema_history AS SELECT 'V1__dump.sql' AS script UNION SELECT 'V2__log.sql'");
            (Options, Arguments) = (new() { AdoptHistory = "flyway_schema_history" }, ["--adopt-history", "flyway_schema_history"]);
        }
        else if (past == "baseline")
        {
            (Options, Arguments) = (new() { Baseline = "V2__log.sql" }, ["--baseline", "V2__log.sql"]);
        }
    }

    private void Add(int number)
    {
        // A statement fails while the table "fuse" has a row for it.
        var rows = Enumerable.Range(1, _random.Next(1, 4))
            .Select(line => $"INSERT INTO log SELECT {number}, CASE WHEN count(*) = 0 THEN {line} END "
                + $"FROM fuse WHERE file = {number} AND line = {line};")
            .ToList();
        var (all, rest, ddl) = (string.Join('\n', rows), string.Join('\n', rows.Skip(1)), $"CREATE TABLE made_{number} (n int);");
        var kind = _random.Pick("rows", "ddl", "marked", "own transactions", "left open", "settings", "step", "rebuild");
        var (sql, isAtomic) = (kind, _space.Dialect) switch
        {
            ("ddl", _) => ($"{rows[0]} {ddl} {rest}", _space.Dialect != "mysql"),
            ("marked", _) => ($"-- tablewright:no-transaction\n{all}", false),
            ("own transactions", _) => ($"BEGIN; {rows[0]} COMMIT; BEGIN; {rest} COMMIT;", true),
            ("left open", _) => ($"-- tablewright:no-transaction\n{ddl} {rows[0]} BEGIN; {rest}", false),
            ("settings", "postgres") => ($"{all} SET search_path = ''; SET default_transaction_read_only = on;", true),
            ("settings", "sqlite") => ($"{all} PRAGMA query_only = ON;", true),
            ("settings", _) => ($"SET autocommit = 0; {all} SET sql_select_limit = 0; LOCK TABLES parent READ;", false),
            ("rebuild", "sqlite") => (
                $"{all} CREATE TABLE next (id int PRIMARY KEY); INSERT INTO next SELECT id FROM parent; DROP -- the old\n TABLE parent; "
                    + "ALTER TABLE next RENAME TO parent;",
                true),
            _ => (all, true),
        };
        if (kind == "step")
        {
            var after = Migrations is [.., var last] ? last.Name : "V2__log.sql";
            _steps.Add(new($"step {number}", after, (tx, cancel) => RunAsync(tx, rows, cancel)));
        }
        else
        {
            _space.Write($"V{number}__x.sql", sql);
        }

        Migrations.Add(new(kind == "step" ? $"step {number}" : $"V{number}__x.sql", number, rows.Count, isAtomic));
    }

    [AllowUnsafeSql]
    private static async Task RunAsync(Database tx, List<string> statements, CancellationToken cancel)
    {
        foreach (var sql in statements)
        {
            await Statement($"{UnsafeRaw(sql)}").ExecuteAsync(tx, cancel);
        }
    }
}
