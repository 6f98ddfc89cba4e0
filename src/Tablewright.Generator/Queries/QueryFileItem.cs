using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Compiler.Project;

namespace Tablewright.Generator.Queries;

/// <summary>What the project's settings say of a file that may hold queries. The analyzers compile this too.</summary>
/// <param name="RelativePath">Its path from the project's folder.</param>
/// <param name="IsNamed">Whether an item names it, rather than the search having found it.</param>
/// <param name="Namespace">The namespace of the schema that its item chooses.</param>
internal sealed record QueryFileItem(string RelativePath, bool IsNamed, string? Namespace)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Searched = new(@"^(?!\.\./)((.*/)?queries/.*|(.*[/.])?queries|(.*/)?query)\.sql$", Options);
    private static readonly Regex Definition = new(@"^[ \t]*(CREATE|ALTER|DROP)\s", Options | RegexOptions.Multiline);

    /// <summary>Gives null for a file that neither an item names nor the search finds.</summary>
    public static QueryFileItem? Of(Microsoft.CodeAnalysis.AdditionalText file, AnalyzerConfigOptionsProvider options)
    {
        string Property(string name) => options.GlobalOptions.TryGetValue("build_property." + name, out var value) ? value : "";

        // Tablewright.targets writes an equals sign and then the namespace, since an empty value looks like none.
        var isNamed = options.GetOptions(file).TryGetValue("build_metadata.TablewrightQueryFile.Schema", out var item) && item.Length > 0;
        var path = Paths.Relative(Property("ProjectDir"), file.Path);
        return isNamed ? new(path, IsNamed: true, item![1..].Trim() is { Length: > 0 } wanted ? wanted : null)
            : Property("TablewrightFindsQueries") != "false" && Searched.IsMatch(path) ? new(path, IsNamed: false, null)
            : null;
    }

    /// <summary>Some tools name the statements of a schema as queries are named.</summary>
    public bool MayBeSchemaFile(string text) => !IsNamed && Definition.IsMatch(text);
}
