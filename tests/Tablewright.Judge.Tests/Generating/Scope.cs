using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

/// <summary>What an expression can be made of at one place of a statement.</summary>
/// <param name="Own">The columns of its query, or the keys if that is grouped.</param>
/// <param name="Outer">The columns of the queries around it.</param>
/// <param name="Nesting">How many levels of subqueries may still come.</param>
internal sealed record Scope(Term[] Own, Term[] Outer, int Nesting)
{
    /// <summary>What aggregates are made of, where they are allowed.</summary>
    public Scope? Ungrouped { get; init; }

    public Term[] RollupKeys { get; init; } = [];

    /// <summary>The columns of a set operation whose spelling, such as <c>Count()</c>, would mean a subquery's own rows there.</summary>
    public Term[] Unnamed { get; init; } = [];

    public bool AllowsWindows { get; init; }

    public Term[] All => [.. Own, .. Outer];

    /// <summary>Sort keys that tell its rows apart, as far as any do.</summary>
    public IEnumerable<Term> Identity => Own.Where(term => term.Kind.Has(Traits.Sorts)
        && (Ungrouped is not null || term.AsColumn is not { Source: TableSource, Index: > 0 }));

    /// <summary>The scope that a subquery starts with. SQL lets it see the keys of a group only if they are columns.</summary>
    public Scope Inner => new([], [.. All.Where(term => term.AsColumn is not null).Except(Unnamed)], Nesting - 1);

    /// <summary>The scope of a subquery that sees nothing around it.</summary>
    public Scope Apart => new([], [], Nesting - 1);

    public Term[] OfKind(Kind kind) => Array.FindAll(All, term => term.Kind == kind);
}
