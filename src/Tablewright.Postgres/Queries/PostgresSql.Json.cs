using Tablewright.Infrastructure;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

// jsonb. A document is its JSON text in C#. The functions take json and text too, by casting them.
public static partial class PostgresSql
{
    private static readonly Function AtPath = Own("jsonb", "(CAST({0} AS jsonb) #> {1})", NullRule.Maybe);
    private static readonly Function TextAtPath = Own("jsonb", "(CAST({0} AS jsonb) #>> {1})", NullRule.Maybe);
    private static readonly Function TextAtKey = Own("jsonb", "(CAST({0} AS jsonb) ->> {1})", NullRule.Maybe);
    private static readonly Function IncludesJson = Own("jsonb", "(CAST({0} AS jsonb) @> CAST({1} AS jsonb))");
    private static readonly Function HasKey = Own("jsonb", "(CAST({0} AS jsonb) ? {1})");
    private static readonly Function PathFinds = Own("jsonb", "(CAST({0} AS jsonb) @? CAST({1} AS jsonpath))", NullRule.Maybe);
    private static readonly Function SetAtPath = Own("jsonb", "jsonb_set(CAST({0} AS jsonb), {1}, CAST({2} AS jsonb))");
    private static readonly Function RemoveAtPath = Own("jsonb", "(CAST({0} AS jsonb) #- {1})");
    private static readonly Function MergeJson = Own("jsonb", "(CAST({0} AS jsonb) || CAST({1} AS jsonb))");

    /// <summary>The JSON at a path of keys and array indexes, or NULL if there is none.</summary>
    public static Expr<string?> JsonAt(this IOperand<string?> json, params string[] path) =>
        Typed(AtPath.Of(json.Node, PathOf(path)), () => PostgresTypes.Jsonb.OrNullReference());

    /// <summary>The value at a path of keys and array indexes as text, or NULL if there is none.</summary>
    public static Expr<string?> JsonText(this IOperand<string?> json, params string[] path) =>
        Sql.Literal<string?>(path is [{ } key] && !int.TryParse(key, out _)
            ? TextAtKey.Of(json.Node, Sql.Value(key).Node) // The form in which indexes are written.
            : TextAtPath.Of(json.Node, PathOf(path)));

    /// <summary>Whether the document contains the other (<c>@&gt;</c>). A GIN index can answer this.</summary>
    public static Condition JsonContains(this IOperand<string?> json, Expr<string> other) => new(IncludesJson.Of(json.Node, other.Node));

    /// <summary>Whether the document has the key at its top level (<c>?</c>).</summary>
    public static Condition JsonHasKey(this IOperand<string?> json, Expr<string> key) => new(HasKey.Of(json.Node, key.Node));

    /// <summary>Whether a JSON path finds anything in the document (<c>@?</c>).</summary>
    public static Condition JsonPathExists(this IOperand<string?> json, Expr<string> jsonPath) =>
        new(PathFinds.Of(json.Node, jsonPath.Node));

    /// <summary>The document with other JSON at a path.</summary>
    public static Expr<T> JsonSet<T>(this Expr<T> json, string[] path, Expr<string> value)
        where T : IComparable<string?>? => json.Apply(SetAtPath, PathOf(path), value.Node);

    /// <summary>The document without what is at a path.</summary>
    public static Expr<T> JsonRemove<T>(this Expr<T> json, params string[] path)
        where T : IComparable<string?>? => json.Apply(RemoveAtPath, PathOf(path));

    /// <summary>The document with the top-level keys of the other added or replaced (<c>||</c>).</summary>
    public static Expr<T> JsonMerge<T>(this Expr<T> json, Expr<string> other)
        where T : IComparable<string?>? => json.Apply(MergeJson, other.Node);

    private static Node PathOf(string[] path) => Sql.Value<string[]>([.. path]).Node;
}
