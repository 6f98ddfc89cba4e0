using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Tablewright.Migrations;

/// <summary>The number in a migration's name, such as 12 or 2.1. Zeros at its end do not count.</summary>
internal sealed partial class MigrationVersion
{
    private readonly BigInteger[] _parts;

    private MigrationVersion(string text) =>
        _parts = [.. text.Split('.', '_').Select(part => BigInteger.Parse(part, CultureInfo.InvariantCulture))];

    public static IComparer<MigrationVersion?> Order { get; } = Comparer<MigrationVersion?>.Create(Compare);

    public static MigrationVersion? Parse(string? text) => text is not null && Dotted().IsMatch(text) ? new(text) : null;

    /// <summary>That of one of Flyway's <c>V</c> or <c>B</c> files.</summary>
    public static MigrationVersion? OfFlyway(string name) =>
        FlywayName().Match(name) is { Success: true } match ? new(match.Groups["version"].Value) : null;

    public static bool IsFlywayBaseline(string name) => FlywayName().Match(name).Groups["kind"].Value is "B" or "b";

    /// <summary>The digits that a file's name starts with, or else the name of its folder.</summary>
    public static MigrationVersion? AtStart(string name) => name.Split('/').Reverse()
        .Select(part => Parse(string.Concat(part.TakeWhile(char.IsAsciiDigit))))
        .FirstOrDefault(found => found is not null);

    /// <summary>Null comes before every version.</summary>
    public static int Compare(MigrationVersion? left, MigrationVersion? right)
    {
        if (left is null || right is null)
        {
            return (left is not null).CompareTo(right is not null);
        }

        return Enumerable.Range(0, Math.Max(left._parts.Length, right._parts.Length))
            .Select(index => left._parts.ElementAtOrDefault(index).CompareTo(right._parts.ElementAtOrDefault(index)))
            .FirstOrDefault(order => order != 0);
    }

    public override string ToString() => string.Join('.', _parts.Select(part => part.ToString(CultureInfo.InvariantCulture)));

    [GeneratedRegex(@"^[0-9]+([._][0-9]+)*$")]
    private static partial Regex Dotted();

    [GeneratedRegex(@"(^|/)(?<kind>[VvBb])(?<version>[0-9]+([._][0-9]+)*)__[^/]*$")]
    private static partial Regex FlywayName();
}
