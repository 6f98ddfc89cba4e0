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

    private PostgresEngine(string connectionString)
        : base(new NpgsqlConnection($"{connectionString};Pooling=false")) => ConnectionString = connectionString;

    public string ConnectionString { get; }

    public static PostgresEngine Open()
    {
        var engine = new PostgresEngine(Used.TryTake(out var used) ? used : PostgresServer.CreateDatabaseAsync().Result);
        engine.Connection.Open();
        engine.RunScript(Parse(OnPostgres, used is null ? FactsScript : DropEverything));
        return engine;
    }

    public override List<string> ReadFacts() => Query("SELECT facts.list()");

    public override void Dispose()
    {
        base.Dispose();
        Used.Add(ConnectionString);
    }
}
