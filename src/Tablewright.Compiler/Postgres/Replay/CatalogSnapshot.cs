using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Text;


namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Turns the objects that the files left into the public catalog, and settles which columns of views can be null.</summary>
internal sealed class CatalogSnapshot(Session session)
{
    private readonly ObjectStore _store = session.Store;
    private readonly HashSet<ColumnId> _neverNull = [];
    private readonly Dictionary<PgType, DataType> _dataTypes = [];

    public Catalog Take()
    {
        var all = _store.All.Where(item => item is { IsDeclared: true, SchemaId: not 0 } and not ConstraintObject)
            .OrderBy(_store.SchemaNameOf, StringComparer.Ordinal).ThenBy(item => item.Name, StringComparer.Ordinal).ToList();
        var relations = all.OfType<RelationObject>().ToList();
        FindNeverNullColumns(relations);
        return new(PostgresDialect.DialectName, SearchPath.DefaultSchema)
        {
            Relations = relations.Where(relation => relation.IsView || relation.Kind == ObjectKind.Table)
                .Select(RelationOf)
                .ToEquatableArray(),
            Enums = all.OfType<TypeObject>().Where(type => type.Kind == TypeKind.Enum).Select(EnumOf).ToEquatableArray(),
            Composites = relations.Where(relation => relation.Kind == ObjectKind.Type)
                .Select(type => new CompositeType(NameOf(type), ColumnsOf(type), type.Location) { Comment = type.Comment })
                .ToEquatableArray(),
            Sequences = relations.Where(relation => relation.Kind == ObjectKind.Sequence)
                .Select(item => new Sequence(NameOf(item), item.Uses.Count > 0, item.Location) { Comment = item.Comment })
                .ToEquatableArray(),
            Routines = all.OfType<RoutineObject>().Where(routine => !routine.Basis.IsAutomatic).Select(RoutineOf).ToEquatableArray(),
        };
    }

    private static EquatableArray<string> NamesOf(RelationObject table, IEnumerable<int> columns) =>
        columns.Select(number => table.Find(number)?.Name).NotNull().ToEquatableArray();

    private QualifiedName NameOf(DbObject item) => new(_store.SchemaNameOf(item), item.Name);

    private void FindNeverNullColumns(List<RelationObject> relations)
    {
        var views = relations.Where(relation => relation.IsView).OrderBy(view => view.Id).ToList();
        var read = views.SelectMany(view => view.Uses).Select(use => use.Target).Distinct().Select(_store.Find).OfType<RelationObject>();
        foreach (var table in read.Where(relation => relation.Kind == ObjectKind.Table))
        {
            // Reading a table reads its children too, and they may have dropped the constraint.
            var family = _store.FamilyOf(table);
            _neverNull.UnionWith(
                from column in table.Columns
                where DataTypeOf(column.Type).ForbidsNull
                    || family.TrueForAll(member => member.Find(column.Name)?.NotNull is { IsUnchecked: false })
                select new ColumnId(table.Id, column.Number));
        }

        // In the order of making one pass settles all, unless a view was replaced by one that reads a later view.
        for (var known = -1; known != _neverNull.Count;)
        {
            known = _neverNull.Count;
            views.ForEach(view => _neverNull.UnionWith(
                view.Columns.Where(column => column.Nulls.Holds(_neverNull.Contains))
                    .Select(column => new ColumnId(view.Id, column.Number))));
        }
    }

    private EnumType EnumOf(TypeObject type) =>
        new(NameOf(type), type.Labels.ToEquatableArray(), type.Location) { Comment = type.Comment, FormerNames = type.FormerNames };

