using System.Runtime.CompilerServices;
using Tablewright.Execution;
using Tablewright.Observing;
using Tablewright.Reading;
using Tablewright.Rendering;

namespace Tablewright;

// The way of a statement past interceptors, the log, telemetry and diagnostics. With none of them on, it goes straight through.
public abstract partial class Database
{
    internal DatabaseOptions? Options { get; init; }

    internal QueryDoctor? Doctor { get; init; }

    /// <summary>Where the queries that do not write go instead.</summary>
    private Driver? ReplicaDriver { get; init; }

    private Database Replica => field ??= new Derived(this, null, ReplicaDriver);

    private bool IsObserved => Options is not null || Telemetry.IsOn;

    /// <summary>
    /// The same database, with logging, interceptors or diagnostics. It shares this one's connections, or its transaction.
    /// Interceptors that this one has stay, inside the new ones; its other options are replaced.
    /// </summary>
    public Database WithOptions(DatabaseOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new Derived(this, Session)
        {
            Options = options with { Interceptors = [.. options.Interceptors, .. Options?.Interceptors ?? []] },
            Doctor = options.Diagnose ? new(options) : null,
        };
    }

    /// <summary>
    /// The same database, but queries go to a replica if one is up, so they may not see the latest writes. Writes, locking reads,
    /// plain SQL statements, batches and transactions go to the primary. Without replicas it changes nothing.
    /// </summary>
    public Database WithReplicaReads() =>
        Session is null && Driver.ForReplicas() is { } driver ? new Derived(this, null) { ReplicaDriver = driver } : this;

    /// <summary>The same database past its interceptors, for reads of our own that a cache must not answer.</summary>
    internal Database WithoutOptions() => Options is null ? this : new Derived(this, Session) { Options = null, Doctor = null };

    /// <summary>Runs a statement, and reads at most so many of its rows. A write is carried out whole all the same.</summary>
    internal Task<List<T>> QueryAsync<T>(RenderedSql sql, RowReader<T> reader, int maxRows, CancellationToken cancellationToken) =>
        IsObserved
            ? ObserveQueryAsync(sql, reader, maxRows, cancellationToken)
            : Serving(sql).RunQueryAsync(sql, reader, maxRows, cancellationToken);

    internal IAsyncEnumerable<T> StreamAsync<T>(RenderedSql sql, RowReader<T> reader, CancellationToken cancellationToken) =>
        IsObserved ? ObserveStreamAsync(sql, reader, cancellationToken) : Serving(sql).RunStreamAsync(sql, reader, null, cancellationToken);

    /// <summary>Runs a statement, and returns the number of rows that it inserted, updated or deleted.</summary>
    internal Task<long> ExecuteAsync(RenderedSql sql, CancellationToken cancellationToken) =>
        IsObserved ? ObserveCommandAsync(sql, cancellationToken) : RunCommandAsync(sql, cancellationToken);

    /// <summary>Runs work that is not one rendered statement.</summary>
    internal Task<T> ObserveAsync<T>(
        StatementKind kind, Func<SqlText> show, bool isWrite, Func<Task<T>> run, CancellationToken cancellationToken)
    {
        if (!IsObserved)
        {
            return run();
        }

        var statement = new StatementInfo(kind, show().Text, show) { IsWrite = isWrite, IsInTransaction = IsInTransaction };
        return Intercept(statement, () => TimeAsync(statement, run), cancellationToken);
    }

    private Database Serving(RenderedSql sql) =>
        ReplicaDriver is not null && Session is null && !sql.IsWrite && !IsInTransaction ? Replica : this;

    private StatementInfo Announce(StatementKind kind, RenderedSql sql, int maxRows = int.MaxValue)
    {
        Doctor?.Examine(sql, Session?.Transaction);
        return new(kind, sql.Text, sql.Show) { IsWrite = sql.IsWrite, IsInTransaction = IsInTransaction, MaxRows = maxRows };
    }

    private Task<List<T>> ObserveQueryAsync<T>(RenderedSql sql, RowReader<T> reader, int maxRows, CancellationToken cancellationToken)
    {
        var statement = Announce(StatementKind.Query, sql, maxRows);
        return Intercept(
            statement,
            () => TimeAsync(statement, () => Serving(sql).RunQueryAsync(sql, reader, maxRows, cancellationToken)),
            cancellationToken);
    }

    private Task<long> ObserveCommandAsync(RenderedSql sql, CancellationToken cancellationToken)
    {
        var statement = Announce(StatementKind.Command, sql);
        return Intercept(statement, () => TimeAsync(statement, () => RunCommandAsync(sql, cancellationToken)), cancellationToken);
    }

    private async IAsyncEnumerable<T> ObserveStreamAsync<T>(
        RenderedSql sql, RowReader<T> reader, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        var statement = Announce(StatementKind.Stream, sql);
        var rows = await Intercept(
            statement, () => Task.FromResult(Serving(sql).RunStreamAsync(sql, reader, Doctor, cancellationToken)), cancellationToken)
            .ConfigureAwait(false);
        using var observation = new Observation(this, statement);
        var cursor = rows.GetAsyncEnumerator(cancellationToken);
        await using var closing = cursor.ConfigureAwait(false);
        while (true)
        {
            try
            {
                if (!await cursor.MoveNextAsync().ConfigureAwait(false))
                {
                    break;
                }
            }
            catch (Exception error) when (observation.Fail(error))
            {
                throw;
            }

            yield return cursor.Current;
        }
    }

    private Task<T> Intercept<T>(StatementInfo statement, Func<Task<T>> run, CancellationToken cancellationToken) =>
        (Options?.Interceptors ?? []).Reverse()
            .Aggregate(run, (inner, next) => () => next.ExecuteAsync(statement, inner, cancellationToken))();

    private async Task<T> TimeAsync<T>(StatementInfo statement, Func<Task<T>> run)
    {
        using var observation = new Observation(this, statement);
        try
        {
            return await run().ConfigureAwait(false);
        }
        catch (Exception error) when (observation.Fail(error))
        {
            throw;
        }
    }
}
