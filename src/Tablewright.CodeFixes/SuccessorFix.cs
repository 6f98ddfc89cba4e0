using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;
using Tablewright.Analyzers.Facts;

namespace Tablewright.CodeFixes;

/// <summary>Offers the likely successors of a column that was edited in place or dropped, on the compiler's own errors.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class SuccessorFix : CodeFixProvider
{
    private static readonly ImmutableArray<string> MissingMember = ["CS1061", "CS0117"];

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds => MissingMember;

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => new Everywhere();

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var (document, diagnostic) = (context.Document, context.Diagnostics[0]);
        if (await document.GetSemanticModelAsync(context.CancellationToken).ConfigureAwait(false) is not { } model
            || LostColumn.At(diagnostic, model) is not { } lost || new RenameIndex(model.Compilation).Find(lost.Name, model) is not null)
        {
            return;
        }

        var successors = await lost.FindSuccessorsAsync(document, context.CancellationToken).ConfigureAwait(false);
        var choices = successors.Select(successor => CodeAction.Create(
            $"Use {successor}", token => Edits.ApplyAsync(document, [Edits.Rename(lost.Name, successor)], token), lost.KeyOf(successor)));

        // These are guesses. A group has no equivalence key, which keeps 'dotnet format' from applying the first one unasked.
        if (successors.Count > 0)
        {
            context.RegisterCodeFix(
                CodeAction.Create($"Use another column of '{lost.Table.Name}'", [.. choices], isInlinable: true), diagnostic);
        }
    }

    /// <summary>The usual providers fix one diagnostic id at a time, but the uses of one column give both.</summary>
    private sealed class Everywhere : FixAllProvider
    {
        public override Task<CodeAction?> GetFixAsync(FixAllContext context) => Task.FromResult(
            context.CodeActionEquivalenceKey?.Split(' ') is [_, var successor]
                ? CodeAction.Create($"Use {successor} everywhere", token => ApplyAsync(context, successor, token))
                : null);

        private static async Task<Solution> ApplyAsync(FixAllContext context, string successor, CancellationToken cancellationToken)
        {
            var solution = context.Solution;
            var documents = context.Scope switch
            {
                FixAllScope.Solution => solution.Projects.SelectMany(project => project.Documents),
                FixAllScope.Project => context.Project.Documents,
                _ => [context.Document!],
            };
            foreach (var document in documents.Where(document => document.Project.Language == LanguageNames.CSharp))
            {
                var model = (await document.GetSemanticModelAsync(cancellationToken).ConfigureAwait(false))!;
                var fixes = model.GetDiagnostics(cancellationToken: cancellationToken).Where(error => MissingMember.Contains(error.Id))
                    .Select(error => LostColumn.At(error, model))
                    .Where(lost => lost?.KeyOf(successor) == context.CodeActionEquivalenceKey && lost!.CanBecome(successor))
                    .Select(lost => Edits.Rename(lost!.Name, successor)).ToList();
                if (fixes.Count > 0)
                {
                    var edited = await Edits.ApplyAsync(document, fixes, cancellationToken).ConfigureAwait(false);
                    solution = solution.WithDocumentText(document.Id, await edited.GetTextAsync(cancellationToken).ConfigureAwait(false));
                }
            }

            return solution;
        }
    }
}
