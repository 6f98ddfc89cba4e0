using System.Data;
using System.Data.Common;

namespace Tablewright.Execution;

/// <summary>One connection, and the transaction that is open on it.</summary>
internal sealed class Session(DbConnection connection)
{
    public DbConnection Connection => connection;

    /// <summary>The transaction that it is in, whoever began it.</summary>
    public TransactionState? Transaction { get; private init; }

    /// <summary>What the driver keeps with the connection, if it is a pooled one.</summary>
    public KeptCommands? Commands { get; init; }

    /// <summary>The connection is the user's, who may have begun a transaction on it without saying so.</summary>
    public bool IsLent { get; private init; }

    /// <summary>The connection string's time-out does not apply, since it runs schema files.</summary>
    public bool IsUntimed { get; private init; }

    /// <summary>The session that took the connection. Those of the transactions on it derive from that one.</summary>
    public Session Root
    {
        get => field ?? this;
        private init;
    }

    /// <summary>On the root: the number of streams that are reading from the connection.</summary>
    public int OpenStreams { get; set; }

    /// <summary>Its block has returned, so its connection may be another caller's by now.</summary>
    public bool HasEnded { get; set; }

    public bool IsLost => connection.State is ConnectionState.Closed or ConnectionState.Broken;

    public static Session Joining(DbConnection connection, DbTransaction? transaction)
    {
        ArgumentNullException.ThrowIfNull(connection);
        return transaction is null || transaction.Connection == connection
            ? new(connection) { IsLent = true, Transaction = transaction is null ? null : new(transaction) }
            : throw new ArgumentException("The transaction has ended, or belongs to another connection.", nameof(transaction));
    }

    /// <summary>The same connection, inside a transaction or a block of one.</summary>
    public Session Within(TransactionState transaction) =>
        new(connection) { Transaction = transaction, Commands = Commands, IsLent = IsLent, IsUntimed = IsUntimed, Root = Root };

    /// <summary>The same connection for schema files, which may leave it in any state.</summary>
    public Session ForScripts(bool isUntimed)
    {
        Commands?.IsSpoiled = true;
        return new(connection) { Transaction = Transaction, IsLent = IsLent, IsUntimed = isUntimed, Root = Root };
    }

    public DbCommand CreateCommand(string text)
    {
        var command = connection.CreateCommand();
        command.CommandText = text;
        if (Transaction?.Handle is { } handle)
        {
            command.Transaction = handle;
        }

        if (IsUntimed)
        {
            command.CommandTimeout = 0;
        }

        return command;
    }

    /// <summary>Runs SQL of our own, and returns its first value.</summary>
    public async Task<object?> RunAsync(string text, CancellationToken cancellationToken)
    {
        using var command = CreateCommand(text);
        return await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Runs SQL of our own, and returns its rows.</summary>
    public async Task<List<T>> ReadAsync<T>(string text, Func<DbDataReader, T> read, CancellationToken cancellationToken)
    {
        using var command = CreateCommand(text);
        var result = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using var closing = result.ConfigureAwait(false);
        List<T> rows = [];
        while (await result.ReadAsync(cancellationToken).ConfigureAwait(false))
        {
            rows.Add(read(result));
        }

        return rows;
    }

    /// <summary>Runs a statement that tidies up. If it fails the connection is gone, and an earlier exception says why.</summary>
    public async Task CleanUpAsync(string text) =>
        await ((Task)RunAsync(text, CancellationToken.None)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}
