namespace Tablewright.Check.Dapper;

/// <summary>What Dapper makes of each row of one result.</summary>
/// <param name="Types">One type, or with multi-mapping one for each run of columns.</param>
/// <param name="Method">The name of the method that reads it.</param>
/// <param name="SplitOn">The argument that says where those runs start.</param>
internal sealed record RowType(List<ITypeSymbol> Types, string Method, IArgumentOperation? SplitOn);

/// <summary>Finds the types that a call of Dapper's reads its results as.</summary>
internal sealed class RowTypes(IInvocationOperation run)
{
    private readonly List<RowType?> _results = run.TargetMethod.Name.StartsWith("QueryMultiple", StringComparison.Ordinal)
        ? [.. ReadsOf(run).Select(Of)]
        : [Of(run)];

    /// <summary>The type of a result, or null if it is not known or any row will do.</summary>
    public RowType? Of(int result) => _results.ElementAtOrDefault(result);

    /// <summary>Whether the code may read a column by that name.</summary>
    public bool MayRead(string column) => _results.Count == 0 || _results.Exists(row => row is null
        || (row.SplitOn?.Value.ConstantValue.Value as string)?.IndexOf(column, StringComparison.OrdinalIgnoreCase) >= 0
        || row.Types.Exists(
            type => type.TypeKind is TypeKind.Dynamic or TypeKind.TypeParameter || type.SpecialType == SpecialType.System_Object
            || (!RowShape.IsOneValue(type) && !type.IsTupleType
                && RowShape.Of(type).Names.Any(name => RowShape.Match(name, column, true)))));

    private static RowType? Of(IInvocationOperation read) => read.TargetMethod.TypeArguments switch
    {
        [var only] when read.Arguments.Named("types") is null => new([only], read.TargetMethod.Name, null),
        [_, _, _, ..] and var all => new([.. all.Take(all.Length - 1)], read.TargetMethod.Name, read.Arguments.Named("splitOn")),
        _ => null,
    };

    /// <summary>The calls that read a <c>GridReader</c>, for as long as each is sure to run once and in its order.</summary>
    private static IEnumerable<IInvocationOperation> ReadsOf(IInvocationOperation query)
    {
        static IOperation? BranchOf(IOperation code) => code.Ancestors().FirstOrDefault(around => around
            is ILoopOperation or IConditionalOperation or ISwitchOperation or ISwitchExpressionOperation or ICoalesceOperation
            or IBinaryOperation or IAnonymousFunctionOperation or ILocalFunctionOperation or ICatchClauseOperation);

        return (query.Initializes() is { } grid ? query.UsesOf(grid) : []).Select(use => use.Parent as IInvocationOperation)
            .TakeWhile(
                read => read?.TargetMethod.Name.StartsWith("Read", StringComparison.Ordinal) is true && BranchOf(read) == BranchOf(query))!;
    }
}
