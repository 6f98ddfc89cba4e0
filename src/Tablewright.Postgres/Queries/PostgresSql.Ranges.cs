using NpgsqlTypes;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

// Ranges.
public static partial class PostgresSql
{
    private static readonly Function LowerEnd = Own("ranges", "lower({0})", NullRule.Maybe);
    private static readonly Function UpperEnd = Own("ranges", "upper({0})", NullRule.Maybe);
    private static readonly Function Emptiness = Own("ranges", "isempty({0})");

    extension<T>(Expr<NpgsqlRange<T>> range)
        where T : struct
    {
        /// <summary>Whether the value lies in the range.</summary>
        public Condition Contains(Expr<T> value) => new(Includes.Of(range.Node, value.UsualNode()));

        /// <summary>Whether all of the other range lies in this one.</summary>
        public Condition ContainsRange(Expr<NpgsqlRange<T>> other) => new(Includes.Of(range.Node, range.Adopt(other)));

        /// <summary>Whether the ranges have a value in common.</summary>
        public Condition Overlaps(Expr<NpgsqlRange<T>> other) => new(Overlap.Of(range.Node, range.Adopt(other)));

        /// <summary>Whether it holds no value.</summary>
        public Condition IsEmpty() => new(Emptiness.Of(range.Node));

        /// <summary>Its lower bound, or NULL if it has none.</summary>
        public Expr<T?> LowerBound() => new(LowerEnd.Of(range.Node), DefaultType<T>.Instance.OrNull());

        /// <summary>Its upper bound, or NULL if it has none.</summary>
        public Expr<T?> UpperBound() => new(UpperEnd.Of(range.Node), DefaultType<T>.Instance.OrNull());
    }

    extension<T>(Expr<NpgsqlRange<T>?> range)
        where T : struct
    {
        /// <summary>Whether the value lies in the range.</summary>
        public Condition Contains(Expr<T> value) => Plain(range).Contains(value);

        /// <summary>Whether all of the other range lies in this one.</summary>
        public Condition ContainsRange(Expr<NpgsqlRange<T>> other) => Plain(range).ContainsRange(other);

        /// <summary>Whether the ranges have a value in common.</summary>
        public Condition Overlaps(Expr<NpgsqlRange<T>> other) => Plain(range).Overlaps(other);

        /// <summary>Whether it holds no value.</summary>
        public Condition IsEmpty() => Plain(range).IsEmpty();

        /// <summary>Its lower bound, or NULL if it has none.</summary>
        public Expr<T?> LowerBound() => Plain(range).LowerBound();

        /// <summary>Its upper bound, or NULL if it has none.</summary>
        public Expr<T?> UpperBound() => Plain(range).UpperBound();
    }

    private static Expr<NpgsqlRange<T>> Plain<T>(Expr<NpgsqlRange<T>?> range) => new(range.Node, range.Type.NotNull());
}
