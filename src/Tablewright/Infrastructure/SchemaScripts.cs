using System.ComponentModel;
using System.Text;
using Tablewright.Drift;
using Tablewright.Execution;
using Tablewright.Migrations;

namespace Tablewright.Infrastructure;

/// <summary>What the generated <c>Schema</c> class does. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SchemaScripts
{
    /// <summary>Runs the files in order, each in a transaction unless it holds a statement that cannot be in one.</summary>
    public static async Task CreateAsync(Database db, string dialect, SchemaScript[] scripts, CancellationToken cancellationToken)
    {
        Prepare(db, dialect, scripts, variables: null);
        var migrations = Checkpoints.Choose(Squashing.ForNewDatabase(Migration.OfFiles(scripts)), recorded: []);
        var files = migrations.ConvertAll(migration => migration.Script!);
        if (SchemaScript.FindProblems(files) is [_, ..] problems)
        {
            throw new MigrationException(string.Join(Environment.NewLine, ["Nothing was created.", .. problems]));
        }

        await RunAsync(db, new(LockTimeout: null, KeepsEarlierRows: false), CreateAllAsync, cancellationToken).ConfigureAwait(false);

        async Task<bool> CreateAllAsync(ScriptRunner runner)
        {
            await runner.StartAsync(files).ConfigureAwait(false);
            foreach (var file in files)
            {
                await runner.CreateAsync(file).ConfigureAwait(false);
            }

            return true;
        }
    }

    /// <summary>Applies the pending migrations, and returns their names.</summary>
    public static Task<IReadOnlyList<string>> MigrateAsync(
        Database db, string dialect, SchemaScript[] scripts, MigrationOptions? options, CancellationToken cancellationToken)
    {
        options ??= new();
        Prepare(db, dialect, scripts, options.Variables);
        var migrations = MigrationSet.Of(scripts, options.Steps);
        ScriptOptions forScripts = new(options.LockTimeout, KeepsEarlierRows: true) { MaxLockAttempts = options.MaxLockAttempts };
        return RunAsync(db, forScripts, runner => new Migrator(runner, migrations, options).MigrateAsync(), cancellationToken);
    }

    /// <summary>Says where each migration stands, without changing anything.</summary>
    public static Task<IReadOnlyList<MigrationStatus>> GetMigrationsAsync(
        Database db, string dialect, SchemaScript[] scripts, MigrationOptions? options, CancellationToken cancellationToken)
    {
        options ??= new();
        Prepare(db, dialect, scripts, options.Variables);
        var migrations = MigrationSet.Of(scripts, options.Steps);
        return db.UseAsync(new(MayWrite: false) { IsHolder = true }, ReadAsync, cancellationToken);

        async Task<IReadOnlyList<MigrationStatus>> ReadAsync(Session session) =>
            (await Inspection.OfAsync(db.On(session), migrations, options, cancellationToken).ConfigureAwait(false)).Plan.Statuses;
    }

    /// <summary>Compares the database with the description, in UTF-8, that the schema compiler wrote.</summary>
    public static Task<SchemaDrift> VerifyAsync(Database db, string dialect, ReadOnlySpan<byte> facts, CancellationToken cancellationToken)
    {
        RequireDialect(db, dialect);
        return DriftFinder.FindAsync(db, Encoding.UTF8.GetString(facts), cancellationToken);
    }

    private static Task<T> RunAsync<T>(
        Database db, ScriptOptions options, Func<ScriptRunner, Task<T>> work, CancellationToken cancellationToken) => db.UseAsync(
        new(MayWrite: true) { IsHolder = true, SkipsQueue = true },
        async session =>
        {
            if (session is { IsLent: true, Transaction: null } && await db.Driver.IsInTransactionAsync(session).ConfigureAwait(false))
            {
                session = session.Within(new(handle: null));
            }

            return await db.Driver.Schemas.CreateRunner(db, session, options, cancellationToken).RunAsync(work).ConfigureAwait(false);
        },
        cancellationToken);

    private static void Prepare(Database db, string dialect, SchemaScript[] scripts, IReadOnlyDictionary<string, string>? variables)
    {
        RequireDialect(db, dialect);
        if (db.SchemaMap is not null)
        {
            throw new ArgumentException(
                "WithSchema does not rewrite SQL files. Create a tenant's tables through a connection whose Search Path is its schema.",
                nameof(db));
        }

        Array.ForEach(scripts, script => (script.Dialect, script.Variables) = (dialect, variables));
    }

    private static void RequireDialect(Database db, string dialect)
    {
        ArgumentNullException.ThrowIfNull(db);
        if (db.Driver.SettingName != dialect)
        {
            throw new ArgumentException($"The schema is written for {dialect}, and this database is {db.Driver.SettingName}.", nameof(db));
        }
    }
}
