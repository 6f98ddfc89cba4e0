using System.Text.RegularExpressions;

namespace Tablewright.Compiler.Project;

/// <summary>What a text of SQL creates, as far as its words tell. It serves where there is no dialect or no parse yet.</summary>
internal static class CreatedNames
{
    public const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    /// <summary>The kinds of object that are looked for.</summary>
    public const string Kinds = "table|view|type|function|procedure|index";

    /// <summary>What follows such a kind. The group <c>name</c> is the name without its quotes and its schema.</summary>
    public const string Name = @"(if\s+(not\s+)?exists\s+)?([^\s(;]*\.)?([""`\[](?<name>[^""`\]]+)|(?<name>[^\s(;,""`\[]+))";

    private static readonly Regex Comments = new(@"(?<text>'[^'\r\n]*')|--[^\r\n]*|/\*(?!!)[\s\S]*?(\*/|\z)", Options);
    private static readonly Regex Creates = new(
        $@"\b(create\s+(or\s+replace\s+)?((global|local)\s+)?((?<temporary>temp|temporary)\s+|\w+\s+)?(?<kind>{Kinds})|add\s+column)"
            + $@"\s+(?!on\s){Name}",
        Options);

    /// <summary>The objects and the added columns.</summary>
    public static IEnumerable<string> In(string sql) => Find(sql).Select(match => match.Groups["name"].Value);

    /// <summary>The tables that are not temporary.</summary>
    public static IEnumerable<string> TablesIn(string sql) =>
        from match in Find(sql)
        where match.Groups["kind"].Value.Equals("table", StringComparison.OrdinalIgnoreCase) && !match.Groups["temporary"].Success
        select match.Groups["name"].Value;

    public static string WithoutComments(string sql) => Comments.Replace(sql, match => match.Groups["text"].Success ? match.Value : " ");

    private static IEnumerable<Match> Find(string sql) => Creates.Matches(WithoutComments(sql)).Cast<Match>();
}
