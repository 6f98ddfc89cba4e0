using System.Data;
using System.Data.Common;

namespace Tablewright.Execution;

/// <summary>One connection, and the transaction that is open on it.</summary>
internal sealed class Session(DbConnection connection, DbTransaction? transaction = null)
{
    public DbConnection Connection => connection;

    public DbTransaction? Transaction => transaction;

    /// <summary>What the driver keeps with the connection, if it is a pooled one.</summary>
    public KeptCommands? Commands { get; init; }

    /// <summary>The number of savepoints around it.</summary>
    public int Depth { get; init; }

    /// <summary>The session of the whole transaction. The driver's object cannot stand for it, since Npgsql reuses that.</summary>
    public Session Outermost
    {
        get => field ?? this;
        init;
    }

    /// <summary>Its block has returned, so its connection may be another caller's by now.</summary>
    public bool HasEnded { get; set; }

    /// <summary>A statement has failed, which may have doomed the transaction.</summary>
    public Exception? Failure { get; set; }

    /// <summary>The failure at which the engine ended the transaction by itself.</summary>
    public Exception? Ending { get; set; }

    /// <summary>The rest of a statement was dropped unread, and may have failed unseen.</summary>
    public bool HasDroppedRows { get; set; }

    public bool IsLost => connection.State is ConnectionState.Closed or ConnectionState.Broken;

    public static Session Joining(DbConnection connection, DbTransaction? transaction)
    {
        ArgumentNullException.ThrowIfNull(connection);
        return transaction is null || transaction.Connection == connection
            ? new(connection, transaction)
            : throw new ArgumentException("The transaction has ended, or belongs to another connection.", nameof(transaction));
    }

    /// <summary>For a block that has caught the loss of its connection or its transaction, and goes on.</summary>
    public void ThrowIfTransactionIsLost()
    {
        if (Failure is DbException cause && transaction is not null && IsLost)
        {
            throw cause as ConnectionLostException ?? new(cause, mayHaveCommitted: false);
        }

        if (Outermost.Ending is { } ending)
        {
            throw new InvalidOperationException(
                "The engine rolled the transaction back, and the block went on. Let the failure end it.", ending);
        }
    }

    public DbCommand CreateCommand(string text)
    {
        var command = connection.CreateCommand();
        (command.CommandText, command.Transaction) = (text, transaction);
        return command;
    }

    public async Task<object?> RunAsync(string text, CancellationToken cancellationToken)
    {
        using var command = CreateCommand(text);
        return await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Runs a statement that tidies up. If it fails the connection is gone, and an earlier exception says why.</summary>
    public async Task CleanUpAsync(string text) =>
        await ((Task)RunAsync(text, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
