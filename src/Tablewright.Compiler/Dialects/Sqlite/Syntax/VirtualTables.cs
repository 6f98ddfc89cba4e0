using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

/// <summary>The columns and the shadow tables of the virtual table modules that ship with SQLite, and of sqlite-vec.</summary>
internal static class VirtualTables
{
    /// <summary>The module of sqlite-vec, whose arguments have a grammar of their own.</summary>
    public const string Vectors = "vec0";

    /// <summary>The columns of a table made with these arguments, or null if the module is not known.</summary>
    public static List<ColumnDefinition>? ColumnsOf(string module, Name table, IReadOnlyList<Name> arguments)
    {
        ColumnDefinition Typed(Name name, string type) => new(name, new(new(name with { Text = type }), default));
        IEnumerable<ColumnDefinition> Plain(IEnumerable<Name> names) => names.Select(name => new ColumnDefinition(name, null));
        IEnumerable<Name> Named(params string[] names) => names.Select(name => table with { Text = name });
        IEnumerable<ColumnDefinition> Hidden(params string[] names) =>
            Plain(Named(names)).Select(column => column with { IsHidden = true });

        // An R*-tree has an id, pairs of bounds, and then any columns that start with "+".
        var bounds = arguments.TakeWhile(name => !name.Text.StartsWith("+", StringComparison.Ordinal)).Count();
        var unmarked = arguments.Select(name => name with { Text = name.Text.TrimStart('+') }).ToList();
        return module switch
        {
            "fts5" => [.. Plain(arguments), .. Hidden(table.Text, "rank")],
            "fts3" or "fts4" => [.. Plain(arguments.Count > 0 ? arguments : Named("content")), .. Hidden(table.Text, "docid")],
            "fts4aux" => [.. Plain(Named("term", "col", "documents", "occurrences"))],
            "fts5vocab" => [.. Plain(arguments is [.., var last] ? last.Text.ToUpperInvariant() switch
            {
                "COL" => Named("term", "col", "doc", "cnt"),
                "INSTANCE" => Named("term", "doc", "col", "offset"),
                _ => Named("term", "doc", "cnt"),
            } : [])],
            "rtree" or "rtree_i32" =>
                [
                    .. unmarked.Take(bounds).Select((name, i) => Typed(name, i == 0 || module != "rtree" ? "int" : "real")),
                    .. Plain(unmarked.Skip(bounds)),
                ],
            "geopoly" => [.. Plain(Named("_shape")), .. Plain(arguments)],
            _ => null,
        };
    }

    /// <summary>Whether a module keeps its data in a table with this after its own table's name and an underscore.</summary>
    public static bool IsShadowSuffix(string? module, string suffix) => module switch
    {
        "fts5" => suffix is "config" or "content" or "data" or "docsize" or "idx",
        "fts3" or "fts4" => suffix is "content" or "docsize" or "segdir" or "segments" or "stat",
        "rtree" or "rtree_i32" or "geopoly" => suffix is "node" or "parent" or "rowid",
        Vectors => suffix is "info" or "chunks" or "rowids" or "auxiliary"
            || (suffix is [.. "vector_chunks" or "metadatachunks" or "metadatatext", '0' or '1', >= '0' and <= '9']),
        _ => false,
    };
}
