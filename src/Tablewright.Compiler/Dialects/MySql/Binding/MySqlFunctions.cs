using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Binding;

/// <summary>The results of the built-in functions. Many give null for bad input, such as a zero date, and so are not strict.</summary>
internal static class MySqlFunctions
{
    public static readonly HashSet<string> Aggregates = Ascii.Words("""
        avg bit_and bit_or bit_xor count group_concat json_arrayagg json_objectagg max min std stddev stddev_pop stddev_samp sum
        var_pop var_samp variance
        """);

    public static readonly HashSet<string> NeverNull = Ascii.Words("""
        bit_and bit_or bit_xor connection_id count cume_dist curdate current_date current_time current_timestamp curtime dense_rank field
        grouping isnull json_array json_object localtime localtimestamp match nextval now percent_rank pi quote rand rank row_number
        sysdate utc_date utc_time utc_timestamp uuid uuid_short version
        """);

    /// <summary>Those that are null only if an argument is.</summary>
    public static readonly HashSet<string> Strict = Ascii.Words("""
        abs any_value ascii bit_length ceil ceiling char_length character_length concat crc32 find_in_set floor greatest hex instr lcase
        least left length locate lower ltrim md5 mid octet_length position replace reverse right round rtrim sha sha1 sign strcmp substr
        substring substring_index trim truncate ucase upper
        """);

    private static readonly HashSet<string> KeepText = Ascii.Words("""
        concat concat_ws elt group_concat insert lcase left lower lpad ltrim make_set mid regexp_replace regexp_substr repeat replace
        reverse right rpad rtrim substr substring substring_index trim ucase upper
        """);

    private static readonly Dictionary<string, DataType> Fixed = new (DataType Type, string Names)[]
    {
        (MySqlTypes.Named("int"), """
            ascii day dayofmonth dayofweek dayofyear field find_in_set hour microsecond minute month quarter second sign strcmp week
            weekday weekofyear year yearweek
            """),
        (MySqlTypes.Integer, """
            bit_count bit_length char_length character_length connection_id count crc32 datediff dense_rank extract found_rows grouping
            instr interval json_depth json_length lastval length locate nextval ntile octet_length ord period_add period_diff position
            rank regexp_instr row_count row_number st_srid timestampdiff to_days to_seconds
            """),
        (MySqlTypes.Unsigned, "bit_and bit_or bit_xor inet_aton last_insert_id uuid_short"),
        (MySqlTypes.Boolean, """
            is_ipv4 is_ipv6 is_uuid isnull json_contains json_contains_path json_exists json_overlaps json_valid regexp_like st_contains
            st_intersects st_within
            """),
        (MySqlTypes.Double, """
            acos asin atan atan2 cos cot cume_dist degrees exp ln log log10 log2 match median percent_rank pi pow power radians rand sin
            sqrt st_area st_distance st_distance_sphere st_latitude st_length st_longitude st_x st_y std stddev stddev_pop stddev_samp tan
            var_pop var_samp variance
            """),
        (MySqlTypes.Text, """
            bin bin_to_uuid charset collation conv current_role current_user database date_format dayname export_set format get_format hex
            inet6_ntoa inet_ntoa json_pretty json_quote json_type json_unquote json_value md5 monthname oct quote schema session_user sha
            sha1 sha2 soundex space st_asgeojson st_astext st_aswkt system_user time_format to_base64 user uuid version
            """),
        (MySqlTypes.Blob, """
            aes_decrypt aes_encrypt char compress from_base64 inet6_aton random_bytes st_asbinary st_aswkb uncompress unhex uuid_to_bin
            weight_string
            """),
        (MySqlTypes.Json, """
            json_array json_array_append json_array_insert json_arrayagg json_extract json_insert json_keys json_merge json_merge_patch
            json_merge_preserve json_object json_objectagg json_query json_remove json_replace json_search json_set
            """),
        (MySqlTypes.Date, "curdate current_date date from_days last_day makedate utc_date"),
        (MySqlTypes.Time, "current_time curtime maketime sec_to_time time timediff utc_time"),
        (MySqlTypes.DateTime, "convert_tz current_timestamp localtime localtimestamp now sysdate timestamp utc_timestamp"),
        (MySqlTypes.Named("geometry"), "point st_buffer st_centroid st_envelope st_geomfromgeojson st_geomfromtext st_geomfromwkb"),
    }.SelectMany(group => Ascii.Words(group.Names).Select(name => (name, group.Type)))
        .ToDictionary(entry => entry.name, entry => entry.Type);

    /// <summary>The type of a call's result, or null if the function is not built in.</summary>
    public static DataType? TypeOf(string name, IReadOnlyList<DataType> arguments)
    {
        var first = arguments.Count > 0 ? arguments[0] : DataType.Unknown;
        return name switch
        {
            "min" or "max" or "any_value" or "nullif" or "default" or "first_value" or "last_value" or "nth_value" =>
                MySqlTypes.Unify([first]),
            "coalesce" or "ifnull" or "nvl" or "greatest" or "least" => MySqlTypes.Unify(arguments),
            "if" or "nvl2" => MySqlTypes.Unify(arguments.Skip(1)),
            "lag" or "lead" => MySqlTypes.Unify(arguments.Where((_, index) => index != 1)),
            "sum" or "avg" => MySqlTypes.Fraction(first),
            "abs" or "round" or "truncate" or "ceil" or "ceiling" or "floor" => MySqlTypes.AsNumber(first),
            "mod" when arguments is [_, var divisor] => Remainder(first, divisor),
            "unix_timestamp" or "time_to_sec" => arguments.Count == 0 || first == MySqlTypes.Date ? MySqlTypes.Integer : MySqlTypes.Decimal,
            "from_unixtime" => arguments.Count == 1 ? MySqlTypes.DateTime : MySqlTypes.Text,
            "addtime" or "subtime" => first == MySqlTypes.Date ? DataType.Unknown : Shifted(first, "second"),
            _ => KeepText.Contains(name) ? MySqlTypes.TextOf(arguments) : Fixed.Find(name),
        };
    }

    /// <summary>A remainder has the sign of its dividend.</summary>
    public static DataType Remainder(DataType dividend, DataType divisor) =>
        MySqlTypes.Arithmetic(dividend, MySqlTypes.IsInteger(divisor) ? MySqlTypes.Integer : divisor);

    /// <summary>The type of a date or time after an interval is added to it. Any other value becomes text.</summary>
    public static DataType Shifted(DataType type, string unit) => type.Name.Name switch
    {
        "date" when unit is "day" or "week" or "month" or "quarter" or "year" or "year_month" => MySqlTypes.Date,
        "date" or "datetime" or "timestamp" => MySqlTypes.DateTime,
        "time" => MySqlTypes.Time,
        _ => type.Kind == TypeKind.Unknown ? type : MySqlTypes.Text,
    };

    /// <summary>STR_TO_DATE gives what its format has parts of.</summary>
    public static DataType Parsed(string? format)
    {
        bool Has(string letters) => format is null || letters.Any(letter => format.Contains($"%{letter}"));
        return !Has("fHhIiklprSsT") ? MySqlTypes.Date : Has("abcDdejMmUuVvWwXxYy") ? MySqlTypes.DateTime : MySqlTypes.Time;
    }
}
