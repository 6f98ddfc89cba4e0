using Tablewright.Compiler.Model;
using Tablewright.Generator.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Emit;

/// <summary>
/// Writes a table's file. Compiling it costs far more than writing it, so it holds declarations and leaves logic to the runtime.
/// </summary>
internal static class TableEmitter
{
    public static void Write(SourceWriter writer, TableModel table)
    {
        var record = $"global::{table.Namespace}.{table.RecordName}";
        var insert = table.InsertName is null ? null : $"global::{table.Namespace}.{table.InsertName}";
        var key = table.InsertName is null ? [] : Columns(table, table.PrimaryKey);

        writer.Inherited();
        writer.Open("public static partial class Tables");
        writer.Documented(table.Documentation);
        writer.Line(
            $"public static {table.Name} {table.Accessor} => field ?? {Infrastructure}TableDefinitions.Once(ref field, new(null));");
        writer.Close();

        writer.Documented(table.Documentation);
        writer.Line($"[{DescriptionAttribute(table.Descriptions.Whole)}]");
        writer.Open($"public sealed partial class {table.Name} : global::Tablewright.Table<{record}{(insert is null ? "" : ", " + insert)}>"
            + (key.Count == 0 ? "" : $", {KeyedTable(record, key)}"));
        var names = $"{Literal(table.SqlName.Schema)}, {Literal(table.SqlName.Name)}";
        var keys = Literal(table.Descriptions.Keys);
        WriteColumns(writer, $"{table.Name}(string? alias) : base({names}, alias, {Literal(table.Dialect)}, {keys})", table.Columns);
        writer.Summary("The same table under another name, for a query that uses it twice.");
        writer.Line($"public {table.Name} As(string alias) => new(alias);");
        WriteReader(writer, record, table.Columns);
        if (insert is not null)
        {
            WriteWriter(writer, insert, table.Columns.Where(column => column.Role != InsertRole.Absent), hasOptionals: true);
        }

        writer.Close();

        RecordEmitter.WriteRecord(writer, table, isKeyed: key.Count > 0);
        if (insert is not null)
        {
            RecordEmitter.WriteInsert(writer, table);
        }
    }

    /// <summary>The constructor of a table class, and its columns.</summary>
    public static void WriteColumns(SourceWriter writer, string className, QualifiedName sqlName, EquatableArray<ColumnModel> columns) =>
        WriteColumns(writer, $"{className}(string? alias) : base({Literal(sqlName.Schema)}, {Literal(sqlName.Name)}, alias)", columns);

    public static void WriteColumns(
        SourceWriter writer, string constructor, EquatableArray<ColumnModel> columns, string? firstStatement = null)
    {
        writer.Open("internal " + constructor);
        if (firstStatement is not null)
        {
            writer.Line(firstStatement);
        }

        foreach (var column in columns)
        {
            var arguments = $"{Literal(column.SqlName)}, {column.Type.Mapping}{Traits(column)}";
            writer.Line($"{column.Name} = {Infrastructure}TableDefinitions.Column(this, {arguments});");
        }

        writer.Close();
        foreach (var column in columns)
        {
            writer.Documented(column.Documentation);
            writer.Line($"public global::Tablewright.Column<{column.Type.Name}> {column.Name} {{ get; }}");
        }
    }

    public static void WriteReader(SourceWriter writer, string record, EquatableArray<ColumnModel> columns)
    {
        writer.Inherited();
        writer.Open($"protected override {record} ReadRecord({Infrastructure}RecordReader row) => new()");
        foreach (var column in columns)
        {
            writer.Line($"{column.Name} = row.Read({column.Name}),");
        }

        writer.Close("};");
    }

    public static void WriteWriter(SourceWriter writer, string rowType, IEnumerable<ColumnModel> columns, bool hasOptionals)
    {
        writer.Inherited();
        writer.Open($"protected override void WriteInsert({Infrastructure}ValueWriter writer, {rowType} row)");
        foreach (var column in columns)
        {
            var method = hasOptionals && column.Role == InsertRole.Optional ? "WriteOptional" : "Write";
            writer.Line($"writer.{method}({column.Name}, row.{column.Name});");
        }

        writer.Close();
    }

    private static string KeyedTable(string record, List<ColumnModel> key) => $"{Infrastructure}IKeyedTable<{record}, {KeyType(key)}>";

    private static string KeyType(List<ColumnModel> key) =>
        key is [var only] ? only.Type.Name : $"({string.Join(", ", key.Select(column => column.Type.Name))})";

    private static List<ColumnModel> Columns(TableModel table, EquatableArray<string> sqlNames) =>
        [.. sqlNames.Select(name => table.Columns.First(column => column.SqlName == name))];

    private static string Traits(ColumnModel column)
    {
        string?[] traits =
        [
            column.Type.IsNullable ? "Nullable" : null,
            column.Role switch { InsertRole.Optional => "HasDefault", InsertRole.Absent => "ReadOnly", _ => null },
            column.IsCounter ? "Counter" : null,
        ];
        var text = string.Join(" | ", traits.OfType<string>().Select(trait => $"{Infrastructure}ColumnTraits.{trait}"));
        return text.Length == 0 ? "" : ", " + text;
    }
}
