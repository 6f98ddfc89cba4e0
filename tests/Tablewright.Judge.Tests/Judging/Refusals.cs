using System.Text.RegularExpressions;
using Tablewright.Judge.Engines;

namespace Tablewright.Judge.Judging;

/// <summary>A refusal that is allowed, since the manual has it.</summary>
/// <param name="Engines">The engines that may give it.</param>
/// <param name="Feature">A pattern for a method or feature that the statement must use.</param>
/// <param name="Message">A pattern for its message.</param>
/// <param name="Page">The page under docs/.</param>
/// <param name="Phrase">What that page says.</param>
internal sealed record Refusal(string Engines, string Feature, string Message, string Page, string Phrase)
{
    private const string All = "postgres sqlite mysql";

    public static readonly Refusal[] Documented =
    [
        new("mysql", "FullJoin", "FULL JOIN", "dialects", "| `FullJoin` | Yes | Yes | No |"),
        new("sqlite mysql", "Lateral", "lateral", "dialects", "| Lateral joins | Yes | No | No |"),
        new("sqlite", "Rollup", "ROLLUP", "dialects", "| `GroupByRollup` | Yes | No |"),
        new("mysql", "Rollup", "ROLLUP of only some", "dialects", "Yes, but not beside `GroupBy`"),
        new("sqlite mysql", "Grouping", "GROUPING", "dialects", "| `Grouping` | Yes | No | No |"),
        new("mysql", "Groups", "GROUPS", "dialects", "| `Groups` frames | Yes | Yes | No |"),
        new("sqlite", "SetDefault", "DEFAULT", "dialects", "| `SetDefault` | Yes | No | Yes |"),
        new("sqlite mysql", "DistinctOn", "DISTINCT ON", "queries", "| Rows | `DistinctOn` |"),
        new("sqlite", "StringAgg", "StringAgg with Distinct", "dialects", "| `StringAgg` with `Distinct` | Yes | No | Yes |"),
        new("mysql", "StringAgg", "StringAgg with Over", "dialects", "| `StringAgg` with `Over` | Yes | Yes | No |"),
        new("mysql", "LastNonNull", "LastNonNull", "dialects", "Only among the selected values, and without a frame"),
        new("mysql", "correlated", "no way to refer to", "dialects", "| A derived table that refers to an outer query | Yes | Yes | No* |"),
        new("mysql", "correlated", "no window before In", "dialects", "A window before `In` of a query that is correlated itself"),
        new("mysql", "correlated", "no In of an aggregate", "dialects", "An aggregate or plain SQL before `In`"),
        new("mysql", "correlated", "no In of a Row that holds", "dialects", "A `Row` with both an aggregate and a subquery"),
        new("mysql", "StringAgg", "no expression of a window over", "dialects", "An expression of a window over `StringAgg`"),
        new("mysql", "As", "alias for the table of an upsert", "dialects", "| An alias for the table of an upsert | Yes | Yes | No* |"),
        new("mysql", "DoUpdate", "in a circle", "dialects", "An upsert cannot swap columns."),
        new("mysql", "Range", "Range by distance", "dialects", "with NULLs out of their usual place | Yes | Yes | No* |"),
        new(All, "AllOf", "came out empty", "writes", "comes out empty, through `WhereIf` or `AllOf`, throws"),
        new("postgres", "money", "distinct recursive", "dialects", "| A `distinct` recursive query of `money`"),
        new(All, "Ungrouped", "no one value in a group", "queries", "has no one value in a group of rows"),
        new("postgres", "stray column in plain SQL", "must appear in the GROUP BY", "queries", "PostgreSQL refuses such a column")
        {
            IsOfEngine = true,
        },
        new(All, "no key", "no unique key", "writes", "What is no unique key throws"),
        new(All, "InsertInto", "not one statement", "writes", "Such an insert cannot be streamed, compiled or shown with `ToSql`."),
    ];

    /// <summary>The engine gives it, and not the product.</summary>
    public bool IsOfEngine { get; init; }

    public static Refusal? Of(Exception error, Engine engine, IEnumerable<string> features) => Array.Find(Documented, refusal =>
        (refusal.IsOfEngine ? error is System.Data.Common.DbException : error is InvalidQueryException)
        && refusal.Engines.Contains(engine.Name)
        && Regex.IsMatch(error.Message, refusal.Message)
        && features.Any(feature => Regex.IsMatch(feature, refusal.Feature)));
}
