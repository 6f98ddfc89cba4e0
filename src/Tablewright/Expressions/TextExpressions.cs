using Tablewright.Tree;

namespace Tablewright;

/// <summary>Operators and tests on text.</summary>
public static class TextExpressions
{
    extension<T>(IOperand<T>)
        where T : IComparable<string?>?
    {
        /// <summary>SQL's <c>||</c>: the two texts as one, which is NULL if either is.</summary>
        public static Expr<T> operator +(IOperand<T> left, IOperand<T> right) =>
            Sql.Literal<T>(new BinaryNode("||", left.Beside(right), right.Beside(left)));
    }

    extension<T>(Expr<T> text)
        where T : IComparable<string?>?
    {
        /// <summary>SQL's <c>LIKE</c>, with <c>%</c>, <c>_</c> and the escape <c>\</c>. SQLite ignores the case of A to Z in it.</summary>
        public Condition Like(Expr<string> pattern) => new(Functions.Like.Of(text.Beside(pattern), pattern.Beside(text)));

        /// <summary>Whether it holds the text, in which no character is a wildcard. Letter case counts on every engine.</summary>
        public Condition Contains(Expr<string> part) => new(Functions.Contains.Of(text.UsualNode(), part.UsualNode()));

        /// <summary>Whether it starts with the text, in which no character is a wildcard. Letter case counts on every engine.</summary>
        public Condition StartsWith(Expr<string> start) => new(Functions.StartsWith.Of(text.UsualNode(), start.UsualNode()));

        /// <summary>Whether it ends with the text, in which no character is a wildcard. Letter case counts on every engine.</summary>
        public Condition EndsWith(Expr<string> end) => new(Functions.EndsWith.Of(text.UsualNode(), end.UsualNode()));
    }
}
