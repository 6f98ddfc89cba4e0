using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Analyzers.Sql;
using Tablewright.Check.Calls;
using Tablewright.Check.Sql;
using Tablewright.Check.Strings;
using CSharpText = Tablewright.Compiler.Text.CSharpText;

namespace Tablewright.Check.Values;

/// <summary>Works out the edits to a C# string that put parameters in the place of its values.</summary>
internal sealed class StringEdits(SqlCall call, SentText text, ParameterPassing passing)
{
    private readonly List<TextSpan> _removed = [];
    private readonly List<(int Position, NewParameter Parameter, SyntaxNode Into)> _inserted = [];

    /// <summary>Gives null unless the values stand in one expression that serves this call alone.</summary>
    public List<TextChange>? Replace(List<NewParameter> parameters)
    {
        var nodes = parameters.SelectMany(each => each.Value.Parts).Select(each => NodeOf(each.Part)).ToList();
        if (nodes.Select(WholeOf).Distinct().ToList() is not [var whole] || !ServesOnlyTheCall(whole, parameters)
            || !parameters.TrueForAll(Replace))
        {
            return null;
        }

        var plain = whole.DescendantNodesAndSelf().OfType<InterpolatedStringExpressionSyntax>().Where(BecomesPlain).ToList();
        _removed.AddRange(plain.Select(each => new TextSpan(each.SpanStart + each.StringStartToken.Text.IndexOf('$'), 1)));
        List<TextChange> changes = [];
        foreach (var (position, parameter, into) in _inserted)
        {
            var (opening, name) = (OpeningOf(into), passing.Placeholder(parameter));
            var needsEscape = name[0] == '{' && into is InterpolatedStringExpressionSyntax && !plain.Contains(into);
            if (CSharpText.Escape(parameter.Cast, opening) is not { } cast || (needsEscape && opening.Contains("\"\"\"")))
            {
                return null;
            }

            changes.Add(new(new(position, 0), (needsEscape ? $"{{{name}}}" : name) + cast));
        }

        // An insertion may lie within what is removed, so that is removed character by character around it.
        var gone = _removed.SelectMany(span => Enumerable.Range(span.Start, span.Length)).Distinct();
        return [.. changes, .. gone.Select(position => new TextChange(new(position, 1), ""))];
    }

    private static SyntaxNode NodeOf(Part part) => (part as Known)?.Node ?? ((Hole)part).Value.Syntax;

    private static bool IsSum(SyntaxNode? node) => node.IsKind(SyntaxKind.AddExpression);

    /// <summary>The whole expression that makes a string of this piece and others.</summary>
    private static SyntaxNode WholeOf(SyntaxNode piece) => piece.Ancestors()
        .TakeWhile(
            node => node is InterpolationSyntax or InterpolatedStringExpressionSyntax or ParenthesizedExpressionSyntax || IsSum(node))
        .LastOrDefault() ?? piece;

    private static string OpeningOf(SyntaxNode? node) => node switch
    {
        InterpolatedStringExpressionSyntax interpolated => interpolated.StringStartToken.Text,
        LiteralExpressionSyntax { Token.Value: string } => WrittenSql.OpeningOf(node),
        _ => "",
    };

    private static SyntaxNode LastOperandOf(SyntaxNode node) => IsSum(node) ? ((BinaryExpressionSyntax)node).Right : node;

    /// <summary>The values will be read at the call, so what they are made of must not change on the way there.</summary>
    private bool ServesOnlyTheCall(SyntaxNode whole, List<NewParameter> parameters)
    {
        var given = call.Text.Bare();
        if (given.Syntax.Contains(whole))
        {
            return true;
        }

        var names = parameters.SelectMany(each => each.Value.Holes).SelectMany(hole => hole.Value.Syntax.DescendantTokens())
            .Where(token => token.IsKind(SyntaxKind.IdentifierToken)).Select(token => token.Text).ToList();
        var changes = given.Root().Descendants().Where(each => each.Syntax.SpanStart > whole.SpanStart)
            .Select(each => (each as IAssignmentOperation)?.Target ?? (each as IIncrementOrDecrementOperation)?.Target).NotNull();
        return given is ILocalReferenceOperation { Local: var local } && given.UsesOf(local).Count == 1
            && given.DeclarationOf(local)?.Syntax.Contains(whole) is true
            && !changes.Any(target => names.Contains(target.Syntax.GetLastToken().Text));
    }

    private bool Replace(NewParameter parameter)
    {
        var token = parameter.Value.Token.Span;
        List<(int Position, SyntaxNode Into)> places = [];
        foreach (var (part, span) in parameter.Value.Parts.Where(each => each.Part is Known))
        {
            var written = text.Written.Locate(new(Math.Max(span.Start, token.Start), Math.Min(span.End, token.End)), out var isExact);
            if (!isExact)
            {
                return false;
            }

            _removed.Add(written.SourceSpan);
            places.Add((written.SourceSpan.Start, NodeOf(part) is InterpolatedStringTextSyntax inner ? inner.Parent! : NodeOf(part)));
        }

        foreach (var hole in parameter.Value.Holes)
        {
            if (Remove(hole.Value.Syntax) is not { } place)
            {
                return false;
            }

            places.Add(place);
        }

        _inserted.Add((places[0].Position, parameter, places[0].Into));
        return true;
    }

    /// <summary>Takes a hole out, and says where in which string its place is.</summary>
    private (int Position, SyntaxNode Into)? Remove(SyntaxNode hole)
    {
        hole = hole.Ancestors().TakeWhile(node => node is ParenthesizedExpressionSyntax).LastOrDefault() ?? hole;
        if (hole.Parent is InterpolationSyntax interpolation)
        {
            _removed.Add(interpolation.Span);
            return (interpolation.SpanStart, interpolation.Parent!);
        }

        if (hole.Parent is not BinaryExpressionSyntax sum || sum.Right != hole || LastOperandOf(sum.Left) is var before
            && (OpeningOf(before) is "" || OpeningOf(before).Contains("\"\"\"")))
        {
            return null;
        }

        _removed.Add(TextSpan.FromBounds(before.Span.End, hole.Span.End));
        if (IsSum(sum.Parent) && ((BinaryExpressionSyntax)sum.Parent!).Right is LiteralExpressionSyntax after
            && OpeningOf(after) == OpeningOf(before)
            && !sum.SyntaxTree.GetText().ToString(TextSpan.FromBounds(hole.Span.End, after.SpanStart)).Contains('\n'))
        {
            // The literals on both sides become one.
            _removed.Add(TextSpan.FromBounds(before.Span.End - 1, after.SpanStart + OpeningOf(after).Length));
        }

        return (before.Span.End - 1, before);
    }

    private bool BecomesPlain(InterpolatedStringExpressionSyntax interpolated) => !interpolated.StringStartToken.Text.Contains("$$")
        && !_removed.Exists(span => span.Contains(interpolated.Span))
        && interpolated.Contents.All(content => _removed.Contains(content.Span) || content.ToString().IndexOfAny(['{', '}']) < 0);
}
