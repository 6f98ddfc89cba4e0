using Company;

namespace Tablewright.Benchmarks.Queries;

/// <summary>Three optional filters, of which each combination comes up in turn.</summary>
internal sealed record Search(int? MinAge, bool? Active, string? NamePart)
{
    public const int Rows = 20;

    private static readonly Search[] All =
    [
        .. from age in new int?[] { null, 30 }
           from active in new bool?[] { null, true }
           from name in new[] { null, "1" }
           select new Search(age, active, name),
    ];

    public static Search Of(int number) => All[number % All.Length];

    /// <summary>The search in LINQ.</summary>
    public IQueryable<Match> ApplyTo(IQueryable<PersonRecord> persons, IQueryable<Squad> teams)
    {
        var (age, active, part) = (MinAge ?? 0, Active ?? false, NamePart ?? "");
        persons = MinAge is null ? persons : persons.Where(person => person.Age >= age);
        persons = Active is null ? persons : persons.Where(person => person.Active == active);
        persons = NamePart is null ? persons : persons.Where(person => person.Name.Contains(part));
        var matches = from person in persons
                      join team in teams on person.TeamId equals team.Id
                      orderby person.Id
                      select new Match(person.Id, person.Name, person.Email, team.Name);
        return matches.Take(Rows);
    }
}

internal sealed record Match(int Id, string Name, string Email, string Team);

internal sealed record Squad
{
    public required int Id { get; init; }

    public required string Name { get; init; }

    public required List<PersonRecord> Members { get; init; }
}
