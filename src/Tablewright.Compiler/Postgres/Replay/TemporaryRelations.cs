using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Ends the lives of temporary relations, which hide permanent ones of their names until then.</summary>
internal sealed class TemporaryRelations(Session session, ObjectDropper dropper)
{
    private readonly HashSet<int> _droppedOnCommit = [];

    /// <summary>
    /// Runs the creation of a relation. Whether a tool runs the file in one transaction is not known, so a table that is
    /// ON COMMIT DROP lasts until a COMMIT, or until another takes its name.
    /// </summary>
    public void Create(NewRelation relation, Action create)
    {
        DbObject? Find() => relation.IsTemporary ? session.RelationIn(session.TemporarySchema, relation.Name.Last.Text) : null;

        if (!relation.IfNotExists && Find() is { } earlier && _droppedOnCommit.Contains(earlier.Id))
        {
            dropper.Drop([earlier], cascade: true, default);
        }

        create();
        if (relation.DropsOnCommit && Find() is { } created)
        {
            _droppedOnCommit.Add(created.Id);
        }
    }

    public void EndTransaction()
    {
        dropper.Drop(_droppedOnCommit.Select(session.Store.Find).NotNull(), cascade: true, default);
        _droppedOnCommit.Clear();
    }

    public void DropAll() => dropper.Drop(session.Store.DependentsOf(session.TemporarySchema), cascade: true, default);
}
