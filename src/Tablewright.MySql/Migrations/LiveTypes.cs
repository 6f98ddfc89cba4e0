using System.Globalization;
using System.Text.RegularExpressions;

namespace Tablewright.MySql.Migrations;

/// <summary>Compares a column's type as the server spells it with the one that was compiled.</summary>
internal static partial class LiveTypes
{
    /// <summary>Within each list a type holds all values of those before it, and reads as the same C# type.</summary>
    private static readonly string[][] Ladders =
    [
        ["char", "varchar", "tinytext", "text", "mediumtext", "longtext", "json"],
        ["varbinary", "tinyblob", "blob", "mediumblob", "longblob"],
        ["mediumint", "int"],
        ["mediumint unsigned", "int unsigned"],
    ];

    public static bool AreSame(string live, string declared, bool isOfTable) =>
        Tidy(live) == Tidy(declared) || (!isOfTable && (declared == "" || Family(live) == Family(declared)));

    public static bool CanStandIn(string live, string declared)
    {
        var (have, want) = (Parts(live), Parts(declared));
        if (have.Name is "enum" or "set" || Tidy(live) == "tinyint(1)" || Tidy(declared) == "tinyint(1)")
        {
            return have.Name == want.Name && Labels(live).SetEquals(Labels(declared)) && have.Name == "enum";
        }

        var isWider = have.Sizes.Length == 0
            ? have.Name != want.Name
            : want.Sizes.Length <= have.Sizes.Length && have.Sizes.Zip(want.Sizes).All(pair => pair.First >= pair.Second);
        return isWider && (have.Name == want.Name
            ? have.Name != "decimal" || have.Sizes[0] - have.Sizes[1] >= want.Sizes.FirstOrDefault() - want.Sizes.ElementAtOrDefault(1)
            : Array.Exists(
                Ladders, ladder => Array.IndexOf(ladder, want.Name) is >= 0 and var step && Array.IndexOf(ladder, have.Name) > step));
    }

    /// <summary>MariaDB shows display widths, and its JSON is a LONGTEXT.</summary>
    private static string Tidy(string type) => DisplayWidth().Replace(type == "json" ? "longtext" : type, "$1");

    /// <summary>The lengths and widths of a view's computed columns are not inferred, and every number is read with a check.</summary>
    private static string Family(string type) => Parts(type).Name switch
    {
        "enum" or "set" or "json" or [.., 'c', 'h', 'a', 'r'] or [.., 't', 'e', 'x', 't'] => "text",
        var name when name.Contains("binary", StringComparison.Ordinal) || name.Contains("blob", StringComparison.Ordinal) => "bytes",
        var name when Number().IsMatch(name) => "number",
        "timestamp" => "datetime",
        var name => name,
    };

    private static (string Name, int[] Sizes) Parts(string type)
    {
        var groups = Spelling().Match(Tidy(type)).Groups;
        var sizes = groups["size"].Captures.Select(size => int.Parse(size.Value, CultureInfo.InvariantCulture));
        return (groups["name"].Value + groups["sign"].Value, [.. sizes]);
    }

    private static HashSet<string> Labels(string type) => [.. Label().Matches(type).Select(label => label.Value)];

    [GeneratedRegex(@"^(?!tinyint\(1\))(\w*int|year)\(\d+\)")]
    private static partial Regex DisplayWidth();

    [GeneratedRegex(@"^(?<name>\w*)(\(((?<size>\d+),?)+\))?(?<sign> unsigned)?")]
    private static partial Regex Spelling();

    [GeneratedRegex(@"^((tiny|small|medium|big)?int|decimal|float|double|year|bit)\b")]
    private static partial Regex Number();

    [GeneratedRegex("'([^']|'')*'")]
    private static partial Regex Label();
}
