using Tablewright.Judge.Model;
using Tablewright.TestServers;

namespace Tablewright.Judge.Engines;

/// <summary>An engine, with the ways in which docs/dialects.md and docs/types.md say that it differs from the others.</summary>
internal sealed record Engine(string Name, TableModel[] Tables, Func<Task<Database>> CreateAsync)
{
    public static readonly Engine Postgres = new(
        "postgres",
        [new(OnPostgres.Tables.Stock, hasPartialIndex: true), new(OnPostgres.Tables.Item), new(OnPostgres.Tables.Owner)],
        async () => await Created(
            new PostgresDatabase($"{await PostgresServer.CreateDatabaseAsync()};Timezone=Asia/Kathmandu"), OnPostgres.Schema.CreateAsync))
    {
        NullsAreLargest = true,

        // The driver prepares a statement after five runs, and the server plans it without its values after five more.
        RunsToPrepare = 12,
    };

    public static readonly Engine Sqlite = new(
        "sqlite",
        [new(OnSqlite.Tables.Stock, hasPartialIndex: true), new(OnSqlite.Tables.Item), new(OnSqlite.Tables.Owner)],
        () => Created(new SqliteDatabase("Data Source=:memory:"), OnSqlite.Schema.CreateAsync))
    {
        Lacks = ["JoinLateral", "LeftJoinLateral", "DistinctOn", "GroupByRollup", "Grouping", "SetDefault"],
        KnowsOnlyAsciiCase = true,
        DecimalsAreDoubles = true,
        CastDropsFractions = true,
        SubstringCountsFromEnd = true,
        RunsToPrepare = 3,
    };

    public static readonly Engine MySql = new(
        "mysql",
        [new(OnMySql.Tables.Stock), new(OnMySql.Tables.Item), new(OnMySql.Tables.Owner)],
        async () => await Created(new MySqlDatabase(await MySqlServer.CreateDatabaseAsync()), OnMySql.Schema.CreateAsync))
    {
        Lacks = ["JoinLateral", "LeftJoinLateral", "DistinctOn", "FullJoin", "Grouping", "Groups", "outer reference", "partial index"],
        ComparesEnumLabels = true,
        MeetsAnyKeyFirst = true,
        SubstringCountsFromEnd = true,
        SubstringFromZeroIsEmpty = true,
        TotalsOnlyRows = true,
    };

    /// <summary>What is tried only seldom, since it is refused.</summary>
    public HashSet<string> Lacks { get; private init; } = [];

    public bool NullsAreLargest { get; private init; }

    /// <summary><c>Lower</c> and <c>Upper</c> change only A to Z, whose case <c>Like</c> ignores.</summary>
    public bool KnowsOnlyAsciiCase { get; private init; }

    public bool DecimalsAreDoubles { get; private init; }

    public bool CastDropsFractions { get; private init; }

    public bool SubstringCountsFromEnd { get; private init; }

    public bool SubstringFromZeroIsEmpty { get; private init; }

    /// <summary>A rollup of no rows has no total.</summary>
    public bool TotalsOnlyRows { get; private init; }

    /// <summary><c>&lt;</c>, <c>Min</c> and <c>Max</c> go by an enum's labels, though sorting does not.</summary>
    public bool ComparesEnumLabels { get; private init; }

    /// <summary>An upsert fails on a row that meets another unique key before the one that it names.</summary>
    public bool MeetsAnyKeyFirst { get; private init; }

    public int RunsToPrepare { get; private init; } = 1;

    public TableModel Item => Tables[1];

    public TableModel Owner => Tables[2];

    public static Engine Named(string name) => new[] { Postgres, Sqlite, MySql }.Single(engine => engine.Name == name);

    private static async Task<Database> Created(Database db, Func<Database, CancellationToken, Task> createSchema)
    {
        await createSchema(db, CancellationToken.None);
        return db;
    }
}
