using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>PostgreSQL's casts, system views and functions in FROM.</summary>
internal sealed partial class PostgresEvaluator(PostgresSession session, PostgresInterpreter interpreter) : Evaluator(interpreter)
{
    private const int MaxSeries = 10_000;

    /// <summary>An array literal of words, without quotes, numbers or nulls.</summary>
    private static readonly Regex PlainArray = new(@"^(?!.*\b(?i:null)\b)\{\s*[A-Za-z_]\w*\s*(,\s*[A-Za-z_]\w*\s*)*\}$");

    private readonly CatalogViews _views = new(session);
    private readonly PostgresInterpreter _interpreter = interpreter;

    protected override object? EvaluateNode(Expression expression, Frame? frame) => expression switch
    {
        KeywordFunction { Name: "current_catalog" } => CatalogViews.Database,
        KeywordFunction { Name: "current_schema" } => session.CurrentSchema?.Name,
        _ => base.EvaluateNode(expression, frame),
    };

    protected override CatalogView? FindView(ObjectName name) =>
        session.FindRelation(name) is { } relation && _views.Find(relation) is { } view
            ? view with { HasColumn = column => relation.Find(column) is not null }
            : null;

    protected override IEnumerable<DbObject> Candidates(object? key) => _views.Candidates(key);

    protected override string? NameOf(Expression value) => ColumnNames.Of(value);

    protected override IEnumerable<object?>? Expand(Expression function, Frame? frame)
    {
        if (function is not Call call)
        {
            return null;
        }

        object?[] arguments = [.. EvaluateAll(call.Arguments.Select(argument => argument.Value), frame)];
        switch (call.Name.Last.Text, arguments)
        {
            case ("unnest", [object?[] items]) when !items.Any(item => item is object?[]):
                return items;
            case ("generate_series", [decimal first, decimal last, ..])
                when last - first < MaxSeries && (arguments is [_, _, var given] ? given : 1m) is decimal step and > 0:
                var count = Math.Max(0, Math.Floor((last - first) / step) + 1);
                return Enumerable.Range(0, (int)Math.Min(count, MaxSeries)).Select(i => (object?)(first + (i * step)));
            default:
                _interpreter.TryCall(call, arguments, out _);
                return null;
        }
    }

    protected override object? Convert(object? value, TypeName type) => (type.IsArray ? "[]" : type.Name.Last.Text, value) switch
    {
        (_, null) => null,
        ("[]", object?[]) or ("oid" or "regclass" or "regtype" or "regnamespace", Oid) => value,
        ("text" or "varchar" or "name", _) when value != Unknown => ToText(value),
        ("[]", string text) when PlainArray.IsMatch(text) => text[1..^1].Split(',').Select(item => item.Trim()).ToArray<object?>(),
        ("bool", _) => ToTruth(value),
        ("int2" or "int4" or "int8", _) => ToNumber(ToText(value)),
        ("regclass" or "regtype" or "regnamespace", string name) when IsKnown(name) => FindObject(type.Name.Last.Text, name) ?? Unknown,
        _ => Unknown,
    };

    private Oid? FindObject(string kind, string text)
    {
        if (kind is "regproc" or "regprocedure")
        {
            return PostgresParser.ParseRoutineText(text) is { } reference && session.FindOverload<RoutineObject>(reference) is { } routine
                ? _views.OidOf(routine)
                : null;
        }

        if (kind == "regtype")
        {
            return PostgresParser.ParseTypeText(text) is { } name && session.Types.Find(name) is { } type ? _views.OidOf(type) : null;
        }

        return PostgresParser.ParseNameText(text) is { } parts
            && (kind == "regclass" ? session.FindRelationOrIndex(parts) : session.FindSchema(parts.Last.Text)) is { } item
            ? _views.OidOf(item)
            : null;
    }
}
