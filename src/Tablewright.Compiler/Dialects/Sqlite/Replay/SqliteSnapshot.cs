using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Binding;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Diff;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Replay;

/// <summary>Makes the public catalog. SQLite checks views and foreign keys only when they are used, so they are checked here.</summary>
internal sealed class SqliteSnapshot : CatalogSnapshot
{
    private static readonly Spellings Names = new(Ascii.IgnoreCase, Ascii.IgnoreCase);

    private readonly SqliteSession _session;

    public SqliteSnapshot(SqliteSession session)
        : base(session, new(session.Store, SqliteParser.Quote))
    {
        _session = session;
        ReportAttached();
    }

    protected override Spellings Spellings => Names;

    protected override bool IsListed(DbObject item) =>
        !SqliteSession.IsInternal(Store, item) && item is not RelationObject { IsAuxiliary: true };

    /// <summary>The engine makes no second index for a constraint that the primary key's index serves.</summary>
    protected override bool IsListedKey(RelationObject table, ConstraintObject key) =>
        key is not { Kind: ConstraintKind.Unique, IsIndexOnly: false }
        || Store.PrimaryKeyOf(table.Id)?.Columns.SequenceEqual(key.Columns) != true
        || table.Columns.Any(column => column.Generation == Generation.ByDefault);

    protected override EquatableArray<Column> ColumnsOf(RelationObject table)
    {
        var primaryKey = Store.PrimaryKeyOf(table.Id);
        return table.Columns.Where(column => !column.IsHidden)
            .Select(column => ColumnOf(column) with { IsNullable = !SqliteSession.IsNeverNull(column, primaryKey) })
            .ToEquatableArray();
    }

    protected override IEnumerable<Column> ColumnsOfView(RelationObject view)
    {
        var columns = SqliteBinder.ColumnsOf(_session, view, view.View!.Span);
        var binder = SqliteBinder.For(_session, view);
        binder.BindQuery(view.View.Query);
        binder.ReportQuotedStrings(Log.Diagnostics);
        return
            from column in columns
            let type = column.Type == SqliteTypes.Null ? DataType.Unknown : column.Type
            let location = view.Definition!.Source.Locate(column.Span)
            select Checked(view, new(column.Name, type, !column.Nulls.IsNeverNull(_ => false), location));
    }

    protected override (QualifiedName Table, EquatableArray<string> Columns) TargetOf(RelationObject table, ConstraintObject key)
    {
        var (name, given) = (NamedTarget)key.Target!;
        if (_session.FindRelation(name, isTemporary: false) is not { IsView: false } target)
        {
            ReportBrokenKey(table, key, $"'{name}', which does not exist.{Suggestions.For(name, _session.RelationNames())}");
            return (new(null, name), given.ToEquatableArray());
        }

        var columns = given.Count == 0 && Store.PrimaryKeyOf(target.Id) is { } primary
            ? NamesOf(target, primary.Columns)
            : given.Select(column => target.Find(column)?.Name ?? column).ToEquatableArray();
        if (columns.FirstOrDefault(column => target.Find(column) is null) is { } missing)
        {
            var suggestion = Suggestions.For(missing, target.Columns.Select(column => column.Name));
            ReportBrokenKey(table, key, $"'{target.Name}.{missing}', which does not exist.{suggestion}");
        }
        else if (columns.Count != key.Parts.Count)
        {
            ReportBrokenKey(table, key, $"'{target.Name}', which has no primary key of {key.Parts.Count} columns.");
        }

        return (NameOf(target), columns);
    }

    /// <summary>Warns once for each attached database in which relations are left.</summary>
    private void ReportAttached()
    {
        var attached = Store.DependentsOf<RelationObject>(ObjectStore.TemporarySchema, relation => relation.AttachedIn is not null);
        foreach (var database in attached.GroupBy(relation => relation.AttachedIn!, Ascii.IgnoreCase))
        {
            var names = string.Join(", ", database.Select(relation => $"'{relation.Name}'"));
            var remedy = Store.Named<SchemaObject>(database.Key) is []
                ? "Give each database its own schema files."
                : "If it is only scratch space, DETACH it.";
            var message = $"The generated code reaches only the database of its connection, so what the attached database '{database.Key}' "
                + $"holds is left out: {names}. {remedy}";
            Log.Diagnostics.Add(SchemaRules.FailsWhenUsed, message, database.First().Location);
        }
    }
}
