namespace Tablewright;

/// <summary>How migrations are applied.</summary>
public sealed record MigrationOptions
{
    /// <summary>C# steps, which run among the files.</summary>
    public IReadOnlyList<MigrationStep> Steps { get; init; } = [];

    /// <summary>
    /// The values of the files' variables, such as <c>${owner}</c>, by their names in any letter case. They replace those of the build.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Variables { get; init; }

    /// <summary>
    /// The last migration that a database from before the history table has had. Where there are tables but no history, it and
    /// those before it are recorded without being run. On an empty database it changes nothing.
    /// </summary>
    public string? Baseline { get; init; }

    /// <summary>
    /// The name of another tool's history table, such as <c>flyway_schema_history</c>. Where the database has it and no history of ours,
    /// the files that it lists are recorded without being run. It may be Flyway's, DbUp's, EF Core's, golang-migrate's or goose's.
    /// </summary>
    public string? AdoptHistory { get; init; }

    /// <summary>
    /// Whether to migrate a database without a history although it has another tool's history, or tables that the files drop or empty.
    /// </summary>
    public bool AllowUnknownDatabase { get; init; }

    /// <summary>
    /// How long a statement may wait for a lock, while other queries queue behind it. After that it gives way, and is tried again.
    /// </summary>
    public TimeSpan? LockTimeout
    {
        get;
        init => field = value is not { } time || (time > TimeSpan.Zero && time <= TimeSpan.FromDays(1))
            ? value
            : throw new ArgumentOutOfRangeException(nameof(LockTimeout), value, "It must be more than zero, and at most a day.");
    }

    /// <summary>How often a migration may be tried, counting the first time, when it runs into the <see cref="LockTimeout"/>.</summary>
    public int MaxLockAttempts
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxLockAttempts), value, "It must be at least 1.");
    } = 5;

    /// <summary>Whether to apply a pending migration that comes before an applied one, as after merging two branches.</summary>
    public bool AllowOutOfOrder { get; init; }

    /// <summary>Whether the history may name migrations that the program lacks, as an older instance finds during a roll-out.</summary>
    public bool AllowMissing { get; init; }

    /// <summary>The name of the history table. Two schemas that share a database need one each.</summary>
    public string HistoryTable { get; init; } = "tablewright_migrations";

    /// <summary>Whether to check the history and say what would be applied, without changing anything.</summary>
    public bool DryRun { get; init; }

    /// <summary>Called with the name of each migration before it runs.</summary>
    public Action<string>? OnStarting { get; init; }
}

/// <summary>A migration in C#. It runs once, in a transaction with its history row.</summary>
/// <param name="Name">Its name in the history.</param>
/// <param name="After">The name of the file or step that it follows.</param>
/// <param name="RunAsync">
/// Its work. The generated tables describe the newest schema, not the one at this point, so plain SQL lasts best here.
/// </param>
public sealed record MigrationStep(string Name, string After, Func<Database, CancellationToken, Task> RunAsync);

/// <summary>Where a migration stands in a database.</summary>
public enum MigrationState
{
    /// <summary>It has been applied, or taken as applied by a baseline.</summary>
    Applied,

    /// <summary>It is yet to be applied.</summary>
    Pending,

    /// <summary>It is yet to be applied, although a later one has been.</summary>
    OutOfOrder,

    /// <summary>It has been applied, and its file has changed since.</summary>
    Edited,

    /// <summary>It has been applied, and the program does not have it.</summary>
    Missing,

    /// <summary>It runs outside a transaction, and has been started but not finished.</summary>
    Unfinished,
}

/// <summary>A migration and where it stands.</summary>
/// <param name="Name">Its path below the <c>migrations</c> folder, else its file's name, or the name of a step.</param>
/// <param name="State">Where it stands.</param>
public sealed record MigrationStatus(string Name, MigrationState State);

/// <summary>The history and the migrations do not fit together, or a migration left the data broken.</summary>
public sealed class MigrationException : InvalidOperationException
{
    internal MigrationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
