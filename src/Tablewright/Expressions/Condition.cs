using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>
/// A SQL condition, which is true, false or unknown. Combine conditions with <c>&amp;&amp;</c>, <c>||</c> and <c>!</c>.
/// Selected as it is, unknown gives false, as in WHERE.
/// </summary>
public sealed class Condition : Selectable<bool>
{
    internal Condition(Node node, bool isEmpty = false) => (Node, IsEmpty) = (node, isEmpty);

    internal Node Node { get; }

    /// <summary>It was put together at run time from no conditions at all, and so holds for every row.</summary>
    internal bool IsEmpty { get; }

    /// <summary>Makes a condition of a boolean expression.</summary>
    public static implicit operator Condition(Expr<bool> value) => new(value.UsualNode());

    /// <summary>Makes a condition of a boolean expression.</summary>
    public static implicit operator Condition(Expr<bool?> value) => new(value.UsualNode());

    /// <summary>SQL's <c>AND</c>.</summary>
    public static Condition operator &(Condition left, Condition right) =>
        left.IsEmpty ? right : right.IsEmpty ? left : new(new BinaryNode("AND", left.Node, right.Node));

    /// <summary>SQL's <c>OR</c>.</summary>
    public static Condition operator |(Condition left, Condition right) =>
        new(new BinaryNode("OR", left.Node, right.Node), left.IsEmpty || right.IsEmpty);

    /// <summary>SQL's <c>NOT</c>, which leaves unknown unknown.</summary>
    public static Condition operator !(Condition condition) => new(Functions.Not.Of(condition.Node));

    /// <summary>Always false, so that <c>||</c> builds SQL from both sides. Only the database can decide a condition.</summary>
    public static bool operator true(Condition condition) => false;

    /// <summary>Always false, so that <c>&amp;&amp;</c> builds SQL from both sides.</summary>
    public static bool operator false(Condition condition) => false;

    /// <summary>The condition as a value, which is false where it is unknown.</summary>
    public Expr<bool> IsTrue() => Sql.Literal<bool>(Functions.IsTrue.Of(Node));

    /// <summary>The condition as a value, which is NULL where it is unknown.</summary>
    public Expr<bool?> OrNull() => Sql.Literal<bool?>(new OrNullNode(Node));

    /// <summary>Adds a condition to those of a clause.</summary>
    internal static Node? Both(Node? before, Condition condition) =>
        condition.IsEmpty ? before : before is null ? condition.Node : new BinaryNode("AND", before, condition.Node);

    internal override void AddFields(List<IExpr> fields) => fields.Add(IsTrue());

    internal override Selectable<bool> ReadAs(IReadOnlyList<IExpr> fields, ref int index) => IsTrue().ReadAs(fields, ref index);

    internal override RowReader<bool> CreateReader(Dialect dialect, ref int ordinal) => IsTrue().CreateReader(dialect, ref ordinal);
}
