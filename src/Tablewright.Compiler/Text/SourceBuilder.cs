using System.Text;

namespace Tablewright.Compiler.Text;

/// <summary>A span to be replaced by text, which may be the value of a variable, or by a part of another source.</summary>
internal sealed record Edit(Span Span, string Text = "")
{
    public (string Name, VariableForm Form)? Variable { get; init; }

    /// <summary>What goes in before the text.</summary>
    public (SourceText Source, Span Span)? Inserted { get; init; }
}

/// <summary>Puts a text together from parts of others, and remembers where each came from.</summary>
internal sealed class SourceBuilder(string path)
{
    private readonly StringBuilder _text = new();
    private readonly List<Piece> _pieces = [];
    private readonly List<Substitution> _substitutions = [];

    /// <summary>Makes the edits. One that starts within an earlier one is passed over.</summary>
    public static SourceText Apply(SourceText source, IEnumerable<Edit> edits)
    {
        var sorted = edits.OrderBy(edit => edit.Span.Start).ThenByDescending(edit => edit.Span.End).ToList();
        if (sorted.Count == 0)
        {
            return source;
        }

        var builder = new SourceBuilder(source.Path);
        var done = 0;
        foreach (var edit in sorted.Where(edit => edit.Span.Start >= done))
        {
            builder.Copy(source, new(done, edit.Span.Start));
            if (edit.Inserted is var (other, span))
            {
                builder.Copy(other, span);
            }

            if (edit.Variable is var (name, form))
            {
                builder._substitutions.Add(new(new(builder._text.Length, builder._text.Length + edit.Text.Length), name, form));
            }

            builder.Write(edit.Text, source, edit.Span);
            done = edit.Span.End;
        }

        return builder.Copy(source, new(done, source.Text.Length)).Build();
    }

    public SourceBuilder Copy(SourceText source, Span span)
    {
        var shift = _text.Length - span.Start;
        _substitutions.AddRange(
            source.SubstitutionsIn(span).Select(value => value with { Span = new(value.Span.Start + shift, value.Span.End + shift) }));
        if (span.Length > 0)
        {
            _pieces.Add(new(_text.Length, source, span, IsCopy: true));
            _text.Append(source.Text, span.Start, span.Length);
        }

        return this;
    }

    /// <summary>Adds new text, whose faults are reported at a span of a source.</summary>
    public SourceBuilder Write(string text, SourceText source, Span standsFor)
    {
        if (text.Length > 0)
        {
            _pieces.Add(new(_text.Length, source, standsFor, IsCopy: false));
            _text.Append(text);
        }

        return this;
    }

    public SourceText Build() => new(new(path, _text.ToString()), [.. _pieces], _substitutions) { IsScript = true };
}
