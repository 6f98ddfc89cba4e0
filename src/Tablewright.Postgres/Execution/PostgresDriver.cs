using System.Data;
using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using Npgsql;
using Tablewright.Execution;
using Tablewright.Postgres.Loading;
using Tablewright.Rendering;

namespace Tablewright.Postgres.Execution;

/// <param name="pool">The pool, or null for a database that has joined one connection.</param>
/// <param name="connectionString">That of the pool or the connection.</param>
internal sealed partial class PostgresDriver(PostgresPool? pool, string connectionString) : Driver
{
    /// <summary>Listeners choose sources by name, so this one has listeners exactly when Npgsql's has.</summary>
    private static readonly System.Diagnostics.ActivitySource LikeNpgsqls = new("Npgsql");

    private static long s_unpreparedCount;

    private Endpoint? _endpoint;

    public override string SettingName => "postgres";

    public override Tablewright.Migrations.SchemaEngine Schemas => Migrations.PostgresSchemas.Instance;

    public override string SystemName => "postgresql";

    public override bool HasOwnSpans => LikeNpgsqls.HasListeners();

    public override Endpoint Endpoint => _endpoint ??= ConnectionStrings.EndpointOf(connectionString);

    public override bool JoinsScopes { get; } = ConnectionStrings.Enlists(connectionString);

    public override object PoolKey => pool!.Source.First;

    /// <summary>Npgsql prepares every text that it sees a few times, so that of an unprepared statement is never repeated.</summary>
    public static string TextOf(in RenderedSql sql, bool isUnprepared = false) =>
        sql.IsUnprepared || isUnprepared ? $"{sql.Text}\n/* {Interlocked.Increment(ref s_unpreparedCount)} */" : sql.Text;

    public override Driver? ForReplicas() => pool?.Source.Current is NpgsqlMultiHostDataSource
        ? new PostgresDriver(new(pool.Source, prefersReplica: true), connectionString)
        : null;

    public void ForgetPrepared() => pool?.Source.ForgetPrepared();

    public override ValueTask<Session> TakeAsync(CancellationToken cancellationToken) => pool!.TakeAsync(cancellationToken);

    public override async ValueTask<Session> TakeForScopeAsync(CancellationToken cancellationToken)
    {
        await pool!.Source.LookForPoolerAsync(cancellationToken).ConfigureAwait(false);
        return await TakeAsync(cancellationToken).ConfigureAwait(false);
    }

    public override ValueTask GiveBackAsync(Session session) => pool!.GiveBackAsync(session);

    public override DbCommand CreateCommand(Session session, RenderedSql sql)
    {
        var command = session.CreateCommand(TextOf(sql));
        sql.AddParameters(command.Parameters);
        return command;
    }

    public override Exception? Translate(Exception exception, CancellationToken cancellationToken) => exception switch
    {
        PostgresException { SqlState: PostgresErrorCodes.UniqueViolation } error => new UniqueViolationException(Describe(error)),
        PostgresException { SqlState: PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.RestrictViolation } error =>
            new ForeignKeyViolationException(Describe(error)),
        PostgresException { SqlState: PostgresErrorCodes.NotNullViolation } error => new NotNullViolationException(Describe(error)),
        PostgresException { SqlState: PostgresErrorCodes.CheckViolation } error => new CheckViolationException(Describe(error)),
        PostgresException
        {
            SqlState: PostgresErrorCodes.InvalidSqlStatementName or PostgresErrorCodes.DuplicatePreparedStatement,
        } error when error.MessageText.Contains("_auto", StringComparison.Ordinal) => new InvalidOperationException(
            "The server and the driver disagree on a prepared statement, as happens behind a pooler such as PgBouncer. "
            + "Put 'Max Auto Prepare=0' in the connection string.",
            error),
        PostgresException { SqlState: PostgresErrorCodes.ObjectNotInPrerequisiteState, Routine: "ExecCheckIndexConstraints" } error =>
            new InvalidQueryException(
                $"PostgreSQL has no upsert on the deferrable key '{error.ConstraintName}' of '{error.TableName}'. "
                + "Use Merge, or make the key NOT DEFERRABLE."),
        NpgsqlOperationInProgressException => Lease.Busy(exception),
        _ => null,
    };

    public override bool IsConflict(DbException exception) =>
        exception is PostgresException { SqlState: PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected }
        || IsOutdated(exception);

    // The routine's name tells "cached plan must not change result type" in any language.
    public override bool IsOutdated(Exception exception)
    {
        var isOutdated = exception
            is PostgresException { SqlState: PostgresErrorCodes.FeatureNotSupported, Routine: "RevalidateCachedQuery", Where: null };
        if (isOutdated)
        {
            ForgetPrepared();
        }

        return isOutdated;
    }

    public override void CheckSchemaName(string name)
    {
        // The server would cut it, and two tenants could end up in one schema.
        if (Encoding.UTF8.GetByteCount(name) > 63)
        {
            throw new ArgumentException("The name of a schema has at most 63 bytes.", nameof(name));
        }
    }

    // Npgsql knows without asking the server, but tells only by refusing to begin.
    public override async ValueTask<DbTransaction?> TryBeginAsync(
        Session session, IsolationLevel level, CancellationToken cancellationToken)
    {
        try
        {
            return await session.Connection.BeginTransactionAsync(level, cancellationToken).ConfigureAwait(false);
        }
        catch (InvalidOperationException) when (((NpgsqlConnection)session.Connection).FullState == ConnectionState.Open)
        {
            return null;
        }
    }

    public override async ValueTask<bool> IsInTransactionAsync(Session session)
    {
        var begun = await TryBeginAsync(session, IsolationLevel.Unspecified, CancellationToken.None).ConfigureAwait(false);
        if (begun is null)
        {
            return true;
        }

        await begun.DisposeAsync().ConfigureAwait(false);
        return false;
    }

    // After a failed statement the server answers COMMIT by rolling back, without an error.
    public override async ValueTask<TransactionHealth> ExamineAsync(Session session)
    {
        try
        {
            // Not through the session, whose command Npgsql would refuse if the transaction has ended.
            using var probe = session.Connection.CreateCommand();
            probe.CommandText = "SAVEPOINT tablewright_probe; RELEASE tablewright_probe";
            await probe.ExecuteNonQueryAsync().ConfigureAwait(false);
            return TransactionHealth.Open;
        }
        catch (PostgresException error) when (!session.IsLost)
        {
            return error.SqlState == PostgresErrorCodes.NoActiveSqlTransaction ? TransactionHealth.Ended : TransactionHealth.Failed;
        }
    }

    public override Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken) =>
        db.UseAsync(BatchItem.IntentOf(items), session => BatchRunner.RunAsync(db, session, items, cancellationToken), cancellationToken);

    public override Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken) =>
        db.UseAsync(
            new(MayWrite: true), _ => new CopyLoader<TRecord, TInsert>(db, table, cancellationToken).LoadAsync(rows), cancellationToken);

    /// <summary>The columns of a key are only in the detail, which Npgsql hides unless the connection string asks for it.</summary>
    private static Violation Describe(PostgresException error) => new(
        error,
        error.TableName,
        error.ConstraintName,
        error.ColumnName is { } column
            ? [column]
            : [.. KeyColumns().Match(error.Detail ?? "").Groups["name"].Captures.Select(
                name => name.Value.Replace("\"\"", "\"", StringComparison.Ordinal))]);

    [GeneratedRegex("""^[^(]*\((?:(?:"(?<name>(?:[^"]|"")+)"|(?<name>[\w$]+))(?:, |(?=\))))+\)=\(""")]
    private static partial Regex KeyColumns();
}
