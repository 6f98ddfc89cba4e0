namespace Tablewright.Compiler.Syntax;

/// <summary>Visits the nodes of a tree. It keeps its own stack, since a chain of operators may be too long to recurse along.</summary>
internal static class SyntaxWalker
{
    /// <summary>The node and those below it, parents first.</summary>
    /// <param name="root">Where to start.</param>
    /// <param name="enters">Whether to go on below a node; by default always.</param>
    public static IEnumerable<SyntaxNode> Walk(SyntaxNode root, Func<SyntaxNode, bool>? enters = null)
    {
        var pending = new Stack<SyntaxNode>([root]);
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            yield return node;
            foreach (var child in enters?.Invoke(node) == false ? [] : ChildrenOf(node).NotNull().Reverse())
            {
                pending.Push(child);
            }
        }
    }

    private static IEnumerable<SyntaxNode?> ChildrenOf(SyntaxNode node) => node switch
    {
        Expression expression => ChildrenOf(expression),
        Write write =>
        [
            (write as TableWrite)?.Table, .. ChildrenOf(write), .. write.OrderBy.Select(key => key.Value), write.Limit, write.Offset,
            .. write.Returning.Select(item => item.Value),
        ],
        Query query =>
            [.. query.With.SelectMany(ChildrenOf), query.Body, .. query.OrderBy.Select(key => key.Value), query.Limit, query.Offset],
        Select select =>
        [
            .. select.DistinctOn, .. select.Items.Select(item => item.Value), .. select.Into, .. select.From, select.Where,
            .. select.GroupBy, select.Having, .. select.Windows.SelectMany(named => named.Window.Values),
        ],
        ValuesList values => values.Rows.SelectMany(row => row),
        SetOperation set => set.Rest.Select(step => step.Query).Prepend(set.First),
        TableSource table => table.Clauses.Values(),
        SubquerySource subquery => [subquery.Query],
        FunctionSource functions => functions.Calls.SelectMany(call => call.DeclaredValues.Prepend(call.Call)),
        JoinedSources joined => [joined.First, .. joined.Steps.SelectMany(step => new SyntaxNode?[] { step.Right, step.On })],
        _ => [],
    };

    private static IEnumerable<SyntaxNode?> ChildrenOf(Expression expression) => expression switch
    {
        Unary unary => [unary.Operand],
        Binary binary => [binary.Left, binary.Right],
        Predicate test => test.Operands,
        Subquery subquery => [subquery.Query],
        SourceRows rows => [rows.Source],
        Grouping grouping => grouping.Items,
        Cast cast => [cast.Operand],
        Collate collate => [collate.Operand],
        Case choice => [choice.Operand, .. choice.Branches.SelectMany(branch => new[] { branch.When, branch.Then }), choice.Else],
        Call call => [.. call.Arguments.Select(argument => argument.Value), .. call.WithinGroup.Select(key => key.Value), .. call.Clauses],
        ArrayConstructor array => array.Items,
        RowConstructor row => row.Items,
        Subscript subscript => [subscript.Operand, .. subscript.Bounds],
        FieldAccess access => [access.Operand],
        KeywordFunction function => [.. function.Operands, function.Aggregation],
        Interval interval => [interval.Amount],
        _ => [],
    };

    private static IEnumerable<SyntaxNode?> ChildrenOf(Write write) => write switch
    {
        Insert insert => [.. ChildrenOf(insert.Rows), .. insert.Conflicts.SelectMany(ChildrenOf)],
        Update update => [.. ChildrenOf(update.Changes), .. update.From, update.Where],
        JoinedUpdate update => [.. update.Sources, .. ChildrenOf(update.Changes), update.Where],
        JoinedDelete delete => [.. delete.Sources, delete.Where],
        Delete delete => [.. delete.Using, delete.Where],
        Merge merge => [merge.Source, merge.On, .. merge.Branches.SelectMany(ChildrenOf)],
        _ => [],
    };

    private static IEnumerable<SyntaxNode?> ChildrenOf(ConflictClause clause) =>
        [.. clause.Key.Select(element => element.Value), clause.KeyCondition, .. ChildrenOf(clause.Changes), clause.Where];

    private static IEnumerable<SyntaxNode?> ChildrenOf(MergeBranch branch) =>
        [branch.Condition, .. ChildrenOf(branch.Rows), .. ChildrenOf(branch.Changes)];

    private static IEnumerable<SyntaxNode?> ChildrenOf(NewRows? rows) =>
        rows is null ? [] : [.. rows.Columns.Select(target => target.Part), rows.Query];

    private static IEnumerable<SyntaxNode?> ChildrenOf(IReadOnlyList<SetClause> changes) =>
        changes.SelectMany(change => change.Targets.Select(target => target.Part).Append(change.Value));

    private static IEnumerable<SyntaxNode?> ChildrenOf(CommonTable table) =>
        [table.Query, .. table.Added.Select(item => item.Value), .. table.Clauses.Values()];
}
