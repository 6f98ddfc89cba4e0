using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Postgres.Binding;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Creates the relations that take their columns from a query: views, materialized views and CREATE TABLE AS.</summary>
internal sealed class QueryRelations(Session session)
{
    private readonly ObjectStore _store = session.Store;

    public void Create(CreateFromQuery create)
    {
        var name = create.Relation.Name;
        var schema = session.SchemaForNew(name, create.Relation.IsTemporary);
        var existing = session.RelationIn(schema, name.Last.Text);
        if (existing is not null && create is { Relation.IfNotExists: true, OrReplace: false })
        {
            return;
        }

        var binder = new PostgresBinder(session);
        var columns = ColumnsOf(create, binder);
        var uses = create.Target == ObjectKind.Table ? [] : binder.Uses;
        var relation = new RelationObject(create.Target)
        {
            Name = name.Last.Text,
            SchemaId = uses.Any(use => _store.Find(use.Target)?.SchemaId == session.TemporarySchema) ? session.TemporarySchema : schema,
            Location = session.Log.Locate(name.Last.Span),
            Uses = uses,
        }.WithColumns(columns);

        // The rule of an old dump, which comes with IF NOT EXISTS, turns a table into the view.
        if (create.OrReplace && existing is RelationObject { Id: > 0 } old && (old.Kind == ObjectKind.View || create.Relation.IfNotExists))
        {
            relation = Replace(old, relation, create);
        }

        session.RequireUnused(relation, name.Last);
        _store.Put(relation);
    }

    private List<ColumnState> ColumnsOf(CreateFromQuery create, PostgresBinder binder)
    {
        Dictionary<string, ColumnState> seen = [];
        List<ColumnState> columns = [];
        foreach (var column in PostgresBinder.Rename(binder.BindQuery(create.Query), create.Columns))
        {
            if (seen.Find(column.Name) is { } first)
            {
                throw SchemaException.Duplicate("column", new(column.Name, column.Span), first.Location, "duplicate_column");
            }

            var location = session.Log.Locate(column.Span);
            var nulls = create.Target == ObjectKind.MaterializedView && !HoldsNow(column.Nulls) ? Nullness.Maybe : column.Nulls;
            columns.Add(seen[column.Name] = new(column.Name, column.Type with { Fields = null }, location) { Nulls = nulls });
        }

        return columns;
    }

    /// <summary>A materialized view keeps the nulls that it was made with, whatever constraints its tables get later.</summary>
    private bool HoldsNow(Nullness nulls)
    {
        HashSet<ColumnId> seen = [];
        for (var pending = new Stack<Nullness>([nulls]); pending.Count > 0;)
        {
            if (pending.Pop().Conditions is not { } conditions)
            {
                return false;
            }

            foreach (var id in conditions.Where(seen.Add))
            {
                var relation = _store.Find(id.Relation) as RelationObject;
                pending.Push(relation?.Find(id.Number) is not { } column ? Nullness.Maybe
                    : relation.IsView ? column.Nulls
                    : Nullness.NeverIf(column.NotNull is { IsUnchecked: false }));
            }
        }

        return true;
    }

    /// <summary>A new definition may only add columns at the end.</summary>
    private RelationObject Replace(RelationObject old, RelationObject view, CreateFromQuery create)
    {
        for (var i = 0; i < old.Columns.Count; i++)
        {
            var (before, after) = (old.Columns[i], i < view.Columns.Count ? view.Columns[i] : null);
            if (after is null || after.Name != before.Name
                || (after.Type.Plain != before.Type.Plain && after.Type.IsKnown && before.Type.IsKnown))
            {
                var message =
                    $"The new definition of '{old.Name}' must keep column {i + 1}, '{before.Name}' {session.Types.Spell(before.Type)}. "
                    + "Drop the view first to change it.";
                throw SchemaException.Rejected(message, create.Relation.Name.Span, "invalid_table_definition");
            }

            var type = after.Type.IsKnown ? after.Type : before.Type;
            view = view.Replace(after with { Type = type, Comment = before.Comment, FormerNames = before.FormerNames });
        }

        return view with { Id = old.Id, Comment = old.Comment, FormerNames = old.FormerNames };
    }
}
