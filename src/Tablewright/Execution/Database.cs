using System.Data.Common;
using System.Runtime.CompilerServices;
using Tablewright.Execution;
using Tablewright.Observing;
using Tablewright.Reading;
using Tablewright.Rendering;

namespace Tablewright;

/// <summary>Where queries run: a database, or a transaction on one.</summary>
public abstract partial class Database
{
    // Below this, reading a stream's remaining rows costs less than asking the server to stop.
    private const int RowsWorthDraining = 1000;

    /// <param name="dialect">How SQL is written.</param>
    /// <param name="driver">How it is sent.</param>
    /// <param name="session">The one connection to use, or null to take one from the pool for each statement.</param>
    internal Database(Dialect dialect, Driver driver, Session? session) => (Dialect, Driver, Session) = (dialect, driver, session);

    internal Dialect Dialect { get; }

    internal Driver Driver { get; }

    internal Session? Session { get; }

    /// <summary>The schemas that stand in for declared ones. It is compared by reference, to keep rendered SQL.</summary>
    internal IReadOnlyDictionary<string, string>? SchemaMap { get; init; }

    internal bool IsUnprepared { get; init; }

    /// <summary>
    /// The same database, with another SQL schema in place of a declared one: for a tenant, say. It shares this one's connections, or
    /// its transaction. Keep the result for as long as you use it, since compiled queries are rendered for each.
    /// </summary>
    /// <param name="declared">The schema that the SQL files name, such as <c>public</c>.</param>
    /// <param name="actual">The schema to use instead.</param>
    public Database WithSchema(string declared, string actual)
    {
        ArgumentException.ThrowIfNullOrEmpty(declared);
        ArgumentException.ThrowIfNullOrEmpty(actual);
        Driver.CheckSchemaName(actual);
        Dictionary<string, string> map = new(SchemaMap ?? new Dictionary<string, string>()) { [declared] = actual };
        return new Derived(this, Session) { SchemaMap = map };
    }

    /// <summary>
    /// The same database, but its statements are planned anew for their values each time. It shares this one's connections, or its
    /// transaction. That is for statements whose one plan for all values is much slower than the plan for the values at hand.
    /// </summary>
    public Database WithoutPreparing() => IsUnprepared ? this : new Derived(this, Session) { IsUnprepared = true };

    private Task<List<T>> RunQueryAsync<T>(RenderedSql sql, RowReader<T> reader, int maxRows, CancellationToken cancellationToken) =>
        maxRows == SingleRow.MaxRows && SingleRow.MayWriteSeveral(sql)
            ? WriteSingleRowAsync(sql, reader, cancellationToken)
            : ReadRowsAsync(sql, reader, maxRows, cancellationToken);

    private async Task<List<T>> WriteSingleRowAsync<T>(RenderedSql sql, RowReader<T> reader, CancellationToken cancellationToken)
    {
        var isAlone = !IsInTransaction;
        try
        {
            return await TransactAsync(WriteAsync, cancellationToken).ConfigureAwait(false);
        }
        catch (DbException exception) when (isAlone && CanSendAgain(exception))
        {
            return await TransactAsync(WriteAsync, cancellationToken).ConfigureAwait(false);
        }

        async Task<List<T>> WriteAsync(Database tx)
        {
            var rows = await tx.ReadRowsAsync(sql, reader, SingleRow.MaxRows, cancellationToken).ConfigureAwait(false);
            return rows.Count > 1 ? throw SingleRow.SeveralWritten() : rows;
        }
    }

    private async Task<List<T>> ReadRowsAsync<T>(RenderedSql sql, RowReader<T> reader, int maxRows, CancellationToken cancellationToken)
    {
        var lease = await Lease.TakeAsync(this, Intent.Of(sql), cancellationToken).ConfigureAwait(false);
        var command = default(DbCommand);
        try
        {
            command = TakeCommand(lease.Session, sql);

            // This is SendAsync without its allocations, on the path of nearly every query.
            DbDataReader result;
            try
            {
                result = await command.ExecuteReaderAsync(sql.Behavior, cancellationToken).ConfigureAwait(false);
            }
            catch (DbException exception) when (CanSendAgain(exception, lease.Session))
            {
                result = await command.ExecuteReaderAsync(sql.Behavior, cancellationToken).ConfigureAwait(false);
            }

            List<T> rows;
            await using (result.ConfigureAwait(false))
            {
                rows = await Results.ReadAsync(result, reader, maxRows, cancellationToken).ConfigureAwait(false);
                if (sql.IsWrite)
                {
                    await Results.FinishAsync(result, cancellationToken).ConfigureAwait(false);
                }
                else if (rows.Count == maxRows
                    && lease.Session.Transaction is { } transaction
                    && await result.ReadAsync(cancellationToken).ConfigureAwait(false))
                {
                    transaction.Doubt();
                }
            }

            PutBack(lease.Session, ref command);
            return rows;
        }
        catch (Exception exception) when (lease.Translate(exception) is { } translated)
        {
            throw translated;
        }
        finally
        {
            command?.Dispose();
            await lease.DisposeAsync().ConfigureAwait(false);
        }
    }

