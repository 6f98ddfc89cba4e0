using Tablewright.Execution;
using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>Applies the pending migrations on one connection, under the engine's lock.</summary>
internal sealed class Migrator(
    Database pool, Session session, List<Migration> all, MigrationOptions options, CancellationToken cancellationToken)
{
    private readonly Database _db = pool.On(session);
    private readonly SchemaEngine _engine = pool.Driver.Schemas;

    public async Task<IReadOnlyList<MigrationStatus>> ReadStatusAsync() => (await PlanAsync().ConfigureAwait(false)).Plan.Statuses;

    public async Task<IReadOnlyList<string>> MigrateAsync()
    {
        if (session.Transaction is not null)
        {
            throw new InvalidOperationException("Migrations run in transactions of their own. Call MigrateAsync outside any.");
        }

        var held = await _engine.LockAsync(session, cancellationToken).ConfigureAwait(false);
        await using var releasing = held.ConfigureAwait(false);
        var (history, plan, isNew) = await PlanAsync().ConfigureAwait(false);
        var pending = plan.Pending(options);

        // Not at every start, since an instance that has nothing to apply may lack the right to create tables.
        if (isNew && !options.DryRun)
        {
            Task StartAsync() => _db.TransactAsync(tx => StartHistoryAsync(tx, history, plan), cancellationToken);
            await pool.Driver.RunScriptsAsync(pool, session, StartAsync, cancellationToken).ConfigureAwait(false);
        }

        foreach (var migration in pending)
        {
            options.OnStarting?.Invoke(migration.Name);
            if (!options.DryRun)
            {
                await pool.Driver.RunScriptsAsync(pool, session, () => ApplyAsync(migration, history), cancellationToken)
                    .ConfigureAwait(false);
            }
        }

        return pending.ConvertAll(migration => migration.Name);
    }

    private async Task<(History History, MigrationPlan Plan, bool IsNew)> PlanAsync()
    {
        var history = new History(
            await _engine.FindHistorySchemaAsync(session, cancellationToken).ConfigureAwait(false), options.HistoryTable);
        var (rows, hasOtherTables) = await history.ReadAsync(_db, cancellationToken).ConfigureAwait(false);
        return (history, new(all, rows, hasOtherTables, options), rows.Count == 0);
    }

    private async Task StartHistoryAsync(Database tx, History history, MigrationPlan plan)
    {
        await history.CreateAsync(tx, cancellationToken).ConfigureAwait(false);
        foreach (var migration in plan.Baselined)
        {
            await history.WriteAsync(tx, migration, History.Baselined, cancellationToken).ConfigureAwait(false);
        }
    }

    private Task ApplyAsync(Migration migration, History history) => migration.Script is not { } script
        ? RunStepAsync(migration, history)
        : _engine.GuardAsync(
            session,
            script,
            check =>
                script.CannotBeInTransaction || !_engine.CanRollBack(script)
                    ? RunAloneAsync(migration, history, check)
                    : RunInTransactionAsync(migration, history, check),
            cancellationToken);

    // The row is written first: a dump may change the role or the settings that writing it needs.
    private Task RunInTransactionAsync(Migration migration, History history, Func<Session, Task> check) => _db.TransactAsync(
        async tx =>
        {
            await history.WriteAsync(tx, migration, History.Applied, cancellationToken).ConfigureAwait(false);
            await SchemaScripts.RunAsync(tx, migration.Script!, cancellationToken).ConfigureAwait(false);
            await check(tx.Session!).ConfigureAwait(false);
        },
        cancellationToken);

    private async Task RunAloneAsync(Migration migration, History history, Func<Session, Task> check)
    {
        await history.WriteAsync(_db, migration, History.Started, cancellationToken).ConfigureAwait(false);
        await SchemaScripts.RunAsIsAsync(_db, migration.Script!, cancellationToken).ConfigureAwait(false);
        await check(session).ConfigureAwait(false);
        await history.WriteAsync(_db, migration, History.Applied, CancellationToken.None).ConfigureAwait(false);
    }

    private async Task RunStepAsync(Migration migration, History history)
    {
        try
        {
            await _db.TransactAsync(
                async tx =>
                {
                    // The first row is seen only if the step commits it, as DDL does on some engines.
                    await history.WriteAsync(tx, migration, History.Started, cancellationToken).ConfigureAwait(false);
                    await migration.Step!.RunAsync(tx, cancellationToken).ConfigureAwait(false);
                    await history.WriteAsync(tx, migration, History.Applied, cancellationToken).ConfigureAwait(false);
                },
                cancellationToken).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            var isKept = session.Connection.State == System.Data.ConnectionState.Open
                && (await history.ReadAsync(_db, CancellationToken.None).ConfigureAwait(false))
                    .Rows.Exists(row => row.Name == migration.Name);
            var outcome = isKept ? "after a part of it had been committed" : "and was rolled back";
            throw new MigrationException($"The step '{migration.Name}' failed, {outcome}: {exception.Message}", exception);
        }
    }
}
