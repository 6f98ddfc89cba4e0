using System.Text;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// The rows of a nested query as one text: <c>[2:(1,n)(2,x4869)]</c> is two rows, the first with a NULL and the second with the
/// bytes of "Hi". JSON would not do: MySQL cannot sort JSON_ARRAYAGG, and both servers cut an aggregate short with only a warning.
/// The count and the brackets show any cut. In <c>[1+5/2:...]</c> each row ends with a key, and the rows are those with distinct keys,
/// five at most after the first.
/// </summary>
internal static class NestedText
{
    public static readonly Function OfBytes = new("Nested bytes", "IF({0} IS NULL, 'n', CONCAT('x', HEX({0})))");
    public static readonly Function OfText = new("Nested text", "IF({0} IS NULL, 'n', CONCAT('x', HEX(CONVERT({0} USING utf8mb4))))");

    /// <summary>Without a length MariaDB reserves too little room for a double.</summary>
    public static readonly Function OfNumber = new("Nested number", "IFNULL(CAST({0} AS CHAR(100)), 'n')");

    /// <summary>What a text's collation compares. Spaces at its end count only where they do in that.</summary>
    public static readonly Function WeightOfText = new(
        "Nested weight", "IF({0} IS NULL, 'n', HEX(WEIGHT_STRING(IF(RTRIM({0}) = {0}, RTRIM({0}), CONCAT({0})))))");

    /// <summary>Reads the rows, in which each value is bytes, <see cref="DBNull"/> or the rows of an inner query.</summary>
    public static List<object[]> Parse(string text)
    {
        var rest = text.AsSpan();
        var rows = ReadRows(ref rest);
        return rest.IsEmpty ? rows : throw CutShort();
    }

    private static List<object[]> ReadRows(ref ReadOnlySpan<char> text)
    {
        Skip(ref text, '[');
        var header = ReadUntil(ref text, ":").ToString().Split('+', '/');
        var numbers = Array.ConvertAll(header, number => int.Parse(number, System.Globalization.CultureInfo.InvariantCulture));
        var count = numbers[^1];
        Skip(ref text, ':');
        List<object[]> rows = [];
        List<object> values = [];
        while (rows.Count < count)
        {
            values.Clear();
            do
            {
                Skip(ref text, values.Count == 0 ? '(' : ',');
                values.Add(text.StartsWith('[') ? ReadRows(ref text) : ValueOf(ReadUntil(ref text, ",)]")));
            }
            while (text.StartsWith(','));
            Skip(ref text, ')');
            rows.Add([.. values]);
        }

        Skip(ref text, ']');
        return numbers is [var offset, var limit, _]
            ? [.. rows.DistinctBy(row => Convert.ToHexString((byte[])row[^1])).Skip(offset).Take(limit)]
            : rows;
    }

    private static object ValueOf(ReadOnlySpan<char> text) => text switch
    {
        "n" => DBNull.Value,
        ['x', .. var digits] when digits.Length % 2 == 0 => Convert.FromHexString(digits),
        "!" or ['x', ..] => throw CutShort(),
        _ => Encoding.ASCII.GetBytes(text.ToString()),
    };

    private static ReadOnlySpan<char> ReadUntil(ref ReadOnlySpan<char> text, string ends)
    {
        var read = text.IndexOfAny(ends) is >= 0 and var end ? text[..end] : throw CutShort();
        text = text[read.Length..];
        return read;
    }

    private static void Skip(ref ReadOnlySpan<char> text, char expected) => text = text.StartsWith(expected) ? text[1..] : throw CutShort();

    private static ValueException CutShort() =>
        new("The rows of a Nested query are larger than the server's max_allowed_packet. "
            + "Select fewer or smaller ones, or raise that limit.");
}
