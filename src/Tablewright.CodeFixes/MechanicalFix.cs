using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;

namespace Tablewright.CodeFixes;

/// <summary>A fix that needs no decision, and so can be applied to a whole solution at once.</summary>
public abstract class MechanicalFix : CodeFixProvider
{
    private protected MechanicalFix(DiagnosticDescriptor rule)
        : this(rule.Id)
    {
    }

    private protected MechanicalFix(string id) => FixableDiagnosticIds = [id];

    /// <inheritdoc/>
    public sealed override ImmutableArray<string> FixableDiagnosticIds { get; }

    /// <inheritdoc/>
    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        foreach (var diagnostic in context.Diagnostics)
        {
            if (Plan(root, diagnostic) is var (title, changes))
            {
                context.RegisterCodeFix(
                    CodeAction.Create(title, token => Edits.ApplyAsync(context.Document, [changes], token), diagnostic.Id), diagnostic);
            }
        }
    }

    /// <inheritdoc/>
    public sealed override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(async (context, document, diagnostics) =>
    {
        var root = await document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        var fixes = diagnostics.Select(diagnostic => Plan(root, diagnostic)?.Changes).OfType<TextChange[]>();
        return await Edits.ApplyAsync(document, fixes, context.CancellationToken).ConfigureAwait(false);
    });

    /// <summary>What to do about the reported code, or null if this case has no mechanical remedy.</summary>
    private protected abstract (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint);

    private (string Title, TextChange[] Changes)? Plan(SyntaxNode? root, Diagnostic diagnostic) => root is null
        ? null
        : Plan(root.FindNode(diagnostic.Location.SourceSpan, getInnermostNodeForTie: true),
            diagnostic.Properties.GetValueOrDefault(Rules.Hint));
}
