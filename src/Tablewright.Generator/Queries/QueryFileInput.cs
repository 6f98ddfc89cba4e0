using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator.Queries;

/// <summary>A query file.</summary>
/// <param name="File">Its text, which is empty if it cannot be read.</param>
/// <param name="RelativePath">Its path from the project's folder.</param>
/// <param name="OwnNamespace">Where its code goes if the schema is another project's.</param>
internal sealed record QueryFileInput(SqlFile File, string RelativePath, string OwnNamespace)
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Searched = new(@"^(?!\.\./)((.*/)?queries/.*|(.*[/.])?queries|(.*/)?query)\.sql$", Options);
    private static readonly Regex Definition = new(@"^[ \t]*(CREATE|ALTER|DROP)\s", Options | RegexOptions.Multiline);

    /// <summary>Whether an item names it, rather than the search having found it.</summary>
    public bool IsNamed { get; private init; }

    public bool IsUnreadable { get; private init; }

    /// <summary>The namespace of the schema that its item chooses.</summary>
    public string? Namespace { get; private init; }

    /// <summary>Gives null for a file that is no query file.</summary>
    public static QueryFileInput? Read(AdditionalText file, AnalyzerConfigOptionsProvider options, CancellationToken cancellationToken)
    {
        string Property(string name) => options.GlobalOptions.TryGetValue("build_property." + name, out var value) ? value : "";

        // Tablewright.targets writes an equals sign and then the namespace, since an empty value looks like none.
        var isNamed = options.GetOptions(file).TryGetValue("build_metadata.TablewrightQueryFile.Schema", out var item) && item.Length > 0;
        var path = Paths.Relative(Property("ProjectDir"), file.Path);
        if (!isNamed && (Property("TablewrightFindsQueries") == "false" || !Searched.IsMatch(path)))
        {
            return null;
        }

        // Some tools name the statements of a schema in the same way, and a setting that makes such a file a schema file holds.
        var text = file.GetText(cancellationToken)?.ToString();
        if (!isNamed
            && (text is null || !QueryFile.HasQueries(text) || (SchemaSettings.Read(file, options).Any() && Definition.IsMatch(text))))
        {
            return null;
        }

        return new(new(file.Path, text ?? ""), path, SchemaSettings.DefaultNamespace(Property("RootNamespace")))
        {
            IsNamed = isNamed,
            IsUnreadable = text is null,
            Namespace = isNamed && item![1..].Trim() is { Length: > 0 } wanted ? wanted : null,
        };
    }
}
