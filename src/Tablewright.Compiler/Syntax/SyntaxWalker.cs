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
        Write write => [write.Table, .. ChildrenOf(write), .. write.Returning.Select(item => item.Value)],
        Query query =>
            [.. query.With.Select(table => table.Query), query.Body, .. query.OrderBy.Select(key => key.Value), query.Limit, query.Offset],
        Select select =>
        [
            .. select.DistinctOn, .. select.Items.Select(item => item.Value), .. select.From, select.Where, .. select.GroupBy,
            select.Having, .. select.Windows.SelectMany(named => named.Window.Values),
        ],
        ValuesList values => values.Rows.SelectMany(row => row),
        SetOperation set => set.Rest.Select(step => step.Query).Prepend(set.First),
        SubquerySource subquery => [subquery.Query],
        FunctionSource functions => functions.Calls.Select(call => call.Call),
        JoinedSources joined => [joined.First, .. joined.Steps.SelectMany(step => new SyntaxNode?[] { step.Right, step.On })],
        _ => [],
    };

    private static IEnumerable<SyntaxNode?> ChildrenOf(Expression expression) => expression switch
    {
        Unary unary => [unary.Operand],
        Binary binary => [binary.Left, binary.Right],
        Predicate test => test.Operands,
        Subquery subquery => [subquery.Query],
        Cast cast => [cast.Operand],
        Collate collate => [collate.Operand],
        Case choice => [choice.Operand, .. choice.Branches.SelectMany(branch => new[] { branch.When, branch.Then }), choice.Else],
        Call call => [.. call.Arguments.Select(argument => argument.Value), .. call.WithinGroup.Select(key => key.Value), .. call.Clauses],
        ArrayConstructor array => array.Items,
        RowConstructor row => row.Items,
        Subscript subscript => [subscript.Operand, .. subscript.Bounds],
        FieldAccess access => [access.Operand],
        KeywordFunction function => function.Operands,
        Interval interval => [interval.Amount],
        _ => [],
    };

    private static IEnumerable<SyntaxNode?> ChildrenOf(Write write) => write switch
    {
        Insert insert => [insert.Rows.Query, .. insert.Conflicts.SelectMany(ChildrenOf)],
        Update update => [.. update.Changes.Select(change => change.Value), .. update.From, update.Where],
        Delete delete => [.. delete.Using, delete.Where],
        Merge merge => [merge.Source, merge.On, .. merge.Branches.SelectMany(ChildrenOf)],
        _ => [],
    };

    private static IEnumerable<SyntaxNode?> ChildrenOf(ConflictClause clause) =>
        [.. clause.Key.Select(element => element.Value), clause.KeyCondition, .. clause.Changes.Select(set => set.Value), clause.Where];

    private static IEnumerable<SyntaxNode?> ChildrenOf(MergeBranch branch) =>
        [branch.Condition, branch.Rows?.Query, .. branch.Changes.Select(change => change.Value)];
}
