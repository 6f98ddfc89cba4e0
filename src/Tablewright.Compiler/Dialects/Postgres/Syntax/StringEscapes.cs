using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

/// <summary>The escapes of <c>E'...'</c> and <c>U&amp;'...'</c>.</summary>
internal static class StringEscapes
{
    // Byte escapes are taken in runs, because several of them may make one character.
    private static readonly Regex Backslash = new(
        @"(?:\\(?<byte>[0-7]{1,3}|x[0-9A-Fa-f]{1,2}))+|\\u(?<code>[0-9A-Fa-f]{4})|\\U(?<code>[0-9A-Fa-f]{8})|\\(?<plain>.)",
        RegexOptions.Singleline);

    public static string DecodeBackslashes(string text) => Backslash.Replace(text, match =>
    {
        if (match.Groups["byte"].Success)
        {
            var bytes = match.Groups["byte"].Captures.Cast<Capture>()
                .Select(capture => capture.Value)
                .Select(digits => (byte)(digits[0] == 'x' ? Convert.ToInt32(digits[1..], 16) : Convert.ToInt32(digits, 8)));
            return Encoding.UTF8.GetString([.. bytes]);
        }

        return match.Groups["code"].Success
            ? FromCodePoint(match.Groups["code"].Value) ?? "\uFFFD"
            : match.Groups["plain"].Value switch
            {
                "b" => "\b",
                "f" => "\f",
                "n" => "\n",
                "r" => "\r",
                "t" => "\t",
                "v" => "\v",
                var other => other,
            };
    });

    /// <summary>The decoded text, or null if an escape is malformed.</summary>
    public static string? DecodeUnicode(string text, char escape)
    {
        var decoded = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            var isDoubled = text[i] == escape && i + 1 < text.Length && text[i + 1] == escape;
            if (text[i] != escape || isDoubled)
            {
                decoded.Append(isDoubled ? text[i++] : text[i]);
                continue;
            }

            var (start, digits) = i + 1 < text.Length && text[i + 1] == '+' ? (i + 2, 6) : (i + 1, 4);
            if (start + digits > text.Length || FromCodePoint(text.Substring(start, digits)) is not { } character)
            {
                return null;
            }

            decoded.Append(character);
            i = start + digits - 1;
        }

        return decoded.ToString();
    }

    private static string? FromCodePoint(string hex) =>
        !uint.TryParse(hex, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var code) || code > 0x10FFFF ? null
        : code <= 0xFFFF ? ((char)code).ToString()
        : char.ConvertFromUtf32((int)code);
}
