using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Planning;

/// <summary>How a statement stands to the transaction of those before it.</summary>
internal enum Transacting
{
    Joins,

    /// <summary>What came before has to be committed first.</summary>
    Starts,

    /// <summary>It runs outside any transaction.</summary>
    Outside,
}

/// <summary>One statement of a migration, without its semicolon.</summary>
internal sealed record MigrationStep(string Sql, Transacting Transacting = Transacting.Joins)
{
    /// <summary>What the user has to settle before it runs.</summary>
    public string? Decision { get; init; }
}

/// <summary>Stored values that a migration removes, or may alter.</summary>
/// <param name="Message">What happens to which, as a sentence.</param>
/// <param name="Rename">Where it looks like a rename, the hint to write and its place.</param>
internal sealed record Loss(string Message, string? Rename = null);

/// <summary>The statements that make one schema into another, in an order that the engine accepts.</summary>
internal sealed record Plan(IReadOnlyList<MigrationStep> Steps, IReadOnlyList<Loss> Losses)
{
    /// <summary>The store after the renames alone.</summary>
    public required ObjectStore Renamed { get; init; }

    /// <summary>The names of the relations and routines that it drops and makes again.</summary>
    public IReadOnlyList<string> Remade { get; init; } = [];

    /// <summary>The statements that each file starts with, since it may get a connection of its own.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>It begins and commits its own transaction, and is not safe in that of a tool which does not know why.</summary>
    public bool HasOwnTransaction { get; init; }
}

/// <summary>A change that no statements are known for. The message names the object.</summary>
internal sealed class UnwritableException(string message) : Exception(message);
