using System.Text;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Compiler.Text;

namespace Tablewright.Analyzers.Sql;

/// <summary>SQL that is put together from the texts and the holes of C# strings, and knows where each stands.</summary>
internal sealed class WrittenSql
{
    private readonly StringBuilder _text = new();
    private readonly List<(int Start, SyntaxNode Node, bool IsText)> _parts = [];

    public string Text => _text.ToString();

    /// <param name="sql">The SQL.</param>
    /// <param name="node">The code that it comes from.</param>
    /// <param name="isText">Whether that code spells it out, as a literal does.</param>
    public void Add(string sql, SyntaxNode node, bool isText)
    {
        _parts.Add((_text.Length, node, isText));
        _text.Append(sql);
    }

    /// <summary>
    /// The very characters if they can be found, or else the whole part. Escapes move a word, but keep its place among its like.
    /// </summary>
    public Location Locate(Span span, out bool isExact)
    {
        var index = Math.Max(_parts.FindLastIndex(part => part.Start <= span.Start), 0);
        var (start, node, isText) = _parts[index];
        var value = Text[start..(index + 1 < _parts.Count ? _parts[index + 1].Start : _text.Length)];
        var wanted = value[Math.Min(span.Start - start, value.Length)..Math.Min(span.End - start, value.Length)];
        var written = node.ToString();
        foreach (var spelling in new[] { wanted.Replace("\"", "\"\""), wanted.Replace("\"", "\\\""), wanted })
        {
            var (inValue, inCode) = (IndexesOf(wanted, value), IndexesOf(spelling, written));
            if (isText && inValue.Count == inCode.Count && inValue.IndexOf(span.Start - start) is >= 0 and var nth)
            {
                isExact = wanted.Length == span.Length;
                return Location.Create(node.SyntaxTree, new TextSpan(node.SpanStart + inCode[nth], spelling.Length));
            }
        }

        isExact = false;
        return node.GetLocation();
    }

    private static List<int> IndexesOf(string word, string text)
    {
        List<int> found = [];
        for (var at = 0; word.Length > 0 && (at = text.IndexOf(word, at, StringComparison.Ordinal)) >= 0; at++)
        {
            found.Add(at);
        }

        return found;
    }
}
