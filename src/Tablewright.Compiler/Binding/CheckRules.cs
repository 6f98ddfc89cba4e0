namespace Tablewright.Compiler.Binding;

/// <summary>Where engines differ in the statements that they refuse at prepare. Each rule is off unless a dialect sets it.</summary>
internal sealed record CheckRules
{
    /// <summary>Quotes a name if it needs that.</summary>
    public required Func<string, string> Quote { get; init; }

    /// <summary>What a cast to text is written with.</summary>
    public string TextType { get; init; } = "text";

    /// <summary>A grouped or distinct query may use only what it groups by or selects.</summary>
    public bool ChecksGroups { get; init; }

    /// <summary>Outside an aggregate, HAVING may use only what the query selects or groups by.</summary>
    public bool LimitsHaving { get; init; }

    /// <summary>Only GROUP BY or a selected aggregate makes a query grouped, which HAVING and any other aggregate need.</summary>
    public bool GroupsBySelectionOnly { get; init; }

    /// <summary>A qualified name that its source does not have is looked for in sources of that name further out.</summary>
    public bool SearchesAllNamesakes { get; init; }

    /// <summary>DEFAULT can stand for a value that is stored.</summary>
    public bool HasDefaultValues { get; init; }

    /// <summary>IN may have an empty list.</summary>
    public bool AllowsEmptyLists { get; init; }

    /// <summary>A name in GROUP BY is that of a selected column before it is that of a source's.</summary>
    public bool GroupsBySelectedNames { get; init; }

    /// <summary>ORDER BY knows a selected column by its alias only, and takes the first that has it.</summary>
    public bool SortsByAliasesOnly { get; init; }

    /// <summary>Two sources of one query may have the same name.</summary>
    public bool AllowsRepeatedSources { get; init; }

    /// <summary>A subquery in FROM needs an alias, and different names for its columns.</summary>
    public bool NamesSubqueries { get; init; }

    /// <summary>A row can be compared with a single value, which is then a composite.</summary>
    public bool HasComposites { get; init; }

    /// <summary>An insert without a list of columns may give fewer values than the table has columns.</summary>
    public bool FillsMissingValues { get; init; }

    /// <summary>An insert without a list of columns leaves out the computed ones.</summary>
    public bool SkipsComputedColumns { get; init; }

    public bool RefusesRepeatsInInsert { get; init; }

    public bool RefusesRepeatsInUpdate { get; init; }

    public bool RefusesRepeatsInUsing { get; init; }

    /// <summary>A write to a computed column fails only when it runs.</summary>
    public bool PreparesWritesToComputed { get; init; }

    /// <summary>The key of ON CONFLICT is looked for at prepare, and only a trigger makes a view writable.</summary>
    public bool PlansAtPrepare { get; init; }

    /// <summary>The new row has the name <c>excluded</c> in an upsert.</summary>
    public bool HasExcluded { get; init; }

    /// <summary>A bare name in an upsert could mean the old or the new row, and DO UPDATE needs a key.</summary>
    public bool QualifiesInUpserts { get; init; }

    /// <summary>The values of an insert see its table, and its upsert sees the sources of its query.</summary>
    public bool SharesScopeInInserts { get; init; }

    /// <summary>RETURNING sees the other sources of the write, and its old and new row. If not, it sees no alias either.</summary>
    public bool ReturnsAllSources { get; init; }

    /// <summary>The first rows of a recursive query fix its types.</summary>
    public bool FixesRecursiveTypes { get; init; }
}
