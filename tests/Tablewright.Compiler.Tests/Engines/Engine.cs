using System.Data;
using System.Data.Common;

namespace Tablewright.Compiler.Tests.Engines;

/// <summary>A connection to an empty database of a real engine, which the compiler is compared with.</summary>
internal abstract class Engine(DbConnection connection) : IDisposable
{
    public DbConnection Connection { get; } = connection;

    public bool IsLenient { get; private set; }

    public static Engine Open(string dialect) => dialect switch
    {
        OnPostgres => PostgresEngine.Open(),
        OnSqlite => SqliteEngine.Open(),
        _ => MySqlEngine.Open(),
    };

    public virtual string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>The engine's own catalog in the form of <see cref="Facts"/>.</summary>
    public abstract List<string> ReadFacts();

    /// <summary>The rest of what the engine knows, in its own words: indexes, checks, defaults, triggers, the text of views.</summary>
    public abstract List<string> ReadDefinitions();

    public void RunScript(ParsedFile file)
    {
        foreach (var statement in file.GetScript())
        {
            Run(statement.Sql);
        }
    }

    /// <summary>Takes the settings that other people's files count on.</summary>
    public virtual void BeLenient() => IsLenient = true;

    /// <summary>Runs a file that may be anybody's.</summary>
    public virtual void RunFile(ParsedFile file) => RunScript(file);

    public void Run(string sql)
    {
        using var command = Connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>Runs a statement, and returns the engine's message if it is rejected.</summary>
    public string? TryRun(string sql)
    {
        try
        {
            Run(sql);
            return null;
        }
        catch (DbException error)
        {
            // The drivers give up the connection after some errors.
            if (Connection.State != ConnectionState.Open)
            {
                Connection.Close();
                Connection.Open();
            }

            return error.Message;
        }
    }

    /// <summary>Makes a change unless the engine rejects it or cannot read its catalog afterwards.</summary>
    public virtual bool TryChange(string sql) => TryRun(sql) is null;

    /// <summary>The first column of a query, which must be text.</summary>
    public List<string> Query(string sql)
    {
        using var command = Connection.CreateCommand();
        command.CommandText = sql;
        using var reader = command.ExecuteReader();
        List<string> rows = [];
        while (reader.Read())
        {
            rows.Add(reader.GetString(0));
        }

        return rows;
    }

    public virtual void Dispose() => Connection.Dispose();

    protected static string ReadScript(string name) => File.ReadAllText(Path.Combine(Folders.Scripts, name));
}
