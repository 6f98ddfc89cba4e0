using System.Text;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// The stretch of an index that has all texts with a prefix. LIKE alone will not do: in several collations its stretch lacks the texts
/// in which a control character or an emoji follows the prefix.
/// </summary>
internal static class PrefixSearch
{
    /// <summary>Shorter texts are padded with spaces, so the least text with a prefix goes on with NULs.</summary>
    private const int PaddingOfLeast = 16;

    /// <summary>Text that the character set lacks would be an error, so the bounds are bytes, used where they mean the same.</summary>
    public static Node Range(Node text, ParameterNode prefix) => SqlParts.Template(
        "(CHARSET({0}) NOT IN ('utf8mb4', 'utf8mb3', {1}) OR {0} LIKE {2} ESCAPE x'5C' OR ({0} >= {3} AND {0} < {4}))",
        text,
        new ComputedNode(prefix, static (value, arguments) => Ascii.IsValid(Usable(value, arguments)) ? "latin1" : "", MySqlTypes.Text),
        new ComputedNode(prefix, static (value, arguments) => Bytes(Pattern(Usable(value, arguments))), MySqlTypes.Blob),
        new ComputedNode(prefix, static (value, arguments) => Bytes(Least(Usable(value, arguments))), MySqlTypes.Blob),
        new ComputedNode(prefix, static (value, arguments) => Bytes(Next(Usable(value, arguments))), MySqlTypes.Blob));

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>The prefix up to its first character that a range could miss, or that a column of three-byte text could not take.</summary>
    private static string Usable(Node prefix, object?[]? arguments)
    {
        var characters = LikePatterns.TextOf(prefix, arguments).TakeWhile(character => character >= ' ' && !char.IsSurrogate(character));
        return string.Concat(characters).TrimEnd(' ');
    }

    /// <summary>Whether the character after its last one sorts after that in any collation.</summary>
    private static bool HasNext(string prefix) => prefix is [.., (>= 'a' and <= 'w') or (>= 'A' and <= 'W') or (>= '0' and <= '8')];

    /// <summary>
    /// Without a next character to end the range at, LIKE gets one less, so that it is known to be followed by a harmless one.
    /// </summary>
    private static string Pattern(string prefix) =>
        LikePatterns.Escape(prefix.Length == 0 || HasNext(prefix) ? prefix : prefix[..^1]) + "%";

    private static string Least(string prefix) => HasNext(prefix) ? prefix + new string('\0', PaddingOfLeast) : "";

    private static string Next(string prefix) => HasNext(prefix) ? prefix[..^1] + (char)(prefix[^1] + 1) : "";
}
