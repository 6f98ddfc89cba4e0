namespace Tablewright.Analyzers.Reading;

/// <summary>Follows the local variables of one body to the expressions that they hold.</summary>
internal sealed class Locals
{
    /// <summary>Ends the circle of half-typed declarations that refer to each other.</summary>
    private const int MostSteps = 64;

    private readonly Dictionary<ISymbol, IOperation> _initial = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, IOperation> _tuples = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, List<IOperation?>> _later = new(SymbolEqualityComparer.Default);

    public Locals(IEnumerable<IOperation> blocks)
    {
        foreach (var operation in blocks.SelectMany(block => block.Descendants()))
        {
            switch (operation)
            {
                case IVariableDeclaratorOperation { Initializer.Value: var value, Symbol: { IsRef: false } local }:
                    _initial[local] = value;
                    break;
                case ILocalReferenceOperation { IsDeclaration: true } declared when TupleAssignedTo(declared) is { } tuple:
                    _tuples[declared.Local] = tuple;
                    break;
                case ILocalReferenceOperation { IsDeclaration: false } use when IsWritten(use):
                    if (!_later.TryGetValue(use.Local, out var values))
                    {
                        _later[use.Local] = values = [];
                    }

                    values.Add((use.Parent as ISimpleAssignmentOperation)?.Value);
                    break;
            }
        }
    }

    /// <summary>The expression behind conversions and behind locals that are assigned once.</summary>
    public IOperation Resolve(IOperation operation)
    {
        operation = operation.WithoutConversions();
        for (var step = 0; step < MostSteps && operation is ILocalReferenceOperation { Local: var local }; step++)
        {
            if (_later.ContainsKey(local) || !_initial.TryGetValue(local, out var value))
            {
                break;
            }

            operation = value.WithoutConversions();
        }

        return operation;
    }

    public IOperation? InitialValue(ILocalSymbol local) => _initial.TryGetValue(local, out var value) ? value : null;

    /// <summary>What is assigned to a local after its declaration. Null stands for a value that is not written out.</summary>
    public IReadOnlyList<IOperation?> LaterValues(ILocalSymbol local) => _later.TryGetValue(local, out var values) ? values : [];

    /// <summary>The tuple that <c>var (a, b) = tuple</c> took the local from.</summary>
    public IOperation? TupleOf(ILocalSymbol local) =>
        !_later.ContainsKey(local) && _tuples.TryGetValue(local, out var tuple) ? Resolve(tuple) : null;

    private static IOperation? TupleAssignedTo(IOperation target) => target.Parent switch
    {
        IDeconstructionAssignmentOperation assignment => assignment.Value,
        ITupleOperation or IDeclarationExpressionOperation => TupleAssignedTo(target.Parent),
        _ => null,
    };

    private static bool IsWritten(IOperation use) => use.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == use || assignment is ISimpleAssignmentOperation { IsRef: true },
        IIncrementOrDecrementOperation => true,
        IArgumentOperation argument => argument.Parameter?.RefKind is RefKind.Ref or RefKind.Out,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol.IsRef,
        IConditionalOperation conditional => conditional.IsRef,
        ITupleOperation tuple => IsWritten(tuple),
        _ => false,
    };
}
