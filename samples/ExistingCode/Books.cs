using System.Diagnostics.CodeAnalysis;
using Dapper;
using Npgsql;

namespace ExistingCode;

internal sealed record Book(int Id, string Title);

internal sealed class Books(NpgsqlConnection db)
{
    // begin-snippet: existing-dapper
    public Task<IEnumerable<Book>> LongAsync(int pages) =>
        db.QueryAsync<Book>("SELECT id, title FROM book WHERE pages > @pages", new { pages });
    // end-snippet

    // begin-snippet: existing-wrapper
    public Task<long> CountUntitledAsync() => CountAsync("SELECT count(*) FROM book WHERE title = ''");

    private Task<long> CountAsync([StringSyntax("sql")] string text) => db.ExecuteScalarAsync<long>(text);
    // end-snippet
}
