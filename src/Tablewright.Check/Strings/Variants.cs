namespace Tablewright.Check.Strings;

/// <summary>The texts that a string with choices can be.</summary>
/// <param name="Texts">Each without choices.</param>
/// <param name="Choices">How many choices the string has.</param>
/// <param name="AreAll">If there would be too many, these are only enough to have each option once alone, and all first ones
/// together.</param>
internal sealed record Variants(List<List<Part>> Texts, int Choices, bool AreAll)
{
    private const int MostCombinations = 16;
    private const int MostTexts = 64;

    public static Variants Of(List<Part> parts)
    {
        Dictionary<Choice, Dictionary<Choice, int>> paths = [];
        Collect(parts, [], paths);
        var areAll = paths.Keys.Aggregate(1.0, (product, choice) => product * choice.Options.Count) <= MostCombinations;
        var picks = areAll ? Combinations(paths.Keys) : Samples(paths);
        List<List<Part>> texts = [];
        foreach (var text in picks.Take(MostTexts).Select(pick => Flatten(parts, pick).ToList()))
        {
            if (!texts.Exists(text.SequenceEqual))
            {
                texts.Add(text);
            }
        }

        return new(texts, paths.Count, areAll);
    }

    /// <summary>Finds each choice, with the options of others that lead to it.</summary>
    private static void Collect(List<Part> parts, Dictionary<Choice, int> path, Dictionary<Choice, Dictionary<Choice, int>> paths)
    {
        foreach (var choice in parts.OfType<Choice>().Where(choice => !paths.ContainsKey(choice)))
        {
            paths[choice] = path;
            for (var i = 0; i < choice.Options.Count; i++)
            {
                Collect(choice.Options[i], With(path, choice, i), paths);
            }
        }
    }

    private static IEnumerable<Dictionary<Choice, int>> Combinations(IEnumerable<Choice> choices) => choices.Aggregate(
        (IEnumerable<Dictionary<Choice, int>>)[[]],
        (picks, choice) => picks.SelectMany(pick => choice.Options.Select((_, i) => With(pick, choice, i))));

    private static IEnumerable<Dictionary<Choice, int>> Samples(Dictionary<Choice, Dictionary<Choice, int>> paths) => paths
        .SelectMany(path => path.Key.Options.Select((_, i) => With(path.Value, path.Key, i)))
        .Prepend(paths.Keys.ToDictionary(choice => choice, _ => 0));

    private static Dictionary<Choice, int> With(Dictionary<Choice, int> pick, Choice choice, int option) => new(pick) { [choice] = option };

    /// <summary>A choice for which nothing is picked gets its last option.</summary>
    private static IEnumerable<Part> Flatten(List<Part> parts, Dictionary<Choice, int> pick) =>
        parts.SelectMany(part => part is Choice choice
        ? Flatten(choice.Options[pick.TryGetValue(choice, out var option) ? option : choice.Options.Count - 1], pick)
        : [part]);
}
