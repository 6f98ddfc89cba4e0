using System.Globalization;
using System.Text;

namespace Tablewright.Generator.Naming;

/// <summary>
/// The PascalCase form of a SQL name. It holds no underscore except before a leading digit, which is what keeps it apart from
/// the names that <see cref="NameScope"/> makes for collisions.
/// </summary>
internal static class PlainName
{
    /// <summary>Far above any real name, and low enough that .NET's limit of 1,023 bytes holds in every script.</summary>
    public const int MaxLength = 100;

    private static readonly Dictionary<char, string> Symbols = new()
    {
        ['+'] = "Plus",
        ['*'] = "Star",
        ['%'] = "Percent",
        ['#'] = "Hash",
        ['&'] = "And",
        ['@'] = "At",
        ['<'] = "Less",
        ['>'] = "Greater",
        ['='] = "Equal",
        ['$'] = "Dollar",
        ['€'] = "Euro",
        ['£'] = "Pound",
    };

    private static readonly Dictionary<char, string> Punctuation = new()
    {
        ['-'] = "Minus",
        ['_'] = "Underscore",
        [' '] = "Space",
        ['.'] = "Dot",
        [','] = "Comma",
        [':'] = "Colon",
        ['/'] = "Slash",
        ['\\'] = "Backslash",
        ['!'] = "Exclamation",
        ['?'] = "Question",
        ['~'] = "Tilde",
        ['|'] = "Bar",
        ['^'] = "Caret",
    };

    public static string Of(string sqlName)
    {
        var name = sqlName.Any(IsWordCharacter) ? JoinWords(sqlName) : SpellOut(sqlName);
        if (name.Length > MaxLength)
        {
            name = name.Substring(0, MaxLength);
        }

        return char.IsLetter(name[0]) ? name : "_" + name;
    }

    /// <summary>Letters, digits and accents. Invisible formatting characters are out: C# ignores them when it compares names.</summary>
    public static bool IsWordCharacter(char c) =>
        char.IsLetterOrDigit(c)
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    private static string JoinWords(string sqlName)
    {
        var name = new StringBuilder(sqlName.Length);
        for (var index = 0; index < sqlName.Length;)
        {
            var end = EndOfWord(sqlName, index);
            if (end > index)
            {
                AppendWord(name, sqlName.Substring(index, end - index).Replace("'", ""));
                index = end;
            }
            else
            {
                name.Append(SymbolAt(sqlName, index++));
            }
        }

        return name.ToString();
    }

    private static int EndOfWord(string text, int start)
    {
        var end = start;
        while (end < text.Length && (IsWordCharacter(text[end]) || (end > start && text[end] == '\'')))
        {
            end++;
        }

        return end;
    }

    /// <summary>A word in capitals alone is lower-cased (<c>ORDER</c>), and any other keeps its humps (<c>customerID</c>).</summary>
    private static void AppendWord(StringBuilder name, string word)
    {
        var rest = word.Substring(1);
        name.Append(char.ToUpperInvariant(word[0])).Append(word.Any(char.IsLower) ? rest : rest.ToLowerInvariant());
    }

    private static string? SymbolAt(string text, int index)
    {
        var isInside = index > 0 && index < text.Length - 1;
        return text[index] switch
        {
            '-' when !isInside => "Minus",
            '.' when isInside && char.IsDigit(text[index - 1]) && char.IsDigit(text[index + 1]) => "Point",
            var c => Symbols.TryGetValue(c, out var word) ? word : null,
        };
    }

    private static string SpellOut(string sqlName) => sqlName.Length == 0 ? "Empty" : string.Concat(sqlName.Select(Spell));

    private static string Spell(char c) =>
        Symbols.TryGetValue(c, out var word) || Punctuation.TryGetValue(c, out word)
            ? word
            : "U" + ((int)c).ToString("X4", CultureInfo.InvariantCulture);
}
