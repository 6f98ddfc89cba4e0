using Tablewright.Rendering;
using Tablewright.Tree;
using Tablewright.Values;
using static Tablewright.MySql.Rendering.SqlParts;

namespace Tablewright.MySql.Rendering;

/// <summary>Casts that fail where the text is no value of the type. The server's own give 0 or NULL, with only a warning.</summary>
internal static class MySqlCasts
{
    private const string Whole = "'^ *[+-]?[0-9]+ *$'";
    private const string Number = "'^ *[+-]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][+-]?[0-9]+)? *$'";

    private const string TextInUtc = "IF({0} REGEXP ':[0-9.]+[+-][0-9][0-9]:[0-9][0-9]$', "
        + "CONVERT_TZ(CAST(LEFT({0}, CHAR_LENGTH({0}) - 6) AS DATETIME(6)), RIGHT({0}, 6), '+00:00'), "
        + "CAST(TRIM(TRAILING 'Z' FROM {0}) AS DATETIME(6)))";

    public static Node Adapt(CastNode cast, Type from, Type to)
    {
        var (value, plain) = (cast.Value, new CastNode(cast.Value, cast.Type));
        if (from != typeof(string))
        {
            // Unlike that of a cast, the collation of this text gives way to a column's.
            return to == typeof(string) && from != typeof(byte[]) ? Template("CONCAT({0})", value)
                : to == typeof(bool) && Conversion.IsNumber(from) ? Template("({0} <> 0)", value)
                : plain;
        }

        if (Conversion.IsNumber(to))
        {
            var (what, pattern) = Conversion.IsWhole(to) ? ("a whole number", Whole) : ("a number", Number);
            return Checked(plain, what, Template($"({{0}} NOT REGEXP {pattern})", value));
        }

        if (Conversion.IsDate(to) || to == typeof(TimeOnly) || to == typeof(TimeSpan))
        {
            Node time = to == typeof(DateTime) || to == typeof(DateTimeOffset) ? Template(TextInUtc, value) : plain;
            return Checked(time, "a date or time", Template("({0} IS NOT NULL AND {1} IS NULL)", value, time));
        }

        if (to == typeof(bool))
        {
            var word = Template("lower(trim({0}))", value);
            var isNeither = Template($"({{0}} NOT IN ({Truths.Yes}, {Truths.No}))", word);
            return Checked(Template($"({{0}} IN ({Truths.Yes}))", word), "true or false", isNeither);
        }

        return to == typeof(Guid)
            ? Checked(Template("lower({0})", value), "a UUID", Template("({0} NOT LIKE '________-____-____-____-____________')", value))
            : plain;
    }

    private static FunctionNode Checked(Node value, string what, Node isWrong) =>
        Unless(isWrong, $"Cast of text that is not {what}", value);
}
