using System.Text;
using Tablewright.Drift;
using Tablewright.Migrations;

namespace Tablewright.Infrastructure;

// What the generated Schema class does with a database that exists.
public static partial class SchemaScripts
{
    /// <summary>Applies the pending migrations, and returns their names.</summary>
    public static Task<IReadOnlyList<string>> MigrateAsync(
        Database db, string dialect, SchemaScript[] scripts, MigrationOptions? options, CancellationToken cancellationToken) =>
        WithMigratorAsync(db, dialect, scripts, options ?? new(), migrator => migrator.MigrateAsync(), cancellationToken);

    /// <summary>Says where each migration stands, without changing anything.</summary>
    public static Task<IReadOnlyList<MigrationStatus>> GetMigrationsAsync(
        Database db, string dialect, SchemaScript[] scripts, MigrationOptions? options, CancellationToken cancellationToken) =>
        WithMigratorAsync(db, dialect, scripts, options ?? new(), migrator => migrator.ReadStatusAsync(), cancellationToken);

    /// <summary>Compares the database with the facts, in UTF-8, that the schema compiler wrote.</summary>
    public static Task<SchemaDrift> VerifyAsync(Database db, string dialect, ReadOnlySpan<byte> facts, CancellationToken cancellationToken)
    {
        RequireDialect(db, dialect);
        return DriftFinder.FindAsync(db, SchemaFact.Parse(Encoding.UTF8.GetString(facts)), cancellationToken);
    }

    private static Task<T> WithMigratorAsync<T>(
        Database db,
        string dialect,
        SchemaScript[] scripts,
        MigrationOptions options,
        Func<Migrator, Task<T>> work,
        CancellationToken cancellationToken)
    {
        RequireDialect(db, dialect);
        RequireDeclaredSchemas(db);
        var migrations = Migration.Arrange(scripts, options.Steps);
        return db.HoldAsync(session => work(new(db, session, migrations, options, cancellationToken)), cancellationToken);
    }
}
