using System.Collections.Immutable;
using System.Composition;
using Microsoft.CodeAnalysis.CodeActions;

namespace Tablewright.CodeFixes;

/// <summary>Offers each foreign key that an <c>OnKey()</c> could mean, written out.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ChooseKeyFix : CodeFixProvider
{
    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Rules.NoSingleKey.Id];

    /// <summary>None, since each join needs a decision.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        var root = await context.Document.GetSyntaxRootAsync(context.CancellationToken).ConfigureAwait(false);
        if (root?.FindNode(context.Span).FirstAncestorOrSelf<InvocationExpressionSyntax>() is not { } call)
        {
            return;
        }

        var conditions = context.Diagnostics[0].Properties.GetValueOrDefault(Rules.Hint) ?? "";
        foreach (var condition in conditions.Split(['\n'], StringSplitOptions.RemoveEmptyEntries))
        {
            var change = new TextChange(TextSpan.FromBounds(context.Span.Start, call.Span.End), $"On({condition})");
            context.RegisterCodeFix(
                CodeAction.Create($"Join on {condition}", token => Edits.ApplyAsync(context.Document, [[change]], token), condition),
                context.Diagnostics);
        }
    }
}
