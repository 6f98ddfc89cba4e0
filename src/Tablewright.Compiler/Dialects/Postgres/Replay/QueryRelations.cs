using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Creates the relations that take their columns from a query: views, materialized views and CREATE TABLE AS.</summary>
internal sealed class QueryRelations(PostgresSession session)
{
    private ObjectStore Store => session.Store;

    public void Create(CreateFromQuery create)
    {
        var name = create.Relation.Name;
        var schema = session.SchemaForNew(name, create.Relation.IsTemporary);
        var existing = session.RelationIn(schema, name.Last.Text);
        if (existing is not null && create.Relation is { IfNotExists: true, OrReplace: false })
        {
            return;
        }

        var binder = new PostgresBinder(session);
        var columns = ColumnsOf(create, binder);
        var isView = create.Target != ObjectKind.Table;
        var query = isView ? binder.Keep(session.Log.Source, create.Query.Span) : null;
        var readsTemporary = query?.Uses.Any(use => Store.Find(use.Target)?.IsTemporary == true) == true;
        var relation = new RelationObject(create.Target)
        {
            Name = name.Last.Text,
            SchemaId = readsTemporary ? ObjectStore.TemporarySchema : schema,
            Location = session.Log.Locate(name.Last.Span),
            Definition = query,
            View = isView ? create : null,
            Options = create.Options,
            DropsOnCommit = create.Relation.DropsOnCommit,
        }.WithColumns(columns);

        // The rule of an old dump, which comes with IF NOT EXISTS, turns a table into the view.
        if (create.Relation.OrReplace && existing is RelationObject { Id: > 0 } old
            && (old.Kind == ObjectKind.View || create.Relation.IfNotExists))
        {
            relation = Replace(old, relation, create);
        }

        session.RequireUnused(relation, name.Last);
        session.Put(relation);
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
            var nulls = create.Target == ObjectKind.MaterializedView && !IsNeverNullNow(column.Nulls) ? Nullness.Maybe : column.Nulls;
            var origin = column.Origin is { } id ? Store.Relation(id.Relation).Find(id.Number) : null;
            var type = column.Type with { Fields = null };
            columns.Add(seen[column.Name] = new(column.Name, type, location) { Nulls = nulls, Collation = origin?.Collation });
        }

        return columns;
    }

    /// <summary>A materialized view keeps the nulls that it was made with, whatever constraints its tables get later.</summary>
    private bool IsNeverNullNow(Nullness nulls)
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
                var relation = Store.Find(id.Relation) as RelationObject;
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
            after = after with { Type = type, Expression = before.Expression };
            view = view.Replace(after with { Comment = before.Comment, FormerNames = before.FormerNames });
        }

        return view with { Id = old.Id, Comment = old.Comment, FormerNames = old.FormerNames };
    }
}
