using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Description;

namespace Tablewright.Drift;

/// <summary>Compares defaults. Engines respell expressions and dates, so only numbers, truths and texts are told apart.</summary>
internal static partial class DefaultValues
{
    public static bool Differ(ColumnDescription live, ColumnDescription declared)
    {
        if (ConstantOf(live.Default) is not { } one || ConstantOf(declared.Default) is not { } other)
        {
            return false;
        }

        return TextType().IsMatch(declared.Type)
            ? one != other
            : NumberType().IsMatch(declared.Type) && NumberOf(one) is { } first && NumberOf(other) is { } second && first != second;
    }

    private static string? ConstantOf(string? sql) =>
        Constant().Match(sql ?? "") is { Success: true } match ? match.Groups["value"].Value : null;

    private static decimal? NumberOf(string constant) => bool.TryParse(constant, out var truth) ? (truth ? 1 : 0)
        : decimal.TryParse(constant, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : null;

    [GeneratedRegex("""^\(*(?:'(?<value>(?:[^'\\]|'')*)'|(?<value>-?[\d.]+|true|false))\)*(?:::[\w ."]+)?$""", RegexOptions.IgnoreCase)]
    private static partial Regex Constant();

    [GeneratedRegex(@"^(\w*text|\w*varchar|character varying|enum)\b[^\[]*$")]
    private static partial Regex TextType();

    [GeneratedRegex(@"^(\w*int|integer|numeric|decimal|bool|boolean|real|double|float)\b[^\[]*$")]
    private static partial Regex NumberType();
}
