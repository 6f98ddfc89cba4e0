using System.Collections.Immutable;
using Tablewright.Analyzers;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Generator.Diagnostics;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace Tablewright.Check;

/// <summary>The rules about SQL in the strings of other libraries. docs/diagnostics-strings.md explains each.</summary>
internal static class StringRules
{
    private const string Category = "Tablewright";

    public static readonly DiagnosticDescriptor NoValue = new("TW5001", "A parameter has no value", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor WrongList = new("TW5002", "Dapper cannot send this list", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor NoRow = new("TW5003", "Dapper cannot make the row", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor NotTaken = new("TW5101", "No member takes a column", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor NotConverted =
        new("TW5102", "Dapper cannot convert a column", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor MayBeNull =
        new("TW5103", "A column that may be NULL is read into what cannot be null", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor ValueInSql = new(
        "TW5104", "A value is written into SQL", "'{0}' is written into the SQL as text. Send it as a parameter.", Category, Warning, true);

    public static readonly DiagnosticDescriptor NoSchema =
        new("TW5105", "There is no schema to check SQL against", "{0}", Category, Warning, true, customTags: "CompilationEnd");

    public static readonly DiagnosticDescriptor NotChecked =
        new("TW5106", "A string is not checked in full", "{0}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Counts =
        new("TW5107", "How many strings are checked", "{0}", Category, Warning, true, customTags: "CompilationEnd");

    /// <summary>These, and the rules of the schema compiler and the binder.</summary>
    public static ImmutableArray<DiagnosticDescriptor> All { get; } =
    [
        NoValue, WrongList, NoRow, NotTaken, NotConverted, MayBeNull, ValueInSql, NoSchema, NotChecked, Counts, Rules.Renamed,
        .. QueryRules.All.Concat(SchemaRules.All.Where(rule => rule.IsError)).Select(RoslynDiagnostics.Describe),
    ];
}
