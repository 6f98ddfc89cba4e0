using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;

namespace Tablewright.Generator.Methods;

/// <summary>A constant string in C#, which knows where each of its characters is written.</summary>
/// <param name="Parts">The operands that + joins, or the one that there is.</param>
internal sealed record SqlString(EquatableArray<SqlString.Part> Parts)
{
    public string Text => string.Concat(Parts.Select(part => part.Value));

    public static SqlString Read(ExpressionSyntax expression, SemanticModel model, CancellationToken cancellationToken)
    {
        List<Part> parts = [];
        for (var pending = new Stack<ExpressionSyntax>([expression]); pending.Count > 0;)
        {
            var next = pending.Pop();
            if (next is BinaryExpressionSyntax sum && sum.IsKind(SyntaxKind.AddExpression))
            {
                pending.Push(sum.Right);
                pending.Push(sum.Left);
                continue;
            }

            var value = model.GetConstantValue(next, cancellationToken).Value as string ?? "";
            parts.Add(new(value, next is LiteralExpressionSyntax ? next.ToString() : null, next.GetLocation().ToSourceLocation()));
        }

        return new(parts.ToEquatableArray());
    }

    /// <summary>A span that goes on in another operand is cut where it leaves the first.</summary>
    public SourceLocation Locate(Span span)
    {
        var (index, start) = (0, 0);
        for (; index < Parts.Count - 1 && span.Start >= start + Parts[index].Value.Length; index++)
        {
            start += Parts[index].Value.Length;
        }

        var (value, literal, location) = Parts[index];
        if (literal is null || value.Length == 0 || CSharpText.OffsetsInLiteral(literal, value) is not { } offsets)
        {
            return location;
        }

        var (from, to) = (offsets[Math.Min(span.Start - start, value.Length)], offsets[Math.Min(span.End - start, value.Length)]);
        var inside = new SourceText(new SqlFile(location.Path, literal)).Locate(new(from, to));
        return new(location.Path, location.Offset + from, to - from, Shift(inside.Start), Shift(inside.End));

        SourcePosition Shift(SourcePosition position) =>
            new(location.Start.Line + position.Line - 1, position.Column + (position.Line == 1 ? location.Start.Column - 1 : 0));
    }

    /// <param name="Value">Its value.</param>
    /// <param name="Literal">How it is written, if it is a literal.</param>
    /// <param name="Location">Where it stands.</param>
    internal sealed record Part(string Value, string? Literal, SourceLocation Location);
}
