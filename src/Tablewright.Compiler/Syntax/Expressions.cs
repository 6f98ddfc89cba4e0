using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

internal abstract record Expression : SyntaxNode;

internal enum LiteralKind
{
    Null,
    Boolean,
    Number,
    String,
    Binary,
}

internal sealed record Literal(LiteralKind Kind, string Text) : Expression
{
    /// <summary>What stands before the quote and says how to read it, in lower case: <c>x</c>, <c>b</c>, <c>_latin1</c>.</summary>
    public string? Prefix { get; init; }
}

internal sealed record ColumnReference(ObjectName Name) : Expression;

/// <summary><c>*</c> or <c>table.*</c>.</summary>
internal sealed record Star(ObjectName? Table) : Expression
{
    /// <summary>Written as <c>sqlc.embed(table)</c>.</summary>
    public bool IsEmbedded { get; init; }
}

/// <summary>A parameter or a variable, with its sign: <c>$1</c>, <c>?</c>, <c>@name</c>. <c>sqlc.arg(name)</c> gives the last.</summary>
internal sealed record ParameterReference(string Text) : Expression
{
    /// <summary>Where it stands, without any parentheses around it.</summary>
    public Span Place { get; init; }

    /// <summary>Written as <c>sqlc.narg(name)</c>.</summary>
    public bool IsNullable { get; init; }

    /// <summary>Written as <c>sqlc.slice(name)</c>.</summary>
    public bool IsList { get; init; }
}

/// <summary>A value of which only the text is kept.</summary>
internal sealed record UnparsedValue : Expression;

/// <summary>A prefix operator; <c>not</c> is one.</summary>
internal sealed record Unary(string Operator, Expression Operand) : Expression
{
    /// <summary>The schema in <c>OPERATOR(schema.-)</c>.</summary>
    public Name? Schema { get; init; }
}

/// <summary>An infix operator; <c>and</c> and <c>or</c> are two.</summary>
internal sealed record Binary(string Operator, Expression Left, Expression Right) : Expression
{
    /// <summary>The schema in <c>OPERATOR(schema.+)</c>.</summary>
    public Name? Schema { get; init; }

    /// <summary>Whether its right side is a number that is surely not zero, where dividing by zero gives null.</summary>
    public bool DividesByConstant =>
        Right is Literal { Kind: LiteralKind.Number, Text: [>= '1' and <= '9', ..] digits } && digits.IndexOfAny(['e', 'E']) < 0;

    /// <summary>The leftmost operand and the operators applied to it in turn. A chain may be too long to recurse along.</summary>
    public (Expression First, IEnumerable<Binary> Steps) Unchain()
    {
        var steps = new Stack<Binary>();
        Expression first = this;
        for (; first is Binary step; first = step.Left)
        {
            steps.Push(step);
        }

        return (first, steps);
    }

    /// <summary>The conditions that must all hold for this one to hold.</summary>
    public static IEnumerable<Expression> Conjuncts(Expression? condition)
    {
        var pending = new Stack<Expression>(condition is null ? [] : [condition]);
        while (pending.Count > 0)
        {
            var next = pending.Pop();
            if (next is Binary { Operator: "and" } both)
            {
                pending.Push(both.Right);
                pending.Push(both.Left);
            }
            else
            {
                yield return next;
            }
        }
    }
}

internal enum PredicateKind
{
    IsNull,
    IsTrue,
    IsFalse,
    IsDistinct,
    Between,

    /// <summary>IN, or <c>= ANY</c>.</summary>
    In,
    /// <summary><c>= ANY</c> of an array whose items the text does not list.</summary>
    InArray,

    Like,
    ILike,

    /// <summary>Any other test, which may give null for operands that are not.</summary>
    Other,
}

/// <summary>A test spelled with keywords. Its first operand is the one tested.</summary>
internal sealed record Predicate(PredicateKind Kind, bool IsNegated, IReadOnlyList<Expression> Operands) : Expression
{
    /// <summary>Its words in lower case, which tell apart what its kind does not: <c>&gt; all</c>, <c>between symmetric</c>.</summary>
    public string Words { get; init; } = "";

    /// <summary>The function that the engine calls for it, where that names its column.</summary>
    public string? Function { get; init; }
}

internal enum SubqueryKind
{
    Scalar,
    Exists,
    Array,

    /// <summary>The rows that IN, ANY or ALL range over.</summary>
    Rows,
}

internal sealed record Subquery(SubqueryKind Kind, Query Query) : Expression;

/// <summary>The rows of a table or function that SQLite's IN ranges over.</summary>
internal sealed record SourceRows(FromItem Source) : Expression;

