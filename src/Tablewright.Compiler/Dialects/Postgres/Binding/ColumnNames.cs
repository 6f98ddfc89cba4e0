using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

/// <summary>The name that the engine gives a selected or indexed expression.</summary>
internal static class ColumnNames
{
    public const string Nameless = "?column?";

    public static string? Of(Expression expression) => Figure(expression).Name;

    /// <summary>A weak name gives way to the name of a cast's type around it.</summary>
    private static (string? Name, bool IsStrong) Figure(Expression? expression) => expression switch
    {
        ColumnReference reference => (reference.Name.Last.Text, true),
        Star { Table: { } table } => (table.Last.Text, true),
        FieldAccess access => access.Field is null ? Figure(access.Operand) : (access.Field.Text, true),
        Subscript subscript => Figure(subscript.Operand),
        Collate collate => Figure(collate.Operand),
        Predicate { Function: { } function } => (function, true),
        Call call => (call.Name.Last.Text, true),
        KeywordFunction function => (function.Name, true),
        Cast cast => Figure(cast.Operand) is (_, true) inner ? inner : (cast.Type.Name.Last.Text, false),
        Case choice => Figure(choice.Else) is (_, true) inner ? inner : ("case", false),
        ArrayConstructor or Subquery { Kind: SubqueryKind.Array } => ("array", true),
        RowConstructor => ("row", true),
        Subquery { Kind: SubqueryKind.Exists } => ("exists", true),
        Subquery subquery => (FirstColumnOf(subquery.Query), true),
        _ => (null, false),
    };

    private static string FirstColumnOf(QueryBody body) => body switch
    {
        Query query => FirstColumnOf(query.Body),
        SetOperation set => FirstColumnOf(set.First),
        Select { Items: [var first, ..] } => first.Alias?.Text ?? Of(first.Value) ?? Nameless,
        _ => "column1",
    };
}
