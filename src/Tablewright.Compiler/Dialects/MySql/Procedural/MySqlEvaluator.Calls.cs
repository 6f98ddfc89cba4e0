using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.MySql.Procedural;

// The functions that guards and dynamic SQL are commonly made of.
internal sealed partial class MySqlEvaluator
{
    /// <summary>Where MySQL cuts the result of GROUP_CONCAT off by default.</summary>
    private const int GroupConcatLength = 1024;

    protected override object? EvaluateCall(Call call, object?[] arguments) => (Fold(call.Name.Last.Text), arguments) switch
    {
        ("database" or "schema", []) => _views.Database,
        ("concat", _) => arguments.Contains(null) ? null : ToText(string.Concat(arguments.Select(AsText))),
        ("concat_ws", [string separator, ..]) => ToText(string.Join(separator, arguments.Skip(1).Select(AsText).NotNull())),
        ("coalesce" or "ifnull", _) => arguments.FirstOrDefault(argument => argument is not null),
        ("nullif", [var value, var other]) when AreEqual(value, other) is var same && same != Unknown => same is true ? null : value,
        ("isnull", [var value]) when value != Unknown => value is null,
        ("lower" or "lcase", [string text]) => text.ToLowerInvariant(),
        ("upper" or "ucase", [string text]) => text.ToUpperInvariant(),
        ("quote", [string text]) => MySqlLexer.Literal(text),
        ("replace", [string text, string { Length: > 0 } old, string other]) when IsKnown(old)
            && (long)text.Length * other.Length < int.MaxValue / 64 =>
            ToText(text.Replace(old, other)),
        var (name, _) when call.Keywords is [] && arguments.All(IsPlain) && EvaluateText(name, arguments) is { } result => result,
        _ => _interpreter.CallFunction(call, arguments),
    };

    protected override Expression? AggregatedBy(Call call) =>
        Fold(call.Name.Last.Text) == "group_concat" ? new Call(call.Name.WithLast("concat"), call.Arguments) : base.AggregatedBy(call);

    protected override object? Combine(Call call, List<object?> values)
    {
        if (Fold(call.Name.Last.Text) != "group_concat")
        {
            return base.Combine(call, values.ConvertAll(value => value is bool ? AsNumber(value) : value));
        }

        var separator = call.Keywords is [{ Words: "separator", Value: Literal given }, ..] ? given.Text : ",";
        var text = string.Join(separator, values.Select(AsText));
        var mayBeCut = text.Length > GroupConcatLength || call.Keywords.Any(clause => clause.Words != "separator");
        return values is [] ? null : mayBeCut ? text + Hole : text;
    }

    /// <summary>Whether its characters can be counted, and compared without a collation.</summary>
    private static bool IsPlain(object? value) => value is decimal || (value is string text && text.All(character => character <= 127));

    private static object? EvaluateText(string name, object?[] arguments) => (name, arguments) switch
    {
        ("length" or "char_length" or "character_length", [string text]) => (decimal)text.Length,
        ("ltrim", [string text]) => text.TrimStart(' '),
        ("rtrim", [string text]) => text.TrimEnd(' '),
        ("trim", [string text]) => text.Trim(' '),
        ("left", [string text, decimal count and >= 0]) => text[..(int)Math.Min(count, text.Length)],
        ("right", [string text, decimal count and >= 0]) => text[^(int)Math.Min(count, text.Length)..],
        ("instr", [string text, string part]) => text.IndexOf(part, StringComparison.OrdinalIgnoreCase) + 1m,
        ("locate" or "position", [string part, string text]) => text.IndexOf(part, StringComparison.OrdinalIgnoreCase) + 1m,
        ("find_in_set", [string item, string list]) => list.Split(',').IndexWhere(each => MySqlSession.Names.Equals(each, item)) + 1m,
        _ => null,
    };
}
