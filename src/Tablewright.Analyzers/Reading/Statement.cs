namespace Tablewright.Analyzers.Reading;

/// <summary>A query or a write, as far as the code shows it.</summary>
internal sealed class Statement
{
    /// <summary>The name of the call that starts it, or null if it comes from elsewhere and so may have more clauses.</summary>
    public string? Verb { get; set; }

    /// <summary>Its sources in order. A write's first is its target.</summary>
    public List<Join> From { get; } = [];

    /// <summary>What it selects or returns, with rows taken apart.</summary>
    public List<Item> Items { get; } = [];

    public List<Clause> Clauses { get; } = [];

    /// <summary>The sides of a set operation. Its own clauses then use the first side's expressions as mere names.</summary>
    public List<Statement> Sides { get; } = [];

    /// <summary>It may have filters, sort keys and limits that are not among its clauses.</summary>
    public bool MayBeRefined { get; set; }

    /// <summary>Whether all of its sources and keys are in sight, and its expressions mean what they say.</summary>
    public bool IsPlain => Verb is not null && Sides.Count == 0;

    public bool IsSelect => Verb is "Select" or "SelectFrom";

    public int Size => 1 + Terms.Sum(term => term.Size) + Sides.Sum(side => side.Size) + From.Sum(join => join.Size);

    /// <summary>Its items, and the expressions of its clauses.</summary>
    public IEnumerable<Term> Terms => Items.Select(item => item.Term).Concat(Clauses.SelectMany(clause => clause.Terms));

    public bool Has(string clause) => Clauses.Exists(each => each.Name == clause);

    public IEnumerable<Term> TermsOf(params string[] clauses) =>
        Clauses.Where(clause => clauses.Contains(clause.Name)).SelectMany(clause => clause.Terms);

    /// <summary>Whether it is on the side of an outer join that may have no row.</summary>
    public bool IsOptional(int index) => From[index].Name is "LeftJoin" or "LeftJoinLateral" or "FullJoin"
        || From.Skip(index + 1).Any(join => join.Name is "RightJoin" or "FullJoin");
}

/// <summary>Something selected, and where the list of them names it, which may be by a local.</summary>
internal sealed record Item(Term Term, IOperation Written);

/// <summary>A source, and the call that brought it in.</summary>
internal sealed record Join(string Name, Source Source)
{
    public int Size { get; } = Source.Query?.Size ?? 0;
}

/// <summary>A call that adds to a statement.</summary>
/// <param name="Call">The call.</param>
/// <param name="Terms">Its arguments.</param>
/// <param name="SourcesBefore">How many sources the statement had by then.</param>
internal sealed record Clause(IInvocationOperation Call, List<Term> Terms, int SourcesBefore)
{
    public string Name => Call.TargetMethod.Name;
}
