using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;

namespace Tablewright.Generator.Mapping;

/// <summary>A generated table, as checked SQL uses it.</summary>
/// <param name="Instance">The expression for the table.</param>
/// <param name="Record">The full name of its record.</param>
/// <param name="Columns">Its columns.</param>
internal sealed record GeneratedTable(string Instance, string Record, EquatableArray<ColumnModel> Columns);

// What checked SQL asks of a schema's C#.
internal sealed partial class CatalogMapper
{
    private readonly Dictionary<string, NameScope> _accessors = [];

    public IEnumerable<QualifiedName> TableNames => _tables.Select(table => table.Name);

    private Dictionary<QualifiedName, Relation> Relations => field ??= _catalog.Relations.ToDictionary(relation => relation.Name);

    /// <summary>The full names of the generated types, and of the namespaces that hold them.</summary>
    public IEnumerable<string> GeneratedNames() =>
        GeneratedTypes()
            .SelectMany(type => new[] { _names.FullTypeOf(type.Item1, type.Item2), "global::" + _names.NamespaceOf(type.Item1) });

    public QualifiedName? TableOfRecord(string record) => _tables.Find(table => _names.FullTypeOf(table.Name, "Record") == record)?.Name;

    public GeneratedTable? FindTable(QualifiedName name)
    {
        if (_tables.Find(table => table.Name == name) is not { } relation)
        {
            return null;
        }

        if (!_accessors.TryGetValue(name.Schema ?? "", out var accessors))
        {
            var neighbours = _tables.Where(table => table.Name.Schema == name.Schema).Select(table => table.Name.Name);
            _accessors[name.Schema ?? ""] = accessors = SchemaNames.Members(neighbours, "Tables");
        }

        var instance = $"global::{_names.NamespaceOf(name)}.Tables.{accessors[name.Name]}";
        return new(instance, _names.FullTypeOf(name, "Record"), MapColumns(relation));
    }

    /// <summary>The C# type of a value that is not null. The converter of the column that it comes from or goes to follows it.</summary>
    public MappedType MapValue(DataType type, TableColumn? origin)
    {
        if (!IsGenerated(type))
        {
            return _types.Map(DataType.Unknown, isNullable: false);
        }

        if (origin is not null && Relations.TryGetValue(origin.Table, out var table)
            && table.Columns.FirstOrDefault(each => each.Name == origin.Column) is { } column && IsGenerated(column.Type))
        {
            var (stored, mapped) = (_types.Unconverted(column.Type), _types.Map(table.Name, column, isNullable: false));
            if (mapped.Mapping != stored.Mapping && stored.Name == _types.Unconverted(type).Name)
            {
                return mapped;
            }
        }

        return _types.Map(type, isNullable: false);
    }

    /// <summary>The converter of a column, or else that of its type.</summary>
    public Converters.Converter? ConverterOf(TableColumn origin) =>
        Relations.TryGetValue(origin.Table, out var table) && table.Columns.FirstOrDefault(each => each.Name == origin.Column) is { } column
            ? _types.ConverterOf(table.Name, column)
            : null;

    /// <summary>The mappings of the enum types, each with an expression that makes the same without the class <c>Types</c>.</summary>
    public IEnumerable<(string Mapping, string Standalone)> EnumMappings() => _catalog.Enums.Where(type => !type.IsInline)
        .Select(type => (_names.MappingOf(type.Name), Emit.UserTypeEmitter.MappingOf(MapEnum(type))));

    /// <summary>A table's row has a mapping only if the schema itself uses it as a value.</summary>
    private bool IsGenerated(DataType type) => ConverterIndex.WithParts(type).All(part => part.Kind switch
    {
        TypeKind.Enum => _catalog.Enums.Any(known => known.Name == part.Name),
        TypeKind.Composite => _catalog.Composites.Any(known => known.Name == part.Name) || _rowTypes.Exists(row => row.Name == part.Name),
        _ => true,
    });
}
