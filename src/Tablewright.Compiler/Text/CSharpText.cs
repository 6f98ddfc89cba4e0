namespace Tablewright.Compiler.Text;

/// <summary>Finds where the characters of a C# string's value are written.</summary>
internal static class CSharpText
{
    /// <summary>What <see cref="Offsets"/> gives, for a whole literal with its quotes.</summary>
    public static List<int>? OffsetsInLiteral(string literal, string value)
    {
        var quotes = literal.TakeWhile(c => c == '"').Count();
        var start = quotes < 3 ? literal.IndexOf('"') + 1 : Math.Max(literal.IndexOf('\n') + 1, quotes);
        return Offsets(literal[start..], value, literal[..start])?.ConvertAll(offset => offset + start);
    }

    /// <summary>Where each character of the value starts, and last where the value ends; or null if the two do not match.</summary>
    /// <param name="written">The code, from the first character of the value on.</param>
    /// <param name="value">What it stands for.</param>
    /// <param name="opening">How its string starts, such as <c>$@"</c>.</param>
    public static List<int>? Offsets(string written, string value, string opening)
    {
        var (isRaw, isVerbatim) = (IsRaw(opening), opening.Contains('@'));
        List<int> offsets = [];
        var at = 0;
        while (offsets.Count < value.Length)
        {
            // Each line of a raw string loses the indentation of the closing quotes.
            if (isRaw && (at == 0 || written[at - 1] == '\n'))
            {
                at += Math.Max(CountBlanks(written, at) - CountBlanks(value, offsets.Count), 0);
            }

            if (at >= written.Length)
            {
                return null;
            }

            var isEscape = !isRaw && !isVerbatim && written[at] == '\\';
            var isDoubled = !isRaw && (written[at] == '"' || (written[at] is '{' or '}' && opening.Contains('$')));
            if (isEscape && written[at + 1] == 'U' && char.IsHighSurrogate(value[offsets.Count]))
            {
                offsets.Add(at);
            }

            offsets.Add(at);
            at += isEscape ? LengthOfEscape(written, at) : isDoubled ? 2 : 1;
        }

        return [.. offsets, at];
    }

    /// <summary>How a text is written inside a string that starts so, or null if that would take more than its quotes.</summary>
    public static string? Escape(string text, string opening) => text.IndexOfAny(['\\', '{', '}', '\r', '\n']) >= 0
        ? null
        : text.Replace("\"", IsRaw(opening) ? "\"" : opening.Contains('@') ? "\"\"" : "\\\"");

    private static bool IsRaw(string opening) => opening.TrimStart('$').StartsWith("\"\"\"", StringComparison.Ordinal);

    private static int CountBlanks(string text, int start)
    {
        var end = start;
        while (end < text.Length && text[end] is ' ' or '\t')
        {
            end++;
        }

        return end - start;
    }

    private static int LengthOfEscape(string written, int at) => written[at + 1] switch
    {
        'u' => 6,
        'U' => 10,
        'x' => 2 + written.Skip(at + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
        _ => 2,
    };
}
