using System.Composition;
using static Tablewright.CodeFixes.Edits;

namespace Tablewright.CodeFixes;

/// <summary>Keeps the query that a call returns, in the variable that it was called on.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class KeepResultFix() : MechanicalFix(Rules.Discarded)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint) =>
        hint is null ? null : ($"Assign the result to {hint}", [Before(node, $"{hint} = ")]);
}

/// <summary>Runs a statement on the transaction of the block around it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseTransactionFix() : MechanicalFix(Rules.OutsideTransaction)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint) =>
        hint is null or "_" ? null : ($"Use {hint}", [new(node.Span, hint)]);
}
