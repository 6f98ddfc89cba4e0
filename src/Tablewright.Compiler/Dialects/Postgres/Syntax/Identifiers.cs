using System.Text;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

/// <summary>PostgreSQL's rules for names: keywords, quoting, truncation and the names that it makes up.</summary>
internal static class Identifiers
{
    public const int MaxBytes = 63;

    /// <summary>Keywords that are never names.</summary>
    public static readonly HashSet<string> Reserved = Ascii.Words("""
        all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create current_catalog
        current_date current_role current_time current_timestamp current_user default deferrable desc distinct do else end except false
        fetch for foreign from grant group having in initially intersect into lateral leading limit localtime localtimestamp not null
        offset on only or order placing primary references returning select session_user some symmetric table then to trailing true
        union unique user using variadic when where window with
        """);

    /// <summary>Keywords that can name a function or a type, but not a column or a table.</summary>
    public static readonly HashSet<string> FunctionOnly = Ascii.Words("""
        authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join left like natural
        notnull outer overlaps right similar tablesample verbose
        """);

    /// <summary>Keywords that need AS before them to be the alias of a column.</summary>
    public static readonly HashSet<string> NeedAs = Ascii.Words("""
        array as char character create day except fetch filter for from grant group having hour intersect into isnull limit minute month
        notnull offset on order over overlaps precision returning second to union varying where window with within without year
        """);

    /// <summary>Keywords that can name a column or a table, but not a function or a type.</summary>
    private static readonly HashSet<string> ColumnOnly = Ascii.Words("""
        between bigint bit boolean char character coalesce dec decimal exists extract float greatest grouping inout int integer interval
        json json_array json_arrayagg json_exists json_object json_objectagg json_query json_scalar json_serialize json_table json_value
        least merge_action national nchar none normalize nullif numeric out overlay position precision real row setof smallint substring
        system_user time timestamp treat trim values varchar xmlattributes xmlconcat xmlelement xmlexists xmlforest xmlnamespaces xmlparse
        xmlpi xmlroot xmlserialize xmltable
        """);

    private static readonly HashSet<string> Keywords = [.. Reserved, .. FunctionOnly, .. ColumnOnly];

    /// <summary>The name as <c>quote_ident</c> writes it.</summary>
    public static string Quote(string name)
    {
        var isPlain = name.Length > 0 && !Ascii.IsDigit(name[0]);
        foreach (var c in name)
        {
            isPlain &= c is (>= 'a' and <= 'z') or '_' || Ascii.IsDigit(c);
        }

        return isPlain && !Keywords.Contains(name) ? name : $"\"{name.Replace("\"", "\"\"")}\"";
    }

    /// <summary>Cuts a name to a number of UTF-8 bytes, between characters.</summary>
    public static string Truncate(string name, int bytes = MaxBytes)
    {
        if (name.Length * 3 <= bytes)
        {
            return name;
        }

        var length = 0;
        while (length < name.Length)
        {
            var c = name[length];
            var isPair = char.IsHighSurrogate(c) && length + 1 < name.Length;
            bytes -= isPair ? 4 : c < 0x80 ? 1 : c < 0x800 ? 2 : 3;
            if (bytes < 0)
            {
                break;
            }

            length += isPair ? 2 : 1;
        }

        return name[..length];
    }

    /// <summary>The default name of a constraint, index or sequence: <c>table_columns_label</c>, numbered while it is taken.</summary>
    public static string Choose(string table, IEnumerable<string> columns, string label, Func<string, bool> isTaken)
    {
        var middle = string.Join("_", columns);
        var name = Compose(table, middle, label);
        for (var number = 1; isTaken(name); number++)
        {
            name = Compose(table, middle, label + number);
        }

        return name;
    }

    /// <summary>Joins the parts, shortening the longer of the first two until the whole fits.</summary>
    private static string Compose(string table, string middle, string label)
    {
        var (tableBytes, middleBytes) = (Encoding.UTF8.GetByteCount(table), Encoding.UTF8.GetByteCount(middle));
        var room = MaxBytes - label.Length - (middle.Length > 0 ? 2 : 1);
        while (tableBytes + middleBytes > room)
        {
            if (tableBytes > middleBytes)
            {
                tableBytes--;
            }
            else
            {
                middleBytes--;
            }
        }

        return middle.Length > 0
            ? $"{Truncate(table, tableBytes)}_{Truncate(middle, middleBytes)}_{label}"
            : $"{Truncate(table, tableBytes)}_{label}";
    }
}
