namespace Tablewright.Check;

/// <summary>Small questions about symbols and operations.</summary>
internal static class Symbols
{
    /// <summary>A value without the conversions that leave it as it is. A cast of a number or an enum stays.</summary>
    public static IOperation Bare(this IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null } cast && (cast.IsImplicit || cast.Type?.IsValueType is not true)
            ? cast.Operand.Bare()
            : operation;

    /// <summary>What uses a value, past any conversion and <c>await</c>.</summary>
    public static IOperation? Consumer(this IOperation value) => value.Parent switch
    {
        IConversionOperation or IAwaitOperation or IInvocationOperation { TargetMethod.Name: "ConfigureAwait" } => value.Parent.Consumer(),
        var parent => parent,
    };

    /// <summary>The local that a value initializes, or null.</summary>
    public static ILocalSymbol? Initializes(this IOperation value) => (value.Consumer()?.Parent as IVariableDeclaratorOperation)?.Symbol;

    /// <summary>The whole body that an operation is in.</summary>
    public static IOperation Root(this IOperation operation) => operation.Ancestors().LastOrDefault() ?? operation;

    public static IEnumerable<IOperation> Ancestors(this IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }

    /// <summary>The places in a body that name a local, in their order.</summary>
    public static List<ILocalReferenceOperation> UsesOf(this IOperation inBody, ILocalSymbol local) =>
        [.. inBody.Root().Descendants().OfType<ILocalReferenceOperation>().Where(use => use.Local.Is(local))];

    public static IVariableDeclaratorOperation? DeclarationOf(this IOperation inBody, ILocalSymbol local) =>
        inBody.Root().Descendants().OfType<IVariableDeclaratorOperation>().FirstOrDefault(declarator => declarator.Symbol.Is(local));

    public static IArgumentOperation? Named(this IEnumerable<IArgumentOperation> arguments, string parameter) =>
        arguments.FirstOrDefault(argument => argument.Parameter?.Name == parameter);

    public static bool IsNull(this IOperation value) => value.Bare().ConstantValue is { HasValue: true, Value: null };

    public static bool Is(this ISymbol? one, ISymbol? other) => SymbolEqualityComparer.Default.Equals(one, other);

    /// <summary>Whether it has that name, in a namespace that is written so.</summary>
    public static bool Is(this ITypeSymbol? type, string @namespace, string name) => type?.Name == name && type.Namespace() == @namespace;

    public static string Namespace(this ISymbol symbol) => symbol.ContainingNamespace?.ToDisplayString() ?? "";

    public static bool IsString(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_String;

    public static bool IsNumber(this ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_Double;

    public static bool IsInteger(this ITypeSymbol? type) =>
        type?.SpecialType is >= SpecialType.System_SByte and <= SpecialType.System_UInt64;

    public static ITypeSymbol WithoutNullable(this ITypeSymbol type) =>
        type is INamedTypeSymbol { OriginalDefinition.SpecialType: SpecialType.System_Nullable_T, TypeArguments: [var value] }
            ? value
            : type;

    public static IEnumerable<ITypeSymbol> SelfAndBases(this ITypeSymbol? type)
    {
        for (; type is not null; type = type.BaseType)
        {
            yield return type;
        }
    }

    /// <summary>The type of the items of an array or another collection that is no string, or null.</summary>
    public static ITypeSymbol? ItemType(this ITypeSymbol type) =>
        type.IsString() ? null : type.AllInterfaces.Prepend(type as INamedTypeSymbol)
        .FirstOrDefault(each => each?.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T)
        ?.TypeArguments[0];

    public static IEnumerable<INamedTypeSymbol> AllTypes(this INamespaceOrTypeSymbol owner) => owner.GetTypeMembers()
        .SelectMany(type => type.AllTypes().Prepend(type))
        .Concat((owner as INamespaceSymbol)?.GetNamespaceMembers().SelectMany(AllTypes) ?? []);

    public static string Shown(this ITypeSymbol type) => type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat);
}
