using System.Data.Common;
using Tablewright.Rendering;

namespace Tablewright.Execution;

/// <summary>A statement of a batch, with what receives its rows or else its count of rows.</summary>
internal sealed record BatchItem(RenderedSql Sql, Func<DbDataReader, Task>? ReadRows, Action<long>? TakeCount)
{
    /// <summary>Runs it as a statement of its own.</summary>
    public required Func<Task> RunAloneAsync { get; init; }

    public static Intent IntentOf(IReadOnlyList<BatchItem> items) => new(
        items.Any(item => item.Sql.IsWrite),
        items.Any(item => item.Sql.IsPlain) ? string.Join(';', items.Where(item => item.Sql.IsPlain).Select(item => item.Sql.Text)) : null);
}
