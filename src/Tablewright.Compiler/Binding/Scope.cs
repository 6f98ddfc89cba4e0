using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

/// <summary>What is known about the value of an expression.</summary>
internal readonly record struct Bound<TType>(TType Type, Nullness Nulls);

/// <summary>A column of a query's result or of one of its sources.</summary>
internal sealed record BoundColumn<TType>(string Name, TType Type, Nullness Nulls)
{
    /// <summary>Where the query selects it.</summary>
    public Span Span { get; init; }

    /// <summary>The catalog's column that it is.</summary>
    public ColumnId? Origin { get; init; }

    /// <summary>The expression that gives its values, through any subqueries; null if they are a table's.</summary>
    public Expression? Computation { get; init; }

    /// <summary>The name that selecting it gives, where that is not its own.</summary>
    public string? SelectedName { get; init; }

    /// <summary>A system column, which a star leaves out.</summary>
    public bool IsHidden { get; init; }

    /// <summary>Tells it from every other column in the scopes around it.</summary>
    public int Slot { get; init; }

    /// <summary>What in FROM it is taken from.</summary>
    public SourceUse? Source { get; init; }

    /// <summary>In a checked statement, the column of a table or view whose values it gives unchanged.</summary>
    public StoredColumn? BaseColumn { get; init; }

    /// <summary>In a checked statement, the expressions that give its values: one, or one for each side of a UNION.</summary>
    public IReadOnlyList<Expression> Values { get; init; } = [];

    /// <summary>The expression that its own query selects it with; null if a star does.</summary>
    public Expression? Item { get; init; }

    /// <summary>For a column that a join merges, the slot of the side whose values it always has.</summary>
    public int? SameAs { get; init; }

    /// <summary>On the optional side of an outer join, its nullness in the rows that have that side.</summary>
    public Nullness? NullsIfJoined { get; init; }

    /// <summary>In the result of a checked statement, that it is an array which the statement makes of values that may be null.</summary>
    public bool HoldsNulls { get; init; }

    public ColumnUse Use => new(Name, Origin, Source);
}

/// <summary>Something in FROM that a qualified name can refer to.</summary>
internal sealed record Source<TType>(string? Name, IReadOnlyList<BoundColumn<TType>> Columns)
{
    /// <summary>The catalog's relation that it reads, or 0.</summary>
    public int Relation { get; init; }

    /// <summary>The table or view that it is.</summary>
    public RelationObject? Table { get; init; }

    /// <summary>Its columns are not known, so any name may be one.</summary>
    public bool IsOpen { get; init; }

    public bool IsAliased { get; init; }

    /// <summary>The schema of a relation without an alias.</summary>
    public string? Schema { get; init; }

    /// <summary>A function of one value, whose alias stands for that value rather than for a row.</summary>
    public bool IsScalar { get; init; }
}

/// <summary>What a FROM clause, or a part of it, brings into scope: sources by name, and columns in the order of a star.</summary>
internal sealed record Visible<TType>(IReadOnlyList<Source<TType>> Sources, IReadOnlyList<BoundColumn<TType>> Columns)
{
    public static Visible<TType> None { get; } = new([], []);

    public static Visible<TType> Of(Source<TType> source) => new([source], source.Columns);

    public Visible<TType> Concat(Visible<TType> other) => new([.. Sources, .. other.Sources], [.. Columns, .. other.Columns]);

    /// <summary>The same, on the side of an outer join that may have no row.</summary>
    public Visible<TType> AsOptional() =>
        With(column => column.Nulls == Nullness.Maybe ? column : column with { Nulls = Nullness.Maybe, NullsIfJoined = column.Nulls });

    public Visible<TType> With(Func<BoundColumn<TType>, BoundColumn<TType>> change) =>
        new([.. Sources.Select(source => source with { Columns = [.. source.Columns.Select(change)] })], [.. Columns.Select(change)]);
}

/// <summary>A common table, which is bound when it is first needed.</summary>
internal sealed class CommonTableEntry<TType>(CommonTable syntax, Scope<TType> scope)
{
    public CommonTable Syntax { get; } = syntax;

    public Scope<TType> Scope { get; } = scope;

    public IReadOnlyList<BoundColumn<TType>>? Columns { get; set; }

    public bool IsStarted { get; set; }

    public bool IsRead { get; set; }
}

/// <summary>The names that one level of a query can see.</summary>
internal sealed class Scope<TType>(Scope<TType>? outer, Visible<TType> visible)
{
    public Scope<TType>? Outer { get; } = outer;

    public Visible<TType> Visible { get; } = visible;

    public List<CommonTableEntry<TType>> CommonTables { get; } = [];

    /// <summary>The SELECT that this is the scope of.</summary>
    public Select? Select { get; init; }

    /// <summary>Stands for "the SELECT has a row to take its columns from", which an aggregate without GROUP BY may not.</summary>
    public ColumnId? HasRow { get; init; }

    /// <summary>The slots of the columns that WHERE requires not to be null.</summary>
    public HashSet<int> NotNullSlots { get; } = [];

    /// <summary>How often its columns have been referred to, which tells whose aggregate a call is.</summary>
    public int References { get; set; }

    /// <summary>The clause that is being bound; null for the selected columns.</summary>
    public string? Clause { get; set; }

    /// <summary>The selected columns, once they have been bound.</summary>
    public IReadOnlyList<BoundColumn<TType>>? Selected { get; set; }

    public bool HasAggregate { get; set; }

    public bool HasSetFunction { get; set; }

    public IEnumerable<Scope<TType>> Outward()
    {
        for (var scope = this; scope is not null; scope = scope.Outer)
        {
            yield return scope;
        }
    }
}
