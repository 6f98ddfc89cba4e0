using Tablewright.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Execution;

/// <summary>
/// Loads rows through inserts of many rows each. LOAD DATA LOCAL would need both sides to allow it, and turns errors into warnings.
/// </summary>
internal static class BulkLoader
{
    /// <summary>Well below any usual max_allowed_packet, even if every character has to be escaped.</summary>
    private const int MostCharacters = 500_000;

    private const int UsualValueLength = 40;

    public static async Task<long> LoadAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken)
        where TRecord : class
        where TInsert : class
    {
        var (count, size) = (0L, 0L);
        List<TInsert> chunk = [];
        var values = new ValueCollector();
        await foreach (var row in rows.WithCancellation(cancellationToken).ConfigureAwait(false))
        {
            values.Values.Clear();
            table.WriteValues(values, row);
            var length = UsualValueLength + values.Values.Sum(pair => LengthOf(pair.Value));
            if (size + length > MostCharacters)
            {
                await SendAsync().ConfigureAwait(false);
            }

            chunk.Add(row);
            size += length;
        }

        await SendAsync().ConfigureAwait(false);
        return count;

        async Task SendAsync()
        {
            if (chunk.Count > 0)
            {
                var sql = SqlWriter.Render(Sql.InsertInto(table).Values(chunk).Node, db);
                count += await db.UseAsync(
                    new(MayWrite: true),
                    async session =>
                    {
                        using var command = db.Driver.CreateCommand(session, sql);
                        return await command.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
                    },
                    cancellationToken).ConfigureAwait(false);
            }

            chunk.Clear();
            size = 0;
        }
    }

    private static long LengthOf(ParameterNode value) => value.CreateParameter(MySqlDialect.Instance, null).Value switch
    {
        string text => UsualValueLength + text.Length,
        byte[] bytes => UsualValueLength + bytes.Length,
        _ => UsualValueLength,
    };
}
