using Tablewright.Compiler.Text;

namespace Tablewright.Check.Strings;

/// <summary>A piece of a string. Pieces compare by reference, so one that is used twice is known to be the same both times.</summary>
internal abstract class Part;

/// <summary>Text that is known.</summary>
/// <param name="value">The value of the node.</param>
/// <param name="node">The literal that spells it out, or else the code that has this value.</param>
/// <param name="span">The part of the value that is meant, if not all of it.</param>
internal sealed class Known(string value, SyntaxNode node, Span? span = null) : Part
{
    public string Value => value;

    public SyntaxNode Node => node;

    public Span Span { get; } = span ?? new(0, value.Length);
}

/// <summary>Text that only the running program has.</summary>
/// <param name="value">The code that gives it.</param>
internal sealed class Hole(IOperation value) : Part
{
    public IOperation Value => value;

    /// <summary>It is sent as a parameter, as the holes of a <c>FormattableString</c> are.</summary>
    public bool IsParameter { get; init; }

    /// <summary>It has a format or an alignment.</summary>
    public bool IsFormatted { get; init; }
}

/// <summary>One of several texts, as the program decides.</summary>
internal sealed class Choice(List<List<Part>> options) : Part
{
    public List<List<Part>> Options => options;

    /// <summary>The string that is one of these. What all start with is taken out, so that optional endings do not multiply.</summary>
    public static List<Part> Among(IEnumerable<List<Part>> strings)
    {
        var all = strings.ToList();
        var common = all.Count == 0
            ? []
            : all[0].TakeWhile((part, i) => all.TrueForAll(other => other.ElementAtOrDefault(i) == part)).ToList();
        var rests = all.ConvertAll(parts => parts.Skip(common.Count).ToList());

        // An empty option comes last, which is where Variants looks for the shortest text.
        List<List<Part>> options = [.. rests.Where(rest => rest.Count > 0), .. rests.Where(rest => rest.Count == 0).Take(1)];
        return options.Count < 2 ? [.. common, .. options.SelectMany(only => only)] : [.. common, new Choice(options)];
    }
}