    private async IAsyncEnumerable<T> RunStreamAsync<T>(
        RenderedSql sql, RowReader<T> reader, QueryDoctor? doctor, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var lease = await Lease.TakeAsync(this, Intent.Of(sql), cancellationToken).ConfigureAwait(false);
        await using var leasing = lease.ConfigureAwait(false);
        var session = lease.Session;
        using var command = TakeCommand(session, sql);
        var result = await lease
            .TranslatingAsync(() => SendAsync(session, () => command.ExecuteReaderAsync(sql.Behavior, cancellationToken)))
            .ConfigureAwait(false);
        var next = () => result.ReadAsync(cancellationToken);
        var (isLeftEarly, hasFailed) = (false, true);
        session.Root.OpenStreams++;
        try
        {
            while (await lease.TranslatingAsync(next).ConfigureAwait(false))
            {
                isLeftEarly = true;
                yield return reader.Read(result);
                cancellationToken.ThrowIfCancellationRequested();
                isLeftEarly = false;
            }

            hasFailed = false;
        }
        finally
        {
            session.Root.OpenStreams--;
            await using var closing = result.ConfigureAwait(false);

            // Stopping a statement would undo its write, or spoil the transaction around it.
            if (sql.IsWrite && (isLeftEarly || !hasFailed))
            {
                await lease.TranslatingAsync(FinishAsync).ConfigureAwait(false);
            }
            else if (isLeftEarly)
            {
                session.Transaction?.Doubt();
                await (doctor?.ExamineRestAsync(sql.Text, result) ?? Task.CompletedTask).ConfigureAwait(false);
                if (Session is null && session.Transaction is null)
                {
                    await Driver.AbandonAsync(command, result, RowsWorthDraining).ConfigureAwait(false);
                }
            }
        }

        async Task<bool> FinishAsync()
        {
            await Results.FinishAsync(result, CancellationToken.None).ConfigureAwait(false);
            return true;
        }
    }

    private Task<long> RunCommandAsync(RenderedSql sql, CancellationToken cancellationToken) => UseAsync(
        Intent.Of(sql),
        async session =>
        {
            var command = TakeCommand(session, sql);
            try
            {
                var count = await SendAsync(session, () => Driver.ExecuteAsync(command, cancellationToken)).ConfigureAwait(false);
                PutBack(session, ref command);
                return Math.Max(0L, count);
            }
            finally
            {
                command?.Dispose();
            }
        },
        cancellationToken);

    private DbCommand TakeCommand(Session session, in RenderedSql sql) => IsUnprepared && !sql.IsUnprepared
        ? TakeCommand(session, sql with { IsUnprepared = true })
        : session.Commands?.Take(session, sql) ?? Driver.CreateCommand(session, sql);

    private static void PutBack(Session session, ref DbCommand? command)
    {
        if (session.Commands is { } kept)
        {
            kept.PutBack(command!);
            command = null;
        }
    }

    /// <summary>Sends a statement, and once more if its prepared form was outdated.</summary>
    private async Task<T> SendAsync<T>(Session session, Func<Task<T>> send)
    {
        try
        {
            return await send().ConfigureAwait(false);
        }
        catch (DbException exception) when (CanSendAgain(exception, session))
        {
            return await send().ConfigureAwait(false);
        }
    }

    // In a transaction the failure has undone more than the statement. A joined connection may be in one that we were not told of.
    internal bool CanSendAgain(DbException exception, Session? taken = null) =>
        Session is null && taken?.Transaction is null && Driver.IsOutdated(exception);

    /// <summary>Lends a connection to some work, and translates what the driver throws.</summary>
    internal async Task<T> UseAsync<T>(Intent intent, Func<Session, Task<T>> work, CancellationToken cancellationToken)
    {
        var lease = await Lease.TakeAsync(this, intent, cancellationToken).ConfigureAwait(false);
        await using var leasing = lease.ConfigureAwait(false);
        return await lease.TranslatingAsync(() => work(lease.Session)).ConfigureAwait(false);
    }

    internal Database On(Session session) => new Derived(this, session);

    /// <summary>A database that differs from another in what its initializer sets.</summary>
    private sealed class Derived : Database
    {
        public Derived(Database parent, Session? session, Driver? driver = null)
            : base(parent.Dialect, driver ?? parent.Driver, session)
        {
            (SchemaMap, IsUnprepared) = (parent.SchemaMap, parent.IsUnprepared);
            (Options, Doctor, ReplicaDriver) = (parent.Options, parent.Doctor, parent.ReplicaDriver);
        }
    }
}
