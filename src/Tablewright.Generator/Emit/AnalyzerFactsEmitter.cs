using System.Globalization;
using Tablewright.Generator.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Emit;

/// <summary>
/// Writes what the analyzers must know of a schema, as attributes, which also reach the projects that reference this one. Each holds
/// one string, because that is the cheapest thing to compile. The attributes' own documentation has the formats.
/// </summary>
internal static class AnalyzerFactsEmitter
{
    public static void Write(SourceWriter writer, TableModel table)
    {
        IEnumerable<IEnumerable<string?>> rows =
        [
            [table.Dialect, table.SqlName.Schema, table.SqlName.Name, table.Accessor],
            .. table.Columns.Select(column =>
                new[] { column.Name, column.SqlName, Flags(table, column), column.MaxLength?.ToString(CultureInfo.InvariantCulture) }),
            .. table.ForeignKeys.Select(key =>
                new[] { "", key.Target.Schema, key.Target.Name }.Concat(key.Columns).Concat(key.TargetColumns)),
        ];
        writer.Line($"[{Infrastructure}TableFacts({LiteralOfRows(rows)})]");
    }

    public static string AttributeOf(RenamesModel renames)
    {
        var rows = renames.Changes.Select(each => new[] { each.Owner, each.Former, each.Present, each.File });
        return $"{Infrastructure}Renames({LiteralOfRows(rows)})";
    }

    private static string Flags(TableModel table, ColumnModel column) =>
        (table.PrimaryKey.Contains(column.SqlName) ? "k" : "") + (column.Type.IsNullable ? "n" : "") + column.Role switch
        {
            InsertRole.Required => "r",
            InsertRole.Absent => column.IsComputed ? "c" : "i",
            _ => "",
        };
}
