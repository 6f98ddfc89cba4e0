using System.Globalization;
using Tablewright.Postgres.Rendering;
using Tablewright.Postgres.Values;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>
/// The distances of pgvector, and the text in which a <c>vector</c>, <c>halfvec</c> or <c>sparsevec</c> travels. An HNSW or IVFFlat
/// index answers a query that sorts upwards by a distance and has a limit. A distance is NULL if either vector is.
/// </summary>
[OnlyOn("postgres")]
public static class PostgresVectors
{
    private static readonly Function Distances = new("pgvector", "{0}", NullRule.Maybe) { OnlyOn = PostgresDialect.EngineName };

    /// <summary>The Euclidean distance (<c>&lt;-&gt;</c>).</summary>
    public static Expr<double?> L2Distance(this IOperand<string?> vector, Expr<float[]> other) => Distance(vector, "<->", other);

    /// <inheritdoc cref="L2Distance(IOperand{string}, Expr{float[]})"/>
    public static Expr<double?> L2Distance(this IOperand<string?> vector, IOperand<string?> other) => Distance(vector, "<->", other);

    /// <summary>The taxicab distance (<c>&lt;+&gt;</c>).</summary>
    public static Expr<double?> L1Distance(this IOperand<string?> vector, Expr<float[]> other) => Distance(vector, "<+>", other);

    /// <inheritdoc cref="L1Distance(IOperand{string}, Expr{float[]})"/>
    public static Expr<double?> L1Distance(this IOperand<string?> vector, IOperand<string?> other) => Distance(vector, "<+>", other);

    /// <summary>One less the cosine of the angle (<c>&lt;=&gt;</c>). It is NaN for a vector of zeros.</summary>
    public static Expr<double?> CosineDistance(this IOperand<string?> vector, Expr<float[]> other) => Distance(vector, "<=>", other);

    /// <inheritdoc cref="CosineDistance(IOperand{string}, Expr{float[]})"/>
    public static Expr<double?> CosineDistance(this IOperand<string?> vector, IOperand<string?> other) => Distance(vector, "<=>", other);

    /// <summary>The inner product with its sign turned (<c>&lt;#&gt;</c>), so that the nearest sorts first.</summary>
    public static Expr<double?> NegativeInnerProduct(this IOperand<string?> vector, Expr<float[]> other) => Distance(vector, "<#>", other);

    /// <inheritdoc cref="NegativeInnerProduct(IOperand{string}, Expr{float[]})"/>
    public static Expr<double?> NegativeInnerProduct(this IOperand<string?> vector, IOperand<string?> other) =>
        Distance(vector, "<#>", other);

    /// <summary>The value for a <c>vector</c> or <c>halfvec</c> column: <c>[1,0,2.5]</c>.</summary>
    public static string Format(ReadOnlySpan<float> items) => $"[{string.Join(',', items.ToArray().Select(PostgresText.Invariant))}]";

    /// <summary>The value for a <c>sparsevec</c> column, which leaves the zeros out: <c>{1:1,3:2.5}/3</c>.</summary>
    public static string FormatSparse(ReadOnlySpan<float> items)
    {
        var pairs = items.ToArray().Index().Where(pair => pair.Item != 0)
            .Select(pair => string.Create(CultureInfo.InvariantCulture, $"{pair.Index + 1}:{pair.Item}"));
        return string.Create(CultureInfo.InvariantCulture, $"{{{string.Join(',', pairs)}}}/{items.Length}");
    }

    /// <summary>The items of a value of any of the three types, with the zeros that a sparse one leaves out.</summary>
    /// <exception cref="FormatException">The text is no vector.</exception>
    public static float[] Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Split('/', StringSplitOptions.TrimEntries) switch
        {
            [['[', .. var items, ']']] => Array.ConvertAll(items.Split(','), ParseItem),
            [['{', .. var pairs, '}'], var length] => ParseSparse(pairs, ParseCount(length)),
            _ => throw NoVector(),
        };
    }

    private static float[] ParseSparse(string pairs, int length)
    {
        var items = new float[length];
        foreach (var pair in pairs.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        {
            if (pair.Split(':') is not [var place, var item] || ParseCount(place) > length)
            {
                throw NoVector();
            }

            items[ParseCount(place) - 1] = ParseItem(item);
        }

        return items;
    }

    private static float ParseItem(string text) =>
        float.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var item) ? item : throw NoVector();

    private static int ParseCount(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0 ? count : throw NoVector();

    private static FormatException NoVector() => new("The text is no vector, such as [1,0,2.5] or {1:1,3:2.5}/3.");

    /// <summary>The operator is named with the extension's schema, which need not be in the search path.</summary>
    private static Expr<double?> Distance(IExpr vector, string symbol, IExpr other)
    {
        if (vector.TypeIn(PostgresDialect.Instance).Innermost
            is not TextType { FullName: (var schema, "vector" or "halfvec" or "sparsevec") } type)
        {
            throw new InvalidQueryException("A distance needs a vector, halfvec or sparsevec on its left, and this is of another type.");
        }

        var qualifier = schema is null ? "" : PostgresText.Identifier(schema) + ".";
        var operands = new FragmentNode(["", $" OPERATOR({qualifier}{symbol}) ", ""], [vector.Node, new CastNode(other.Node, type)], true);
        return Sql.Literal<double?>(Distances.Of(operands));
    }
}
