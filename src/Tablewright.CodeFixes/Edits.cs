using System.Globalization;

namespace Tablewright.CodeFixes;

/// <summary>The smallest changes of text that fixes are made of. They leave the user's layout and comments alone.</summary>
internal static class Edits
{
    public static TextChange Before(SyntaxNode node, string text) => new(new(node.SpanStart, 0), text);

    public static TextChange After(SyntaxNode node, string text) => new(new(node.Span.End, 0), text);

    /// <summary>Whether it can be followed by a dot, or be an operand, without parentheses.</summary>
    public static bool IsPrimary(SyntaxNode node) => node is NameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax
        or ElementAccessExpressionSyntax or ParenthesizedExpressionSyntax or LiteralExpressionSyntax or InterpolatedStringExpressionSyntax;

    public static string AsOperand(SyntaxNode node) => IsPrimary(node) ? node.ToString() : $"({node})";

    /// <summary>Calls a method on an expression.</summary>
    public static TextChange[] Call(SyntaxNode receiver, string call) =>
        IsPrimary(receiver) ? [After(receiver, "." + call)] : [Before(receiver, "("), After(receiver, ")." + call)];

    /// <summary>Changes a name. An anonymous object that took it as its own member's name, perhaps for JSON, keeps that.</summary>
    public static TextChange[] Rename(SyntaxNode name, string text) =>
        name.FirstAncestorOrSelf<AnonymousObjectMemberDeclaratorSyntax>() is { NameEquals: null } member && member.Span.End == name.Span.End
            ? [Before(member, $"{name} = "), new(name.Span, text)]
            : [new(name.Span, text)];

    /// <summary>
    /// Reads the edits that an analyzer has planned: each its start, its length and its new text, with NULs between them.
    /// </summary>
    public static TextChange[] Read(string edits) =>
    [
        .. from edit in edits.Split(['\0'], StringSplitOptions.RemoveEmptyEntries)
           let parts = edit.Split([' '], 3)
           let span = new TextSpan(int.Parse(parts[0], CultureInfo.InvariantCulture), int.Parse(parts[1], CultureInfo.InvariantCulture))
           select new TextChange(span, parts[2]),
    ];

    /// <summary>Applies the changes of several fixes, but for those that collide with an earlier one's.</summary>
    public static async Task<Document> ApplyAsync(Document document, IEnumerable<TextChange[]> fixes, CancellationToken cancellationToken)
    {
        List<TextChange> accepted = [];
        foreach (var changes in fixes)
        {
            accepted.AddRange(changes.Any(change => accepted.Exists(other => Collide(change, other))) ? [] : changes);
        }

        var text = await document.GetTextAsync(cancellationToken).ConfigureAwait(false);
        return document.WithText(text.WithChanges(accepted.OrderBy(change => change.Span.Start).ThenBy(change => change.Span.End)));
    }

    private static bool Collide(TextChange a, TextChange b) => a == b || (a.Span.Start < b.Span.End && b.Span.Start < a.Span.End);
}
