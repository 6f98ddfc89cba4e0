using Tablewright.Compiler.Diagnostics;

namespace Tablewright.Compiler.Hazards;

/// <summary>What a step of a migration can do to a database in use. docs/safe-migrations.md explains each.</summary>
internal static class HazardRules
{
    public static readonly SchemaRule Scan = Suggestion("TW1201", "Step reads a whole table while others wait");
    public static readonly SchemaRule Rewrite = Suggestion("TW1202", "Step rewrites a table while others wait");
    public static readonly SchemaRule Lock = Suggestion("TW1203", "Step takes a lock that it could do without");
    public static readonly SchemaRule DataLoss = Suggestion("TW1204", "Step loses data");
    public static readonly SchemaRule Rows = Suggestion("TW1205", "Step depends on the rows that are there");

    /// <summary>The word by which a comment accepts each.</summary>
    public static IReadOnlyDictionary<SchemaRule, string> Words { get; } = new Dictionary<SchemaRule, string>
    {
        [Scan] = "scan",
        [Rewrite] = "rewrite",
        [Lock] = "lock",
        [DataLoss] = "data-loss",
        [Rows] = "rows",
    };

    private static SchemaRule Suggestion(string id, string title) => new(id, title, IsError: false) { IsSuggestion = true };
}
