using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Compiler.Description;

namespace Tablewright.Analyzers.Facts;

/// <summary>The renames of a project's own schemas and of those that it references.</summary>
internal sealed class RenameIndex(Compilation compilation)
{
    private readonly ILookup<string, RenameDescription> _byFormerName = compilation.SourceModule.ReferencedAssemblySymbols
        .Where(assembly => assembly.Modules.Any(module => module.ReferencedAssemblies.Any(other => other.Name == "Tablewright")))
        .Append(compilation.Assembly)
        .SelectMany(Descriptions.On)
        .SelectMany(part => part.Renames)
        .ToLookup(rename => rename.Former, rename => rename with { Owner = rename.Owner.Replace("@", "") });

    public bool IsEmpty => _byFormerName.Count == 0;

    /// <summary>What a name that no longer compiles is called now, and the symbol that has the new name.</summary>
    public (RenameDescription Rename, ISymbol Symbol)? Find(IdentifierNameSyntax name, SemanticModel model)
    {
        var former = name.Identifier.ValueText;
        if (!_byFormerName.Contains(former) || !MemberName.IsLookedUp(name)
            || model.GetSymbolInfo(name) is not { Symbol: null, CandidateSymbols: [] })
        {
            return null;
        }

        var owners = MemberName.OwnerSyntax(name) is { } owner ? [OwnerAt(owner, model)] : OwnersInScope(name, model).ToList();
        foreach (var rename in _byFormerName[former])
        {
            if (owners.Find(each => FullName(each) == rename.Owner)?.GetMembers(rename.Present).FirstOrDefault() is { } symbol)
            {
                return (rename, symbol);
            }
        }

        return null;
    }

    private static string? FullName(ISymbol? symbol) =>
        symbol?.ContainingSymbol is INamespaceSymbol { IsGlobalNamespace: false } or ITypeSymbol
            ? $"{FullName(symbol.ContainingSymbol)}.{symbol.Name}"
            : symbol?.Name;

    private static IEnumerable<INamespaceOrTypeSymbol?> OwnersInScope(SyntaxNode name, SemanticModel model)
    {
        for (var around = model.GetEnclosingSymbol(name.SpanStart); around is not null; around = around.ContainingSymbol)
        {
            yield return around is INamespaceSymbol part ? model.Compilation.GetCompilationNamespace(part) : around as ITypeSymbol;
        }

        foreach (var import in model.GetImportScopes(name.SpanStart).SelectMany(scope => scope.Imports))
        {
            yield return import.NamespaceOrType;
        }
    }

    /// <summary>The owner may have been renamed too, and then one fix should still see to both.</summary>
    private INamespaceOrTypeSymbol? OwnerAt(SyntaxNode owner, SemanticModel model)
    {
        var found = MemberName.OwnerAt(owner, model);
        if (found is not (null or IErrorTypeSymbol))
        {
            return found;
        }

        return ((owner as MemberAccessExpressionSyntax)?.Name ?? owner) is IdentifierNameSyntax name && Find(name, model) is var (_, symbol)
            ? (symbol as IPropertySymbol)?.Type ?? symbol as INamespaceOrTypeSymbol
            : _byFormerName[found?.Name ?? ""].Select(rename => compilation.GetTypeByMetadataName($"{rename.Owner}.{rename.Present}"))
                .FirstOrDefault(type => type is not null);
    }
}
