using System.Text;
using System.Text.RegularExpressions;
using Tablewright.Judge.Engines;

namespace Tablewright.Judge.Evaluating;

/// <summary>The functions of text, which count in code points.</summary>
internal sealed class Texts(Engine engine)
{
    public object Function(string name, string text, object[] more) => (name, more) switch
    {
        ("+", [string other]) => text + other,
        ("Length", _) => Length(text),
        ("Trim", _) => text.Trim(' '),
        ("Lower", _) => ChangeCase(text, Rune.ToLowerInvariant),
        ("Upper", _) => ChangeCase(text, Rune.ToUpperInvariant),
        ("Substring", [int start]) => Substring(text, start, text.Length + 2),
        ("Substring", [int start, int length]) => Substring(text, start, length),
        ("Replace", [string part, string other]) => part.Length == 0 ? text : text.Replace(part, other, StringComparison.Ordinal),
        ("Position", [string part]) => text.IndexOf(part, StringComparison.Ordinal) is >= 0 and var index ? Length(text[..index]) + 1 : 0,
        ("Contains", [string part]) => text.Contains(part, StringComparison.Ordinal),
        ("StartsWith", [string part]) => text.StartsWith(part, StringComparison.Ordinal),
        ("EndsWith", [string part]) => text.EndsWith(part, StringComparison.Ordinal),
        ("Like", [string pattern]) => IsLike(text, pattern),
        _ => throw new ArgumentException($"{name} is no function of text.", nameof(name)),
    };

    private static int Length(string text) => text.EnumerateRunes().Count();

    private string Substring(string text, int start, int length)
    {
        var first = start < 0 && engine.SubstringCountsFromEnd ? Length(text) + 1 + start : start;
        var letters = text.EnumerateRunes().Where((_, index) => index + 1 >= first && index + 1 < first + length);
        return first < 1 && engine.SubstringFromZeroIsEmpty ? "" : string.Concat(letters);
    }

    private string ChangeCase(string text, Func<Rune, Rune> change) =>
        string.Concat(text.EnumerateRunes().Select(letter => letter.IsAscii || !engine.KnowsOnlyAsciiCase ? change(letter) : letter));

    private bool IsLike(string text, string pattern)
    {
        if (engine.KnowsOnlyAsciiCase)
        {
            (text, pattern) = (ChangeCase(text, Rune.ToLowerInvariant), ChangeCase(pattern, Rune.ToLowerInvariant));
        }

        var expression = Regex.Replace(pattern, @"\\?.", part => part.Value switch
        {
            "%" => ".*",
            "_" => @"(\p{Cs}{2}|\P{Cs})",
            var literal => Regex.Escape(literal[^1..]),
        });
        return Regex.IsMatch(text, $@"\A{expression}\z", RegexOptions.Singleline);
    }
}
