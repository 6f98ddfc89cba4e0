using System.Collections.Concurrent;
using Npgsql;
using Tablewright.TestServers;

namespace Tablewright.Compiler.Tests.Engines;

internal sealed class PostgresEngine : Engine
{
    private const string DropEverything = """
        DO $$ DECLARE s text; BEGIN
          FOR s IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_|^(information_schema|facts)$' LOOP
            EXECUTE format('DROP SCHEMA %I CASCADE', s);
          END LOOP;
          CREATE SCHEMA public;
        END $$
        """;

    private static readonly string FactsScript = File.ReadAllText(Path.Combine(Folders.Scripts, "postgres-facts.sql"));

    // Emptying a database is much quicker than making one.
    private static readonly ConcurrentBag<string> Used = [];

    private readonly bool _isShared;

    private PostgresEngine(string connectionString, string setup, bool isShared)
        : base(new NpgsqlConnection($"{connectionString};Pooling=false"))
    {
        (ConnectionString, _isShared) = (connectionString, isShared);
        Connection.Open();
        RunScript(Parse(OnPostgres, setup));
    }

    public string ConnectionString { get; }

    public static PostgresEngine Open() => Used.TryTake(out var used)
        ? new(used, DropEverything, isShared: true)
        : new(PostgresServer.CreateDatabaseAsync().Result, FactsScript, isShared: true);

    public static PostgresEngine OpenToDump() => new(PostgresServer.CreateDatabaseToDumpAsync().Result, FactsScript, isShared: false);

    public override List<string> ReadFacts() => Query("SELECT facts.list()");

    public override void Dispose()
    {
        base.Dispose();
        if (_isShared)
        {
            Used.Add(ConnectionString);
        }
    }
}
