using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>
/// Applies the pending migrations on one connection. The engine's lock makes migrators take turns, but does not decide what runs: each
/// migration is claimed by writing its history row, so that it runs once even where the lock does not hold.
/// </summary>
internal sealed class Migrator(ScriptRunner runner, MigrationSet set, MigrationOptions options)
{
    private readonly CancellationToken _token = runner.Token;
    private Inspection _found = null!;

    private History Rows => _found.History;

    public async Task<IReadOnlyList<string>> MigrateAsync()
    {
        if (runner.Session.Transaction is not null)
        {
            throw new InvalidOperationException(
                "Migrations run in transactions of their own. Call MigrateAsync outside any, and outside a TransactionScope.");
        }

        var held = await runner.LockAsync().ConfigureAwait(false);
        await using var releasing = held.ConfigureAwait(false);
        var found = await Inspection.OfAsync(runner.Db, set, options, _token).ConfigureAwait(false);
        var pending = found.Plan.Pending;
        var scripts = pending.Select(migration => migration.Script).OfType<SchemaScript>().ToList();
        List<string> problems =
            [.. found.Problems, .. scripts.Select(runner.FindProblem).OfType<string>(), .. SchemaScript.FindProblems(scripts)];
        if (problems.Count > 0)
        {
            throw new MigrationException(string.Join(Environment.NewLine, ["No migration was applied.", .. problems]));
        }

        _found = found;
        if (!options.DryRun)
        {
            await StartHistoryAsync(found, scripts).ConfigureAwait(false);
        }

        List<string> applied = [];
        foreach (var migration in pending)
        {
            options.OnStarting?.Invoke(migration.Name);
            if (options.DryRun || await ApplyAsync(migration).ConfigureAwait(false))
            {
                applied.Add(migration.Name);
            }
        }

        return applied;
    }

    // Not at every start, since an instance that has nothing to apply may lack the right to create tables.
    private async Task StartHistoryAsync(Inspection found, List<SchemaScript> scripts)
    {
        if (!found.HasHistoryTable)
        {
            await runner.StartAsync(scripts).ConfigureAwait(false);
            await runner.RetryAsync(() => runner.TransactAsync(async tx =>
            {
                await Rows.CreateAsync(tx, _token).ConfigureAwait(false);
                await found.Survey.MarkAsync(tx.Session!).ConfigureAwait(false);
            })).ConfigureAwait(false);
        }

        // In a transaction of their own, since creating the table commits on MySQL. With only some of the rows, the rest would run.
        if (found.Adopted.Count > 0)
        {
            await runner.RetryAsync(() => runner.TransactAsync(async tx =>
            {
                var known = (await Rows.ReadAsync(tx, _token).ConfigureAwait(false)).Select(row => row.Name).ToHashSet();
                foreach (var migration in found.Adopted.Where(migration => !known.Contains(migration.Name)))
                {
                    await Rows.InsertAsync(tx, migration, History.Baselined, _token).ConfigureAwait(false);
                }
            })).ConfigureAwait(false);
        }
    }

    /// <summary>Runs a migration and gives true, or gives false if a rival has applied it in the meantime.</summary>
    private async Task<bool> ApplyAsync(Migration migration)
    {
        try
        {
            await (migration.Script is not { } script ? RunStepAsync(migration)
                : await runner.CanRollBackAsync(script).ConfigureAwait(false) ? RunInTransactionAsync(migration, script)
                : RunAloneAsync(migration, script)).ConfigureAwait(false);
            return true;
        }
        catch (TakenException)
        {
            var row = await Rows.FindAsync(runner.Db, migration, _token).ConfigureAwait(false);
            if (row?.Name == migration.Name && row.Checksum == migration.Checksum && row.State != History.Started)
            {
                return false;
            }

            throw new MigrationException(row?.State == History.Started
                ? $"Another migrator has started '{row.Name}'. If none is running: {MigrationPlan.Unfinished(row.Name, options)}"
                : $"'{migration.Name}' was not applied, because the history has got another file's row as '{row?.Name}'.");
        }
    }

    // The row is written first: a dump may change the role or the settings that writing it needs.
    private Task RunInTransactionAsync(Migration migration, SchemaScript script) => runner.RetryAsync(
        () => runner.AroundAsync(script, () => runner.TransactAsync(async tx =>
        {
            await ClaimAsync(tx, migration, History.Applied).ConfigureAwait(false);
            await runner.RunInTransactionAsync(tx, script).ConfigureAwait(false);
            await RestoreRowAsync(tx, migration).ConfigureAwait(false);
        })));

