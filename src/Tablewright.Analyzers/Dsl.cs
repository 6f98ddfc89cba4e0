namespace Tablewright.Analyzers;

/// <summary>Recognises the library's types and calls in the user's code.</summary>
internal static class Dsl
{
    /// <summary>Whether the runtime or a provider declares it. Generated code and the user's own do not count.</summary>
    public static bool IsLibrary(this ISymbol? symbol) =>
        symbol?.ContainingAssembly?.Name is "Tablewright" or "Tablewright.Postgres" or "Tablewright.Sqlite" or "Tablewright.MySql";

    /// <summary>The name of a type of the library, or else null.</summary>
    public static string? LibraryName(this ITypeSymbol? type) => type.IsLibrary() ? type!.Name : null;

    /// <summary>Whether it is the library's class of that name, or derives from it.</summary>
    public static bool IsA(this ITypeSymbol? type, string name)
    {
        while (type is not null && !(type.Name == name && type.IsLibrary()))
        {
            type = type.BaseType;
        }

        return type is not null;
    }

    public static bool IsStatement(this ITypeSymbol? type) => type.IsA("Query") || type.IsA("Command");

    public static bool IsCall(this IOperation? operation, string name) =>
        operation is IInvocationOperation { TargetMethod: var method } && method.Name == name && method.IsLibrary();

    public static IEnumerable<AttributeData> Attributes(this ISymbol symbol, string name) =>
        symbol.GetAttributes().Where(attribute => attribute.AttributeClass.LibraryName() == name);

    /// <summary>What a method is called on, in either style of extension too.</summary>
    public static IOperation? Receiver(this IInvocationOperation call) =>
        call.Instance ?? (call.TargetMethod.IsExtensionMethod ? call.ArgumentAt(0) : null);

    /// <summary>The arguments after the receiver, in the order of the parameters.</summary>
    public static List<IOperation> Operands(this IInvocationOperation call)
    {
        List<IOperation> operands = [];
        for (var ordinal = call.TargetMethod.IsExtensionMethod ? 1 : 0; ordinal < call.Arguments.Length; ordinal++)
        {
            if (call.ArgumentAt(ordinal) is { } argument)
            {
                operands.Add(argument);
            }
        }

        return operands;
    }

    public static IOperation WithoutConversions(this IOperation operation)
    {
        while (operation is IConversionOperation conversion && (conversion.OperatorMethod?.IsLibrary() ?? true))
        {
            operation = conversion.Operand;
        }

        return operation;
    }

    /// <summary>Whether running it sends a statement to the database.</summary>
    public static bool Sends(this IInvocationOperation call) =>
        call.TargetMethod.IsLibrary() && call.TargetMethod.Name.EndsWith("Async", StringComparison.Ordinal);

    /// <summary>Whether the <c>T</c> of an expression or a query has null, or null if the code does not say.</summary>
    public static bool? HoldsNull(this IOperation sql) =>
        // An operation's own type lacks the nullability that the compiler infers afterwards.
        sql.SemanticModel?.GetTypeInfo(sql.Syntax).Type is INamedTypeSymbol { TypeArguments: [not ITypeParameterSymbol and var value] }
            ? value.NullableAnnotation switch
            {
                _ when value.IsValueType => value.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T,
                NullableAnnotation.None => null,
                var annotation => annotation == NullableAnnotation.Annotated,
            }
            : null;

    private static IOperation? ArgumentAt(this IInvocationOperation call, int ordinal)
    {
        foreach (var argument in call.Arguments)
        {
            if (argument.Parameter?.Ordinal == ordinal)
            {
                return argument.Value;
            }
        }

        return null;
    }
}
