using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Binding;

/// <summary>The arguments of SQLite's built-in functions, with those of its JSON, full-text and R-tree modules.</summary>
internal static class SqliteSignatures
{
    public static readonly HashSet<string> WindowFunctions = Ascii.Words(
        "row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value");

    public static readonly Dictionary<string, Signature> All = Signature.Table(
        ("", """
            changes total_changes last_insert_rowid random pi sqlite_version sqlite_source_id current_date current_time current_timestamp
            row_number rank dense_rank percent_rank cume_dist
            """),
        ("|a", "count"),
        ("a", "typeof quote hex json_quote json_group_array jsonb_group_array sqlite_offset subtype offsets optimize rtreedepth"),
        ("c", "abs sum likely unlikely first_value last_value"),
        ("c*", "min max"),
        ("cc", "ifnull nullif"),
        ("cc*", "coalesce"),
        ("ci", "nth_value"),
        ("cr", "likelihood"),
        ("c|ic", "lag lead"),
        ("qc|c*", "iif if"),
        ("i", "randomblob zeroblob ntile sqlite_compileoption_get"),
        ("|i*", "char"),
        ("r", """
            avg total sign sqrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh degrees radians ceil ceiling
            floor trunc median
            """),
        ("rr", "pow power mod atan2 percentile percentile_cont percentile_disc"),
        ("r|r", "log"),
        ("r|i", "round"),
        ("t", "length octet_length lower upper unicode soundex unistr unistr_quote sqlite_compileoption_used"),
        ("t", "json jsonb json_error_position"),
        ("t|t", "trim ltrim rtrim unhex group_concat json_type json_array_length json_pretty load_extension rtreecheck"),
        ("t|i", "json_valid"),
        ("tt", "instr glob string_agg timediff json_patch jsonb_patch"),
        ("ta", "json_group_object jsonb_group_object"),
        ("tt|t", "like"),
        ("ttt", "replace"),
        ("ti|i", "substr substring"),
        ("t*", "concat json_remove jsonb_remove json_extract jsonb_extract"),
        ("tt*", "concat_ws"),
        ("|t*", "date time datetime julianday unixepoch strftime"),
        ("|ta*", "printf format"),
        ("t|ta*", "json_insert json_replace json_set jsonb_insert jsonb_replace jsonb_set"),
        ("|a*", "json_array json_object jsonb_array jsonb_object matchinfo rtreenode fts5_locale fts5_get_locale fts5_insttoken"),
        ("a|r*", "bm25"),
        ("a|attai", "snippet"),
        ("aitt", "highlight"));
}
