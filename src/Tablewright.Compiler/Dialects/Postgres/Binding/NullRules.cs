using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

/// <summary>
/// The built-in functions whose results are known not to be null. The engine's catalog cannot tell: it calls a function strict
/// that gives null for null, though it may for other values too, as <c>to_char</c> and <c>extract</c> do for infinity.
/// </summary>
internal static class NullRules
{
    public static readonly HashSet<string> NeverNull = Ascii.Words("""
        count row_number rank dense_rank percent_rank cume_dist now clock_timestamp statement_timestamp transaction_timestamp
        gen_random_uuid uuidv4 pi concat num_nulls num_nonnulls json_build_object jsonb_build_object json_build_array jsonb_build_array
        quote_nullable version current_database
        """);

    /// <summary>Not null when the group has a row.</summary>
    public static readonly HashSet<string> CollectingAggregates = Ascii.Words(
        "array_agg json_agg jsonb_agg json_object_agg jsonb_object_agg");

    /// <summary>Not null when the group has a row whose value is not null.</summary>
    public static readonly HashSet<string> StrictAggregates = Ascii.Words(
        "sum avg min max bool_and bool_or every bit_and bit_or string_agg");

    /// <summary>Not null when no argument is, as long as all are numbers, text, times or the like.</summary>
    public static readonly HashSet<string> StrictFunctions = Ascii.Words("""
        abs ceil ceiling floor round trunc sign sqrt cbrt exp ln log power pow mod div lower upper initcap length char_length
        character_length octet_length bit_length btrim ltrim rtrim lpad rpad left right substr replace translate repeat reverse
        split_part strpos position overlay starts_with md5 encode decode ascii chr to_hex regexp_replace quote_ident quote_literal
        concat_ws date date_trunc age timezone make_date make_time make_timestamp make_timestamptz make_interval to_timestamp to_date
        to_json to_jsonb to_tsvector ntile
        """);

    public static readonly HashSet<string> StrictOperators = Ascii.Words(
        "+ - * / % ^ = <> < > <= >= || ~~ !~~ ~~* !~~* ~ !~ ~* !~* & | << >>");
}
