using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Analyzers.Facts;
using Tablewright.Analyzers.Reading;

namespace Tablewright.Analyzers.Checks;

/// <summary>Checks what a write is aimed at. Where the types already refuse it, this says why in the words of SQL.</summary>
internal static class WriteCheck
{
    /// <summary>Checks a <c>Set</c>, <c>SetDefault</c> or <c>Columns</c>.</summary>
    public static void CheckTargets(Body body, IInvocationOperation call)
    {
        var operands = call.Operands();
        foreach (var target in call.TargetMethod.Name == "Columns" ? operands : operands.Take(1))
        {
            if (body.Reader.ReadTerm(target) is not ColumnTerm { Column: { } column })
            {
                continue;
            }

            // SET column = DEFAULT is SQL, but the renderer refuses it like any other write of such a column.
            CheckWritable(body, column, target.Syntax);
            if (call.TargetMethod.Name == "Set" && operands is [_, var value])
            {
                CheckLength(body, column, value);
            }
        }
    }

    /// <summary>Checks <c>Title = "..."</c> in the initializer of a generated record.</summary>
    public static void CheckInitializer(Body body, ISimpleAssignmentOperation assignment)
    {
        if (assignment.Target is IPropertyReferenceOperation { Property: var property }
            && assignment.Value.WithoutConversions() is { ConstantValue.Value: string } text
            && body.FactsOf(TableFacts.ClassOf(property.ContainingType))?.Member(property.Name) is { } column)
        {
            CheckLength(body, column, text);
        }
    }

    public static void CheckLength(Body body, ColumnFacts column, IOperation value)
    {
        if (column.MaxLength is { } most && body.Locals.Resolve(value).ConstantValue.Value is string text
            && text.TrimEnd(' ').Count(c => !char.IsLowSurrogate(c)) is var length && length > most)
        {
            body.Report(Rules.TextTooLong, value.Syntax, length, column, most);
        }
    }

    /// <summary>Explains code that does not compile because the library's types rule it out.</summary>
    public static void CheckInvalid(Body body, IInvalidOperation invalid)
    {
        ITypeSymbol? TypeOf(SyntaxNode expression) => invalid.SemanticModel?.GetTypeInfo(expression).Type;

        switch (invalid.Syntax)
        {
            case InvocationExpressionSyntax { ArgumentList.Arguments: [var first, ..] } call
                when body.FactsOf(TypeOf(first.Expression)) is { IsView: true } view && IsWrite(invalid, call):
                body.Report(Rules.WriteToView, first, view.Name);
                break;
            case InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
                when access.Name.Identifier.Text is "ExecuteAsync" or "Returning" or "ToSql"
                    && invalid.SemanticModel?.GetOperation(access.Expression) is { } builder:
                CheckFilter(body, builder, access.Name);
                break;
            case IdentifierNameSyntax { Parent: AssignmentExpressionSyntax } name when MemberName.OwnerSyntax(name) is { } made
                && body.FactsOf(TableFacts.ClassOf(TypeOf(made)))?.Member(name.Identifier.ValueText) is { } column:
                CheckWritable(body, column, name);
                break;
        }
    }

    /// <summary>Reports an update or delete that is used as if it were finished, and says whether it was one.</summary>
    public static bool CheckFilter(Body body, IOperation builder, SyntaxNode at)
    {
        if (builder.Type.LibraryName() is not ("UpdateBuilder" or "DeleteBuilder"))
        {
            return false;
        }

        var table = body.Reader.ReadStatement(builder) is { IsPlain: true, From: [var target, ..] } ? $"'{target.Source}'" : "its table";
        body.Report(Rules.NoFilter, at, builder.Type!.Name == "UpdateBuilder" ? "update" : "delete", table);
        return true;
    }

    private static void CheckWritable(Body body, ColumnFacts column, SyntaxNode at)
    {
        if (column.IsComputed || column.IsAlwaysIdentity)
        {
            body.Report(Rules.ReadOnlyColumn, at, column, column.IsComputed ? "computed" : "GENERATED ALWAYS AS IDENTITY");
        }
    }

    private static bool IsWrite(IOperation invalid, InvocationExpressionSyntax call) =>
        invalid.SemanticModel!.GetMemberGroup(call.Expression) is [var method, ..] && method.IsLibrary()
        && method.Name is "InsertInto" or "Update" or "DeleteFrom" or "MergeInto" or "InsertAsync" or "BulkInsertAsync" or "DeleteAsync";
}
