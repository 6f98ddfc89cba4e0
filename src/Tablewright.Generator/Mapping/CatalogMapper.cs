using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;
using Tablewright.Generator.Pipeline;

namespace Tablewright.Generator.Mapping;

/// <summary>The files of one schema, and what it made of the converters.</summary>
internal sealed record MappedSchema(
    EquatableArray<FileModel> Files, EquatableArray<Converter> Matched, EquatableArray<ConverterFault> Faults);

/// <summary>Decides what C# a catalog gets: its names, its types and its files.</summary>
internal sealed partial class CatalogMapper
{
    private readonly CompiledSchema _schema;
    private readonly Catalog _catalog;
    private readonly List<Relation> _tables;
    private readonly List<Relation> _rowTypes;
    private readonly List<RoutineShape> _routines;
    private readonly List<Sequence> _sequences;
    private readonly SchemaNames _names;
    private readonly ConverterIndex _converters;
    private readonly TypeMapper _types;
    private readonly SqlDefinitions _sql;
    private readonly Descriptions _descriptions;

    public CatalogMapper(CompiledSchema schema, IEnumerable<Converter> converters)
    {
        _schema = schema;
        _catalog = schema.Catalog;
        _tables = [.. _catalog.Relations.Where(relation => relation.Kind != RelationKind.Partition && schema.Filter.Keeps(relation.Name))];
        _routines = RoutineShape.Of(_catalog);
        _sequences = [.. _catalog.Sequences.Where(sequence => !sequence.IsOwned)];
        _rowTypes = FindRowTypes();
        var others = _routines.Select(shape => shape.Routine.Name).Concat(_sequences.Select(sequence => sequence.Name));
        _names = new(schema.Namespace, _catalog.DefaultSchema, [.. GeneratedTypes()], others);
        _sql = new(_names);
        _descriptions = new(schema.Namespace, _catalog);

        var dialect = DialectTypes.For(_catalog.Dialect, _names, _catalog);
        _converters =
            new(_catalog, dialect, [.. converters.Where(converter => (converter.Namespace ?? schema.Namespace) == schema.Namespace)]);
        _types = new(dialect, _names, _converters);
    }

    public Outcome<MappedSchema> Map()
    {
        var generated = new HashSet<QualifiedName>(_tables.Select(table => table.Name));
        FileModel[] files =
        [
            .. _tables.GroupBy(table => table.Name.Schema).SelectMany(MapTables),
            .. _catalog.Enums.Select(MapEnum),
            .. _catalog.Composites.Select(MapComposite),
            .. _rowTypes.Select(relation => MapRowType(relation, declaresRecord: !generated.Contains(relation.Name))),
            .. _routines.GroupBy(shape => shape.Routine.Name.Schema).SelectMany(MapRoutines),
            .. _sequences.GroupBy(sequence => sequence.Name.Schema).Select(MapSequences),
        ];
        files = [.. files, .. MapOwnTypes(), .. MapRenames(files)];
        return new(
            new(files.ToEquatableArray(), _converters.Matched.ToEquatableArray(), _converters.Faults.Distinct().ToEquatableArray()),
            _types.Warnings.Distinct().ToEquatableArray());
    }

    private IEnumerable<FileModel> MapRenames(FileModel[] files) => Renames.Map(_schema.Renames, files) is [_, ..] changes
        ? [new RenamesModel(SchemaNames.Escape(_schema.Namespace), _descriptions.Of(changes))]
        : [];

    private IEnumerable<FileModel> MapOwnTypes()
    {
        var enums = _catalog.Enums.Where(type => !type.IsInline)
            .Select(type => new MappedType(_names.FullTypeOf(type.Name), _names.MappingOf(type.Name)));
        var types = enums.Concat(_types.OwnTypes).Where(type => !type.IsNullable).Distinct()
            .OrderBy(type => type.Mapping, StringComparer.Ordinal).ToEquatableArray();
        var converters = _converters.Matched.Count == 0 ? null : _descriptions.Of(_converters.Matched);
        return types.Count == 0 ? [] : [new OwnTypesModel(SchemaNames.Escape(_schema.Namespace), _catalog.Dialect, types, converters)];
    }

    private IEnumerable<(QualifiedName, string)> GeneratedTypes() =>
    [
        .. _tables.SelectMany(table => new[] { (table.Name, "Table"), (table.Name, "Record") }),
        .. _tables.Where(table => table.Kind == RelationKind.Table).Select(table => (table.Name, "Insert")),
        .. _rowTypes.Select(relation => (relation.Name, "Record")),
        .. _catalog.Enums.Select(type => (type.Name, "")),
        .. _catalog.Composites.Select(type => (type.Name, "")),
        .. _routines.Where(shape => shape.RowsName is not null).Select(shape => (shape.RowsName!.Value, "Rows")),
        .. _routines.Where(shape => shape is { RowsName: not null, ReturnsKnownRows: false })
            .Select(shape => (shape.RowsName!.Value, "Row")),
    ];

