using System.Composition;
using static Tablewright.CodeFixes.Edits;

namespace Tablewright.CodeFixes;

/// <summary>Follows a migration's rename.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class RenameFix() : MechanicalFix(Rules.Renamed)
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint) =>
        hint is null ? null : ($"Use the new name, {hint}", Rename(node, hint));
}
