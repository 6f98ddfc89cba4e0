using System.Text;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Planning;

/// <summary>Writes the words of one statement with the parentheses of its tree, in place of those that were written.</summary>
/// <param name="tokens">The statement.</param>
/// <param name="wordOf">Gives the normal form of a token.</param>
/// <param name="simplify">Gives the plainest expression that means the same as one.</param>
internal sealed class TreeForm(IReadOnlyList<Token> tokens, Func<Token, string> wordOf, Func<Expression, Expression> simplify)
{
    private readonly int[] _starts = [.. tokens.Select(token => token.Span.Start)];

    /// <summary>The aliases that only repeat the name of their column.</summary>
    private readonly HashSet<Span> _idle = [];

    /// <summary>The words in a span, with the forms of the nodes in it.</summary>
    public string Of(Span span, IEnumerable<SyntaxNode> nodes, bool keepsParentheses = true)
    {
        var pending = new Queue<SyntaxNode>(nodes.OrderBy(node => node.Span.Start));
        List<string> words = [];
        for (var i = IndexAt(span.Start); tokens[i].Kind != TokenKind.End && tokens[i].Span.Start < span.End;)
        {
            if (pending.Count > 0 && pending.Peek().Span.Start <= tokens[i].Span.Start)
            {
                var node = pending.Dequeue();
                words.Add(Of(node));
                i = Math.Max(i, IndexAt(node.Span.End));
                continue;
            }

            if (!IsNoise(i) && (keepsParentheses || tokens[i].Key is not ("(" or ")")))
            {
                words.Add(wordOf(tokens[i]));
            }

            i++;
        }

        return string.Join(" ", words);
    }

    /// <summary>The nearest nodes below one that stand in its text.</summary>
    private static IEnumerable<SyntaxNode> PartsOf(SyntaxNode node)
    {
        bool IsPart(SyntaxNode other) => !ReferenceEquals(other, node) && other is Expression or Query && other.Span.Length > 0;
        return SyntaxWalker.Walk(node, other => !IsPart(other)).Where(other => IsPart(other) && node.Span.Contains(other.Span));
    }

    private int IndexAt(int position) =>
        Math.Min(Array.BinarySearch(_starts, position) is var found && found >= 0 ? found : ~found, tokens.Count - 1);

    private bool IsNoise(int i) => tokens[i].Key is "as" or "asc" or "inner" or "outer" || _idle.Contains(tokens[i].Span)
        || IsUsualSchema(i) || (i > 0 && IsUsualSchema(i - 1));

    private bool IsUsualSchema(int i) => i + 1 < tokens.Count && tokens[i + 1].Key == "." && wordOf(tokens[i]) is "public" or "pg_catalog";

    private string Of(SyntaxNode node)
    {
        Limits.EnsureStack(node.Span);
        node = node is Expression written ? simplify(written) : node;
        if (node is Query query)
        {
            NoteIdleWords(query);
        }

        return node switch
        {
            Binary { Schema: null } chain => $"({OfChain(chain)})",
            Cast { Type: { Name.Qualifier: null or { Text: "public" or "pg_catalog" }, CharacterSet: null, Collation: null } type } cast =>
                $"({Of(cast.Operand)}::{type.Word} {string.Join(",", type.Modifiers)} {type.Fields} {type.IsArray} {type.IsUnsigned})",
            Literal { Kind: not LiteralKind.Binary } literal => $"({literal.Kind} {SqlSpeller.Literal(literal.Text)})",
            Unary { Operator: "-", Operand: Literal { Kind: LiteralKind.Number } number } => Of(number with { Text = $"-{number.Text}" }),
            Predicate { Kind: PredicateKind.In } list => $"(in {list.IsNegated} {string.Join(" ", list.Operands.Select(Of))})",
            _ => $"({Of(node.Span, PartsOf(node), keepsParentheses: node is not Expression)})",
        };
    }

    private string OfChain(Binary chain)
    {
        var (first, steps) = chain.Unchain();
        var start = simplify(first) is Binary inner ? OfChain(inner) : Of(first);
        return steps.Aggregate(
            new StringBuilder(start),
            (text, step) => text.Append($" {step.Schema}{(step.Operator == "!=" ? "<>" : step.Operator)} {Of(step.Right)}")).ToString();
    }

    /// <summary>A dump gives each column an alias, and puts parentheses around each join.</summary>
    private void NoteIdleWords(Query query)
    {
        var selects = SyntaxWalker.Walk(query, node => ReferenceEquals(node, query) || node is SetOperation).OfType<Select>().ToList();
        _idle.UnionWith(
            from item in selects.SelectMany(body => body.Items)
            where item.Value is ColumnReference column && column.Name.Last.Text == item.Alias?.Text
            select item.Alias!.Span);

        // Joins go from left to right anyway, so parentheses that open where the sources start change nothing.
        foreach (var joined in selects.SelectMany(body => body.From).OfType<JoinedSources>().Where(joined => joined.Span.Length > 0))
        {
            var leftmost = SyntaxWalker.Walk(joined, node => node is JoinedSources).First(node => node is not JoinedSources);
            var start = leftmost.Span.Length > 0 ? IndexAt(leftmost.Span.Start) : 0;
            for (var open = start - 1; open > 0 && tokens[open].Key == "("; open--)
            {
                _idle.UnionWith([tokens[open].Span, tokens[CloserOf(open)].Span]);
            }
        }
    }

    private int CloserOf(int open)
    {
        var (i, depth) = (open, 1);
        while (depth > 0 && i + 1 < tokens.Count)
        {
            depth += tokens[++i].Key switch { "(" => 1, ")" => -1, _ => 0 };
        }

        return i;
    }
}
