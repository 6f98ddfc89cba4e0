using System.Data.Common;
using Npgsql;
using NpgsqlTypes;
using Tablewright.TestServers;

namespace Tablewright.Engines;

/// <summary>A new database for each test. Its pool has one connection, so a test that leaks one cannot go on.</summary>
public abstract class TestDatabase : IAsyncLifetime
{
    private readonly List<PostgresDatabase> _opened = [];

    protected string ConnectionString { get; private set; } = "";

    protected static bool NamesTablesInErrors => true;

    protected static Query<long> Endless => SelectFrom(Select(Value(1L)).AsRecursiveCte("t", self => Select(self.Column).From(self)));

    protected Database Db { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        ConnectionString = await PostgresServer.CreateDatabaseAsync();
        Db = Open("Maximum Pool Size=1;Timeout=5;Include Error Detail=true");
        await Schema.CreateAsync(Db);
    }

    public Task DisposeAsync() => Task.WhenAll(_opened.Select(db => db.DisposeAsync().AsTask()));

    protected static Database Join(DbConnection connection, DbTransaction? transaction) => new PostgresDatabase(connection, transaction);

    protected DbConnection NewConnection() => new NpgsqlConnection(ConnectionString + ";Pooling=false");

    protected Database InZone(string zone) => Open($"Timezone={zone};Options=-c DateStyle=German -c IntervalStyle=sql_standard");

    protected Database Open(string settings = "")
    {
        _opened.Add(new($"{ConnectionString};{settings}"));
        return _opened[^1];
    }
}

// begin-snippet: driver-converters
[MapsColumn("sample.months")]
internal sealed class Intervals : DriverConverter<NpgsqlInterval>;

[MapsColumn("sample.gaps")]
internal sealed class ArraysWithNulls : DriverConverter<int?[]>;

[MapsType("hstore")]
internal sealed class Hstores : DriverConverter<Dictionary<string, string?>>;
// end-snippet

[MapsColumn("sample.huge")]
internal sealed class NumbersAsText() : SqlConverter<string, string>(text => text, text => text);
