namespace Tablewright.Compiler.Text;

/// <summary>A stretch of a <see cref="SourceText"/>, from <paramref name="Start"/> up to <paramref name="End"/>.</summary>
internal readonly record struct Span(int Start, int End)
{
    public int Length => End - Start;

    /// <summary>The empty stretch just after it.</summary>
    public Span After => new(End, End);

    public bool Contains(Span inner) => inner.Start >= Start && inner.End <= End;

    public Span To(Span last) => new(Start, last.End);
}
