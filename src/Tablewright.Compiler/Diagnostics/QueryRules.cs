namespace Tablewright.Compiler.Diagnostics;

/// <summary>Every rule about the statements that a program sends. docs/diagnostics-sql.md explains each.</summary>
internal static class QueryRules
{
    public static readonly SchemaRule Syntax = new("TW4001", "Syntax error in a query", IsError: true);
    public static readonly SchemaRule UnknownTable = new("TW4002", "Unknown table or alias in a query", IsError: true);
    public static readonly SchemaRule UnknownColumn = new("TW4003", "Unknown column in a query", IsError: true);
    public static readonly SchemaRule Ambiguous = new("TW4004", "Ambiguous name in a query", IsError: true);
    public static readonly SchemaRule UnknownObject = new("TW4005", "Unknown function, type or other object in a query", IsError: true);
    public static readonly SchemaRule WrongArguments = new("TW4006", "A function does not take these arguments", IsError: true);
    public static readonly SchemaRule WrongType = new("TW4007", "Types do not match", IsError: true);
    public static readonly SchemaRule WrongCount = new("TW4008", "Numbers of columns do not match", IsError: true);
    public static readonly SchemaRule Grouping = new("TW4009", "Ungrouped column or misplaced aggregate", IsError: true);
    public static readonly SchemaRule NotWritable = new("TW4010", "Column or view cannot be written", IsError: true);
    public static readonly SchemaRule BadParameter = new("TW4011", "Parameter has no one type", IsError: true);
    public static readonly SchemaRule Rejected = new("TW4012", "The engine rejects this query", IsError: true);
    public static readonly SchemaRule BadName = new("TW4013", "Query has no name of its own", IsError: true);
    public static readonly SchemaRule TypeNotInferred = new("TW4101", "Type in a query cannot be inferred", IsError: false);
    public static readonly SchemaRule FailsWhenRun = new("TW4102", "Accepted by the engine, but fails when run", IsError: false);
    public static readonly SchemaRule NotChecked = new("TW4103", "Part of a query is not checked", IsError: false);

    /// <summary>The rules in the order of their ids.</summary>
    public static IReadOnlyList<SchemaRule> All { get; } =
    [
        Syntax, UnknownTable, UnknownColumn, Ambiguous, UnknownObject, WrongArguments, WrongType, WrongCount, Grouping, NotWritable,
        BadParameter, Rejected, BadName, TypeNotInferred, FailsWhenRun, NotChecked,
    ];

    /// <summary>The rule for a fault that the code which schemas and queries share has found.</summary>
    public static SchemaRule For(SchemaRule rule) =>
        All.Contains(rule) ? rule
        : !rule.IsError ? NotChecked
        : rule == SchemaRules.UnknownRelation ? UnknownTable
        : rule == SchemaRules.UnknownColumn ? UnknownColumn
        : rule == SchemaRules.UnknownType || rule == SchemaRules.UnknownObject ? UnknownObject
        : rule == SchemaRules.Rejected || rule == SchemaRules.Limit || rule == SchemaRules.Duplicate ? Rejected
        : Syntax;
}
