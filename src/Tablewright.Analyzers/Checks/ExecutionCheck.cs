namespace Tablewright.Analyzers.Checks;

/// <summary>Checks where statements are sent, and how often.</summary>
internal static class ExecutionCheck
{
    private const int MostLocalsToFollow = 3;

    public static void CheckTransaction(Body body, IInvocationOperation transact)
    {
        // Within a transaction, an inner block is a savepoint on the same connection.
        if (VariableOf(transact.Instance) is not { } outer || IsTransaction(transact, outer)
            || BlockOf(transact) is not { Symbol.Parameters: [var inner] } block)
        {
            return;
        }

        foreach (var use in block.Descendants())
        {
            if (use is not IConversionOperation && SymbolEqualityComparer.Default.Equals(VariableOf(use), outer) && IsHandedWork(use))
            {
                var nearest = Ancestors(use).OfType<IInvocationOperation>().Select(BlockOf)
                    .First(lambda => lambda is { Symbol.Parameters.Length: 1 } && lambda.Syntax.Span.Contains(use.Syntax.Span));
                var name = (nearest?.Symbol.Parameters[0] ?? inner).Name;
                body.ReportWithHint(Rules.OutsideTransaction, use.Syntax, name, use.Syntax, name);
            }
        }
    }

    /// <summary>Checks a call that reads rows for a loop around it over the rows of another.</summary>
    public static void CheckRepeated(Body body, IInvocationOperation read)
    {
        foreach (var around in Ancestors(read))
        {
            var (rows, variables) = around switch
            {
                IForEachLoopOperation loop when loop.Body.Syntax.Span.Contains(read.Syntax.Span) =>
                    (loop.Collection, loop.Locals.CastArray<ISymbol>()),
                IAnonymousFunctionOperation { Parent.Parent.Parent: IInvocationOperation { TargetMethod.Name: "Select" } select } lambda =>
                    (select.Receiver(), lambda.Symbol.Parameters.CastArray<ISymbol>()),
                _ => (null, []),
            };
            if (rows is not null && AreRowsOfQuery(body, rows)
                && variables.FirstOrDefault(variable => Mentions(body, read, variable, MostLocalsToFollow)) is { } row)
            {
                body.Report(Rules.QueryPerRow, Body.NameOf(read), row.Name);
                return;
            }
        }
    }

    private static IAnonymousFunctionOperation? BlockOf(IInvocationOperation call) => call.IsCall("TransactAsync")
        ? call.Operands().OfType<IDelegateCreationOperation>().FirstOrDefault()?.Target as IAnonymousFunctionOperation
        : null;

    private static bool IsTransaction(IOperation use, ISymbol variable) => variable is IParameterSymbol { ContainingSymbol: var owner }
        && Ancestors(use).OfType<IInvocationOperation>().Any(call => SymbolEqualityComparer.Default.Equals(BlockOf(call)?.Symbol, owner));

    private static ISymbol? VariableOf(IOperation? operation) => operation?.WithoutConversions() switch
    {
        ILocalReferenceOperation local => local.Local,
        IParameterReferenceOperation parameter => parameter.Parameter,
        IMemberReferenceOperation { Instance: null or IInstanceReferenceOperation } member => member.Member,
        _ => null,
    };

    /// <summary>Whether a statement is run on the database, or it is given to a method that could run one.</summary>
    private static bool IsHandedWork(IOperation database) => database.Parent switch
    {
        IConversionOperation conversion => IsHandedWork(conversion),
        IInvocationOperation call => call.Sends(),
        IArgumentOperation { Parent: IInvocationOperation call } argument =>
            argument.Parameter?.OriginalDefinition.Type.LibraryName() == "Database" && (call.Sends() || !call.TargetMethod.IsLibrary()),
        _ => false,
    };

    private static bool AreRowsOfQuery(Body body, IOperation collection)
    {
        var rows = body.Locals.Resolve(collection);
        rows = rows is IAwaitOperation awaited ? awaited.Operation : rows;
        while (rows is IInvocationOperation { TargetMethod.Name: "ConfigureAwait" or "WithCancellation" } call
            && call.Receiver() is { } inner)
        {
            rows = inner.WithoutConversions();
        }

        return rows.IsCall("ToListAsync") || rows.IsCall("StreamAsync");
    }

    private static bool Mentions(Body body, IOperation code, ISymbol variable, int depth) => code.DescendantsAndSelf().Any(part =>
        SymbolEqualityComparer.Default.Equals(VariableOf(part), variable)
        || (depth > 0 && part is ILocalReferenceOperation { Local: var local } && body.Locals.InitialValue(local) is { } value
            && Mentions(body, value, variable, depth - 1)));

    private static IEnumerable<IOperation> Ancestors(IOperation operation)
    {
        for (var parent = operation.Parent; parent is not null; parent = parent.Parent)
        {
            yield return parent;
        }
    }
}
