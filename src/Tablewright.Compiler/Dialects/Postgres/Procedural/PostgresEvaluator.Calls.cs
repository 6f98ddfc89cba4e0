using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

// The functions that guards and dynamic SQL are commonly made of.
internal sealed partial class PostgresEvaluator
{
    private const string ServerVersion = "180000";

    private static readonly Regex FormatSpecifier = new(@"%(?:(\d{1,3})\$)?([sIL%])");

    private static string QuoteName(object? value) => IsKnown(value) ? Identifiers.Quote(ToText(value) ?? "") : Hole;

    private static string QuoteLiteral(object? value) => value is null ? "NULL" : $"'{ToText(value)!.Replace("'", "''")}'";

    private static string? Format(string format, object?[] arguments)
    {
        var next = 1;
        var room = Limits.ComputedTextLength;
        return ToText(FormatSpecifier.Replace(format, match =>
        {
            if (match.Groups[2].Value == "%")
            {
                return "%";
            }

            next = int.TryParse(match.Groups[1].Value, out var position) ? position : next;
            var value = next < arguments.Length && room > 0 ? arguments[next++] : Unknown;
            var text = match.Groups[2].Value switch { "I" => QuoteName(value), "L" => QuoteLiteral(value), _ => ToText(value) ?? "" };
            room -= text.Length;
            return text;
        }));
    }

    protected override object? EvaluateCall(Call call, object?[] arguments)
    {
        if (_interpreter.TryCall(call, arguments, out var result))
        {
            return result;
        }

        var name = call.Name.Last.Text;
        if (name == "dblink_exec")
        {
            session.Log.ReportUnfollowed($"What '{name}' does to the schema is not followed. Write the ALTER TABLE out.", call.Span);
        }

        return (name, arguments) switch
        {
            ("by_range" or "by_hash", _) => Hypertables.DimensionOf(call, arguments),
            ("format", [string format, ..]) => Format(format, arguments),
            ("concat", _) => ToText(string.Concat(arguments.Select(ToText))),
            ("coalesce", _) => arguments.FirstOrDefault(argument => argument is not null),
            ("current_schema", []) => session.CurrentSchema?.Name,
            ("quote_ident", [{ } value]) => QuoteName(value),
            ("quote_literal" or "quote_nullable", [{ } value]) => QuoteLiteral(value),
            ("current_setting", ["server_version_num", ..]) => ServerVersion,
            ("lpad", [string text, decimal width and >= 0 and <= Identifiers.MaxBytes, string and [var fill]]) when IsKnown(text) =>
                text.PadLeft((int)width, fill)[..(int)width],
            ("string_to_array", [string { Length: > 0 } text, string { Length: > 0 } separator]) when IsKnown(text + separator) =>
                text.Split([separator], StringSplitOptions.None).ToArray<object?>(),
            ("lower", [string text]) => text.ToLowerInvariant(),
            ("upper", [string text]) => text.ToUpperInvariant(),
            ("replace", [string text, string { Length: > 0 } old, string other]) when IsKnown(old)
                && (long)text.Length * other.Length < int.MaxValue / 64 =>
                ToText(text.Replace(old, other)),
            ("current_database", []) => CatalogViews.Database,
            ("format_type", [Oid { Type: { } type }, var modifier]) => FormatType(type, modifier),
            ("pg_table_is_visible" or "pg_type_is_visible" or "pg_function_is_visible", [Oid oid]) =>
                session.Store.Find(oid.Id) is { } item ? _views.IsVisible(item) : Unknown,
            ("to_regclass" or "to_regtype" or "to_regnamespace" or "to_regproc" or "to_regprocedure", [string text]) when IsKnown(text) =>
                FindObject(name["to_".Length..], text),
            ("set_config", ["search_path", string path, bool isLocal]) when IsKnown(path) => SetSearchPath(path, isLocal),
            _ => Unknown,
        };
    }

    /// <summary>The rows of pg_attribute hold the whole type in the place of its modifier.</summary>
    private object FormatType(TypeRef type, object? modifier)
    {
        if (modifier is not (null or TypeRef) || session.Store.Find(type.Id) is not { } item)
        {
            return Unknown;
        }

        var spelling = session.Types.Spell(modifier as TypeRef? ?? type.Plain);
        var schema = $"{Identifiers.Quote(session.Store.SchemaNameOf(item))}.";
        return _views.IsVisible(item) && spelling.StartsWith(schema, StringComparison.Ordinal) ? spelling[schema.Length..] : spelling;
    }

    private string SetSearchPath(string path, bool isLocal)
    {
        var schemas = path.Split(',').Select(part => PostgresParser.ParseNameText(part)?.Last.Text).NotNull();
        session.Path.Set([.. schemas], isLocal ? SettingScope.Transaction : SettingScope.Session);
        return path;
    }
}
