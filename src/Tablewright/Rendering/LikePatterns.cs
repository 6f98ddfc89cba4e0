using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>Makes patterns of LIKE from text that is to be taken literally.</summary>
internal static class LikePatterns
{
    public static string TextOf(Node parameter, object?[]? arguments) => (string)((ParameterNode)parameter).GetValue(arguments)!;

    public static string Escape(string text) => text.Replace(@"\", @"\\", StringComparison.Ordinal)
        .Replace("%", @"\%", StringComparison.Ordinal).Replace("_", @"\_", StringComparison.Ordinal);
}
