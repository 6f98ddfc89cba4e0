using Tablewright.Tree;

namespace Tablewright;

/// <summary>An update that can run once it has <see cref="Where"/> or <see cref="AllRows"/>.</summary>
public sealed class UpdateBuilder : ISettable<UpdateBuilder>
{
    private readonly UpdateNode _node;

    internal UpdateBuilder(UpdateNode node) => _node = node;

    /// <summary>Brings in another source, to be joined by the conditions of <see cref="Where"/>.</summary>
    public UpdateBuilder From(ISource source) => new(_node with { From = [.. _node.From, new(source.Source)] });

    /// <summary>Updates the rows for which the condition holds.</summary>
    public UpdateCommand Where(Condition condition) => new UpdateCommand(_node).Where(condition);

    /// <summary>Adds the condition if it applies. An update that ends up with none throws when it is run.</summary>
    public UpdateCommand WhereIf(bool applies, Func<Condition> condition) => new UpdateCommand(_node).WhereIf(applies, condition);

    /// <summary>Updates every row, but for those that a later condition rules out.</summary>
    public UpdateCommand AllRows() => new(_node with { Where = Functions.True });

    UpdateBuilder ISettable<UpdateBuilder>.With(IColumn column, Node value) =>
        new(_node with { Set = Assignments.Add(_node.Set, _node.Table, column, value) });
}

/// <summary>An update that is ready to run.</summary>
public sealed class UpdateCommand : WriteCommand, ISettable<UpdateCommand>
{
    private readonly UpdateNode _update;

    internal UpdateCommand(UpdateNode node)
        : base(node) => _update = node;

    /// <summary>Updates only the rows for which this condition holds too.</summary>
    public UpdateCommand Where(Condition condition) => new(_update with { Where = Condition.Both(_update.Where, condition) });

    /// <summary>Adds the condition if it applies.</summary>
    public UpdateCommand WhereIf(bool applies, Func<Condition> condition) => applies ? Where(condition()) : this;

    UpdateCommand ISettable<UpdateCommand>.With(IColumn column, Node value) =>
        new(_update with { Set = Assignments.Add(_update.Set, _update.Table, column, value) });
}
