using System.Text.RegularExpressions;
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
        "sql|col(umn)?s?\\b|column|field|table|schema|alias|expr|clause|param|placeholder|query|select|filter|where|quot|escap|literal|format|func|join",
        Project.OwnCode.AnyCase);

    private static readonly HashSet<string> SizedTypes =
        Ascii.Words("varchar char character varying numeric decimal timestamp timestamptz time datetime vector bit binary");

    public Token Token => Statement.Tokens[Index];

    public Token Before => Statement.Tokens[Index - 1];

    public bool IsQuoted => Token.Kind == TokenKind.String;

    public IEnumerable<Hole> Holes => Parts.Select(each => each.Part).OfType<Hole>().Where(hole => !hole.IsParameter);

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

    private static bool IsPlain(ITypeSymbol? type) => type?.WithoutNullable() is { } plain
        && (plain.IsNumber() || plain.SpecialType == SpecialType.System_Boolean);

    /// <summary>
    /// Outside quotes a string may as well be a name or a clause. It is taken for a value only where it is compared with.
    /// </summary>
    private bool IsBareValue()
    {
        var tokens = Statement.Tokens;
        if (Token.Span.Length != 1 || Holes.ToList() is not [var hole] || !IsVariable(hole) || tokens[Index + 1].Key is "." or "("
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
