using System.Text.RegularExpressions;

namespace Tablewright.Tool;

/// <summary>Keeps passwords out of what the tool prints.</summary>
internal static partial class Passwords
{
    /// <summary>A password may hold any separator, so all of the line after its start goes, or in a URL all up to the last "@".</summary>
    public static string Hide(string text) => Secret().Replace(text, "${before}***");

    [GeneratedRegex(@"(?<before>(password|pwd|psw)\s*=).*|(?<before>://[^:/@\s]*:).*(?=@)", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();
}