    /// <summary>The tables and views whose rows are values somewhere, whether they are generated themselves or not.</summary>
    private List<Relation> FindRowTypes()
    {
        var relations = _catalog.Relations.ToDictionary(relation => relation.Name);
        var pending = new Stack<DataType>(
        [
            .. _tables.SelectMany(table => table.Columns).Select(column => column.Type),
            .. _catalog.Composites.SelectMany(type => type.Fields).Select(field => field.Type),
            .. _routines.SelectMany(shape => shape.Routine.Parameters.Select(parameter => parameter.Type).Append(shape.Routine.Returns)),
        ]);
        var found = new List<Relation>();
        while (pending.Count > 0)
        {
            foreach (var part in ConverterIndex.WithParts(pending.Pop()).Where(part => part.Kind == TypeKind.Composite))
            {
                if (relations.TryGetValue(part.Name, out var relation) && relations.Remove(part.Name))
                {
                    found.Add(relation);
                    relation.Columns.ToList().ForEach(column => pending.Push(column.Type));
                }
            }
        }

        return found;
    }

    private IEnumerable<TableModel> MapTables(IEnumerable<Relation> tables)
    {
        var accessors = SchemaNames.Members(tables.Select(table => table.Name.Name), "Tables");
        return tables.Select(table => MapTable(table, accessors[table.Name.Name], MapColumns(table)));
    }

    private TableModel MapTable(Relation table, string accessor, EquatableArray<ColumnModel> columns) => new(
        _names.NamespaceOf(table.Name),
        _names.TypeOf(table.Name, "Table"),
        accessor,
        _names.TypeOf(table.Name, "Record"),
        table.Kind == RelationKind.Table ? _names.TypeOf(table.Name, "Insert") : null,
        _catalog.Dialect,
        table.Name,
        _sql.Of(table),
        columns,
        table.PrimaryKey?.Columns ?? default,
        _descriptions.Of(table, accessor, columns));

    private EquatableArray<ColumnModel> MapColumns(Relation relation)
    {
        var plain = PlainName.Of(relation.Name.Name);
        return MapColumns(relation.Name, relation.Columns, relation, plain + "Table", plain + "Record", plain + "Insert");
    }

    private EquatableArray<ColumnModel> MapColumns(
        QualifiedName owner, EquatableArray<Column> columns, Relation? relation, params string[] types)
    {
        var members = SchemaNames.Members(columns.Select(column => column.Name), types);
        return columns.Select(column =>
        {
            var isNullable = column.IsNullable && !(relation?.Kind == RelationKind.Table && column.Type.ForbidsNull);
            var role = column.Generation is Generation.Always or Generation.Computed ? InsertRole.Absent
                : column.Generation == Generation.ByDefault || column.Default is not null || column.Type.HasDefault ? InsertRole.Optional
                : isNullable ? InsertRole.Nullable
                : InsertRole.Required;
            return new ColumnModel(
                members[column.Name], column.Name, _types.Map(owner, column, isNullable), role, _sql.Of(column, relation))
            {
                IsCounter = column.Generation == Generation.ByDefault,
            };
        }).ToEquatableArray();
    }

    private EnumModel MapEnum(EnumType type)
    {
        var members = new NameScope(type.Labels.Select(label => label.Text), reserved: _ => false);
        return new(
            _names.NamespaceOf(type.Name),
            _names.TypeOf(type.Name),
            type.Name,
            _sql.Of(type),
            type.Labels.Select(label => new EnumMember(members[label.Text], label.Text)).ToEquatableArray())
        {
            IsInline = type.IsInline,
        };
    }

    private CompositeModel MapComposite(CompositeType type)
    {
        var name = _names.TypeOf(type.Name);
        var fields = MapColumns(type.Name, type.Fields, null, PlainName.Of(type.Name.Name), name);
        return new(_names.NamespaceOf(type.Name), name, type.Name, _sql.Of(type), fields, DeclaresRecord: true);
    }

    private CompositeModel MapRowType(Relation relation, bool declaresRecord) => new(
        _names.NamespaceOf(relation.Name),
        _names.TypeOf(relation.Name, "Record"),
        relation.Name,
        _sql.Of(relation),
        MapColumns(relation),
        declaresRecord);
}
