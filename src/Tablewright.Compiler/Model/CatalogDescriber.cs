using Tablewright.Compiler.Description;

namespace Tablewright.Compiler.Model;

/// <summary>Makes the description of a catalog, which a compiled assembly carries and a differ compares.</summary>
public static class CatalogDescriber
{
    /// <summary>The text of the whole catalog's description, as the runtime takes it to verify a database.</summary>
    public static string Write(Catalog catalog) => DescriptionWriter.Write(Describe(catalog));

    /// <summary>It leaves out partitions, which are reached through their parents, and enums that a column's type spells out.</summary>
    internal static SchemaDescription Describe(Catalog catalog) => new()
    {
        Dialect = catalog.Dialect,
        Relations = [.. catalog.Relations.Where(relation => relation.Kind != RelationKind.Partition).Select(Describe)],
        Enums =
        [
            .. catalog.Enums.Where(type => !type.IsInline)
                .Select(type => new EnumDescription(Describe(type.Name), [.. type.Labels.Select(label => label.Text)])),
        ],
        Composites = [.. catalog.Composites.Select(type => new CompositeDescription(Describe(type.Name), Describe(type.Fields, false)))],
    };

    internal static RelationDescription Describe(Relation relation)
    {
        var form = relation.Kind switch
        {
            RelationKind.View => RelationForm.View,
            RelationKind.MaterializedView => RelationForm.MaterializedView,
            _ => RelationForm.Table,
        };
        List<KeyDescription> keys = relation.PrimaryKey is { } primary ? [new(KeyKind.Primary, primary.Columns)] : [];
        keys.AddRange(relation.UniqueKeys.Select(key => new KeyDescription(KeyKind.Unique, key.Columns)));
        keys.AddRange(relation.ForeignKeys.Select(key =>
            new KeyDescription(KeyKind.Foreign, key.Columns) { Target = Describe(key.Target), TargetColumns = key.TargetColumns }));
        return new(Describe(relation.Name), form) { Columns = Describe(relation.Columns, form == RelationForm.Table), Keys = keys };
    }

    internal static FullName Describe(QualifiedName name) => new(name.Schema ?? "", name.Name);

    private static List<ColumnDescription> Describe(EquatableArray<Column> columns, bool areOfTable) =>
    [
        .. columns.Select(column => new ColumnDescription(column.Name, column.Type.Spelling)
        {
            IsNullable = column.IsNullable,
            Default = column.Default,
            Filling = column.Generation switch
            {
                Generation.ByDefault => Filling.Identity,
                Generation.Always => Filling.AlwaysIdentity,
                Generation.Computed => Filling.Computed,
                _ => Filling.None,
            },
            MaxLength = MaxLength(column.Type),
            BaseType = column.Type.Kind == TypeKind.Domain ? BaseOf(column.Type).Spelling : "",
            TypeForbidsNull = areOfTable && column.Type.ForbidsNull,
            TypeHasDefault = column.Type.HasDefault,
        }),
    ];

    private static DataType BaseOf(DataType type) => type is { Kind: TypeKind.Domain, Element: { } under } ? BaseOf(under) : type;

    private static int? MaxLength(DataType type) =>
        BaseOf(type) is { Kind: TypeKind.BuiltIn, Modifiers: [var length] } text && text.Name.Name.Contains("char") ? length : null;
}
