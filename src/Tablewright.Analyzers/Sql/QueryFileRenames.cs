using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Compiler;
using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Queries;

namespace Tablewright.Analyzers.Sql;

/// <summary>
/// Says which query files have a name that a migration has changed. Each gets a place in C#, which is the only kind that
/// <c>dotnet format</c> looks at: the calls of its queries, which have no method now, or else the start of the project's first file.
/// </summary>
internal sealed class QueryFileRenames(ProjectSql project, AnalyzerOptions options)
{
    private List<StaleFile>? _files;

    public void CheckCall(SyntaxNodeAnalysisContext context)
    {
        if (context.Node is not MemberAccessExpressionSyntax access || NameCalledBy(access) is not { } name
            || context.SemanticModel.GetSymbolInfo(access.Expression, context.CancellationToken).Symbol is not INamedTypeSymbol queries
            || !queries.GetMembers(name).IsEmpty)
        {
            return;
        }

        foreach (var file in StaleFiles(context.CancellationToken))
        {
            if (file.RenameIn(name) is { } rename)
            {
                context.ReportDiagnostic(SqlRenames.Create(rename, access.Name.GetLocation(), file.Properties));
                return;
            }
        }
    }

    public void CheckUncalled(SemanticModelAnalysisContext context)
    {
        var tree = context.SemanticModel.SyntaxTree;
        if (tree != project.WrittenTrees.FirstOrDefault() || StaleFiles(context.CancellationToken) is not [_, ..] files)
        {
            return;
        }

        var called = project.WrittenTrees.SelectMany(each => each.GetRoot(context.CancellationToken).DescendantNodes())
            .OfType<MemberAccessExpressionSyntax>().Select(NameCalledBy).OfType<string>().ToList();
        var start = tree.GetRoot(context.CancellationToken).GetFirstToken(includeZeroWidth: true).GetLocation();
        foreach (var file in files.Where(file => !file.MayBeSchemaFile && called.TrueForAll(name => file.RenameIn(name) is null)))
        {
            var rename = file.Renamings[0].Renaming.Rename;
            rename = rename with { File = $"{rename.File}, and {file.RelativePath} still has the old name" };
            context.ReportDiagnostic(SqlRenames.Create(rename, start, file.Properties));
        }
    }

    private static string? NameCalledBy(MemberAccessExpressionSyntax access) =>
        access.Expression.GetLastToken().ValueText == "Queries" ? access.Name.Identifier.ValueText : null;

    private List<StaleFile> StaleFiles(CancellationToken cancellationToken) =>
        _files ??= [.. options.AdditionalFiles.Select(file => Read(file, cancellationToken)).OfType<StaleFile>()];

    private StaleFile? Read(AdditionalText file, CancellationToken cancellationToken)
    {
        if (QueryFileItem.Of(file, options.AnalyzerConfigOptionsProvider) is not { } item
            || project.ChooseOwnFirst(item.Namespace) is not { Renames.Count: > 0 } schema
            || file.GetText(cancellationToken)?.ToString() is not { } text)
        {
            return null;
        }

        var source = new SourceText(new SqlFile(file.Path, text));
        var renamings = QueryFile.Split(source).Queries.SelectMany(
            query => new SqlRenamer(schema, source[query.Span], cancellationToken).Find(keepsResultNames: true),
            (query, renaming) => (query, renaming)).ToList();
        return renamings.Count == 0 ? null : new(file.Path, item.RelativePath, item.MayBeSchemaFile(text), renamings);
    }

    private sealed record StaleFile(
        string Path, string RelativePath, bool MayBeSchemaFile, List<(NamedQuery Query, SqlRenaming Renaming)> Renamings)
    {
        /// <summary>What the fix needs to mend the whole file.</summary>
        public ImmutableDictionary<string, string?> Properties => ImmutableDictionary<string, string?>.Empty.Add(SqlRenames.File, Path)
            .Add(SqlRenames.FileEdits, string.Join("\0", Renamings.Where(each => each.Renaming.IsSafe).Select(each =>
                $"{each.Query.Span.Start + each.Renaming.Span.Start} {each.Renaming.Span.Length} {each.Renaming.Replacement}")));

        /// <summary>The first rename in the query of a method.</summary>
        public RenamedInSql? RenameIn(string method) => Renamings
            .Find(each => each.Query.Name.Replace("_", "").Equals(method.Replace("_", ""), StringComparison.OrdinalIgnoreCase))
            .Renaming?.Rename;
    }
}
