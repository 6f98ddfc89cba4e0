namespace Tablewright.Compiler.Text;

/// <summary>An identifier as the engine stores it.</summary>
internal sealed record Name(string Text, Span Span)
{
    public override string ToString() => Text;
}
