using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>A clause that the compiler keeps without looking into it, such as <c>ON DELETE CASCADE</c> or <c>fillfactor = 70</c>.</summary>
/// <param name="Name">What it sets, in lower case. A later option of this name replaces it.</param>
/// <param name="Sql">The whole clause, or null to go back to the default.</param>
internal sealed record Option(string Name, string? Sql)
{
    /// <summary>It stands in a parenthesized list, such as <c>WITH (...)</c>, and not among the clauses.</summary>
    public bool IsParameter { get; init; }

    /// <summary>What it is set to, for the few options that the compiler does look into.</summary>
    public string? Value { get; init; }

    /// <summary>An option that is only keywords, spelled alike however they were written.</summary>
    public static Option Of(string name, string? keywords) => new(name, keywords?.ToUpperInvariant());
}

internal static class OptionLists
{
    /// <summary>The options after the changes, each in the place where it was first set.</summary>
    public static IReadOnlyList<Option> Apply(this IReadOnlyList<Option> options, params IEnumerable<Option> changes)
    {
        List<Option> result = [.. options];
        foreach (var change in changes)
        {
            var index = result.FindIndex(old => old.Name == change.Name && old.IsParameter == change.IsParameter);
            if (index < 0)
            {
                result.Add(change);
            }
            else
            {
                result[index] = change;
            }
        }

        result.RemoveAll(option => option.Sql is null);
        return result.Count == 0 ? [] : result;
    }

    /// <summary>The SQL of the clause that sets something, if there is one.</summary>
    public static string? Clause(this IReadOnlyList<Option> options, string name) => Find(options, name)?.Sql;

    public static string? ValueOf(this IReadOnlyList<Option> options, string name) => Find(options, name)?.Value;

    /// <summary>The SQL of those of the named clauses that there are, in the order of the names.</summary>
    public static IEnumerable<string> Clauses(this IReadOnlyList<Option> options, params string[] names) =>
        names.Select(options.Clause).NotNull();

    /// <summary>The SQL of all clauses but those named.</summary>
    public static IEnumerable<string> ClausesExcept(this IReadOnlyList<Option> options, params string[] names) =>
        options.Where(option => !option.IsParameter && !names.Contains(option.Name)).Select(option => option.Sql).NotNull();

    public static List<string> Parameters(this IReadOnlyList<Option> options) =>
        [.. options.Where(option => option.IsParameter).Select(option => option.Sql).NotNull()];

    private static Option? Find(IReadOnlyList<Option> options, string name)
    {
        for (var i = options.Count - 1; i >= 0; i--)
        {
            if (options[i].Name == name && !options[i].IsParameter)
            {
                return options[i];
            }
        }

        return null;
    }
}
