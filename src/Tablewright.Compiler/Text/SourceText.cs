namespace Tablewright.Compiler.Text;

/// <summary>SQL text that knows the line and column of each character.</summary>
internal sealed class SourceText
{
    private readonly SourceLocation? _origin;
    private int[]? _lineStarts;

    public SourceText(SqlFile file) => (Path, Text) = file;

    /// <summary>Text that does not stand in a file as it is, such as dynamic SQL. All of it is located at its origin.</summary>
    public SourceText(string text, SourceLocation origin) => (Path, Text, _origin) = (origin.Path, text, origin);

    public string Path { get; }

    public string Text { get; }

    public Span Whole => new(0, Text.Length);

    public string this[Span span] => Text.Substring(span.Start, span.Length);

    public SourceLocation Locate(Span span) => _origin ?? new(Path, span.Start, span.Length, PositionOf(span.Start), PositionOf(span.End));

    public bool StartsLine(int offset)
    {
        while (offset > 0 && Text[offset - 1] is ' ' or '\t' or '\uFEFF')
        {
            offset--;
        }

        return offset == 0 || Text[offset - 1] is '\n' or '\r';
    }

    private SourcePosition PositionOf(int offset)
    {
        var starts = _lineStarts ??= FindLineStarts();
        var found = Array.BinarySearch(starts, offset);
        var line = found >= 0 ? found : ~found - 1;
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
