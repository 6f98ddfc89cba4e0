using System.Data.Common;
using MySqlConnector;
using Tablewright.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.MySql.Writes;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Execution;

/// <summary>Renders and sends the steps of one statement on its connection.</summary>
/// <param name="session">The connection.</param>
/// <param name="prefix">The settings to send before the first step.</param>
/// <param name="cancellationToken">Stops the steps, but not their commit or rollback.</param>
internal sealed class StepRunner(Session session, string prefix, CancellationToken cancellationToken)
{
    private const int MostStatementsAtOnce = 100;
    private const string Savepoint = "SAVEPOINT tablewright_steps";

    private static readonly Database Renderer = new MySqlDatabase(new MySqlConnection());

    /// <summary>What to send in front of the next step, which saves it a round trip.</summary>
    private string _pending = prefix;

    /// <summary>Whether a failure takes back all of the steps already.</summary>
    public bool IsAtomic { get; set; }

    /// <summary>The arguments of the compiled query that is being run.</summary>
    public object?[]? Arguments { get; set; }

    public async Task<Outcome> AtomicallyAsync(Func<Task<Outcome>> steps)
    {
        if (IsAtomic)
        {
            return await steps().ConfigureAwait(false);
        }

        IsAtomic = true;
        var isAlone = session.Transaction is null && !(session.IsLent && await Transactions.IsOpenAsync(session).ConfigureAwait(false));
        var (begin, keep, undo) = isAlone
            ? ("START TRANSACTION;", "COMMIT", "ROLLBACK")
            : ($"{Savepoint};", $"RELEASE {Savepoint}", $"ROLLBACK TO {Savepoint}; RELEASE {Savepoint}");
        _pending += begin;
        try
        {
            var outcome = await steps().ConfigureAwait(false);
            await session.RunAsync(_pending + keep, CancellationToken.None).ConfigureAwait(false);
            return outcome;
        }
        catch (Exception failure) when (_pending.Length == 0)
        {
            // A savepoint is missing where the failure came before it, or has ended the transaction, which the next statement finds out.
            var undoing = session.RunAsync(undo, CancellationToken.None);
            await ((Task)undoing).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (undoing.Exception?.InnerException is { } error && !Transactions.IsMissingSavepoint(error))
            {
                session.Transaction?.End(failure);
            }

            throw;
        }
    }

    public async Task ExecuteAsync(params IEnumerable<StatementNode> statements)
    {
        foreach (var chunk in statements.Chunk(MostStatementsAtOnce))
        {
            await ReadAsync(chunk, static _ => true).ConfigureAwait(false);
        }
    }

    public Task<List<object[]>> QueryAsync(params StatementNode[] statements) => ReadAsync(statements, StoredRows.Copy);

    /// <summary>Selects values in order to send them back.</summary>
    public Task<List<Node[]>> QueryValuesAsync(SelectNode select) => ReadAsync<Node[]>(
        [select],
        reader => [.. select.Fields.Select((field, i) => field.TypeIn(MySqlDialect.Instance).ReadAsParameter(reader, i, field.Node))]);

    /// <summary>Sends the statements in one round trip, and calls back for each result that has columns.</summary>
    public async Task SendAsync(IEnumerable<RenderedSql> statements, Func<DbDataReader, Task> read)
    {
        using var batch = Commands.Batch(session, _pending, statements);
        _pending = "";
        var reader = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using var closing = reader.ConfigureAwait(false);
        do
        {
            await (reader.FieldCount > 0 ? read(reader) : Task.CompletedTask).ConfigureAwait(false);
        }
        while (await reader.NextResultAsync(cancellationToken).ConfigureAwait(false));
    }

    public RenderedSql Render(StatementNode statement) => SqlWriter.Render(statement, Renderer, Arguments);

    private async Task<List<T>> ReadAsync<T>(StatementNode[] statements, Func<DbDataReader, T> read)
    {
        List<T> rows = [];
        await SendAsync(statements.Select(Render), async reader =>
        {
            while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
                rows.Add(read(reader));
            }
        }).ConfigureAwait(false);
        return rows;
    }
}
