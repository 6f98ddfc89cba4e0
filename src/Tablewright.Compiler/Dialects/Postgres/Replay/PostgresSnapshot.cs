using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Makes the public catalog, and works out which columns of views can be null.</summary>
internal sealed class PostgresSnapshot : CatalogSnapshot
{
    private readonly HashSet<ColumnId> _neverNull = [];
    private readonly DataTypes _dataTypes;

    public PostgresSnapshot(PostgresSession session)
        : base(session, new(session.Store, Identifiers.Quote, hasSchemas: true))
    {
        _dataTypes = new(Store);
        FindNeverNullColumns();
    }

    protected override string DefaultSchema => SearchPath.DefaultSchema;

    /// <summary>The constructors of a range are part of their type.</summary>
    protected override bool IsListed(DbObject item) =>
        item is not (RoutineObject { Basis.IsAutomatic: true } or RelationObject { IsAuxiliary: true });

    protected override bool MayWrite(RoutineObject routine) =>
        routine.Kind != RoutineKind.Aggregate && routine.Options.Clause("volatility") is null or "VOLATILE";

    protected override DataType DataTypeOf(TypeRef type) => _dataTypes.Of(type);

    protected override (QualifiedName Table, EquatableArray<string> Columns) TargetOf(RelationObject table, ConstraintObject key)
    {
        var (id, columns, _) = (BoundTarget)key.Target!;
        return (NameOf(Store.Relation(id)), NamesOf(Store.Relation(id), columns));
    }

    protected override EquatableArray<Column> ColumnsOf(RelationObject table) =>
        table.Columns.Select(column => Checked(table, ColumnOf(column))).ToEquatableArray();

    protected override IEnumerable<Column> ColumnsOfView(RelationObject view) => view.Columns.Select(
        column => Checked(view, ColumnOf(column) with { IsNullable = !_neverNull.Contains(new(view.Id, column.Number)) }));

    private void FindNeverNullColumns()
    {
        var views = Store.All.OfType<RelationObject>().Where(relation => relation is { IsView: true, IsDeclared: true }).ToList();
        var read = views.SelectMany(view => view.Definition!.Uses).Select(use => use.Target).Distinct().Select(Store.Find);
        foreach (var table in read.OfType<RelationObject>().Where(relation => relation.Kind == ObjectKind.Table))
        {
            var family = Store.FamilyOf(table);
            _neverNull.UnionWith(
                from column in table.Columns
                where _dataTypes.IsNeverNull(family, column)
                select new ColumnId(table.Id, column.Number));
        }

        // In the order of making one pass finds all, unless a view was replaced by one that reads a later view.
        for (var known = -1; known != _neverNull.Count;)
        {
            known = _neverNull.Count;
            views.ForEach(view => _neverNull.UnionWith(
                view.Columns.Where(column => column.Nulls.IsNeverNull(_neverNull.Contains))
                    .Select(column => new ColumnId(view.Id, column.Number))));
        }
    }
}
