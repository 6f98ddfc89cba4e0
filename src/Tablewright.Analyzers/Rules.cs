using System.Collections.Immutable;
using static Microsoft.CodeAnalysis.DiagnosticSeverity;

namespace Tablewright.Analyzers;

/// <summary>Every rule of the analyzers. docs/diagnostics-queries.md explains each.</summary>
internal static class Rules
{
    /// <summary>The property of a diagnostic that tells its fix what to write.</summary>
    public const string Hint = "Hint";

    private const string Category = "Tablewright";

    public static readonly DiagnosticDescriptor Renamed = new(
        "TW3001", "The name was changed by a migration", "'{0}' was renamed to '{1}' in {2}", Category, Error, true);

    public static readonly DiagnosticDescriptor NotInFrom = new(
        "TW3002", "The column's table is not in FROM", "'{0}' is used, but '{1}' {2}", Category, Error, true);

    public static readonly DiagnosticDescriptor TableTwice = new(
        "TW3003", "The table is in the query twice",
        "'{0}' is in the query twice. Give one of them another name with As(\"...\").", Category, Error, true);

    public static readonly DiagnosticDescriptor NeedsOrNull = new(
        "TW3004", "An outer join can make this NULL",
        "'{0}' can be NULL here, because an outer join may find no row of '{1}'. Select it with OrNull().", Category, Error, true);

    public static readonly DiagnosticDescriptor NotGrouped = new(
        "TW3005", "The column is neither grouped nor aggregated",
        "'{0}' is neither grouped nor aggregated. Add it to GroupBy, or use an aggregate such as Max.", Category, Error, true);

    public static readonly DiagnosticDescriptor AggregateInWhere = new(
        "TW3006", "Aggregate or window function in WHERE",
        "'{0}' cannot be used in {1}, which is applied before it is worked out. {2}.", Category, Error, true);

    public static readonly DiagnosticDescriptor MissingColumn = new(
        "TW3007", "The insert omits a required column",
        "This insert into '{0}' gives no value for {1}, which cannot be NULL and has no default", Category, Error, true);

    public static readonly DiagnosticDescriptor ReadOnlyColumn = new(
        "TW3008", "Only the database writes this column", "'{0}' is {1}, so only the database can write it", Category, Error, true);

    public static readonly DiagnosticDescriptor WriteToView = new(
        "TW3009", "A view cannot be written to", "'{0}' is a view. Write to the tables that it reads.", Category, Error, true);

    public static readonly DiagnosticDescriptor NoFilter = new(
        "TW3010", "UPDATE or DELETE without a filter",
        "This would {0} every row of {1}. Add Where, or AllRows() if that is meant.", Category, Error, true);

    public static readonly DiagnosticDescriptor ConditionInCSharp = new(
        "TW3011", "SQL condition tested in C#",
        "'{0}' is a SQL condition, which only the database can test. Use it in Where or Case.", Category, Error, true);

    public static readonly DiagnosticDescriptor EqualsOnExpression = new(
        "TW3012", "Equals on a SQL expression",
        "Equals compares the C# object that stands for '{0}', not its value in the database. Use ==.", Category, Error, true);

    public static readonly DiagnosticDescriptor DialectLacks = new(
        "TW3013", "The dialect lacks this feature", "'{0}' is a {1} table, and {1} has no {2}", Category, Error, true);

    public static readonly DiagnosticDescriptor NoSingleKey = new(
        "TW3014", "OnKey needs exactly one foreign key", "{0} '{1}' to the tables before it{2}. Use On(...).", Category, Error, true);

    public static readonly DiagnosticDescriptor UnsafeSql = new(
        "TW3015", "Unsafe SQL is not allowed here",
        "UnsafeRaw splices text into SQL unchecked. Pass a value instead, or mark '{0}' with [AllowUnsafeSql].", Category, Error, true);

    public static readonly DiagnosticDescriptor Discarded = new(
        "TW3101", "The query is thrown away",
        "The {0} that '{1}' returns is thrown away. Nothing is changed in place or sent: keep the result, or run it.",
        Category, Warning, true);

    public static readonly DiagnosticDescriptor ComparedWithNull = new(
        "TW3102", "Comparison with null", "Test '{0}' for NULL with {1}()", Category, Warning, true);

    public static readonly DiagnosticDescriptor ComparedWithItself = new(
        "TW3103", "A column is compared with itself",
        "'{0}' is compared with itself. One side should be another column, or that of an alias.", Category, Warning, true);

    public static readonly DiagnosticDescriptor NotInNullable = new(
        "TW3104", "NotIn over a subquery that can give NULL",
        "'{0}' can be NULL, and one NULL makes NotIn match no row at all. Leave the NULLs out with IsNotNull().", Category, Warning, true);

    public static readonly DiagnosticDescriptor OddTest = new(
        "TW3105", "Test for odd that misses negative numbers",
        "'{0}' % 2 is -1 for a negative odd number. Compare it with 0 instead.", Category, Warning, true);

    public static readonly DiagnosticDescriptor Concatenated = new(
        "TW3106", "Concatenated columns in a predicate",
        "Joining '{0}' to '{1}' defeats their indexes, and different pairs can give one text. Compare each column.",
        Category, Warning, true);

    public static readonly DiagnosticDescriptor UnrelatedKeys = new(
        "TW3107", "Join on keys of different tables",
        "'{0}' identifies a row of '{1}', but '{2}' identifies one of '{3}'", Category, Warning, true);

    public static readonly DiagnosticDescriptor TextTooLong = new(
        "TW3108", "The text is too long for its column", "This text has {0} characters, but '{1}' is declared to hold {2}",
        Category, Warning, true);

    public static readonly DiagnosticDescriptor OutsideTransaction = new(
        "TW3109", "The outer database is used in a transaction",
        "What runs on '{0}' is no part of this transaction. Use '{1}'.", Category, Warning, true);

    public static readonly DiagnosticDescriptor QueryPerRow = new(
        "TW3201", "A query runs once for each row of another",
        "This query runs once for each '{0}' of another query. A join, Nested or In would read it all in one round trip.",
        Category, Info, true);

    public static readonly DiagnosticDescriptor LimitWithoutOrder = new(
        "TW3202", "LIMIT or OFFSET without ORDER BY",
        "Without OrderBy, the rows of '{0}' that {1} picks can differ from one run to the next", Category, Info, true);

    /// <summary>The rules that look at the bodies of members.</summary>
    public static ImmutableArray<DiagnosticDescriptor> OfQueries =>
    [
        NotInFrom, TableTwice, NeedsOrNull, NotGrouped, AggregateInWhere, MissingColumn, ReadOnlyColumn, WriteToView, NoFilter,
        ConditionInCSharp, EqualsOnExpression, DialectLacks, NoSingleKey, UnsafeSql, Discarded, ComparedWithNull, ComparedWithItself,
        NotInNullable, OddTest, Concatenated, UnrelatedKeys, TextTooLong, OutsideTransaction, QueryPerRow, LimitWithoutOrder,
    ];
}
