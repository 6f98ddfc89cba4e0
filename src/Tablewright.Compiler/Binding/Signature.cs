using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

/// <summary>What an argument is meant to be, on an engine that converts any value to any other.</summary>
internal enum ValueKind
{
    Any = 'a',

    /// <summary>Like the other arguments of this kind, one of which is the result.</summary>
    Choice = 'c',
    Text = 't',
    Integer = 'i',
    Real = 'r',
    Bytes = 'b',
    Condition = 'q',
    Moment = 'm',
    Time = 'h',
}

/// <summary>The arguments that a built-in function takes.</summary>
/// <param name="Kinds">A <see cref="ValueKind"/> for each.</param>
/// <param name="Required">How many it needs.</param>
/// <param name="Repeats">Whether the last may be given any number of times.</param>
internal sealed record Signature(string Kinds, int Required, bool Repeats)
{
    /// <summary>Reads a table in which <c>ti|i*</c> is text, an integer, and then any number of integers.</summary>
    public static Dictionary<string, Signature> Table(params (string Arguments, string Names)[] rows) =>
        rows.SelectMany(row => Ascii.Words(row.Names).Select(name => (Name: name, Signature: Read(row.Arguments))))
            .ToDictionary(entry => entry.Name, entry => entry.Signature);

    public bool Takes(int count) => count >= Required && (Repeats || count <= Kinds.Length);

    public ValueKind KindAt(int index) => Kinds.Length == 0 ? ValueKind.Any : (ValueKind)Kinds[Math.Min(index, Kinds.Length - 1)];

    public string DescribeCount() => FormattableString.Invariant($"{Required}")
        + (Repeats ? " or more" : Kinds.Length > Required ? FormattableString.Invariant($" to {Kinds.Length}") : "");

    private static Signature Read(string arguments) =>
        new(arguments.Replace("|", "").TrimEnd('*'), arguments.Split('|')[0].TrimEnd('*').Length, arguments.Contains("*"));
}
