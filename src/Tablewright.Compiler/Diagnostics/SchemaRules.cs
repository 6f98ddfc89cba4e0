using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Diagnostics;

/// <summary>Every rule of the schema compiler. docs/diagnostics.md explains each.</summary>
public static class SchemaRules
{
    internal static readonly SchemaRule Syntax = new("TW1001", "Syntax error", IsError: true);
    internal static readonly SchemaRule UnknownRelation = new("TW1002", "Unknown table or view", IsError: true);
    internal static readonly SchemaRule UnknownColumn = new("TW1003", "Unknown column", IsError: true);
    internal static readonly SchemaRule UnknownType = new("TW1004", "Unknown type", IsError: true);
    internal static readonly SchemaRule UnknownObject = new("TW1005", "Unknown schema, constraint or other object", IsError: true);
    internal static readonly SchemaRule Duplicate = new("TW1006", "Name is already in use", IsError: true);
    internal static readonly SchemaRule BrokenForeignKey = new("TW1007", "Foreign key refers to nothing", IsError: true);
    internal static readonly SchemaRule StillInUse = new("TW1008", "Object is still in use", IsError: true);
    internal static readonly SchemaRule Rejected = new("TW1009", "The engine rejects this statement", IsError: true);
    internal static readonly SchemaRule OtherDialect = new("TW1010", "SQL of another dialect", IsError: true);
    internal static readonly SchemaRule Encoding = new("TW1011", "File is not UTF-8", IsError: true);
    internal static readonly SchemaRule UnsetVariable = new("TW1013", "Variable has no value", IsError: true);
    internal static readonly SchemaRule BrokenOrder = new("TW1014", "The stated order cannot be followed", IsError: true);
    internal static readonly SchemaRule Undecided = new("TW1020", "Migration waits for a decision", IsError: true);
    internal static readonly SchemaRule NotFollowed = new("TW1101", "Statement may change the schema unseen", IsError: false);
    internal static readonly SchemaRule TypeNotInferred = new("TW1102", "Column type cannot be inferred", IsError: false);
    internal static readonly SchemaRule AssumedObject = new("TW1103", "Object is not declared in the schema files", IsError: false);
    internal static readonly SchemaRule FailsWhenUsed = new("TW1104", "Accepted by the engine, but fails when used", IsError: false);
    internal static readonly SchemaRule DamagedText = new("TW1105", "Invisible or undecodable characters", IsError: false);
    internal static readonly SchemaRule NoTables = new("TW1106", "The files leave no tables", IsError: false);
    internal static readonly SchemaRule IdleHint = new("TW1110", "Hint renames nothing", IsError: false);
    internal static readonly SchemaRule NotCarriedOver = new("TW1111", "Statement is not in the written migration", IsError: false);

    /// <summary>Input beyond a limit, of which a build has one of its own.</summary>
    public static SchemaRule Limit { get; } = new("TW1012", "Beyond the compiler's limits", IsError: true);

    /// <summary>The rules in the order of their ids.</summary>
    public static IReadOnlyList<SchemaRule> All { get; } =
    [
        Syntax, UnknownRelation, UnknownColumn, UnknownType, UnknownObject, Duplicate, BrokenForeignKey, StillInUse, Rejected,
        OtherDialect, Encoding, Limit, UnsetVariable, BrokenOrder, Undecided,
        NotFollowed, TypeNotInferred, AssumedObject, FailsWhenUsed, DamagedText, NoTables,
        IdleHint, NotCarriedOver,
    ];
}
