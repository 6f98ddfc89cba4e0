using System.Composition;

namespace Tablewright.CodeFixes;

/// <summary>Makes parameters of the values that are written into one string of SQL. Tablewright.Check has planned the edits.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class ParameterFix() : MechanicalFix("TW5104")
{
    private protected override (string Title, TextChange[] Changes)? Plan(SyntaxNode node, string? hint) =>
        hint is null ? null : ("Send the values as parameters", Edits.Read(hint));
}
