using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Queries;

namespace Tablewright.Tool;

/// <summary>Writes a catalog in the format that docs/tool.md describes.</summary>
internal static partial class CatalogJson
{
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Write(Catalog catalog, CheckedQueries? queries = null)
    {
        var json = Describe(catalog);
        if (queries is not null)
        {
            json["queries"] = Array(queries.Queries, query => Describe(query.Name, query.Statement));
        }

        return json.ToJsonString(Readable);
    }

    private static JsonObject Describe(Catalog catalog) => new()
    {
        ["dialect"] = catalog.Dialect,
        ["enums"] = Array(
            catalog.Enums.Where(type => !type.IsInline),
            type => Named(type.Name, new() { ["labels"] = Strings(type.Labels.Select(label => label.Text)) })),
        ["relations"] = Array(catalog.Relations, Describe),
        ["composites"] = Array(catalog.Composites, type => Named(type.Name, new() { ["fields"] = Array(type.Fields, Describe) })),
        ["sequences"] = Array(catalog.Sequences, sequence => Named(sequence.Name, [])),
        ["routines"] = Array(catalog.Routines, Describe),
    };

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

    private static JsonObject Describe(string name, CheckedStatement statement) => new()
    {
        ["name"] = name,
        ["parameters"] = Array(statement.Parameters.Index(), parameter => new JsonObject
        {
            ["name"] = parameter.Item.Name,
            ["type"] = WithoutLength(parameter.Item.Type)
                + (statement.Sql.Contains(new SqlPiece("", parameter.Index, ListForm.Array)) ? "[]" : ""),
            ["nullable"] = parameter.Item.IsNullable,
            ["list"] = parameter.Item.IsList,
        }),
        ["columns"] = Array(statement.Columns, column => new JsonObject
        {
            ["name"] = column.Name,
            ["type"] = WithoutLength(column.Type),
            ["nullable"] = column.IsNullable,
        }),
        ["error"] = statement.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Rule.IsError)?.Message,
    };

    /// <summary><c>tinyint(1)</c> keeps the width that makes it a truth value. A <c>bit</c> is quoted only to mean any length.</summary>
    private static string WithoutLength(DataType type) => type.Spelling == "tinyint(1)" || type.Labels.Count > 0
        ? type.Spelling
        : Length().Replace(type.Spelling, "").Replace("\"bit\"", "bit", StringComparison.Ordinal);

    [GeneratedRegex(@"\([\d, ]+\)")]
    private static partial Regex Length();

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
