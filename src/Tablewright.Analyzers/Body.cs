using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Analyzers.Facts;
using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers;

/// <summary>The body of a member under analysis. Nothing is worked out until a check asks for it.</summary>
internal sealed class Body(OperationBlockAnalysisContext context, Func<ITypeSymbol?, TableFacts?> factsOf)
{
    // A query that is run twice, or is a part of two others, still has each mistake once.
    private HashSet<(string, TextSpan, string)>? _reported;

    public ISymbol Owner => context.OwningSymbol;

    public Locals Locals => field ??= new(context.OperationBlocks);

    public QueryReader Reader => field ??= new(Locals, factsOf);

    public TableFacts? FactsOf(ITypeSymbol? type) => factsOf(type);

    /// <summary>The name in a call, since the whole call would underline the chain before it too.</summary>
    public static SyntaxNode NameOf(IOperation call) => call.Syntax switch
    {
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } => access.Name,
        InvocationExpressionSyntax invocation => invocation.Expression,
        var other => other,
    };

    public void Report(DiagnosticDescriptor rule, SyntaxNode at, params object?[] arguments) => ReportWithHint(rule, at, null, arguments);

    /// <summary>Reports a mistake together with what its fix must know.</summary>
    public void ReportWithHint(DiagnosticDescriptor rule, SyntaxNode at, string? hint, params object?[] arguments)
    {
        if ((_reported ??= []).Add((rule.Id, at.Span, $"{arguments.FirstOrDefault()}")))
        {
            var properties = hint is null ? null : ImmutableDictionary<string, string?>.Empty.Add(Rules.Hint, hint);
            context.ReportDiagnostic(Diagnostic.Create(rule, at.GetLocation(), properties, [.. arguments.Select(each => $"{each}")]));
        }
    }
}