internal sealed record Cast(Expression Operand, TypeName Type) : Expression;

internal sealed record Collate(Expression Operand, ObjectName Collation) : Expression;

internal sealed record Case(Expression? Operand, IReadOnlyList<(Expression When, Expression Then)> Branches, Expression? Else) : Expression;

internal sealed record Argument(Expression Value, string? Name = null)
{
    /// <summary>The word before it, where that is no comma, as in <c>substring(a FROM 2 FOR 3)</c>.</summary>
    public string? Keyword { get; init; }
}

internal sealed record Call(ObjectName Name, IReadOnlyList<Argument> Arguments) : Expression
{
    /// <summary>Written as <c>count(*)</c>.</summary>
    public bool HasStar { get; init; }

    /// <summary>The last argument is marked VARIADIC.</summary>
    public bool PassesArray { get; init; }

    public bool IsDistinct { get; init; }

    /// <summary>What else stands in its parentheses, such as the unit of MySQL's EXTRACT or the SEPARATOR of its GROUP_CONCAT.</summary>
    public IReadOnlyList<KeywordClause> Keywords { get; init; } = [];

    /// <summary>The order in which an aggregate takes its rows.</summary>
    public IReadOnlyList<SortKey> OrderBy { get; init; } = [];

    public IReadOnlyList<SortKey> WithinGroup { get; init; } = [];

    public Expression? Filter { get; init; }

    public Window? Over { get; init; }

    public bool IsWindowed => Over is not null;

    /// <summary>The expressions in its keywords and its ORDER BY, FILTER and OVER clauses, which do not affect its type.</summary>
    public IEnumerable<Expression> Clauses =>
        OrderBy.Select(key => key.Value).Concat(Keywords.Values()).Append(Filter).NotNull().Concat(Over?.Values ?? []);
}

/// <summary>A window, which may build on a named one.</summary>
internal sealed record Window(Name? Basis, IReadOnlyList<Expression> PartitionBy, IReadOnlyList<SortKey> OrderBy, WindowFrame? Frame)
{
    public IEnumerable<Expression> Values =>
        PartitionBy.Concat(OrderBy.Select(key => key.Value)).Append(Frame?.Start.Offset).Append(Frame?.End.Offset).NotNull();
}

/// <param name="Unit"><c>rows</c>, <c>range</c> or <c>groups</c>.</param>
/// <param name="Start">Its first row.</param>
/// <param name="End">Its last row.</param>
/// <param name="Exclusion">The words after EXCLUDE, in lower case.</param>
internal sealed record WindowFrame(string Unit, FrameBound Start, FrameBound End, string? Exclusion);

internal enum FrameSide
{
    Preceding,
    CurrentRow,
    Following,
}

/// <summary>An end of a frame. Beside the current row, one without an offset is unbounded.</summary>
internal sealed record FrameBound(FrameSide Side, Expression? Offset);

/// <summary>MySQL's <c>INTERVAL 3 DAY</c>, which is no value by itself, but an operand of date arithmetic.</summary>
internal sealed record Interval(Expression Amount, string Unit) : Expression;

internal sealed record ArrayConstructor(IReadOnlyList<Expression> Items) : Expression;

internal sealed record RowConstructor(IReadOnlyList<Expression> Items) : Expression;

internal sealed record Subscript(Expression Operand, IReadOnlyList<SubscriptIndex> Indexes) : Expression
{
    public bool IsSlice => Indexes.Any(index => index.IsSlice);

    public IEnumerable<Expression> Bounds => Indexes.SelectMany(index => new[] { index.Lower, index.Upper }).NotNull();
}

/// <summary><c>[lower]</c>, or a slice <c>[lower:upper]</c>, which may leave out either.</summary>
internal sealed record SubscriptIndex(Expression? Lower, bool IsSlice, Expression? Upper);

/// <summary><c>(value).field</c>, or <c>(value).*</c> without a field.</summary>
internal sealed record FieldAccess(Expression Operand, Name? Field) : Expression;

/// <summary>A construct with a grammar of its own and a fixed type, such as CURRENT_DATE or XMLELEMENT.</summary>
internal sealed record KeywordFunction(string Name, TypeName Type, IReadOnlyList<KeywordClause> Clauses, bool IsNeverNull) : Expression
{
    /// <summary>For an aggregate such as JSON_ARRAYAGG, a call without arguments that has its ORDER BY, FILTER and OVER.</summary>
    public Call? Aggregation { get; init; }

    public IEnumerable<Expression> Operands => Clauses.Values();
}
