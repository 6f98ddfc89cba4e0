using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Binding;

// The SQL that tables, views and triggers keep.
internal sealed partial class SqliteBinder
{
    /// <summary>A binder for the text being replayed.</summary>
    public static SqliteBinder For(SqliteSession session) => new(session, session.Keep(default));

    /// <summary>A binder for the text of a view or trigger.</summary>
    public static SqliteBinder For(SqliteSession session, DbObject item) => new(session, item.Definition!, item.IsTemporary);

    public static IReadOnlyList<BoundColumn<DataType>> ColumnsOf(SqliteSession session, RelationObject view, Span at) => session.Views.Of(
        session.Store,
        view,
        at,
        () => session.Log.In(view.Definition!.Source, () => Rename(For(session, view).BindQuery(view.View!.Query), view.View.Columns)));

    /// <summary>An expression over the columns of a table. A fault in it leaves the names after it as they are written.</summary>
    public static StoredSql Define(SqliteSession session, Expression value, RelationObject table)
    {
        var binder = For(session);
        session.TryQuietly(() => binder.BindIn(table, [value]));
        return binder.Keep(session.Log.Source, value.Span);
    }

    /// <summary>Where a view or trigger names a table, with the column 0, or one of its columns.</summary>
    public static List<Span> FindNames(SqliteSession session, DbObject item, ColumnId target)
    {
        // In the middle of a rebuild a table may be missing. A view that stays broken is reported at the end.
        var binder = For(session, item);
        if (item is TriggerObject trigger)
        {
            binder.BindTrigger(trigger);
        }
        else
        {
            session.TryQuietly(() => binder.BindQuery(((RelationObject)item).View!.Query));
        }

        var names = binder.Mentions.Select(mention => mention switch
        {
            ObjectMention table when target == new ColumnId(table.Id, 0) => table.Name.Last.Span,
            QualifierMention table when target == new ColumnId(table.Relation, 0) => table.Name.Last.Span,
            ColumnMention column when target == column.Column.Origin => column.Span,
            _ => default,
        });
        return [.. names.Where(span => span.Length > 0).Distinct()];
    }

    /// <summary>Binds expressions in the definition of a table, where only its columns are visible.</summary>
    public void BindIn(RelationObject table, IEnumerable<Expression?> expressions) =>
        BindAll(expressions, ScopeOf(SourceOf(table, default)));

    private void BindTrigger(TriggerObject trigger)
    {
        Source<DataType> table = new(null, []);
        session.TryQuietly(() => table = session.Store.Find(trigger.Owner) is RelationObject owner ? SourceOf(owner, default) : table);
        var scope = TriggerScopeOf(table);
        foreach (var column in trigger.Syntax.Columns)
        {
            session.TryQuietly(() => BindTarget(column, table));
        }

        session.TryQuietly(() => BindAll([trigger.Syntax.Condition], scope));
        foreach (var statement in trigger.Syntax.Body)
        {
            session.TryQuietly(() => BindQuery(statement, scope));
        }
    }
}
