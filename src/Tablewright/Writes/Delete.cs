using Tablewright.Tree;

namespace Tablewright;

/// <summary>A delete that can run once it has <see cref="Where"/> or <see cref="AllRows"/>.</summary>
public sealed class DeleteBuilder
{
    private readonly DeleteNode _node;

    internal DeleteBuilder(DeleteNode node) => _node = node;

    /// <summary>Brings in another source, to be joined by the conditions of <see cref="Where"/>.</summary>
    public DeleteBuilder Using(ISource source) => new(_node with { Using = [.. _node.Using, new(source.Source)] });

    /// <summary>Deletes the rows for which the condition holds.</summary>
    public DeleteCommand Where(Condition condition) => new DeleteCommand(_node).Where(condition);

    /// <summary>Adds the condition if it applies. A delete that ends up with none throws when it is run.</summary>
    public DeleteCommand WhereIf(bool applies, Func<Condition> condition) => new DeleteCommand(_node).WhereIf(applies, condition);

    /// <summary>Deletes every row, but for those that a later condition rules out.</summary>
    public DeleteCommand AllRows() => new(_node with { Where = Functions.True });
}

/// <summary>A delete that is ready to run.</summary>
public sealed class DeleteCommand : WriteCommand
{
    private readonly DeleteNode _delete;

    internal DeleteCommand(DeleteNode node)
        : base(node) => _delete = node;

    /// <summary>Deletes only the rows for which this condition holds too.</summary>
    public DeleteCommand Where(Condition condition) => new(_delete with { Where = Condition.Both(_delete.Where, condition) });

    /// <summary>Adds the condition if it applies.</summary>
    public DeleteCommand WhereIf(bool applies, Func<Condition> condition) => applies ? Where(condition()) : this;
}
