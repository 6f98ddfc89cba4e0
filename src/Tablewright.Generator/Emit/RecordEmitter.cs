using Tablewright.Generator.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Emit;

/// <summary>Writes the records that hold rows.</summary>
internal static class RecordEmitter
{
    public static void WriteRecord(SourceWriter writer, TableModel table, bool isKeyed)
    {
        var keyed = $"{Infrastructure}IKeyedRecord<{table.RecordName}>";
        writer.Summary($"A row of <c>{Xml(table.SqlName.Name)}</c>.");
        writer.Open($"public sealed partial record {table.RecordName}{(isKeyed ? " : " + keyed : "")}");
        WriteProperties(writer, table.Columns);
        if (isKeyed)
        {
            var instance = $"global::{table.Namespace}.Tables.{table.Accessor}";
            writer.Gap();
            writer.Line($"static global::Tablewright.Table<{table.RecordName}> {keyed}.Table => {instance};");
            writer.Gap();
            var values = string.Join(", ", table.Columns.Select(column => column.Name));
            writer.Line($"object?[] {keyed}.Values => new object?[] {{ {values} }};");
        }

        writer.Close();
    }

    public static void WriteProperties(SourceWriter writer, IEnumerable<ColumnModel> columns)
    {
        foreach (var column in columns)
        {
            writer.Documented(column.Documentation);
            writer.Line($"public required {column.Type.Name} {column.Name} {{ get; init; }}");
        }
    }

    public static void WriteInsert(SourceWriter writer, TableModel table)
    {
        writer.Summary($"A new row for <c>{Xml(table.SqlName.Name)}</c>. A column that is left unset gets its default.");
        writer.Open($"public sealed partial record {table.InsertName}");
        foreach (var column in table.Columns.Where(column => column.Role != InsertRole.Absent))
        {
            var type = column.Role switch
            {
                InsertRole.Required => "required " + column.Type.Name,
                InsertRole.Optional => $"global::Tablewright.Optional<{column.Type.Name}>",
                _ => column.Type.Name,
            };
            writer.Documented(column.Documentation);
            if (column.Role == InsertRole.Optional)
            {
                writer.Line($"[{Json}JsonIgnore(Condition = {Json}JsonIgnoreCondition.WhenWritingDefault)]");
            }

            writer.Line($"public {type} {column.Name} {{ get; init; }}");
        }

        writer.Close();
    }
}
