using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Generator.Naming;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator.Diagnostics;

/// <summary>
/// Points at the setting where a project has no schema, has SQL files that would make one, and misses the names that they would give.
/// An analyzer could not, since the compiler runs none once a using directive has an error.
/// </summary>
/// <param name="Files">The files that create tables, from the project's folder.</param>
/// <param name="Tables">The names of those tables in C#.</param>
internal sealed record PassedOverFiles(EquatableArray<string> Files, EquatableArray<string> Tables)
{
    public static void Register(
        IncrementalGeneratorInitializationContext context, IncrementalValueProvider<ImmutableArray<AdditionalText>> nearby)
    {
        // There is one only in a project without a schema, so no other pays for having the compilation as an input.
        var passedOver = nearby.Combine(context.AnalyzerConfigOptionsProvider)
            .SelectMany((input, cancellationToken) => Find(input.Left, input.Right, cancellationToken));
        context.RegisterSourceOutput(
            passedOver.Combine(context.CompilationProvider), (output, input) => input.Left.Report(output, input.Right));
    }

    private static IEnumerable<PassedOverFiles> Find(
        ImmutableArray<AdditionalText> nearby, AnalyzerConfigOptionsProvider options, CancellationToken cancellationToken)
    {
        if (nearby.Any(file => SchemaSettings.Read(file, options).Any()))
        {
            return [];
        }

        var folder = options.GlobalOptions.TryGetValue("build_property.ProjectDir", out var value) ? value : "";
        var found = (
            from file in nearby
            where file.Path.EndsWith("sql", StringComparison.OrdinalIgnoreCase)
            from table in CreatedNames.TablesIn(file.GetText(cancellationToken)?.ToString() ?? "")
            select (File: Paths.Relative(folder, file.Path), Table: PlainName.Of(table))).ToList();
        var files = found.Select(each => each.File).Distinct().OrderBy(path => path, StringComparer.Ordinal);
        return found.Count == 0 ? [] : [new(files.ToEquatableArray(), found.Select(each => each.Table).Distinct().ToEquatableArray())];
    }

    private void Report(SourceProductionContext output, Compilation compilation)
    {
        HashSet<string> names =
            ["Db", "Tables", "Schema", .. Tables.SelectMany(table => new[] { table, table + "Record", table + "Insert" })];
        var missing =
            from tree in compilation.SyntaxTrees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot(output.CancellationToken).DescendantNodes().OfType<IdentifierNameSyntax>()
            where names.Contains(name.Identifier.ValueText) && IsMissing(name, model, output.CancellationToken)
            select name;
        if (missing.FirstOrDefault() is { } first)
        {
            var top = Files[0].Split('/')[0];
            var pattern = Files.Count > 1 && top != Files[0] ? $"{top}/**/*.sql" : Files[0];
            var message = $"'{first}' may be missing because the project has no schema: only schema.sql and migrations folders are found "
                + $"by themselves, and not '{Files[0]}'. Name the files in the project file: <SqlSchema Include=\"{pattern}\" />.";
            output.Report(new(GeneratorRules.PassedOver, message, first.GetLocation().ToSourceLocation()));
        }
    }

    /// <summary>A member of something that is itself not known may come from another generator.</summary>
    private static bool IsMissing(IdentifierNameSyntax name, SemanticModel model, CancellationToken cancellationToken)
    {
        var owner = name.Parent switch
        {
            QualifiedNameSyntax qualified when qualified.Right == name => qualified.Left,
            MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
            _ => null,
        };
        var symbol = model.GetSymbolInfo(name, cancellationToken);
        return symbol is { Symbol: null, CandidateSymbols: [] }
            && name.Parent is not (NameColonSyntax or NameEqualsSyntax or AssignmentExpressionSyntax or MemberBindingExpressionSyntax)
            && (owner is null || name.FirstAncestorOrSelf<UsingDirectiveSyntax>() is not null
                || model.GetSymbolInfo(owner, cancellationToken).Symbol is INamespaceSymbol);
    }
}
