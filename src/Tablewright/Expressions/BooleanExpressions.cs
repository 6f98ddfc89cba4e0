namespace Tablewright;

/// <summary>Lets boolean columns be combined like conditions.</summary>
public static class BooleanExpressions
{
    extension(Expr<bool>)
    {
        /// <summary>SQL's <c>NOT</c>.</summary>
        public static Condition operator !(Expr<bool> value) => !(Condition)value;

        /// <summary>SQL's <c>AND</c>.</summary>
        public static Expr<bool> operator &(Expr<bool> left, Expr<bool> right) => Sql.Literal<bool>(((Condition)left & right).Node);

        /// <summary>SQL's <c>OR</c>.</summary>
        public static Expr<bool> operator |(Expr<bool> left, Expr<bool> right) => Sql.Literal<bool>(((Condition)left | right).Node);

        /// <summary>Always false, so that <c>||</c> builds SQL from both sides.</summary>
        public static bool operator true(Expr<bool> value) => false;

        /// <summary>Always false, so that <c>&amp;&amp;</c> builds SQL from both sides.</summary>
        public static bool operator false(Expr<bool> value) => false;
    }

    extension(Expr<bool?>)
    {
        /// <summary>SQL's <c>NOT</c>, which leaves NULL unknown.</summary>
        public static Condition operator !(Expr<bool?> value) => !(Condition)value;
    }
}
