namespace Tablewright.Generator.Pipeline;

/// <summary>The names of the steps that cost time, by which tests see what an edit ran again.</summary>
internal static class Steps
{
    public const string Parse = "Parse";
    public const string Compile = "Compile";
    public const string Map = "Map";
    public const string Bind = "Bind";
    public const string Emit = "Emit";
}
