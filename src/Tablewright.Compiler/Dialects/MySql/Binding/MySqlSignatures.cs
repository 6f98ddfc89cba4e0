using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Binding;

/// <summary>The arguments of the built-in functions of MySQL and MariaDB. Where the two differ, what either takes is taken.</summary>
internal static class MySqlSignatures
{
    public static readonly HashSet<string> WindowFunctions = Ascii.Words(
        "row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value nth_value median");

    /// <summary>Those that change the session or wait for another.</summary>
    public static readonly HashSet<string> Writing = Ascii.Words("get_lock release_lock release_all_locks nextval setval last_insert_id");

    public static readonly Dictionary<string, Signature> All = Signature.Table(
        ("", """
            connection_id cume_dist curdate current_date current_role current_user database dense_rank found_rows percent_rank pi rank
            release_all_locks row_count row_number schema session_user system_user user utc_date uuid uuid_short version nextval lastval
            sys_guid rownum uuid_v4 uuid_v7 icu_version roles_graphml ps_current_thread_id
            """),
        ("|i", "current_time current_timestamp curtime localtime localtimestamp now sysdate utc_time utc_timestamp rand last_insert_id"),
        ("a", "charset coercibility collation default hex isnull json_arrayagg values value"),
        ("a*", "count grouping last_value"),
        ("|a*", "json_array json_object"),
        ("c", "abs any_value first_value max min sum"),
        ("cc", "ifnull nullif nvl"),
        ("c*", "coalesce"),
        ("cc*", "greatest least field"),
        ("ci", "nth_value"),
        ("c|ic", "lag lead"),
        ("qcc", "if"),
        ("acc", "nvl2"),
        ("i", "bin bit_and bit_count bit_or bit_xor chr from_days inet_ntoa ntile oct random_bytes sec_to_time space format_bytes"),
        ("ii", "makedate mod period_add period_diff"),
        ("iii", "maketime"),
        ("i*", "char"),
        ("i|t", "from_unixtime"),
        ("it*", "elt make_set"),
        ("itt|ti", "export_set"),
        ("ia", "benchmark"),
        ("r", """
            acos asin avg ceil ceiling cos cot degrees exp floor ln log10 log2 median radians sign sin sleep sqrt std stddev stddev_pop
            stddev_samp tan var_pop var_samp variance percentile_cont percentile_disc format_pico_time
            """),
        ("rr", "pow power point"),
        ("rr*", "interval"),
        ("r|r", "atan atan2 log"),
        ("r|i", "round"),
        ("ri", "truncate"),
        ("ri|t", "format"),
        ("t", """
            ascii bit_length char_length character_length compress from_base64 inet6_aton inet_aton is_free_lock is_ipv4 is_ipv6
            is_uuid json_compact json_depth json_loose json_normalize json_quote json_storage_free json_storage_size json_type json_unquote
            json_valid lcase length lengthb load_file lower ltrim md5 natural_sort_key octet_length old_password ord password quote
            release_lock reverse rtrim sha sha1 soundex to_base64 ucase unhex upper get_format statement_digest statement_digest_text
            validate_password_strength weight_string is_used_lock
            """),
        ("t|t", "trim json_keys json_length encrypt crc32 crc32c"),
        ("t|i", "json_detailed json_pretty uuid_to_bin"),
        ("tt", """
            find_in_set instr position strcmp str_to_date json_equals json_exists json_overlaps json_query json_value json_schema_valid
            json_schema_validation_report extractvalue encode json_array_intersect json_key_value json_object_filter_keys
            """),
        ("ta", "json_objectagg name_const"),
        ("ti", "left right repeat sha2"),
        ("tr", "get_lock"),
        ("t*", "concat group_concat"),
        ("tt*", "concat_ws json_extract json_merge json_merge_patch json_merge_preserve json_remove match"),
        ("ttt*", "json_contains_path json_search"),
        ("tta*", "json_array_append json_array_insert json_insert json_replace json_set"),
        ("tt|t", "json_contains regexp_like"),
        ("tt|i", "locate"),
        ("tt|iit", "regexp_substr"),
        ("tt|iiit", "regexp_instr"),
        ("ttt|iit", "regexp_replace"),
        ("ttt", "replace updatexml"),
        ("tti", "substring_index"),
        ("ti|i", "mid substr substring"),
        ("ti|t", "lpad rpad"),
        ("tii", "conv"),
        ("tiit", "insert"),
        ("t|a*", "aes_encrypt des_encrypt sformat kdf"),
        ("b", "inet6_ntoa is_ipv4_compat is_ipv4_mapped uncompress uncompressed_length"),
        ("b|i", "bin_to_uuid"),
        ("b|t*", "aes_decrypt des_decrypt decode"),
        ("m", """
            date day dayname dayofmonth dayofweek dayofyear extract hour last_day microsecond minute month monthname quarter second time
            to_days to_seconds weekday weekofyear year
            """),
        ("|m", "unix_timestamp"),
        ("m|i", "week yearweek"),
        ("m|h", "timestamp"),
        ("m|t", "to_char"),
        ("mm", "datediff timediff timestampdiff"),
        ("mi", "adddate subdate add_months"),
        ("ma", "date_add date_sub"),
        ("am", "timestampadd"),
        ("mh", "addtime subtime"),
        ("mt|t", "date_format"),
        ("mtt", "convert_tz"),
        ("h", "time_to_sec"),
        ("ht", "time_format"));

    private static readonly Signature Unchecked = new("a", 0, Repeats: true);

    /// <summary>The spatial functions without a prefix, and others that few use. Their arguments are not checked.</summary>
    private static readonly HashSet<string> Others = Ascii.Words("""
        area asbinary astext aswkb aswkt boundary buffer centroid contains convexhull crosses dimension disjoint endpoint envelope equals
        exteriorring geomcollection geomcollfromtext geomcollfromwkb geometrycollection geometrycollectionfromtext geometrycollectionfromwkb
        geometryfromtext geometryfromwkb geometryn geometrytype geomfromtext geomfromwkb glength interiorringn intersects isclosed isempty
        isring issimple linefromtext linefromwkb linestring linestringfromtext linestringfromwkb mlinefromtext mlinefromwkb mpointfromtext
        mpointfromwkb mpolyfromtext mpolyfromwkb multilinestring multilinestringfromtext multilinestringfromwkb multipoint
        multipointfromtext multipointfromwkb multipolygon multipolygonfromtext multipolygonfromwkb numgeometries numinteriorrings numpoints
        overlaps pointfromtext pointfromwkb pointn pointonsurface polyfromtext polyfromwkb polygon polygonfromtext polygonfromwkb srid
        startpoint touches within x y binlog_gtid_pos master_gtid_wait master_pos_wait source_pos_wait gtid_subset gtid_subtract
        wait_for_executed_gtid_set ps_thread_id decode_histogram setval json_object_to_array distance string_to_vector vector_to_string
        vector_dim to_vector from_vector to_date to_number trunc months_between
        """);

    public static Signature? Find(string name) => All.Find(name)
        ?? (Others.Contains(name) || name is ['m', 'b', 'r', ..] || name.Split('_') is ["st" or "column" or "vec" or "wsrep", _, ..]
            ? Unchecked
            : null);
}
