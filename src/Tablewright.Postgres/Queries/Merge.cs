using Tablewright.Tree;

namespace Tablewright;

/// <summary>A MERGE that still lacks its first branch. For each row, the first branch that fits is taken.</summary>
public sealed class MergeBuilder
{
    private readonly MergeNode _node;

    internal MergeBuilder(MergeNode node) => _node = node;

    /// <summary>Updates the matched rows, or those of them for which a condition holds. <c>Set</c> follows.</summary>
    public MergeCommand WhenMatchedUpdate(Condition? when = null) => Add(MergeAction.Update, when);

    /// <summary>Deletes the matched rows, or those of them for which a condition holds.</summary>
    public MergeCommand WhenMatchedDelete(Condition? when = null) => Add(MergeAction.Delete, when);

    /// <summary>
    /// Inserts a row for each of the source's rows without a match, or those for which a condition holds. <c>Set</c> follows.
    /// </summary>
    public MergeCommand WhenNotMatchedInsert(Condition? when = null) => Add(MergeAction.Insert, when);

    private MergeCommand Add(MergeAction action, Condition? when) =>
        new(_node with { Branches = [.. _node.Branches, new(action, when?.Node, [])] });
}

/// <summary>A MERGE that is ready to run. <c>Set</c> applies to its last branch.</summary>
public sealed class MergeCommand : WriteCommand, ISettable<MergeCommand>
{
    private readonly MergeNode _merge;

    internal MergeCommand(MergeNode node)
        : base(node) => _merge = node;

    /// <inheritdoc cref="MergeBuilder.WhenMatchedUpdate"/>
    public MergeCommand WhenMatchedUpdate(Condition? when = null) => new MergeBuilder(_merge).WhenMatchedUpdate(when);

    /// <inheritdoc cref="MergeBuilder.WhenMatchedDelete"/>
    public MergeCommand WhenMatchedDelete(Condition? when = null) => new MergeBuilder(_merge).WhenMatchedDelete(when);

    /// <inheritdoc cref="MergeBuilder.WhenNotMatchedInsert"/>
    public MergeCommand WhenNotMatchedInsert(Condition? when = null) => new MergeBuilder(_merge).WhenNotMatchedInsert(when);

    MergeCommand ISettable<MergeCommand>.With(IColumn column, Node value)
    {
        var last = _merge.Branches[^1];
        if (last.Action == MergeAction.Delete)
        {
            throw new InvalidQueryException("A branch that deletes has nothing to set.");
        }

        last = last with { Set = Assignments.Add(last.Set, _merge.Table, column, value) };
        return new(_merge with { Branches = [.. _merge.Branches[..^1], last] });
    }
}
