using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>An expression, a query, a write or a source of rows.</summary>
internal abstract record SyntaxNode
{
    public Span Span { get; init; }
}
