namespace Tablewright.Judge.Generating;

/// <summary>The numbers that were drawn for one part of a case, and those of its own parts. A number that is missing counts as 0.</summary>
internal sealed class Choices
{
    public List<int> Numbers { get; init; } = [];

    public List<Choices> Parts { get; init; } = [];

    public long Weight => Numbers.Sum(number => number == 0 ? 0 : 1000L + number) + Parts.Sum(part => part.Weight);
}

/// <summary>
/// Draws from a seed or replays choices, and records what it gave. Zero always means the simplest thing, so a case with fewer or
/// smaller choices is a simpler case that still has the right types.
/// </summary>
internal sealed class Dice
{
    private readonly Random? _random;
    private Choices? _given;
    private Choices _current;

    public Dice(int seed) => (_random, _current) = (new(seed), Drawn);

    public Dice(Choices given) => (_given, _current) = (given, Drawn);

    public Choices Drawn { get; } = new();

    public int Below(int count) => Draw(count, random => random.Next(count));

    public bool Chance(int percent) => Draw(2, random => random.Next(100) < percent ? 1 : 0) == 1;

    public T Pick<T>(params IReadOnlyList<T> options) => options[Below(options.Count)];

    /// <summary>Favours the first options, so that the same ones come up often.</summary>
    public T PickEarly<T>(IReadOnlyList<T> options) => options[Draw(options.Count, random => random.Next(random.Next(options.Count) + 1))];

    /// <summary>Runs one of the options whose weight is not zero.</summary>
    public T OneOf<T>(params (int Weight, Func<T> Make)[] options)
    {
        var open = Array.FindAll(options, option => option.Weight > 0);
        int[] tickets = [.. open.SelectMany((option, index) => Enumerable.Repeat(index, option.Weight))];
        return open[Draw(open.Length, random => tickets[random.Next(tickets.Length)])].Make();
    }

    /// <summary>Keeps the choices of a part together, so that a change to them leaves the rest of the case as it is.</summary>
    public T Part<T>(Func<T> make)
    {
        var (given, current) = (_given, _current);
        _given = given?.Parts.ElementAtOrDefault(current.Parts.Count);
        current.Parts.Add(_current = new());
        var made = make();
        (_given, _current) = (given, current);
        return made;
    }

    public T? Maybe<T>(int percent, Func<T> make)
        where T : class => Part(() => Chance(percent) ? make() : null);

    /// <summary>Makes one thing for each chance that comes up.</summary>
    public T[] Some<T>(int[] percents, Func<T> make)
        where T : class => [.. percents.Select(percent => Maybe(percent, make)).OfType<T>()];

    private int Draw(int count, Func<Random, int> draw)
    {
        var number = _random is null ? Math.Min(_given?.Numbers.ElementAtOrDefault(_current.Numbers.Count) ?? 0, count - 1) : draw(_random);
        _current.Numbers.Add(number);
        return number;
    }
}
