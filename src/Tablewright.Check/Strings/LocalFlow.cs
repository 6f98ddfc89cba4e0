namespace Tablewright.Check.Strings;

/// <summary>
/// Finds what a local string or <c>StringBuilder</c> holds at a place, by going back from there through the statements that change it.
/// Null stands for a value that cannot be told.
/// </summary>
internal sealed class LocalFlow
{
    private readonly StringFollower _follower;
    private readonly IVariableDeclaratorOperation? _declaration;

    /// <summary>Each operation that changes the local, with whether it only adds to the end.</summary>
    private readonly Dictionary<IOperation, bool> _changes = [];

    /// <summary>The changes and all operations around them.</summary>
    private readonly HashSet<IOperation> _changing = [];
    private readonly Dictionary<IOperation, List<Part>?> _after = [];

    public LocalFlow(ILocalReferenceOperation use, StringFollower follower)
    {
        (_follower, _declaration) = (follower, use.DeclarationOf(use.Local));
        if (_declaration is not null)
        {
            _changes[_declaration] = false;
        }

        foreach (var (change, onlyAdds) in use.UsesOf(use.Local).Select(ChangeAt).Where(each => each.Change is not null))
        {
            _changes[change!] = onlyAdds;
        }

        _changing.UnionWith(_changes.Keys.SelectMany(change => change.Ancestors().Prepend(change)));
    }

    /// <summary>A lambda that changes the local may run at any time.</summary>
    public List<Part>? ValueAt(IOperation use) =>
        _declaration is null || _changes.Keys.Any(change => FunctionOf(change) != FunctionOf(_declaration)) ? null : Before(use);

    private static IOperation? FunctionOf(IOperation code) =>
        code.Ancestors().FirstOrDefault(around => around is IAnonymousFunctionOperation or ILocalFunctionOperation);

    private static (IOperation? Change, bool OnlyAdds) ChangeAt(ILocalReferenceOperation use)
    {
        switch (use.Parent)
        {
            case IAssignmentOperation assignment when assignment.Target == use:
                return (assignment, assignment is ICompoundAssignmentOperation);
            case IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out }:
            case ITupleOperation when use.Ancestors().OfType<IDeconstructionAssignmentOperation>().Any():
                return (use, false);
            case var _ when !StringFollower.IsBuilder(use.Type):
            case IInvocationOperation { TargetMethod.Name: "ToString" }:
            case IPropertyReferenceOperation { Parent: IBinaryOperation }:
            case IInterpolationOperation:
                return (null, false);
        }

        IOperation last = use;
        while (last.Parent is IInvocationOperation call && call.Instance == last && StringFollower.Appends(call))
        {
            last = call;
        }

        // A method that is given the builder is taken to add to it.
        return (last,
            last.Parent is IExpressionStatementOperation or IArgumentOperation or IInvocationOperation { TargetMethod.Name: "ToString" });
    }

    /// <summary>Whether the code after a branch is never reached from it.</summary>
    private static bool Leaves(IOperation branch) => branch switch
    {
        IBlockOperation { Operations: [.., var last] } => Leaves(last),
        ISwitchCaseOperation { Body: [.., var last] } => Leaves(last),
        IExpressionStatementOperation statement => statement.Operation is IThrowOperation,
        IBranchOperation jump => jump.BranchKind == BranchKind.Continue,
        _ => branch.Kind is OperationKind.Throw or OperationKind.Return,
    };

    private List<Part>? Before(IOperation code)
    {
        for (; code.Parent is { } parent; code = parent)
        {
            var earlier = parent.ChildOperations.TakeWhile(child => child != code).LastOrDefault(_changing.Contains);
            var isBranch = parent is IConditionalOperation or ISwitchOperation && earlier != parent.ChildOperations.First();
            if (earlier is not null && !isBranch)
            {
                return parent is IBlockOperation or ISwitchCaseOperation or IUsingOperation or IVariableDeclarationOperation
                    ? After(earlier)
                    : null;
            }

            if (parent is ILoopOperation && _changing.Contains(parent))
            {
                return AfterUnknownChanges(parent);
            }

            var runsLater = parent is IAnonymousFunctionOperation or ILocalFunctionOperation;
            if (runsLater && _changes.Keys.Any(change => change != _declaration && change.Syntax.SpanStart > parent.Syntax.SpanStart))
            {
                return null;
            }
        }

        return null;
    }

    private List<Part>? After(IOperation code)
    {
        if (!_after.TryGetValue(code, out var value))
        {
            _after[code] = value = !_changing.Contains(code) ? Before(code) : _changes.ContainsKey(code)
                ? AfterChange(code)
                : AfterStatement(code);
        }

        return value;
    }

    private List<Part>? AfterChange(IOperation change) => change switch
    {
        IVariableDeclaratorOperation declarator => declarator.GetVariableInitializer() is { } start ? _follower.Follow(start.Value) : [],
        ISimpleAssignmentOperation assignment => _follower.Follow(assignment.Value),
        ICompoundAssignmentOperation sum => Before(change) is { } start ? [.. start, .. _follower.Follow(sum.Value)] : null,
        IInvocationOperation when _changes[change] && change.Parent is not IArgumentOperation => _follower.Follow(change),
        _ => AfterUnknownChanges(change),
    };

    private List<Part>? AfterStatement(IOperation statement)
    {
        var changing = statement.ChildOperations.Where(_changing.Contains).ToList();
        switch (statement)
        {
            case IConditionalOperation choice when !_changing.Contains(choice.Condition):
                return AfterOneOf([choice.WhenTrue, choice.WhenFalse], statement);
            case ISwitchOperation choice when !_changing.Contains(choice.Value):
                var hasDefault = choice.Cases.SelectMany(each => each.Clauses).Any(clause => clause is IDefaultCaseClauseOperation);
                return AfterOneOf(hasDefault ? choice.Cases : choice.Cases.Append<IOperation?>(null), statement);
            case IBlockOperation or ISwitchCaseOperation or IExpressionStatementOperation or IUsingOperation or ILockOperation:
            case IVariableDeclarationGroupOperation or IVariableDeclarationOperation:
                return After(changing[^1]);
            default:
                return AfterUnknownChanges(statement);
        }
    }

    /// <param name="branches">The branches, with null for taking none.</param>
    /// <param name="statement">The statement that has them.</param>
    private List<Part>? AfterOneOf(IEnumerable<IOperation?> branches, IOperation statement)
    {
        var values = branches.Where(branch => branch is null || !Leaves(branch))
            .Select(branch => branch is null ? Before(statement) : After(branch)).ToList();
        return values.Count == 0 || values.Contains(null) ? null : Choice.Among(values.NotNull());
    }

    /// <summary>The start of the text is still known if all changes within some code add to its end.</summary>
    private List<Part>? AfterUnknownChanges(IOperation code) =>
        _changes.All(change => change.Value || !change.Key.Ancestors().Prepend(change.Key).Contains(code)) && Before(code) is { } start
            ? [.. start, new Hole(code)]
            : null;
}
