using Company;
using Npgsql;
using NpgsqlTypes;

namespace Tablewright.Benchmarks.Queries;

/// <summary>Careful ADO.NET: positional and typed parameters, and typed getters.</summary>
internal sealed class HandWritten(NpgsqlDataSource source)
{
    public const string Columns = "id, team_id, name, email, bio, age, salary, active, token, joined";
    public const string Joined = "SELECT p.id, p.name, p.email, t.name AS team FROM person p JOIN team t ON t.id = p.team_id WHERE true";

    public async Task<PersonRecord?> ByKeyAsync(int id)
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var command = new NpgsqlCommand($"SELECT {Columns} FROM person WHERE id = $1", connection);
        command.Parameters.Add(new NpgsqlParameter<int> { TypedValue = id });
        await using var reader = await command.ExecuteReaderAsync();
        return await reader.ReadAsync() ? Read(reader) : null;
    }

    public async Task<List<Match>> SearchAsync(Search search)
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var command = new NpgsqlCommand { Connection = connection };
        var sql = Joined;
        if (search.MinAge is { } age)
        {
            command.Parameters.Add(new NpgsqlParameter<int> { TypedValue = age });
            sql += $" AND p.age >= ${command.Parameters.Count}";
        }

        if (search.Active is { } active)
        {
            command.Parameters.Add(new NpgsqlParameter<bool> { TypedValue = active });
            sql += $" AND p.active = ${command.Parameters.Count}";
        }

        if (search.NamePart is { } part)
        {
            command.Parameters.Add(new NpgsqlParameter<string> { TypedValue = part });
            sql += $" AND strpos(p.name, ${command.Parameters.Count}) > 0";
        }

        command.CommandText = $"{sql} ORDER BY p.id LIMIT {Search.Rows}";
        await using var reader = await command.ExecuteReaderAsync();
        List<Match> rows = [];
        while (await reader.ReadAsync())
        {
            rows.Add(new(reader.GetInt32(0), reader.GetString(1), reader.GetString(2), reader.GetString(3)));
        }

        return rows;
    }

    public async Task<List<PersonRecord>> UpToAsync(int last)
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var command = new NpgsqlCommand($"SELECT {Columns} FROM person WHERE id <= $1 ORDER BY id", connection);
        command.Parameters.Add(new NpgsqlParameter<int> { TypedValue = last });
        await using var reader = await command.ExecuteReaderAsync();
        List<PersonRecord> rows = [];
        while (await reader.ReadAsync())
        {
            rows.Add(Read(reader));
        }

        return rows;
    }

    public async Task<long> LoadAsync(IEnumerable<ArrivalInsert> rows)
    {
        await using var connection = await source.OpenConnectionAsync();
        await using var copy = await connection.BeginBinaryImportAsync($"COPY arrival ({Columns}) FROM STDIN (FORMAT binary)");
        foreach (var row in rows)
        {
            await copy.StartRowAsync();
            await copy.WriteAsync(row.Id, NpgsqlDbType.Integer);
            await copy.WriteAsync(row.TeamId, NpgsqlDbType.Integer);
            await copy.WriteAsync(row.Name, NpgsqlDbType.Text);
            await copy.WriteAsync(row.Email, NpgsqlDbType.Text);
            await (row.Bio is null ? copy.WriteNullAsync() : copy.WriteAsync(row.Bio, NpgsqlDbType.Text));
            await copy.WriteAsync(row.Age, NpgsqlDbType.Integer);
            await copy.WriteAsync(row.Salary, NpgsqlDbType.Numeric);
            await copy.WriteAsync(row.Active, NpgsqlDbType.Boolean);
            await copy.WriteAsync(row.Token, NpgsqlDbType.Uuid);
            await copy.WriteAsync(row.Joined, NpgsqlDbType.Timestamp);
        }

        return (long)await copy.CompleteAsync();
    }

    private static PersonRecord Read(NpgsqlDataReader reader) => new()
    {
        Id = reader.GetInt32(0),
        TeamId = reader.GetInt32(1),
        Name = reader.GetString(2),
        Email = reader.GetString(3),
        Bio = reader.IsDBNull(4) ? null : reader.GetString(4),
        Age = reader.GetInt32(5),
        Salary = reader.GetDecimal(6),
        Active = reader.GetBoolean(7),
        Token = reader.GetGuid(8),
        Joined = reader.GetDateTime(9),
    };
}