    private async Task RunAloneAsync(Migration migration, SchemaScript script)
    {
        await runner.RetryAsync(() => runner.TransactAsync(tx => ClaimAsync(tx, migration, History.Started))).ConfigureAwait(false);
        try
        {
            await runner.AroundAsync(script, () => runner.RunAsIsAsync(script)).ConfigureAwait(false);
        }
        catch (SchemaScriptException error) when (runner.HasTimedOut(error) && HasDoneNothing(script, error))
        {
            await runner.Db.TransactAsync(tx => Rows.DeleteAsync(tx, migration, History.Started, default)).ConfigureAwait(false);
            throw;
        }

        // Not cancelled, since the file has finished.
        await runner.Db.TransactAsync(async tx =>
        {
            await RestoreRowAsync(tx, migration).ConfigureAwait(false);
            await FinishAsync(tx, migration).ConfigureAwait(false);
        }).ConfigureAwait(false);
    }

    /// <summary>Whether it failed at its first statement that does anything, and the engine has undone that one whole.</summary>
    private static bool HasDoneNothing(SchemaScript script, SchemaScriptException error) => script.Statements
        .Where(statement => statement.Line <= error.Line && !statement.Has(Traits.ChangesSession))
        .ToList() is [var only] && !only.Has(Traits.RunsCode) && !only.Has(Traits.Concurrent);

    private async Task RunStepAsync(Migration migration)
    {
        try
        {
            await runner.RetryAsync(() => runner.AroundAsync(null, () => runner.TransactAsync(RunAsync))).ConfigureAwait(false);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or TakenException))
        {
            var outcome = runner.Session.IsLost ? "and so did the connection"
                : await Rows.FindAsync(runner.Db, migration, CancellationToken.None).ConfigureAwait(false) is null ? "and was rolled back"
                : "after a part of it had been committed";
            throw new MigrationException($"The step '{migration.Name}' failed, {outcome}: {exception.Message}", exception);
        }

        // The first row is seen only if the step commits it, as DDL does on some engines.
        async Task RunAsync(Database tx)
        {
            await ClaimAsync(tx, migration, History.Started).ConfigureAwait(false);
            await runner.WithinAsync(tx.Session!, null, () => migration.Step!.RunAsync(tx, _token)).ConfigureAwait(false);
            await FinishAsync(tx, migration).ConfigureAwait(false);
        }
    }

    /// <exception cref="TakenException">The history has its row already.</exception>
    private async Task ClaimAsync(Database tx, Migration migration, string state)
    {
        var row = migration.Kind == MigrationKind.Once ? null : await Rows.FindAsync(tx, migration, _token).ConfigureAwait(false);
        try
        {
            if (row is null)
            {
                await Rows.InsertAsync(tx, migration, state, _token).ConfigureAwait(false);
            }
            else if (row.State == History.Started
                || (row.Checksum == migration.Checksum && migration.Kind != MigrationKind.BeforeOthers)
                || !await Rows.ReplaceAsync(tx, row, migration, state, _token).ConfigureAwait(false))
            {
                throw new TakenException();
            }
        }
        catch (UniqueViolationException)
        {
            throw new TakenException();
        }

        // From now on they are pending in the history itself, so they still run if this process dies before it gets to them.
        foreach (var callback in migration.IsCallback ? [] : set.All.Where(other => other.Kind == MigrationKind.AfterOthers))
        {
            await Rows.DeleteAsync(tx, callback, History.Applied, _token).ConfigureAwait(false);
            await Rows.DeleteAsync(tx, callback, History.Baselined, _token).ConfigureAwait(false);
        }
    }

    private async Task RestoreRowAsync(Database tx, Migration migration)
    {
        if (UnknownDatabase.RemovesHistory(migration.Script!, _found.Survey.History, tx.Driver.Schemas.Names))
        {
            await Rows.CreateAsync(tx, CancellationToken.None).ConfigureAwait(false);
            if (await Rows.FindAsync(tx, migration, CancellationToken.None).ConfigureAwait(false) is null)
            {
                await Rows.InsertAsync(tx, migration, History.Applied, CancellationToken.None).ConfigureAwait(false);
            }
        }
    }

    private Task<bool> FinishAsync(Database tx, Migration migration) =>
        Rows.ReplaceAsync(tx, new(migration.Name, migration.Checksum, History.Started), migration, History.Applied, CancellationToken.None);

    private sealed class TakenException : Exception;
}
