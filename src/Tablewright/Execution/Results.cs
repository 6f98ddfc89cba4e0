using System.Data.Common;
using Tablewright.Reading;

namespace Tablewright.Execution;

/// <summary>Reads what a statement returns.</summary>
internal static class Results
{
    /// <summary>Reads at most so many rows of one result.</summary>
    public static async ValueTask<List<T>> ReadAsync<T>(
        DbDataReader result, RowReader<T> reader, int maxRows, CancellationToken cancellationToken)
    {
        List<T> rows = new(capacity: maxRows <= 2 ? 1 : 0);
        while (rows.Count < maxRows && await result.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            rows.Add(reader.Read(result));
        }

        return rows;
    }

    /// <summary>
    /// Goes through all remaining rows and results. A deferred constraint or a later statement fails only there, and closing a reader
    /// would hide that.
    /// </summary>
    public static async Task FinishAsync(DbDataReader result, CancellationToken cancellationToken)
    {
        do
        {
            while (await result.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
            }
        }
        while (await result.NextResultAsync(cancellationToken).ConfigureAwait(false));
    }
}
