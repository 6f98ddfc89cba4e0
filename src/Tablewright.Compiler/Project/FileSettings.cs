using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>How the names of files are compared.</summary>
public enum NameOrder
{
    /// <summary>By numbers, unless only the order by letters works.</summary>
    Automatic,

    /// <summary><c>2</c> comes before <c>10</c>.</summary>
    Numbers,

    /// <summary><c>10</c> comes before <c>2</c>, as DbUp has it.</summary>
    Letters,
}

/// <summary>What a <c>SqlSchema</c> item, or the command line, says about a file.</summary>
public sealed record FileSettings
{
    /// <summary>The only host that is known.</summary>
    public const string Supabase = "supabase";

    private static readonly Regex Separator = new(@"[,;\r\n]\s*(?=[\w.:-]+\s*=|$)", RegexOptions.CultureInvariant);

    /// <summary>No setting.</summary>
    public static FileSettings None { get; } = new();

    /// <summary>The attributes that it is read from, in the order in which Tablewright.targets writes them.</summary>
    public static ImmutableArray<string> Names { get; } =
        [nameof(Order), nameof(SortBy), nameof(Environment), nameof(Host), nameof(Variables)];

    /// <summary>The values of its variables. The first of a name counts.</summary>
    public EquatableArray<(string Name, string Value)> Variables { get; init; }

    /// <summary>The environment whose files and changesets count.</summary>
    public string? Environment { get; init; }

    /// <summary>Files of a lower number come first.</summary>
    public int Order { get; init; }

    /// <summary>How it is sorted among the files of the same <see cref="Order"/>.</summary>
    public NameOrder SortBy { get; init; }

    /// <summary>The service whose objects a new database has.</summary>
    public string? Host { get; init; }

    /// <summary>What else ends a statement, where a changelog says so.</summary>
    internal string? Delimiter { get; init; }

    /// <summary>Reads the attributes of a <c>SqlSchema</c> item, and says what is wrong with one, or gives null.</summary>
    /// <param name="attribute">Gives the value of one of <see cref="Names"/>, or null.</param>
    /// <param name="settings">What could be read.</param>
    public static string? TryRead(Func<string, string?> attribute, out FileSettings settings)
    {
        string? Value(string name) => attribute(name)?.Trim() is { Length: > 0 } value ? value : null;
        var (order, sortBy, host) =
            (Value(nameof(Order)), Value(nameof(SortBy))?.ToLowerInvariant(), Value(nameof(Host))?.ToLowerInvariant());

        // A value ends only where the next name starts, so it may have commas.
        var pairs =
            Separator.Split(Value(nameof(Variables)) ?? "").Where(pair => pair.Length > 0).Select(pair => pair.Split(['='], 2)).ToList();
        settings = new()
        {
            Variables = pairs.Where(pair => pair.Length == 2).Select(pair => (pair[0].Trim(), pair[1].Trim())).ToEquatableArray(),
            Environment = Value(nameof(Environment)),
            Order = Ascii.ToInteger(order ?? "") ?? 0,
            SortBy = sortBy switch { "numbers" => NameOrder.Numbers, "letters" => NameOrder.Letters, _ => NameOrder.Automatic },
            Host = host,
        };
        return pairs.Exists(pair => pair is not [[_, ..], _])
            ? "Variables takes names with values, as in Variables=\"schema=app, prefix=t_\"."
            : order is not null && Ascii.ToInteger(order) is null ? $"Order takes a whole number, and '{order}' is none."
            : sortBy is not (null or "numbers" or "letters") ? $"SortBy takes numbers or letters, and not '{sortBy}'."
            : host is not (null or Supabase or "none") ? $"Host takes {Supabase} or none, and not '{host}'."
            : null;
    }

    internal string? ValueOf(string name) =>
        Variables.FirstOrDefault(variable => variable.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Value;

    /// <summary>Adds values for the variables that have none.</summary>
    internal FileSettings WithDefaults(IEnumerable<(string Name, string Value)> values) =>
        this with { Variables = Variables.Concat(values).ToEquatableArray() };
}
