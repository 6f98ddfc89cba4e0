using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Check.Sql;
using Tablewright.Check.Strings;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Check.Values;

/// <summary>A token of a statement that is a value, and that is written at run time: a hole, or a string with holes in it.</summary>
/// <param name="Statement">The statement.</param>
/// <param name="Index">Which of its tokens it is.</param>
/// <param name="Parts">The pieces of the C# string that it is made of, each with its place in the text.</param>
internal sealed record WrittenValue(SentStatement Statement, int Index, List<(Part Part, Span Span)> Parts)
{
    /// <summary>The names of strings that hold SQL or have been made safe, and so are no values.</summary>
    private static readonly Regex NamesSql = new(
        @"sql|col(umn|s?\b)|field|table|schema|alias|expr|clause|param|placeholder|select|where|quot|escap|literal|format|func",
        Project.OwnCode.AnyCase);

    private static readonly HashSet<string> SizedTypes =
        Ascii.Words("varchar char character varying numeric decimal timestamp timestamptz time datetime vector bit binary");

    public Token Token => Statement.Tokens[Index];

    public Token Before => Statement.Tokens[Index - 1];

    public Token After => Statement.Tokens[Index + 1];

    public bool IsQuoted => Token.Kind == TokenKind.String;

    public IEnumerable<Hole> Holes => Parts.Select(each => each.Part).OfType<Hole>().Where(hole => !hole.IsParameter);

    /// <summary>The code of its one hole, if there is no text beside that and no format.</summary>
    public IOperation? WholeCode => Inside.Length == 1 && Holes.Single() is { IsFormatted: false } only ? only.Value : null;

    /// <summary>Its place without the quotes.</summary>
    private Span Inside => IsQuoted ? new(Token.Span.Start + 1, Token.Span.End - 1) : Token.Span;

    public static IEnumerable<WrittenValue> In(SentStatement statement) =>
        from index in Enumerable.Range(1, statement.Tokens.Count - 1)
        let span = statement.Tokens[index].Span
        where statement.IsData && statement.Text.HasHole(span)
        let parts = statement.Text.Parts.FindAll(each => each.Span.Start < span.End && span.Start < each.Span.End)
        let value = new WrittenValue(statement, index, parts)
        where value.IsQuoted ? value.Holes.Any(IsVariable) : value.IsBareValue()
        select value;

    /// <summary>
    /// What is static and read-only is as good as a constant. What has no type stands for statements that were not followed.
    /// </summary>
    public static bool IsVariable(Hole hole) =>
        hole.Value is { Type: { } type } and not IAssignmentOperation && !StringFollower.IsBuilder(type)
        && hole.Value is not IFieldReferenceOperation { Field: { IsStatic: true, IsReadOnly: true } };

    /// <summary>The C# of a string with its text. One hole that is a string, and cannot be null, is that already.</summary>
    public string ToCSharp() =>
        WholeCode is { } code && code.Type.IsString()
        && code.SemanticModel?.GetTypeInfo(code.Syntax).Nullability.FlowState != NullableFlowState.MaybeNull
            ? code.Syntax.ToString()
            : $"$\"{string.Concat(Parts.Select(each => each.Part is Hole hole ? Interpolated(hole) : Escaped(each.Span)))}\"";

    private static string Interpolated(Hole hole)
    {
        var code = hole.Value.Syntax;
        return code.Ancestors().FirstOrDefault(node => node is not ParenthesizedExpressionSyntax) switch
        {
            InterpolationSyntax whole => $"{{{whole.Expression}{whole.AlignmentClause}{whole.FormatClause}}}",
            _ => code is ConditionalExpressionSyntax ? $"{{({code})}}" : $"{{{code}}}",
        };
    }

    private string Escaped(Span part)
    {
        var text = Statement.Text.Written.Text[Math.Max(part.Start, Inside.Start)..Math.Min(part.End, Inside.End)].Replace("''", "'");
        return SymbolDisplay.FormatLiteral(text, quote: true)[1..^1].Replace("{", "{{").Replace("}", "}}");
    }

    private static bool IsPlain(ITypeSymbol? type) => type?.WithoutNullable() is { } plain
        && (plain.IsNumber() || plain.SpecialType == SpecialType.System_Boolean);

    /// <summary>
    /// Outside quotes a string may as well be a name or a clause. It is taken for a value only where it is compared with.
    /// </summary>
    private bool IsBareValue()
    {
        var tokens = Statement.Tokens;
        if (Token.Span.Length != 1 || Holes.ToList() is not [var hole] || !IsVariable(hole) || After.Key is "." or "("
            || !StandIns.IsBeforeValue(Before) || (Before.Key is [.., '@'] && Before.Span.End == Token.Span.Start))
        {
            return false;
        }

        var clause = StandIns.ClauseOf(tokens, Index);
        if (IsPlain(hole.Value.Type))
        {
            var isPosition = clause is "group" or "order" && Before.Key is "by" or ",";
            var open = tokens.Take(Index).ToList().FindLastIndex(token => token.Key is "(" or ")");
            return !isPosition && !(open > 0 && tokens[open].Key == "(" && SizedTypes.Contains(tokens[open - 1].Key));
        }

        if (hole.Value is IInvocationOperation { TargetMethod: { Name: "Join" } method, Arguments: [_, var items] }
            && method.ContainingType.IsString())
        {
            return IsPlain(items.Value.Bare().Type?.ItemType());
        }

        return (StandIns.IsComparison(Before) || Before.Key is "limit" or "offset") && clause != "on" && hole.Value.Type.IsString()
            && hole.Value is not IInvocationOperation && !NamesSql.IsMatch(hole.Value.Syntax.ToString());
    }
}
