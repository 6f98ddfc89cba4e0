namespace Tablewright.Compiler.Text;

/// <summary>A stretch of a text that was put together, and where it comes from.</summary>
/// <param name="Start">Where it starts in the new text.</param>
/// <param name="Origin">The text that it comes from.</param>
/// <param name="From">What it is a copy of, or stands for.</param>
/// <param name="IsCopy">Whether it is that text itself.</param>
internal readonly record struct Piece(int Start, SourceText Origin, Span From, bool IsCopy);

/// <summary>The value of a variable, where it stands in a text.</summary>
internal sealed record Substitution(Span Span, string Name, VariableForm Form);

/// <summary>SQL text that knows the file, the line and the column of each character.</summary>
internal sealed class SourceText
{
    private readonly SourceLocation? _origin;
    private readonly Piece[] _pieces = [];
    private readonly int[] _pieceStarts = [];
    private int[]? _lineStarts;

    public SourceText(SqlFile file) => (Path, Text) = file;

    /// <summary>Text that does not stand in a file as it is, such as dynamic SQL. All of it is located at its origin.</summary>
    public SourceText(string text, SourceLocation origin) => (Path, Text, _origin) = (origin.Path, text, origin);

    /// <summary>What a <see cref="SourceBuilder"/> has put together. Each part is located where it comes from.</summary>
    public SourceText(SqlFile file, Piece[] pieces, IReadOnlyList<Substitution> substitutions)
        : this(file) => (_pieces, _pieceStarts, Substitutions) = (pieces, Array.ConvertAll(pieces, piece => piece.Start), substitutions);

    public string Path { get; }

    public string Text { get; }

    /// <summary>The values of variables in it, in order.</summary>
    public IReadOnlyList<Substitution> Substitutions { get; } = [];

    /// <summary>Whether an engine's command-line client would read it, and so know its commands and variables.</summary>
    public bool IsScript { get; init; }

    public Span Whole => new(0, Text.Length);

    public string this[Span span] => Text.Substring(span.Start, span.Length);

    public SourceLocation Locate(Span span) => _origin
        ?? (_pieces.Length > 0 ? LocateInOrigin(span) : new(Path, span.Start, span.Length, PositionOf(span.Start), PositionOf(span.End)));

    public bool StartsLine(int offset)
    {
        while (offset > 0 && Text[offset - 1] is ' ' or '\t' or '\uFEFF')
        {
            offset--;
        }

        return offset == 0 || Text[offset - 1] is '\n' or '\r';
    }

    public IEnumerable<Substitution> SubstitutionsIn(Span span)
    {
        var (low, high) = (0, Substitutions.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = Substitutions[middle].Span.Start < span.Start ? (middle + 1, high) : (low, middle);
        }

        for (; low < Substitutions.Count && span.Contains(Substitutions[low].Span); low++)
        {
            yield return Substitutions[low];
        }
    }

    private static int IndexAt(int[] starts, int offset) =>
        Array.BinarySearch(starts, offset) is var found && found >= 0 ? found : ~found - 1;

    /// <summary>A span that goes on in another file is cut where it leaves the first.</summary>
    private SourceLocation LocateInOrigin(Span span)
    {
        var first = _pieces[IndexAt(_pieceStarts, span.Start)];
        var last = _pieces[IndexAt(_pieceStarts, Math.Max(span.Start, span.End - 1))];
        var start = first.IsCopy ? first.From.Start + span.Start - first.Start : first.From.Start;
        var end = last.IsCopy ? last.From.Start + span.End - last.Start : last.From.End;
        return first.Origin.Locate(new(start, last.Origin == first.Origin && end >= start ? end : first.From.End));
    }

    private SourcePosition PositionOf(int offset)
    {
        var starts = _lineStarts ??= FindLineStarts();
        var line = IndexAt(starts, offset);
        return new(line + 1, offset - starts[line] + 1);
    }

    private int[] FindLineStarts()
    {
        List<int> starts = [0];
        for (var i = 0; i < Text.Length; i++)
        {
            if (Text[i] == '\n' || (Text[i] == '\r' && (i + 1 == Text.Length || Text[i + 1] != '\n')))
            {
                starts.Add(i + 1);
            }
        }

        return [.. starts];
    }
}
