using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace Tablewright.Analyzers.Sql;

/// <summary>The rules about the text of <c>Statement</c> and <c>Fragment</c>. docs/diagnostics-queries.md explains each.</summary>
internal static class SqlRules
{
    private const string Category = "Tablewright";

    public static readonly DiagnosticDescriptor DoesNotFit =
        new("TW4060", "Plain SQL does not fit the schema", "{0}", Category, Error, true);

    public static readonly DiagnosticDescriptor TooFewColumns = new(
        "TW4061", "Plain SQL gives too few columns", "The statement gives {0} of the {1} columns that this row reads", Category, Error,
            true);

    public static readonly DiagnosticDescriptor Swapped = new(
        "TW4120", "Plain SQL gives its columns in another order",
        "Column '{0}' is read as '{1}', because columns go by position. Change their order, or give it an alias if that is meant.",
        Category, Warning, true);

    public static readonly DiagnosticDescriptor Unreadable = new(
        "TW4121", "Plain SQL gives a column of another type", "Column '{0}' is {1}, which cannot be read as {2}", Category, Warning, true);

    public static readonly DiagnosticDescriptor Doubtful = new("TW4220", "Plain SQL may be wrong", "{0}", Category, Info, true);
}
