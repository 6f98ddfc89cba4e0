using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;
using Tablewright.Analyzers.Sql;

namespace Tablewright.CodeFixes;

/// <summary>Follows a migration's rename: in C#, in the SQL of its strings, and in query files.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RenameFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Rules.Renamed.Id];

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var project = context.Document.Project;
        foreach (var diagnostic in context.Diagnostics.Where(diagnostic => !diagnostic.Properties.IsEmpty))
        {
            var title = diagnostic.Properties.GetValueOrDefault(Rules.Hint)
                is { } name ? $"Use the new name, {name}" : "Use the new name in the SQL";
            context.RegisterCodeFix(
                CodeAction.Create(title, token => ApplyAsync(project.Solution, project, [diagnostic], token), diagnostic.Id), diagnostic);
        }

        return Task.CompletedTask;
    }

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new Everywhere();

    /// <summary>Changes start from the project's own texts, so a file that two projects share is not changed twice.</summary>
    private static async Task<Solution> ApplyAsync(
        Solution solution, Project project, List<Diagnostic> diagnostics, CancellationToken cancellationToken)
    {
        foreach (var inFile in diagnostics.Where(each => each.Properties.ContainsKey(SqlRenames.File))
            .GroupBy(each => each.Properties[SqlRenames.File]))
        {
            foreach (var file in project.AdditionalDocuments.Where(document => (document.FilePath ?? document.Name) == inFile.Key))
            {
                var text = await file.GetTextAsync(cancellationToken).ConfigureAwait(false);
                var edits = Edits.Read(inFile.First().Properties[SqlRenames.FileEdits]!);
                solution = solution.WithAdditionalDocumentText(file.Id, text.WithChanges(edits));
            }
        }

        foreach (var inTree in diagnostics.GroupBy(diagnostic => diagnostic.Location.SourceTree))
        {
            if (project.GetDocument(inTree.Key) is { } document and not SourceGeneratedDocument)
            {
                var root = await inTree.Key!.GetRootAsync(cancellationToken).ConfigureAwait(false);
                var changed = await Edits.ApplyAsync(document, inTree.Select(each => Plan(root, each)), cancellationToken)
                    .ConfigureAwait(false);
                solution = solution.WithDocumentText(document.Id, await changed.GetTextAsync(cancellationToken).ConfigureAwait(false));
            }
        }

        return solution;
    }

    private static TextChange[] Plan(SyntaxNode root, Diagnostic diagnostic)
    {
        var span = diagnostic.Location.SourceSpan;
        return diagnostic.Properties.GetValueOrDefault(Rules.Hint)
            is { } name ? Edits.Rename(root.FindNode(span, getInnermostNodeForTie: true), name)
            : diagnostic.Properties.GetValueOrDefault(SqlRenames.Replacement) is { } sql ? [new(span, sql)]
            : [];
    }

    /// <summary>Roslyn's own providers keep only the changes to C# files.</summary>
    private sealed class Everywhere : FixAllProvider
    {
        public override async Task<CodeAction?> GetFixAsync(FixAllContext context)
        {
            var solution = context.Solution;
            foreach (var project in context.Scope == FixAllScope.Solution ? context.Solution.Projects : [context.Project])
            {
                var finding = context.Scope == FixAllScope.Document
                    ? context.GetDocumentDiagnosticsAsync(context.Document!)
                    : context.GetAllDiagnosticsAsync(project);
                solution = await ApplyAsync(solution, project, [.. await finding.ConfigureAwait(false)], context.CancellationToken)
                    .ConfigureAwait(false);
            }

            return CodeAction.Create("Use the new names", _ => Task.FromResult(solution));
        }
    }
}
