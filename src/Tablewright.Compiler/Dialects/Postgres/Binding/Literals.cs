using System.Globalization;
using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

/// <summary>Finds the strings that surely are no value of a type, which the engine reads at prepare.</summary>
internal static class Literals
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline;

    private static readonly Regex Integer = new(@"^\s*[+-]?([0-9][0-9_]*|0[xob][0-9a-f_]+)\s*$", Options);
    private static readonly Regex Number = new(@"^\s*[+-]?([0-9_.]+(e[+-]?[0-9]+)?|0[xob][0-9a-f_.p+-]+|nan|inf|infinity)\s*$", Options);
    private static readonly Regex Truth = new(@"^\s*(t|tr|tru|true|f|fa|fal|fals|false|y|ye|yes|n|no|on|of|off|0|1)\s*$", Options);
    private static readonly Regex Uuid = new(@"^\{?([0-9a-f]{4}-?){8}\}?$", Options);
    private static readonly Regex Moment = new("[0-9]|now|today|tomorrow|yesterday|epoch|infinity|allballs", Options);
    private static readonly Regex Json = new(@"^\s*(\{.*\}|\[.*\]|"".*""|-?[0-9][0-9.e+-]*|true|false|null)\s*$", Options);
    private static readonly Regex Array = new(@"^\s*[{\[].*\}\s*$", Options);

    public static bool IsArray(string text) => Array.IsMatch(text);

    public static bool MayBe(string text, TypeObject type) => type switch
    {
        { Kind: TypeKind.Enum } => type.Labels.Any(label => label.Text == text),
        { Id: > 0 } => true,
        { Name: "int2" } => IsInteger(text, short.MaxValue),
        { Name: "int4" } => IsInteger(text, int.MaxValue),
        { Name: "int8" } => IsInteger(text, long.MaxValue),
        { Name: "numeric" or "float4" or "float8" } => Number.IsMatch(text),
        { Name: "bool" } => Truth.IsMatch(text),
        { Name: "uuid" } => Uuid.IsMatch(text),
        { Name: "json" or "jsonb" } => Json.IsMatch(text),
        { Category: 'D' or 'T' } => Moment.IsMatch(text),
        _ => true,
    };

    public static string SuggestionFor(string text, TypeObject? type) =>
        Suggestions.For(text, type?.Labels.Select(label => label.Text) ?? []);

    private static bool IsInteger(string text, decimal largest) => Integer.IsMatch(text)
        && (!decimal.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var value)
            || (value <= largest && value >= -largest - 1));
}
