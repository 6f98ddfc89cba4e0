namespace Tablewright.Compiler.Text;

/// <summary>A schema or migration file.</summary>
/// <param name="Path">Its path, which decides its place among the migrations.</param>
/// <param name="Text">Its decoded text, with U+FFFD for bytes that could not be decoded.</param>
public sealed record SqlFile(string Path, string Text);
