using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>Turns a declared type into the one that the engine stores, with the lengths and sizes that it fills in.</summary>
internal static class ColumnTypes
{
    private static readonly (string Prefix, long Bytes)[] Sizes =
        [("tiny", 255), ("", 65_535), ("medium", 16_777_215), ("long", long.MaxValue)];

    public static DataType Resolve(TypeName type, string characterSet)
    {
        if (type.Word is "enum" or "set")
        {
            return WithLabels(type);
        }

        int[] numbers = [.. type.Modifiers.Select(modifier => Ascii.ToInteger(modifier) ?? int.MaxValue)];
        return Resolve(type.Word, numbers, characterSet, type.IsUnsigned, type.IsZeroFilled);
    }

    /// <summary>The collation that a type names, given the character set that it has.</summary>
    public static string? CollationOf(TypeName type, string characterSet) =>
        type.Collation == "_bin" ? $"{characterSet}_bin" : type.Collation;

    private static DataType Resolve(string word, IReadOnlyList<int> given, string characterSet, bool isUnsigned, bool isZeroFilled)
    {
        var (name, modifiers) = (word, given) switch
        {
            ("boolean", _) => ("tinyint", [1]),
            ("serial", _) => ("bigint unsigned", []),
            ("tinyint", [1]) => (word, given),
            ("tinyint" or "smallint" or "mediumint" or "int" or "bigint" or "year", _) => (word, []),
            ("decimal", [] or [0] or [0, 0]) => (word, [10, 0]),
            ("decimal", [var precision]) => (word, [precision, 0]),
            ("float", [var bits]) => (bits > 24 ? "double" : "float", []),
            ("bit" or "char" or "binary", []) => (word, [1]),
            ("time" or "datetime" or "timestamp" or "text" or "blob", [0]) => (word, []),
            ("text", [var length]) => (SizeFor((long)length * BytesPerCharacter(characterSet)) + "text", []),
            ("blob", [var length]) => (SizeFor(length) + "blob", []),
            _ => (word, given),
        };
        name = characterSet == "binary" ? name.Replace("text", "blob").Replace("char", "binary") : name;
        var suffix = modifiers.Count == 0 ? "" : $"({string.Join(",", modifiers)})";
        var sign = isUnsigned && name != "year" ? " unsigned" : "";
        return MySqlTypes.Named(name + (name.EndsWith("int", StringComparison.Ordinal) ? sign : "")) with
        {
            Spelling = name + suffix + sign + (isZeroFilled && sign != "" ? " zerofill" : ""),
            Modifiers = modifiers.ToEquatableArray(),
        };
    }

    /// <summary>What CONVERT TO CHARACTER SET makes of a column: a TEXT grows so that it holds as many characters as before.</summary>
    public static ColumnState Convert(ColumnState column, string characterSet, string? collation)
    {
        var type = column.Type.Spelled;
        if (column.CharacterSet is null or "binary")
        {
            return column;
        }

        if (type.Labels.Count > 0)
        {
            return column with { CharacterSet = characterSet, Collation = collation };
        }

        var size = Array.Find(Sizes, size => size.Prefix + "text" == type.Name.Name && size.Prefix != "long");
        var name = size.Prefix is null
            ? type.Name.Name
            : SizeFor(size.Bytes / BytesPerCharacter(column.CharacterSet) * BytesPerCharacter(characterSet)) + "text";
        var converted = Resolve(name, type.Modifiers, characterSet, isUnsigned: false, isZeroFilled: false);
        return column with { Type = TypeRef.Of(converted), CharacterSet = characterSet, Collation = collation };
    }

    public static bool HoldsText(TypeName type) =>
        type.Word is "char" or "varchar" or "enum" or "set" || type.Word.EndsWith("text", StringComparison.Ordinal);

    private static DataType WithLabels(TypeName type)
    {
        if (type.Labels.GroupBy(label => label).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new SchemaException(SchemaRules.Duplicate, $"The label '{repeated.Key}' is listed twice.", type.Span);
        }

        if (type.Word == "set" && type.Labels.FirstOrDefault(label => label.Contains(",")) is { } withComma)
        {
            throw SchemaException.Rejected($"The label '{withComma}' has a comma, which separates the members of a SET.", type.Span);
        }

        return MySqlTypes.Named(type.Word) with
        {
            Spelling = $"{type.Word}({string.Join(",", type.Labels.Select(MySqlLexer.Literal))})",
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
