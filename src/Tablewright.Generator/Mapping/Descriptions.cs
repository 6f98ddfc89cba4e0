using Tablewright.Compiler.Description;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Model;
using Tablewright.Generator.Queries;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator.Mapping;

/// <summary>
/// Cuts a schema's description into the parts that generated code carries. Analyzers see attributes and no method bodies, and the
/// runtime uses no reflection, so each gets a copy.
/// </summary>
internal sealed class Descriptions(string @namespace, Catalog catalog)
{
    /// <summary>What the table's class carries: all of it in its attribute, and only the keys for its constructor.</summary>
    public TableDescriptions Of(Relation relation, string accessor, EquatableArray<ColumnModel> columns)
    {
        var table = CatalogDescriber.Describe(relation);
        var named = table with
        {
            Member = accessor,
            Columns = [.. table.Columns.Select((column, index) => column with { Member = columns[index].Name })],
        };
        var keys = new RelationDescription(new("", ""), table.Form) { Keys = table.Keys };
        return new(Write(new() { Relations = [named] }), DescriptionWriter.Write(new() { Relations = [keys] }));
    }

    public string Of(IReadOnlyList<RenameDescription> renames) => Write(new() { Renames = renames });

    public string Of(IEnumerable<Converter> converters) => Write(new()) + SchemaSources.Of(converters);

    /// <summary>The whole, for drift, and for the assembly's attribute what no table's class carries.</summary>
    public DescriptionModel OfSchema(TableFilter filter)
    {
        var excluded = new HashSet<FullName>(
            catalog.Relations.Where(relation => !filter.Keeps(relation.Name)).Select(relation => CatalogDescriber.Describe(relation.Name)));
        var schema = CatalogDescriber.Describe(catalog);
        var relations = schema.Relations
            .Select(relation => excluded.Contains(relation.Name) ? relation with { IsExcluded = true } : relation).ToList();
        return new(
            SchemaNames.Escape(@namespace),
            Whole: Write(schema with { Relations = relations }),
            WithoutClasses: Write(schema with { Relations = relations.FindAll(relation => relation.IsExcluded) }));
    }

    private string Write(SchemaDescription part) =>
        DescriptionWriter.Write(part with { Dialect = catalog.Dialect, Namespace = @namespace });
}
