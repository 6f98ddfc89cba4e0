using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>Creates, finds and drops triggers. One on a table that the files do not make is kept as it is written.</summary>
/// <param name="session">The session.</param>
/// <param name="isNamedPerTable">Whether triggers on different tables can share a name.</param>
internal sealed class TriggerEditor(Session session, bool isNamedPerTable)
{
    public TriggerObject? Find(Name name, ObjectName? table)
    {
        var owner = table is null ? 0 : session.FindRelation(table)?.Id ?? 0;
        var store = session.Store;
        return (isNamedPerTable ? store.NamedIn<TriggerObject>(owner, name.Text) : store.Named<TriggerObject>(name.Text)).FirstOrDefault();
    }

    /// <param name="create">The statement.</param>
    /// <param name="define">Gives the text its meaning, for a table that is known.</param>
    public void Create(CreateTrigger create, Func<RelationObject, StoredSql> define)
    {
        var name = create.Trigger.Name.Last;
        if (Find(name, create.Table) is { } existing)
        {
            if (!create.Trigger.OrReplace)
            {
                return;
            }

            session.Remove(existing);
        }

        var table = session.FindRelation(create.Table);
        var definition = table is null ? session.Keep(create.Definition) : define(table);
        var trigger = session.Put(new TriggerObject(table?.Id ?? 0, create)
        {
            Name = name.Text,
            ConstraintName = create.Options.Clause("constraint") is null ? null : name.Text,
            SchemaId = create.Trigger.IsTemporary ? ObjectStore.TemporarySchema : 0,
            Location = session.Log.Locate(name.Span),
            Options = create.Options,
            Definition = create.Order is null ? definition : definition.With(new Replacement(create.Order.Span, "", "")),
        });
        if (create.Order is { } order && Find(order.Other, create.Table) is { } other)
        {
            MoveBehind(trigger, order.Precedes ? other.Id : other.Id + 1);
        }
    }

    public void Drop(ObjectReference reference)
    {
        if (Find(reference.Name.Last, reference.Table) is { } trigger)
        {
            session.Remove(trigger);
        }
    }

    /// <summary>Triggers fire in the order of their making, so those that are to follow a new one are made again.</summary>
    private void MoveBehind(TriggerObject trigger, int firstId)
    {
        foreach (var later in session.Store.DetailsOf<TriggerObject>(trigger.Owner).Where(old => old.Id >= firstId && old.Id != trigger.Id))
        {
            session.Remove(later);
            session.Put(later with { Id = 0 });
        }
    }
}
