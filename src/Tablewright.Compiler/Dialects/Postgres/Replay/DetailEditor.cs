using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Triggers and policies. Those on tables that the files do not make are kept as they are written.</summary>
internal sealed class DetailEditor(PostgresSession session, ConstraintEditor constraints)
{
    private readonly TriggerEditor _triggers = new(session, isNamedPerTable: true);

    /// <summary>Finds a trigger, policy or constraint by its table.</summary>
    public DbObject? Find(ObjectReference reference)
    {
        var name = reference.Name.Last;
        return reference.Kind switch
        {
            ObjectKind.Trigger => _triggers.Find(name, reference.Table),
            ObjectKind.Policy => FindPolicy(name, session.FindRelation(reference.Table!)),
            _ => session.FindType(reference.Table!) switch
            {
                RelationObject table => constraints.Find(table, name.Text) ?? (DbObject?)constraints.FindTrigger(table.Id, name.Text),
                { } domain => session.Store.DetailsOf<DomainCheckObject>(domain.Id).Find(check => check.Name == name.Text),
                null => constraints.FindTrigger(table: 0, name.Text),
            },
        };
    }

    public void Create(CreateTrigger create) => _triggers.Create(create, table => PostgresBinder.DefineTrigger(session, create, table));

    public void SetState(RelationObject table, SetTriggerState set)
    {
        var triggers = session.Store.DetailsOf<TriggerObject>(table.Id);
        foreach (var trigger in triggers.Where(trigger => set.Trigger is null || set.Trigger.Text == trigger.Name))
        {
            session.Put(trigger with { Options = trigger.Options.Apply(set.State) });
        }
    }

    public void Set(SetPolicy set)
    {
        var table = session.FindRelation(set.Table);
        var policy = FindPolicy(set.Name, table);
        if (set.IsNew != policy is null)
        {
            return;
        }

        StoredSql? Define(Expression? condition) => condition is null ? null : PostgresBinder.DefineQuietly(session, condition, table);
        policy ??= new(table?.Id ?? 0)
        {
            Name = set.Name.Text,
            Location = session.Log.Locate(set.Name.Span),
            Definition = PostgresBinder.DefineClause(session, set.Table.Span, (set.Table, table?.Id ?? 0)),
        };
        session.Put(policy with
        {
            Options = policy.Options.Apply(set.Options),
            Using = Define(set.Using) ?? policy.Using,
            Check = Define(set.Check) ?? policy.Check,
        });
    }

    private PolicyObject? FindPolicy(Name name, RelationObject? table) =>
        session.Store.NamedIn<PolicyObject>(table?.Id ?? 0, name.Text).FirstOrDefault();
}
