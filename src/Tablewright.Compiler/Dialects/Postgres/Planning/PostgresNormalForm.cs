using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

/// <summary>Takes back what the engine does to SQL when it prints it, so that a dump equals what a person wrote.</summary>
internal sealed class PostgresNormalForm(ISqlReader reader) : NormalForm(reader)
{
    /// <summary>The types that a string gets by itself, where no column gives it another.</summary>
    private static readonly HashSet<string> TextTypes = Ascii.Words("text varchar bpchar name regclass regconfig");

    private static readonly HashSet<string> Comparisons = Ascii.Words("= <> != < <= > >=");

    private readonly Dictionary<string, string> _forms = [];

    /// <summary>The form of a statement, without the casts that the engine would add anyway.</summary>
    /// <param name="sql">The statement.</param>
    /// <param name="columns">The names of the columns that it reads, each with the name of its type.</param>
    /// <param name="types">The names of the types that a string in it would be read as without a cast.</param>
    public string OfStatement(string sql, ILookup<string, string> columns, List<string> types)
    {
        var key = $"{sql}\0{string.Join(" ", types)}";
        return _forms.Find(key) ?? (_forms[key] = OfStatement(sql, value => Simplify(value, columns, types)));
    }

    protected override string WordOf(Token token, SourceText source) =>
        token.Kind == TokenKind.QuotedName ? token.Value : base.WordOf(token, source);

    private static Expression Simplify(Expression value, ILookup<string, string> columns, List<string> types)
    {
        bool IsImplied(TypeName type) => type.Modifiers.Count == 0 && (TextTypes.Contains(type.Word) || types.Contains(type.Word));
        Expression Compared(Expression side) =>
            side is Cast { Operand: Literal { Kind: LiteralKind.Number } number } cast && IsImplied(cast.Type) ? number : side;

        return value switch
        {
            Cast { Operand: Literal { Kind: LiteralKind.String, Text: ['-', ..] } negative, Type.Word: "int4" }
                when Ascii.ToInteger(negative.Text) is not null => negative with { Kind = LiteralKind.Number },
            Cast { Operand: Literal { Kind: LiteralKind.String or LiteralKind.Null } literal } cast when IsImplied(cast.Type) =>
                Simplify(literal, columns, types),
            Cast { Operand: Cast { Operand: Literal { Kind: LiteralKind.String }, Type.Word: "varchar" } inner, Type.Word: "text" } =>
                Simplify(inner, columns, types),
            Cast { Operand: ColumnReference column, Type: { Word: "text", IsArray: false } }
                when columns[column.Name.Last.Text].Distinct().ToList() is ["varchar"] => column,
            Literal { Kind: LiteralKind.String } name when name.Text.StartsWith("public.", StringComparison.Ordinal)
                && types.Contains(name.Text) => name with { Text = name.Text["public.".Length..] },
            Binary test when Comparisons.Contains(test.Operator) => test with { Left = Compared(test.Left), Right = Compared(test.Right) },
            Predicate { Kind: PredicateKind.Between, IsNegated: false, Operands: [var tested, var low, var high] } between
                when !between.Words.Contains("symmetric") =>
                    new Binary("and", new Binary(">=", tested, Compared(low)), new Binary("<=", tested, high)),
            Predicate { Kind: PredicateKind.Like or PredicateKind.ILike, Operands: [var text, var pattern] } like =>
                new Binary($"{(like.IsNegated ? "!" : "")}~~{(like.Kind == PredicateKind.ILike ? "*" : "")}", text, pattern),
            Predicate { Words: "= any" or "<> all", Operands: [var tested, Cast { Operand: ArrayConstructor array } cast] } list
                when IsImplied(cast.Type) => new Predicate(PredicateKind.In, list.Words == "<> all", [tested, .. array.Items]),
            Predicate { Kind: PredicateKind.In, Operands: [var tested, not Subquery and var only] } list =>
                new Binary(list.IsNegated ? "<>" : "=", tested, only),
            _ => value,
        };
    }
}
