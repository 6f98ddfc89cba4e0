using Microsoft.Data.Sqlite;

namespace Tablewright.Compiler.Tests.Engines;

internal sealed class SqliteEngine : Engine
{
    private static readonly string FactsQuery = File.ReadAllText(Path.Combine(Folders.Scripts, "sqlite-facts.sql"));

    private SqliteEngine()
        : base(new SqliteConnection("Data Source=:memory:"))
    {
    }

    public static SqliteEngine Open()
    {
        var engine = new SqliteEngine();
        engine.Connection.Open();
        return engine;
    }

    // SQLite finds out that a view is broken only when it reads it.
    public override bool TryChange(string sql)
    {
        Run("BEGIN");
        var isSound = TryRun(sql) is null && TryRun($"SELECT count(*) FROM ({FactsQuery})") is null;
        Run(isSound ? "COMMIT" : "ROLLBACK");
        return isSound;
    }

    public override List<string> ReadFacts() => Query(FactsQuery);
}
