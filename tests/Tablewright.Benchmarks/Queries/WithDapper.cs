using Company;
using Dapper;
using Npgsql;

namespace Tablewright.Benchmarks.Queries;

internal sealed class WithDapper(NpgsqlDataSource source)
{
    public async Task<PersonRecord?> ByKeyAsync(int id)
    {
        await using var connection = await source.OpenConnectionAsync();
        return await connection.QuerySingleOrDefaultAsync<PersonRecord>(
            $"SELECT {HandWritten.Columns} FROM person WHERE id = @id", new { id });
    }

    public async Task<List<Match>> SearchAsync(Search search)
    {
        var sql = HandWritten.Joined
            + (search.MinAge is null ? "" : " AND p.age >= @MinAge")
            + (search.Active is null ? "" : " AND p.active = @Active")
            + (search.NamePart is null ? "" : " AND strpos(p.name, @NamePart) > 0");
        await using var connection = await source.OpenConnectionAsync();
        return (await connection.QueryAsync<Match>($"{sql} ORDER BY p.id LIMIT {Search.Rows}", search)).AsList();
    }

    public async Task<List<PersonRecord>> UpToAsync(int last)
    {
        await using var connection = await source.OpenConnectionAsync();
        var sql = $"SELECT {HandWritten.Columns} FROM person WHERE id <= @last ORDER BY id";
        return (await connection.QueryAsync<PersonRecord>(sql, new { last })).AsList();
    }
}
