using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Binding;

/// <summary>What SQLite's built-in functions return, by its manual. The engine itself keeps no types for them.</summary>
internal static class SqliteFunctions
{
    public static readonly HashSet<string> Aggregates = Ascii.Words(
        "avg count group_concat string_agg max min sum total json_group_array json_group_object jsonb_group_array jsonb_group_object");

    /// <summary>The functions that give one of their arguments.</summary>
    public static readonly HashSet<string> Choosing = Ascii.Words("coalesce ifnull max min");

    /// <summary>The functions that give their first argument, or null.</summary>
    public static readonly HashSet<string> Passing = Ascii.Words("nullif first_value last_value nth_value likely unlikely likelihood");

    public static readonly HashSet<string> NeverNull = Ascii.Words("""
        count row_number rank dense_rank percent_rank cume_dist random typeof quote hex concat json_array json_object json_group_array
        json_group_object current_date current_time current_timestamp pi
        """);

    /// <summary>Not null when no argument is.</summary>
    public static readonly HashSet<string> Strict = Ascii.Words(
        "abs length octet_length lower upper instr round max min ntile trim ltrim rtrim replace");

    private static readonly (DataType Type, HashSet<string> Names)[] Results =
    [
        (SqliteTypes.Integer, Ascii.Words("""
            count length octet_length instr unicode random changes total_changes last_insert_rowid sign row_number rank dense_rank ntile
            json_array_length json_error_position
            """)),
        (SqliteTypes.Real, Ascii.Words("""
            avg total round julianday percent_rank cume_dist sqrt exp ln log log2 log10 pow power mod pi sin cos tan asin acos atan atan2
            sinh cosh tanh asinh acosh atanh degrees radians bm25 median percentile percentile_cont
            """)),
        (SqliteTypes.Text, Ascii.Words("""
            lower upper trim ltrim rtrim replace printf format hex quote typeof char concat concat_ws soundex unistr group_concat string_agg
            date time datetime strftime timediff current_date current_time current_timestamp sqlite_version highlight snippet
            json json_array json_object json_insert json_replace json_set json_remove json_patch json_quote json_type json_pretty
            json_group_array json_group_object
            """)),
        (SqliteTypes.Blob, Ascii.Words("""
            randomblob zeroblob unhex jsonb jsonb_array jsonb_object jsonb_insert jsonb_replace jsonb_set jsonb_remove jsonb_patch
            jsonb_group_array jsonb_group_object
            """)),
        (SqliteTypes.Boolean, Ascii.Words("like glob json_valid")),
    ];

    public static DataType TypeOf(string name, IReadOnlyList<DataType> arguments) => (name, arguments) switch
    {
        _ when Choosing.Contains(name) => SqliteTypes.Unify(arguments),
        (_, [var first, ..]) when Passing.Contains(name) => first,
        ("lag" or "lead", _) => SqliteTypes.Unify(arguments.Where((_, i) => i != 1)),
        ("iif" or "if", _) => SqliteTypes.Unify(arguments.Where((_, i) => i % 2 == 1 || i == arguments.Count - 1)),
        ("sum" or "abs" or "ceil" or "ceiling" or "floor" or "trunc", [var number]) => SqliteTypes.Arithmetic(number),
        ("substr" or "substring", [var whole, ..]) => whole == SqliteTypes.Any ? whole
            : whole == DataType.Unknown || SqliteTypes.ClassOf(whole) == SqliteTypes.Blob ? SqliteTypes.ClassOf(whole)
            : SqliteTypes.Text,
        ("unixepoch", _) => arguments.Count <= 1 ? SqliteTypes.Integer : SqliteTypes.Numeric,
        _ => Array.Find(Results, result => result.Names.Contains(name)).Type ?? DataType.Unknown,
    };

    /// <summary>The columns of a table-valued function, or null if it is not known.</summary>
    public static (string Name, DataType Type)[]? ColumnsOf(string name) => name switch
    {
        "json_each" or "json_tree" or "jsonb_each" or "jsonb_tree" =>
        [
            ("key", DataType.Unknown), ("value", DataType.Unknown), ("type", SqliteTypes.Text), ("atom", DataType.Unknown),
            ("id", SqliteTypes.Integer), ("parent", SqliteTypes.Integer), ("fullkey", SqliteTypes.Text), ("path", SqliteTypes.Text),
        ],
        "vec_each" => [("rowid", SqliteTypes.Integer), ("value", SqliteTypes.Numeric)],
        "generate_series" => Columns("value#"),
        "sqlite_master" or "sqlite_schema" => Columns("type name tbl_name rootpage# sql"),
        "sqlite_sequence" => Columns("name seq#"),
        "pragma_table_info" => Columns("cid# name type notnull# dflt_value pk#"),
        "pragma_table_xinfo" => Columns("cid# name type notnull# dflt_value pk# hidden#"),
        "pragma_table_list" => Columns("schema name type ncol# wr# strict#"),
        "pragma_index_list" => Columns("seq# name unique# origin partial#"),
        "pragma_index_info" => Columns("seqno# cid# name"),
        "pragma_foreign_key_list" => Columns("id# seq# table from to on_update on_delete match"),
        _ => null,
    };

    /// <summary>Columns of text, and of integers where the name ends in "#".</summary>
    private static (string Name, DataType Type)[] Columns(string names) =>
        [.. names.Split(' ').Select(name => (name.TrimEnd('#'), name[^1] == '#' ? SqliteTypes.Integer : SqliteTypes.Text))];
}
