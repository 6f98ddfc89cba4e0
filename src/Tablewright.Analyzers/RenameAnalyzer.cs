using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Analyzers.Facts;

namespace Tablewright.Analyzers;

/// <summary>Says what became of a name that a migration has changed. In a project without renames it looks at no code.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class RenameAnalyzer : DiagnosticAnalyzer
{
    /// <inheritdoc/>
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } = [Rules.Renamed];

    /// <inheritdoc/>
    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            if (new RenameIndex(start.Compilation) is { IsEmpty: false } renames)
            {
                start.RegisterSyntaxNodeAction(node => Check(node, renames), SyntaxKind.IdentifierName);
            }
        });
    }

    private static void Check(SyntaxNodeAnalysisContext context, RenameIndex renames)
    {
        var (name, model) = ((IdentifierNameSyntax)context.Node, context.SemanticModel);
        if (renames.Find(name, model) is not var (rename, symbol))
        {
            return;
        }

        // The new name may mean something else here, as Task does.
        var isAmbiguous = MemberName.OwnerSyntax(name) is null
            && model.LookupSymbols(name.SpanStart, name: symbol.Name).Any(other => !SymbolEqualityComparer.Default.Equals(other, symbol));
        var spelling = isAmbiguous ? $"{symbol.ContainingSymbol.ToMinimalDisplayString(model, name.SpanStart)}.{symbol.Name}" : symbol.Name;
        var owner = symbol is ITypeSymbol ? "" : symbol.ContainingType.Name + ".";
        var hint = ImmutableDictionary<string, string?>.Empty.Add(Rules.Hint, spelling);
        context.ReportDiagnostic(
            Diagnostic.Create(Rules.Renamed, name.GetLocation(), hint, owner + name.Identifier.ValueText, rename.Present, rename.File));
    }
}
