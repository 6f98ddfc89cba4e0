using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Ends the lives of temporary relations, which hide permanent ones of their names until then.</summary>
internal sealed class TemporaryRelations(PostgresSession session, ObjectDropper dropper)
{
    /// <summary>
    /// Runs the creation of a relation. Whether a tool runs the file in one transaction is not known, so a table that is
    /// ON COMMIT DROP lasts until a COMMIT, or until another takes its name.
    /// </summary>
    public void Create(NewObject relation, Action create)
    {
        if (relation is { IsTemporary: true, IfNotExists: false }
            && session.RelationIn(ObjectStore.TemporarySchema, relation.Name.Last.Text) is RelationObject { DropsOnCommit: true } earlier)
        {
            dropper.DropAll(earlier);
        }

        create();
    }

    public void EndTransaction() =>
        dropper.DropAll(session.Store.DependentsOf<RelationObject>(ObjectStore.TemporarySchema, table => table.DropsOnCommit));

    public void DropAll() => dropper.DropAll(session.Store.DependentsOf(ObjectStore.TemporarySchema));
}
