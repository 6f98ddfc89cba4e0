using System.Text;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Compiler.Text;

namespace Tablewright.Analyzers.Sql;

/// <summary>SQL that is put together from the texts and the holes of C# strings, and knows where each stands.</summary>
internal sealed class WrittenSql
{
    private readonly StringBuilder _text = new();
    private readonly List<(int Start, SyntaxNode Node, string? Value, int Skipped)> _parts = [];

    public string Text => _text.ToString();

    public int Length => _text.Length;

    /// <summary>How the string that a text is part of starts, such as <c>$@"</c>.</summary>
    public static string OpeningOf(SyntaxNode text) => (text.Parent as InterpolatedStringExpressionSyntax, text) switch
    {
        ({ } whole, InterpolatedStringTextSyntax) => whole.StringStartToken.Text,
        _ => text.ToString() is var literal && literal.StartsWith("\"\"\"", StringComparison.Ordinal) ? "\"\"\""
            : literal[..(literal.IndexOf('"') + 1)],
    };

    /// <param name="sql">The SQL.</param>
    /// <param name="node">The code that it comes from.</param>
    /// <param name="isText">Whether that code spells it out, as a literal does.</param>
    public void Add(string sql, SyntaxNode node, bool isText)
    {
        _parts.Add((_text.Length, node, isText ? sql : null, 0));
        _text.Append(sql);
    }

    /// <summary>Adds a part of the value that a literal spells out.</summary>
    public void Add(string value, Span part, SyntaxNode literal)
    {
        _parts.Add((_text.Length, literal, value, part.Start));
        _text.Append(value, part.Start, part.Length);
    }

    /// <summary>
    /// The very characters if they are spelled out, or else the whole part. A span is cut where it leaves its first part.
    /// </summary>
    public Location Locate(Span span, out bool isExact)
    {
        var index = Math.Max(_parts.FindLastIndex(part => part.Start <= span.Start && (part.Start < Length || Length == 0)), 0);
        var (start, node, value, skipped) = _parts[index];
        var offsets = (node, value) switch
        {
            (InterpolatedStringTextSyntax text, not null) => CSharpText.Offsets(text.TextToken.Text, value, OpeningOf(node)),
            (LiteralExpressionSyntax { Token.Value: string } literal, not null) => CSharpText.OffsetsInLiteral(literal.Token.Text, value),
            _ => null,
        };
        var end = index + 1 < _parts.Count ? _parts[index + 1].Start : Length;
        isExact = offsets is not null && span.End <= end;
        int InCode(int position) => node.SpanStart + offsets[Math.Min(position, end) - start + skipped];
        return offsets is null
            ? node.GetLocation()
            : node.SyntaxTree.GetLocation(TextSpan.FromBounds(InCode(span.Start), InCode(span.End)));
    }
}
