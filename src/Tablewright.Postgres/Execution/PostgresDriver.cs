using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using Npgsql;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Postgres.Loading;
using Tablewright.Rendering;

namespace Tablewright.Postgres.Execution;

/// <param name="pool">The pool, or null for a database that has joined one connection.</param>
internal sealed partial class PostgresDriver(PostgresPool? pool) : Driver
{
    /// <summary>Listeners choose sources by name, so this one has listeners exactly when Npgsql's has.</summary>
    private static readonly System.Diagnostics.ActivitySource LikeNpgsqls = new("Npgsql");

    public override string SettingName => "postgres";

    public override Tablewright.Migrations.SchemaEngine Schemas => Migrations.PostgresSchemas.Instance;

    public override string SystemName => "postgresql";

    public override bool HasOwnSpans => LikeNpgsqls.HasListeners();

    public override Driver? ForReplicas() =>
        pool?.Source.Current is NpgsqlMultiHostDataSource ? new PostgresDriver(new(pool.Source, prefersReplica: true)) : null;

    public override ValueTask<Session> TakeAsync(CancellationToken cancellationToken) => pool!.TakeAsync(cancellationToken);

    public override ValueTask GiveBackAsync(Session session) => pool!.GiveBackAsync(session);

    public override DbCommand CreateCommand(Session session, RenderedSql sql)
    {
        var command = session.CreateCommand(sql.Text);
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
            pool?.Source.ForgetPrepared();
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

    public override Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken) =>
        db.UseAsync(session => BatchRunner.RunAsync(db, session, items, cancellationToken), cancellationToken);

    public override Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken) =>
        db.UseAsync(_ => new CopyLoader<TRecord, TInsert>(db, table, cancellationToken).LoadAsync(rows), cancellationToken);

    public override async Task RunScriptsAsync(Database db, Session session, Func<Task> scripts, CancellationToken cancellationToken)
    {
        await Migrations.FileSettings.AroundAsync(session, scripts, cancellationToken).ConfigureAwait(false);
        pool?.Source.ForgetPrepared();

        // So that a driver plug-in finds the types of an extension that has just been created.
        if (session.Transaction is null)
        {
            await ((NpgsqlConnection)session.Connection).ReloadTypesAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public override async Task RunStatementAsync(Session session, SchemaStatement statement, CancellationToken cancellationToken)
    {
        var connection = (NpgsqlConnection)session.Connection;
        if (statement.CopyData is { } data)
        {
            var writer = await connection.BeginTextImportAsync(statement.Sql, cancellationToken).ConfigureAwait(false);
            await using var finishing = writer.ConfigureAwait(false);
            await writer.WriteAsync(data.AsMemory(), cancellationToken).ConfigureAwait(false);
            return;
        }

        // A plain command would split the body of a BEGIN ATOMIC function at its semicolons.
        using var batch = new NpgsqlBatch(connection) { BatchCommands = { new(statement.Sql) }, Timeout = 0 };
        await batch.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
    }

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
