using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.MySql.Binding;
using Tablewright.Compiler.MySql.Syntax;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>Turns a declared type into the one that the engine stores, with the lengths and sizes that it fills in.</summary>
internal static class ColumnTypes
{
    private static readonly (string Prefix, long Bytes)[] Sizes =
        [("tiny", 255), ("", 65_535), ("medium", 16_777_215), ("long", long.MaxValue)];

    public static DataType Resolve(ColumnType type, string characterSet)
    {
        var (name, modifiers) = type switch
        {
            { Name: "boolean" } => ("tinyint", [1]),
            { Name: "serial" } => ("bigint unsigned", []),
            { Name: "tinyint", Modifiers: [1] } => (type.Name, type.Modifiers),
            { Name: "tinyint" or "smallint" or "mediumint" or "int" or "bigint" or "year" } => (type.Name, []),
            { Name: "decimal", Modifiers: [] or [0] or [0, 0] } => (type.Name, [10, 0]),
            { Name: "decimal", Modifiers: [var precision] } => (type.Name, [precision, 0]),
            { Name: "float", Modifiers: [var bits] } => (bits > 24 ? "double" : "float", []),
            { Name: "bit" or "char" or "binary", Modifiers: [] } => (type.Name, [1]),
            { Name: "time" or "datetime" or "timestamp" or "text" or "blob", Modifiers: [0] } => (type.Name, []),
            { Name: "text", Modifiers: [var length] } => (SizeFor((long)length * BytesPerCharacter(characterSet)) + "text", []),
            { Name: "blob", Modifiers: [var length] } => (SizeFor(length) + "blob", []),
            _ => (type.Name, type.Modifiers),
        };
        if (name is "enum" or "set")
        {
            return WithLabels(type);
        }

        name = characterSet == "binary" ? name.Replace("text", "blob").Replace("char", "binary") : name;
        var suffix = modifiers.Count == 0 ? "" : $"({string.Join(",", modifiers)})";
        var sign = type.IsUnsigned && name != "year" ? " unsigned" : "";
        return MySqlTypes.Named(name + (name.EndsWith("int", StringComparison.Ordinal) ? sign : "")) with
        {
            Spelling = name + suffix + sign + (type.IsZeroFilled && sign != "" ? " zerofill" : ""),
            Modifiers = modifiers.ToEquatableArray(),
        };
    }

    /// <summary>What CONVERT TO CHARACTER SET makes of a column: a TEXT grows so that it holds as many characters as before.</summary>
    public static ColumnState Convert(ColumnState column, string characterSet)
    {
        var type = column.Column.Type;
        if (column.CharacterSet is null or "binary" || type.Name.Name is "enum" or "set" or "json")
        {
            return column;
        }

        var size = Array.Find(Sizes, size => size.Prefix + "text" == type.Name.Name && size.Prefix != "long");
        var name = size.Prefix is null
            ? type.Name.Name
            : SizeFor(size.Bytes / BytesPerCharacter(column.CharacterSet) * BytesPerCharacter(characterSet)) + "text";
        var converted = Resolve(new(name, default) { Modifiers = type.Modifiers }, characterSet);
        return column with { Column = column.Column with { Type = converted }, CharacterSet = characterSet };
    }

    public static bool HoldsText(ColumnType type) =>
        type.Name is "char" or "varchar" || type.Name.EndsWith("text", StringComparison.Ordinal);

    private static DataType WithLabels(ColumnType type)
    {
        if (type.Labels.GroupBy(label => label).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new SchemaException(SchemaRules.Duplicate, $"The label '{repeated.Key}' is listed twice.", type.Span);
        }

        if (type.Name == "set" && type.Labels.FirstOrDefault(label => label.Contains(",")) is { } withComma)
        {
            throw SchemaException.Rejected($"The label '{withComma}' has a comma, which separates the members of a SET.", type.Span);
        }

        var labels = type.Labels.Select(
            label => $"'{label.Replace("\\", "\\\\").Replace("'", "''").Replace("\n", "\\n").Replace("\r", "\\r").Replace("\0", "\\0")}'");
        return MySqlTypes.Named(type.Name) with
        {
            Spelling = $"{type.Name}({string.Join(",", labels)})",
            Labels = type.Labels.ToEquatableArray(),
        };
    }

    private static string SizeFor(long bytes) => Array.Find(Sizes, size => bytes <= size.Bytes).Prefix;

    private static int BytesPerCharacter(string characterSet) => characterSet switch
    {
        "utf8mb4" or "utf16" or "utf16le" or "utf32" or "gb18030" or "default" => 4,
        "utf8" or "utf8mb3" or "ujis" or "eucjpms" => 3,
        "ucs2" or "gbk" or "gb2312" or "big5" or "sjis" or "cp932" or "euckr" => 2,
        _ => 1,
    };
}
