using Tablewright.Drift;
using Tablewright.Execution;

namespace Tablewright.Migrations;

/// <summary>What migrating and inspecting a schema needs of one engine.</summary>
internal abstract class SchemaEngine
{
    /// <summary>Whether names differ in letter case.</summary>
    public abstract StringComparer Names { get; }

    public abstract SchemaQueries Queries { get; }

    /// <summary>The type of the history table's column for an instant.</summary>
    public virtual string InstantType => "timestamptz";

    /// <summary>What follows the columns in the history table's definition.</summary>
    public virtual string HistoryOptions => "";

    public abstract ScriptRunner CreateRunner(Database db, Session session, ScriptOptions options, CancellationToken cancellationToken);

    /// <summary>Lists the tables, and finds where the history is or is to be.</summary>
    public abstract Task<Survey> SurveyAsync(
        Database db, string historyTable, IReadOnlyList<Migration> all, CancellationToken cancellationToken);

    /// <summary>Runs one of the <see cref="Queries"/>, with any settings that it needs.</summary>
    public virtual Task<List<T>> InspectAsync<T>(Database db, Query<T> query, CancellationToken cancellationToken) =>
        query.ToListAsync(db, cancellationToken);

    /// <summary>Whether every value of the declared type fits the live one, and reads as the same C# type.</summary>
    public abstract bool CanStandIn(string live, string declared);

    /// <summary>Whether the spellings mean one type, as far as the engine keeps the types of a table's or a view's columns.</summary>
    public abstract bool IsSameType(string live, string declared, bool isOfTable);
}
