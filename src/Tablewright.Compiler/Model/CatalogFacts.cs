using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>Writes what a live database is checked against, in the form that the runtime's <c>SchemaFact</c> reads.</summary>
public static class CatalogFacts
{
    /// <summary>The facts of the catalog. Of a relation that is not kept, they say only that it is to be passed over.</summary>
    public static string Write(Catalog catalog, Func<QualifiedName, bool> keeps) => TextRows.Join(
        catalog.Relations
            .Where(relation => relation.Kind != RelationKind.Partition)
            .SelectMany(relation => keeps(relation.Name) ? FactsOf(relation) : [Fact("ignored", relation.Name)])
            .Concat(catalog.Enums.Where(type => !type.IsInline)
                .SelectMany(type => type.Labels.Select(label => Fact("label", type.Name, label.Text)))));

    private static IEnumerable<string?[]> FactsOf(Relation relation) =>
    [
        Fact(relation.Kind == RelationKind.Table ? "table" : "view", relation.Name),
        .. relation.Columns.Select(column => Fact(
            "column", relation.Name, column.Name, column.Type.Spelling, column.IsNullable ? "null" : "", FillOf(column), column.Default)),
        .. relation.PrimaryKey is { } primary ? [Fact("primary key", relation.Name, List(primary.Columns))] : Array.Empty<string?[]>(),
        .. relation.UniqueKeys.Select(key => Fact("unique key", relation.Name, List(key.Columns))),
        .. relation.ForeignKeys.Select(key => Fact("foreign key", relation.Name, $"{List(key.Columns)} to {key.Target.Name}")),
    ];

    private static string FillOf(Column column) => column.Generation is Generation.Always or Generation.Computed ? "generated"
        : column.Generation == Generation.ByDefault || column.Default is not null ? "default"
        : "";

    private static string List(EquatableArray<string> columns) => $"({string.Join(", ", columns)})";

    private static string?[] Fact(string kind, QualifiedName owner, params string?[] fields) => [kind, owner.Schema, owner.Name, .. fields];
}
