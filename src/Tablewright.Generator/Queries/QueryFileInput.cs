using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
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
    /// <summary>Whether an item names it, rather than the search having found it.</summary>
    public bool IsNamed { get; private init; }

    public bool IsUnreadable { get; private init; }

    /// <summary>The namespace of the schema that its item chooses.</summary>
    public string? Namespace { get; private init; }

    /// <summary>Gives null for a file that is no query file.</summary>
    public static QueryFileInput? Read(AdditionalText file, AnalyzerConfigOptionsProvider options, CancellationToken cancellationToken)
    {
        if (QueryFileItem.Of(file, options) is not { } item)
        {
            return null;
        }

        var text = file.GetText(cancellationToken)?.ToString();
        if (!item.IsNamed
            && (text is null || !QueryFile.HasQueries(text) || (SchemaSettings.Read(file, options).Any() && item.MayBeSchemaFile(text))))
        {
            return null;
        }

        var root = options.GlobalOptions.TryGetValue("build_property.RootNamespace", out var value) ? value : "";
        return new(new(file.Path, text ?? ""), item.RelativePath, SchemaSettings.DefaultNamespace(root))
        {
            IsNamed = item.IsNamed,
            IsUnreadable = text is null,
            Namespace = item.Namespace,
        };
    }
}
