using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Tablewright.Compiler.Model;

namespace Tablewright.Tool;

/// <summary>Writes a catalog in the format that docs/tool.md describes.</summary>
internal static class CatalogJson
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(Catalog catalog) => new JsonObject
    {
        ["dialect"] = catalog.Dialect,
        ["enums"] = Array(
            catalog.Enums.Where(type => !type.IsInline),
            type => Named(type.Name, new() { ["labels"] = Strings(type.Labels.Select(label => label.Text)) })),
        ["relations"] = Array(catalog.Relations, Describe),
        ["composites"] = Array(catalog.Composites, type => Named(type.Name, new() { ["fields"] = Array(type.Fields, Describe) })),
        ["sequences"] = Array(catalog.Sequences, sequence => Named(sequence.Name, [])),
        ["routines"] = Array(catalog.Routines, Describe),
    }.ToJsonString(Readable);

    public static string KindOf(Relation relation) =>
        relation.Kind == RelationKind.MaterializedView ? "materialized view" : relation.Kind.ToString().ToLowerInvariant();

    private static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => new([.. items.Select(describe)]);

    private static JsonArray Strings(IEnumerable<string> items) => Array(items, item => item);

    private static JsonObject Named(QualifiedName name, JsonObject rest)
    {
        rest.Insert(0, "schema", name.Schema);
        rest.Insert(1, "name", name.Name);
        return rest;
    }

    private static JsonObject Describe(Relation relation) => Named(relation.Name, new()
    {
        ["kind"] = KindOf(relation),
        ["comment"] = relation.Comment,
        ["primaryKey"] = Strings(relation.PrimaryKey?.Columns ?? default),
        ["uniqueKeys"] = Array(relation.UniqueKeys, key => new JsonObject { ["name"] = key.Name, ["columns"] = Strings(key.Columns) }),
        ["foreignKeys"] = Array(relation.ForeignKeys, key => new JsonObject
        {
            ["name"] = key.Name,
            ["columns"] = Strings(key.Columns),
            ["references"] = Named(key.Target, new() { ["columns"] = Strings(key.TargetColumns) }),
        }),
        ["columns"] = Array(relation.Columns, Describe),
    });

    private static JsonObject Describe(Column column) => new()
    {
        ["name"] = column.Name,
        ["type"] = column.Type.Spelling,
        ["nullable"] = column.IsNullable,
        ["default"] = column.Default is not null,
        ["generated"] = column.Generation switch
        {
            Generation.Always => "always",
            Generation.ByDefault => "by default",
            Generation.Computed => "computed",
            _ => null,
        },
        ["comment"] = column.Comment,
    };

    private static JsonObject Describe(Routine routine) => Named(routine.Name, new()
    {
        ["kind"] = routine.Kind.ToString().ToLowerInvariant(),
        ["parameters"] = Array(routine.Parameters, parameter => new JsonObject
        {
            ["name"] = parameter.Name,
            ["type"] = parameter.Type.Spelling,
            ["mode"] = parameter.Mode.ToString().ToLowerInvariant(),
            ["default"] = parameter.HasDefault,
        }),
        ["returns"] = routine.Returns.Spelling,
        ["returnsSet"] = routine.ReturnsSet,
    });
}
