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
        if (literal is null || value.Length == 0 || Offsets(literal) is var offsets && offsets.Count != value.Length + 1)
        {
            return location;
        }

        var (from, to) = (offsets[Math.Min(span.Start - start, value.Length)], offsets[Math.Min(span.End - start, value.Length)]);
        var inside = new SourceText(new SqlFile(location.Path, literal)).Locate(new(from, to));
        return new(location.Path, location.Offset + from, to - from, Shift(inside.Start), Shift(inside.End));

        SourcePosition Shift(SourcePosition position) =>
            new(location.Start.Line + position.Line - 1, position.Column + (position.Line == 1 ? location.Start.Column - 1 : 0));
    }

    /// <summary>Where each character of a literal's value starts in the literal, and last where the value ends.</summary>
    private static List<int> Offsets(string literal)
    {
        var quotes = literal.TakeWhile(c => c == '"').Count();
        if (quotes >= 3)
        {
            return literal.Contains('\n') ? OffsetsInLines(literal) : [.. Enumerable.Range(quotes, literal.Length - (2 * quotes) + 1)];
        }

        var isVerbatim = literal[0] == '@';
        List<int> offsets = [];
        for (var at = isVerbatim ? 2 : 1; at < literal.Length - 1;)
        {
            offsets.Add(at);
            at += isVerbatim ? (literal[at] == '"' ? 2 : 1) : literal[at] != '\\' ? 1 : literal[at + 1] switch
            {
                'u' => 6,
                'U' => 10,
                'x' => 2 + literal.Skip(at + 2).Take(4).TakeWhile(Uri.IsHexDigit).Count(),
                _ => 2,
            };
        }

        return [.. offsets, literal.Length - 1];
    }

    /// <summary>Each line of a raw literal loses the indentation of the closing quotes.</summary>
    private static List<int> OffsetsInLines(string literal)
    {
        var lastBreak = literal.LastIndexOf('\n');
        var indentation = literal.IndexOf('"', lastBreak) - lastBreak - 1;
        var end = literal[lastBreak - 1] == '\r' ? lastBreak - 1 : lastBreak;
        List<int> offsets = [];
        for (int at = literal.IndexOf('\n') + 1, column = 0; at < end; at++)
        {
            if (column++ >= indentation || literal[at] is '\r' or '\n')
            {
                offsets.Add(at);
            }

            column = literal[at] == '\n' ? 0 : column;
        }

        return [.. offsets, end];
    }

    /// <param name="Value">Its value.</param>
    /// <param name="Literal">How it is written, if it is a literal.</param>
    /// <param name="Location">Where it stands.</param>
    internal sealed record Part(string Value, string? Literal, SourceLocation Location);
}
