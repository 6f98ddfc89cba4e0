using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Npgsql;
using Tablewright.TestServers;

namespace Tablewright.Compiler.Tests.Engines;

internal sealed partial class PostgresEngine : Engine
{
    private const string DropEverything = """
        DO $$ DECLARE s text; BEGIN
          FOR s IN SELECT nspname FROM pg_namespace WHERE nspname !~ '^pg_|^(information_schema|facts)$' LOOP
            EXECUTE format('DROP SCHEMA %I CASCADE', s);
          END LOOP;
          CREATE SCHEMA public;
        END $$
        """;

    private static readonly string FactsScript = ReadScript("postgres-facts.sql") + ReadScript("postgres-definitions.sql");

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

    public override List<string> ReadDefinitions() => Query("SELECT facts.definitions()");

    /// <summary>Leaves out rows, roles and encodings, and gives the next file a new session.</summary>
    public override void RunFile(ParsedFile file)
    {
        foreach (var statement in file.GetScript().Where(statement => statement.CopyData is null && !LeftOut().IsMatch(statement.Sql)))
        {
            Run(statement.Sql);
        }

        Run("COMMIT");
        Run("DISCARD ALL");
    }

    public override void Dispose()
    {
        base.Dispose();
        if (_isShared)
        {
            Used.Add(ConnectionString);
        }
    }

    [GeneratedRegex(
        @"^(GRANT|REVOKE|ALTER DEFAULT PRIVILEGES|SET client_encoding)\b|^ALTER\b.*\bOWNER TO \S+$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex LeftOut();
}
