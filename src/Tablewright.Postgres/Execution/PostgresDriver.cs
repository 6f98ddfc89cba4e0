using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using Npgsql;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Postgres.Execution;

/// <param name="source">The pool, or null for a database that has joined one connection.</param>
/// <param name="prefersReplica">Whether its connections are for reading only.</param>
internal sealed partial class PostgresDriver(NpgsqlDataSource? source, bool prefersReplica = false) : Driver
{
    /// <summary>Listeners choose sources by name, so this one has listeners exactly when Npgsql's has.</summary>
    private static readonly System.Diagnostics.ActivitySource LikeNpgsqls = new("Npgsql");

    /// <summary>Among several hosts Npgsql would take any, unless the connection string says which.</summary>
    private readonly NpgsqlDataSource? _pool = source switch
    {
        NpgsqlMultiHostDataSource hosts when prefersReplica => hosts.WithTargetSession(TargetSessionAttributes.PreferStandby),
        NpgsqlMultiHostDataSource hosts when new NpgsqlConnectionStringBuilder(hosts.ConnectionString).TargetSessionAttributes is null =>
            hosts.WithTargetSession(TargetSessionAttributes.Primary),
        _ => source,
    };

    public override string SettingName => "postgres";

    public override Tablewright.Migrations.SchemaEngine Schemas => Migrations.PostgresSchemas.Instance;

    public override string SystemName => "postgresql";

    public override bool HasOwnSpans => LikeNpgsqls.HasListeners();

    public override Driver? ForReplicas() => source is NpgsqlMultiHostDataSource ? new PostgresDriver(source, prefersReplica: true) : null;

    public override async ValueTask<DbConnection> OpenAsync(CancellationToken cancellationToken) =>
        await _pool!.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);

    public override DbCommand CreateCommand(Session session, RenderedSql sql)
    {
        var command = session.CreateCommand(sql.Text);
        AddParameters(command.Parameters, sql);
        return command;
    }

    public override Exception? Translate(Exception exception, CancellationToken cancellationToken) => exception switch
    {
        PostgresException { SqlState: PostgresErrorCodes.UniqueViolation } error => new UniqueViolationException(Describe(error)),
        PostgresException { SqlState: PostgresErrorCodes.ForeignKeyViolation or PostgresErrorCodes.RestrictViolation } error =>
            new ForeignKeyViolationException(Describe(error)),
        PostgresException { SqlState: PostgresErrorCodes.NotNullViolation } error => new NotNullViolationException(Describe(error)),
        PostgresException { SqlState: PostgresErrorCodes.CheckViolation } error => new CheckViolationException(Describe(error)),
        _ => null,
    };

    public override bool IsConflict(DbException exception) =>
        exception is PostgresException { SqlState: PostgresErrorCodes.SerializationFailure or PostgresErrorCodes.DeadlockDetected };

    public override void CheckSchemaName(string name)
    {
        // The server would cut it, and two tenants could end up in one schema.
        if (Encoding.UTF8.GetByteCount(name) > 63)
        {
            throw new ArgumentException("The name of a schema has at most 63 bytes.", nameof(name));
        }
    }

    public override async Task AbandonAsync(DbCommand command, DbDataReader result, int rowsWorthDraining)
    {
        try
        {
            for (var row = 0; await result.ReadAsync().ConfigureAwait(false); row++)
            {
                if (row == rowsWorthDraining)
                {
                    command.Cancel();
                }
            }
        }
        catch (Exception exception) when (exception is OperationCanceledException or NpgsqlException)
        {
            // Nobody wants the remaining rows, or to hear why they did not come.
        }
    }

    // Outside a transaction, the server makes one of a batch.
    public override Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken) => db.UseAsync(
        async session =>
        {
            using var batch = new NpgsqlBatch((NpgsqlConnection)session.Connection);
            foreach (var item in items)
            {
                batch.BatchCommands.Add(new(item.Sql.Text));
                AddParameters(batch.BatchCommands[^1].Parameters, item.Sql);
            }

            var result = await batch.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
            await using (result.ConfigureAwait(false))
            {
                // A statement without rows has no result to step through.
                foreach (var item in items.Where(item => item.ReadRows is not null))
                {
                    await item.ReadRows!(result).ConfigureAwait(false);
                    await result.NextResultAsync(cancellationToken).ConfigureAwait(false);
                }
            }

            foreach (var (index, item) in items.Index())
            {
                item.TakeCount?.Invoke(Math.Max(0, batch.BatchCommands[index].RecordsAffected));
            }

            return true;
        },
        cancellationToken);

    public override Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken) =>
        new CopyLoader<TRecord, TInsert>(db, table, cancellationToken).LoadAsync(rows);

    public override async Task RunScriptsAsync(Database db, Session session, Func<Task> scripts, CancellationToken cancellationToken)
    {
        // A dump empties the search path and changes other settings, and the connection lives on.
        var saved = await session.RunAsync(
            "SELECT coalesce(string_agg(format('SELECT set_config(%L, %L, false);', name, setting), ''), '') "
            + "FROM pg_settings WHERE source = 'session' AND name NOT LIKE 'transaction%'",
            cancellationToken).ConfigureAwait(false);
        try
        {
            await scripts().ConfigureAwait(false);
        }
        finally
        {
            await ((Task)session.RunAsync("RESET ALL;" + saved, CancellationToken.None))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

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

    private static void AddParameters(DbParameterCollection parameters, RenderedSql sql)
    {
        for (var index = 0; index < sql.ParameterCount; index++)
        {
            parameters.Add(sql.CreateParameter(index));
        }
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
