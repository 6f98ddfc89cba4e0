using Tablewright.Compiler.Model;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.MySql.Procedural;

// The rows of information_schema.columns.
internal sealed partial class InformationSchema
{
    private const string ColumnColumns = """
        column_name ordinal_position is_nullable data_type column_type column_default column_key column_comment extra
        character_maximum_length numeric_precision numeric_scale datetime_precision character_set_name collation_name
        """;

    /// <summary>The name of a character set or collation. Versions differ in whether they say utf8 or utf8mb3.</summary>
    private static string NameOfText(string? name) =>
        name is null || name.Split('_')[0] is "default" or "utf8" or "utf8mb3" ? Hole : name;

    private static string ColumnTypeOf(DataType type, string word) => word switch
    {
        "json" => Json,
        "tinyint" when type.Modifiers.Count > 0 => type.Spelling,
        "tinyint" or "smallint" or "mediumint" or "int" or "bigint" or "year" => type.Spelling.Insert(word.Length, Hole),
        _ => type.Spelling,
    };

    private static object? LengthOf(DataType type, string word) => word switch
    {
        "char" or "varchar" or "binary" or "varbinary" when type.Modifiers is [var length] => (decimal)length,
        "tinytext" or "tinyblob" => 255m,
        "text" or "blob" => 65_535m,
        "mediumtext" or "mediumblob" => 16_777_215m,
        "longtext" or "longblob" => 4_294_967_295m,
        "enum" or "set" or "json" => Unknown,
        _ => null,
    };

    /// <summary>MariaDB shows a default as SQL, and so NULL as a text, where MySQL shows its value.</summary>
    private static object? DefaultOf(ColumnState column) =>
        column.Default is not { } value ? (column.NotNull is null ? Unknown : null)
        : column.Type.Spelled.Name.Name.Contains("int") && Ascii.ToInteger(value.Source[value.Span].Trim('\'')) is { } number
            ? ToText((decimal)number)
            : Hole;

    private object KeyOf(RelationObject table, ColumnState column)
    {
        var indexes = Store.ConstraintsOf(table.Id).FindAll(key => key.HasIndex);
        var primary = indexes.Find(key => key.Kind == ConstraintKind.PrimaryKey);
        var led = indexes.FindAll(key => key.Columns[0] == column.Number);

        // Without a primary key, a unique one may be shown in its place.
        return primary?.Columns.Contains(column.Number) == true ? "PRI"
            : primary is null && column.NotNull is not null && indexes.Exists(key => key.IsUnique && key.Columns.Contains(column.Number))
                ? Unknown
            : led.Exists(key => key is { IsUnique: true, Parts.Count: 1 }) ? "UNI"
            : led.Count > 0 ? "MUL"
            : "";
    }

    private Row ColumnRow(RelationObject table, ColumnState column, decimal position)
    {
        var row = RowOf(table);
        row["column_name"] = column.Name;
        row["ordinal_position"] = position;
        var type = column.Type.Spelled;
        if (type.Kind == TypeKind.Unknown)
        {
            return row;
        }

        var word = type.Name.Name.Split(' ')[0];
        row["is_nullable"] = column.NotNull is null ? "YES" : "NO";
        row["data_type"] = word == "json" ? Json : word;
        row["column_type"] = ColumnTypeOf(type, word);
        row["column_default"] = DefaultOf(column);
        row["column_key"] = KeyOf(table, column);
        row["column_comment"] = column.Comment ?? "";
        row["extra"] = column.IsComputed || column.IsHidden || column.Options.Clause("on update") is not null ? Hole
            : column.IsIdentity ? "auto_increment"
            : "";
        row["character_maximum_length"] = LengthOf(type, word);
        row["numeric_precision"] = (word, type.Modifiers) is ("decimal", [var precision, _]) ? (decimal)precision : Unknown;
        row["numeric_scale"] = (word, type.Modifiers) is ("decimal", [_, var scale]) ? (decimal)scale : Unknown;
        var digits = type.Modifiers is [var given] ? given : 0m;
        row["datetime_precision"] = word is "datetime" or "timestamp" or "time" ? digits : Unknown;

        // A column that names no character set is stored with utf8mb4, which need not be the default of the database.
        var isDeclared = column.CharacterSet != "utf8mb4" || column.Collation is not null || table.Options.ValueOf("charset") == "utf8mb4";
        row["character_set_name"] = word == "json" ? Unknown : column.CharacterSet is null or "binary" ? null
            : NameOfText(isDeclared ? column.CharacterSet : null);
        row["collation_name"] = word == "json" ? Unknown : column.CharacterSet is null or "binary" ? null : NameOfText(column.Collation);
        return row;
    }
}
