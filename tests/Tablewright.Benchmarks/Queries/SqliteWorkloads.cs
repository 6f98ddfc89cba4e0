using Dapper;
using Embedded;
using Microsoft.Data.Sqlite;
using Tablewright.Benchmarks.Measuring;
using static Embedded.Tables;
using static Tablewright.Benchmarks.Measuring.Contender;
using static Tablewright.Sql;

namespace Tablewright.Benchmarks.Queries;

/// <summary>The workload on a SQLite file. The others keep one connection open, while ours takes one from its pool each time.</summary>
internal sealed class SqliteWorkloads(string path) : IDisposable
{
    private const string ByKey = $"SELECT {HandWritten.Columns} FROM person WHERE id = @id";

    private readonly SqliteDatabase _db = new($"Data Source={path}");
    private readonly SqliteConnection _connection = new($"Data Source={path}");

    public async Task<Workload> CreateAsync()
    {
        await Schema.CreateAsync(_db);
        await _connection.OpenAsync();
        var kept = NewCommand();
        return new(
            "SQLite, row by key",
            Of("By hand, a new command", async n =>
            {
                await using var command = NewCommand();
                return await ReadAsync(command, Key(n));
            }),
            Of("By hand, a kept command", n => ReadAsync(kept, Key(n))),
            Of("Tablewright", n => SelectFrom(Person).Where(Person.Id == Key(n)).SingleAsync(_db)),
            Of("Dapper", n => _connection.QuerySingleAsync<PersonRecord>(ByKey, new { id = Key(n) })))
        {
            // We mark times as UTC, and the driver leaves them unmarked.
            OutcomeAsync = row => Task.FromResult<object?>((PersonRecord)row! with { Joined = new(((PersonRecord)row).Joined.Ticks) }),
        };
    }

    public void Dispose()
    {
        _db.Dispose();
        _connection.Dispose();
    }

    private static long Key(int number) => (number % 10_000) + 1;

    private static async Task<PersonRecord> ReadAsync(SqliteCommand command, long id)
    {
        command.Parameters[0].Value = id;
        await using var reader = await command.ExecuteReaderAsync();
        await reader.ReadAsync();
        return new()
        {
            Id = reader.GetInt64(0),
            TeamId = reader.GetInt64(1),
            Name = reader.GetString(2),
            Email = reader.GetString(3),
            Bio = reader.IsDBNull(4) ? null : reader.GetString(4),
            Age = reader.GetInt64(5),
            Salary = reader.GetDouble(6),
            Active = reader.GetBoolean(7),
            Token = reader.GetString(8),
            Joined = reader.GetDateTime(9),
        };
    }

    private SqliteCommand NewCommand() => new(ByKey, _connection) { Parameters = { new("@id", SqliteType.Integer) } };
}
