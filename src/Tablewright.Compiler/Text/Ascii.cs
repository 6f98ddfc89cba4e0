using System.Globalization;

namespace Tablewright.Compiler.Text;

/// <summary>Letter case as the engines see it in names: only A to Z have one.</summary>
internal static class Ascii
{
    public static IEqualityComparer<string> IgnoreCase { get; } = new IgnoreCaseComparer();

    public static bool IsDigit(char c) => c is >= '0' and <= '9';

    public static bool IsLetter(char c) => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z');

    /// <summary>Whether it is letters, digits and underscores only, and starts with no digit.</summary>
    public static bool IsWord(string text) => text.Length > 0 && !IsDigit(text[0]) && text.All(c => IsLetter(c) || IsDigit(c) || c == '_');

    /// <summary>The integer that the text spells, or null if it spells none.</summary>
    public static int? ToInteger(string text) =>
        int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : null;

    public static string ToLower(string text)
    {
        char[]? lowered = null;
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] is >= 'A' and <= 'Z')
            {
                (lowered ??= text.ToCharArray())[i] = (char)(text[i] + ('a' - 'A'));
            }
        }

        return lowered is null ? text : new string(lowered);
    }

    /// <summary>A set of the space-separated words.</summary>
    public static HashSet<string> Words(string words) => [.. words.Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)];

    private sealed class IgnoreCaseComparer : IEqualityComparer<string>
    {
        public bool Equals(string x, string y) => x.Length == y.Length && ToLower(x) == ToLower(y);

        public int GetHashCode(string text) => ToLower(text).GetHashCode();
    }
}
