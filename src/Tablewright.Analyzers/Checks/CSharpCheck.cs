using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Tablewright.Analyzers.Checks;

/// <summary>Finds SQL that is treated as if C# could work it out, or as if it changed in place.</summary>
internal static class CSharpCheck
{
    public static bool IsTestedInCSharp(IOperation condition) => condition.Parent switch
    {
        IUnaryOperation { OperatorKind: UnaryOperatorKind.True } => true,
        IConversionOperation { Type.SpecialType: SpecialType.System_Boolean } => true,
        IBinaryOperation or IUnaryOperation or IConversionOperation => IsTestedInCSharp(condition.Parent),
        _ => false,
    };

    /// <summary>Checks an expression of which C# wants to know whether it is true.</summary>
    public static void CheckTest(Body body, IOperation tested)
    {
        if (IsSqlTruth(tested.Type))
        {
            body.Report(Rules.ConditionInCSharp, tested.Syntax, tested.Syntax);
        }
    }

    /// <summary>A LINQ call with such a predicate does not compile, but the compiler speaks only of delegates.</summary>
    public static void CheckInvalid(Body body, IInvalidOperation invalid)
    {
        if (invalid is not { Syntax: InvocationExpressionSyntax call, SemanticModel: { } model })
        {
            return;
        }

        foreach (var argument in call.ArgumentList.Arguments)
        {
            if (argument.Expression is LambdaExpressionSyntax { ExpressionBody: { } test } && IsSqlTruth(model.GetTypeInfo(test).Type)
                && model.GetMemberGroup(call.Expression).OfType<IMethodSymbol>().Any(TakesPredicate))
            {
                body.Report(Rules.ConditionInCSharp, test, test);
            }
        }
    }

    public static void CheckEquals(Body body, IInvocationOperation equals)
    {
        var operands = equals.Operands().Prepend(equals.Instance).Select(operand => operand?.WithoutConversions()).ToList();

        // Code that holds a column as an interface or an object can only be asking which column it is.
        if (operands.Find(operand => operand?.Type is var type && (type.IsA("Expr") || type.IsA("RowValue"))) is { } sql
            && (equals.TargetMethod.IsLibrary() || equals.TargetMethod.ContainingType.SpecialType != SpecialType.None)
            && !operands.Exists(operand => operand?.Type is { TypeKind: TypeKind.Interface } or { SpecialType: SpecialType.System_Object }))
        {
            body.Report(Rules.EqualsOnExpression, equals.Syntax, sql.Syntax);
        }
    }

    /// <summary>Checks a call of the library that is a statement by itself.</summary>
    public static void CheckDiscarded(Body body, IInvocationOperation call)
    {
        var type = call.Type;
        var isStatement = type.IsStatement()
            || type.LibraryName() is "PendingJoin" or "InsertBuilder" or "InsertColumns" or "ConflictBuilder" or "MergeBuilder";
        if (WriteCheck.CheckFilter(body, call, call.Syntax) || !(isStatement || type.IsA("Selectable")))
        {
            return;
        }

        var start = call.Receiver();
        while (start?.WithoutConversions() is IInvocationOperation link && link.TargetMethod.IsLibrary())
        {
            start = link.Receiver();
        }

        start = start?.WithoutConversions();
        var canBeAssigned = start is ILocalReferenceOperation { Local.IsForEach: false }
            or IParameterReferenceOperation { Parameter.RefKind: not RefKind.In };
        var variable = canBeAssigned && SymbolEqualityComparer.Default.Equals(start!.Type, type) ? start.Syntax.ToString() : null;
        body.ReportWithHint(Rules.Discarded, call.Syntax, variable, isStatement ? "query" : "expression", call.TargetMethod.Name);
    }

    public static void CheckUnsafeRaw(Body body, IOperation use)
    {
        static bool Allows(ISymbol? symbol) => symbol?.Attributes("AllowUnsafeSqlAttribute").Any() == true;

        var start = use.SemanticModel?.GetEnclosingSymbol(use.Syntax.SpanStart) ?? body.Owner;
        for (var symbol = start; symbol is not null; symbol = symbol.ContainingSymbol)
        {
            if (Allows(symbol) || Allows((symbol as IMethodSymbol)?.AssociatedSymbol) || Allows((symbol as IFieldSymbol)?.AssociatedSymbol))
            {
                return;
            }
        }

        var member = start is IMethodSymbol { MethodKind: MethodKind.LocalFunction } ? start
            : (body.Owner as IMethodSymbol)?.AssociatedSymbol ?? body.Owner;
        var name = member.CanBeReferencedByName ? member.Name
            : member.Name == WellKnownMemberNames.TopLevelStatementsEntryPointMethodName ? member.ContainingAssembly.Name
            : member.ContainingType?.Name;
        body.Report(Rules.UnsafeSql, use.Syntax, name);
    }

    private static bool IsSqlTruth(ITypeSymbol? type) => type.LibraryName() == "Condition"
        || (type.IsA("Expr") && type is INamedTypeSymbol { TypeArguments: [{ SpecialType: SpecialType.System_Boolean }] });

    private static bool TakesPredicate(IMethodSymbol method) => !method.IsLibrary() && method.Parameters.Any(parameter =>
        (parameter.Type is INamedTypeSymbol { Name: "Expression", TypeArguments: [var inner] } ? inner : parameter.Type)
            is INamedTypeSymbol { DelegateInvokeMethod.ReturnType.SpecialType: SpecialType.System_Boolean });
}
