using System.Collections.Immutable;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

/// <summary>Where an expression is evaluated: at one row of each source in scope, or at a group of such places.</summary>
internal sealed record Place(ImmutableDictionary<Source, object?[]> Rows)
{
    public static readonly Place Nowhere = new(ImmutableDictionary<Source, object?[]>.Empty);

    /// <summary>The places that its aggregates take together.</summary>
    public List<Place> Group { get; init; } = [];

    /// <summary>All the places of its query, itself among them, over which its windows are laid.</summary>
    public List<Place> Fellows { get; init; } = [];

    /// <summary>The keys of a rollup that are NULL, since it is a total.</summary>
    public ImmutableList<Term> Totalled { get; init; } = [];

    /// <summary>The values of the keys of its group, which stand even where a key is made of one that is totalled.</summary>
    public ImmutableDictionary<Term, object?> Keys { get; init; } = ImmutableDictionary<Term, object?>.Empty;

    public Place With(Source source, object?[] row) => this with { Rows = Rows.SetItem(source, row) };

    public Place Without(Source source) => With(source, new object?[source.Columns.Length]);
}
