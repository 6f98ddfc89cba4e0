using System.Data.Common;
using MySqlConnector;
using Tablewright.TestServers;

namespace Tablewright.Engines;

/// <summary>A new database for each test. Its pool has one connection, so a test that leaks one cannot go on.</summary>
public abstract class TestDatabase : IAsyncLifetime
{
    private readonly List<MySqlDatabase> _opened = [];

    protected static bool NamesTablesInErrors => false;

    /// <summary>The server computes a recursive table whole before it sends a row, so a join stands in for one without an end.</summary>
    protected static Query<long> Endless => Enumerable.Range(0, 5).Aggregate(
        Select(Value(1L)).From(Sql.Values("first", 1)), (rows, i) => rows.CrossJoin(Sql.Values($"t{i}", Enumerable.Range(0, 100))));

    protected string ConnectionString { get; private set; } = "";

    protected Database Db { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        ConnectionString = await MySqlServer.CreateDatabaseAsync();
        Db = Open("Maximum Pool Size=1;Connection Timeout=5");
        await Schema.CreateAsync(Db);
    }

    public Task DisposeAsync() => Task.WhenAll(_opened.Select(db => db.DisposeAsync().AsTask()));

    protected static Database Join(DbConnection connection, DbTransaction? transaction) => new MySqlDatabase(connection, transaction);

    protected DbConnection NewConnection(string settings = "") => new MySqlConnection($"{ConnectionString};Pooling=false;{settings}");

    protected Database Open(string settings = "")
    {
        _opened.Add(new($"{ConnectionString};{settings}"));
        return _opened[^1];
    }
}

// begin-snippet: mysql-converters
[MapsColumn("sample.counted")]
internal sealed class FlagsAsNumbers() : SqlConverter<sbyte, sbyte>(number => number, number => number);

[MapsColumn("sample.code")]
internal sealed class KeysAsText() : SqlConverter<string, string>(text => text, text => text);

[MapsColumn("sample.duration")]
internal sealed class Durations() : SqlConverter<TimeSpan, TimeSpan>(span => span, span => span);
// end-snippet
