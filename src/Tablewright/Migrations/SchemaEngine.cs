using Tablewright.Execution;
using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>What migrating and inspecting a schema needs of one engine.</summary>
internal abstract class SchemaEngine
{
    /// <summary>Whether names differ in letter case.</summary>
    public abstract StringComparer Names { get; }

    /// <summary>The query that gives the eight fields of each <see cref="Drift.SchemaFact"/> of the database, as text.</summary>
    public abstract string FactsQuery { get; }

    /// <summary>The type of the history table's column for an instant.</summary>
    public virtual string InstantType => "timestamptz";

    /// <summary>Whether a transaction around the file would take all of it back.</summary>
    public virtual bool CanRollBack(SchemaScript script) => true;

    /// <summary>Waits until no other migrator works on the database. The lock must end with the process that holds it.</summary>
    public abstract Task<IAsyncDisposable> LockAsync(Session session, CancellationToken cancellationToken);

    /// <summary>The schema of the history table, which no migration's search path may move.</summary>
    public virtual Task<string?> FindHistorySchemaAsync(Session session, CancellationToken cancellationToken) =>
        Task.FromResult<string?>(null);

    /// <summary>The names of the tables in a schema.</summary>
    public abstract Query<string> ListTables(string? schema);

    /// <summary>Runs a file, calling back with a check to make before its transaction commits.</summary>
    public virtual Task GuardAsync(
        Session session, SchemaScript script, Func<Func<Session, Task>, Task> run, CancellationToken cancellationToken) =>
        run(_ => Task.CompletedTask);

    /// <summary>Runs <see cref="FactsQuery"/>, with any settings that it needs.</summary>
    public virtual Task<List<T>> InspectAsync<T>(Database db, Query<T> query, CancellationToken cancellationToken) =>
        query.ToListAsync(db, cancellationToken);

    /// <summary>Whether every value of the declared type fits the live one, and reads as the same C# type.</summary>
    public abstract bool Holds(string live, string declared);

    /// <summary>Whether the spellings mean one type, as far as the engine keeps the types of a table's or a view's columns.</summary>
    public abstract bool IsSameType(string live, string declared, bool isOfTable);
}