    private Relation RelationOf(RelationObject relation)
    {
        var kind = relation.Kind switch
        {
            ObjectKind.View => RelationKind.View,
            ObjectKind.MaterializedView => RelationKind.MaterializedView,
            _ => relation.IsPartition ? RelationKind.Partition : RelationKind.Table,
        };
        var constraints = _store.ConstraintsOf(relation.Id);
        var keys = constraints.Where(key => key.IsKey)
            .ToLookup(key => key.Kind, key => new UniqueKey(key.Name, NamesOf(relation, key.Columns)));
        var uniqueIndexes =
            from index in constraints
            where index is { Kind: ConstraintKind.Unique, IsKey: false }
            let columns = index.Columns.Select(number => relation.Find(number)?.Name)
            select new UniqueIndex(index.Name, columns.ToEquatableArray(), index.Predicate);
        var foreignKeys =
            from key in constraints
            where key.Kind == ConstraintKind.ForeignKey
            let target = _store.Relation(key.Target)
            select new ForeignKey(key.Name, NamesOf(relation, key.Columns), NameOf(target), NamesOf(target, key.TargetColumns));
        return new(NameOf(relation), kind, ColumnsOf(relation), relation.Location)
        {
            PrimaryKey = keys[ConstraintKind.PrimaryKey].FirstOrDefault(),
            UniqueKeys = keys[ConstraintKind.Unique].ToEquatableArray(),
            UniqueIndexes = uniqueIndexes.ToEquatableArray(),
            ForeignKeys = foreignKeys.ToEquatableArray(),
            Comment = relation.Comment,
            FormerNames = relation.FormerNames,
        };
    }

    private EquatableArray<Column> ColumnsOf(RelationObject relation) => relation.Columns.Select(column =>
    {
        if (!column.Type.IsKnown)
        {
            session.Log.ReportNotInferred(relation.Name, column.Name, column.Location);
        }

        var isNullable = relation.IsView ? !_neverNull.Contains(new(relation.Id, column.Number)) : column.NotNull is null;
        return new Column(column.Name, DataTypeOf(column.Type), isNullable, column.Location)
        {
            Default = column.IsComputed ? null : column.Expression?.Sql,
            Computation = column.IsComputed ? column.Expression?.Sql : null,
            Generation = column.Generation,
            Comment = column.Comment,
            FormerNames = column.FormerNames,
        };
    }).ToEquatableArray();

    private Routine RoutineOf(RoutineObject routine)
    {
        var parameters = routine.Parameters.Select(item => new Parameter(item.Name, DataTypeOf(item.Type), item.Mode, item.HasDefault));
        var returns = DataTypeOf(routine.Returns);
        return new(NameOf(routine), routine.Kind, parameters.ToEquatableArray(), returns, routine.ReturnsSet, routine.Location)
        {
            Comment = routine.Comment,
            MayWrite = routine.IsVolatile,
        };
    }

    private DataType DataTypeOf(PgType type) => _dataTypes.Find(type) ?? (_dataTypes[type] = Describe(type));

    private DataType Describe(PgType type)
    {
        if (_store.Find(type.Id) is not { } item)
        {
            return DataType.Unknown;
        }

        var spelling = session.Types.Spell(type);
        if (type.IsArray)
        {
            return new(TypeKind.Array, NameOf(item), spelling) { Element = DataTypeOf(type.Element) };
        }

        if (item is not TypeObject definition)
        {
            return new(TypeKind.Composite, NameOf(item), spelling);
        }

        var kind = definition is { Id: < 0, Kind: not TypeKind.Domain } ? TypeKind.BuiltIn : definition.Kind;
        var element = kind is TypeKind.Domain or TypeKind.Range or TypeKind.Multirange ? DataTypeOf(definition.Base) : null;
        var numbers = (type.Modifier ?? "").Split('(', ',', ')').Select(Ascii.ToInteger);
        return new(kind, NameOf(item), spelling)
        {
            Modifiers = numbers.OfType<int>().ToEquatableArray(),
            Element = element,
            ForbidsNull = kind == TypeKind.Domain && (definition.NotNullName is not null || element!.ForbidsNull),
            HasDefault = definition.HasDefault,
        };
    }
}
