namespace Tablewright.Judge.Model;

/// <summary>An expression or a condition. Two with the same <see cref="Spelling"/> are the same expression.</summary>
internal abstract class Term(Shape shape)
{
    public Shape Shape => shape;

    public Kind Kind => shape.Kind;

    public bool IsNullable => shape.IsNullable;

    public virtual string Spelling => $"#{System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(this)}";

    /// <summary>The column that it is, with or without <c>OrNull()</c>.</summary>
    public virtual ColumnTerm? AsColumn => null;
}

internal sealed class Constant(Shape shape, object? value) : Term(shape)
{
    public object? Value => value;

    /// <summary>It is passed as a C# value where the method takes one, and not through <c>Value(...)</c>.</summary>
    public bool IsBare { get; init; }

    public override string Spelling => Display.Of(value);

    public static Constant Option(object value) => new(new(Kinds.Option, false), value);
}

internal sealed class ColumnTerm(Source source, int index) : Term(source.Columns[index])
{
    public Source Source => source;

    public int Index => index;

    public override string Spelling => $"{source.GetHashCode()}.{index}";

    public override ColumnTerm AsColumn => this;
}

/// <summary>A function or operator of one row, by its name in the API.</summary>
internal sealed class Call(string name, Shape shape, params Term[] arguments) : Term(shape)
{
    public string Name => name;

    public Term[] Arguments => arguments;

    public override string Spelling =>
        name == "OrNull" ? arguments[0].Spelling : $"{name}({string.Join(", ", arguments.Select(argument => argument.Spelling))})";

    public override ColumnTerm? AsColumn => name == "OrNull" ? arguments[0].AsColumn : null;

    /// <summary>One that is NULL where an argument is.</summary>
    public static Call Strict(string name, Kind kind, params Term[] arguments) =>
        new(name, new(kind, arguments.Any(argument => argument.IsNullable)), arguments);

    public static Call Test(string name, params Term[] arguments) => new(name, new(Kinds.Condition, true), arguments);
}

/// <summary>Two rows of items compared, or with <c>In</c> one row and several others.</summary>
internal sealed class RowComparison(string name, Term[] left, params Term[][] right) : Term(new(Kinds.Condition, true))
{
    public string Name => name;

    public Term[] Left => left;

    public Term[][] Right => right;
}

/// <summary>An aggregate or a window function.</summary>
internal sealed class Summary(string name, Shape shape, params Term[] arguments) : Term(shape)
{
    public string Name => name;

    public Term[] Arguments => arguments;

    public bool IsDistinct { get; set; }

    public Term? Filter { get; set; }

    public Order[] OrderBy { get; set; } = [];

    public Window? Over { get; set; }

    /// <summary>Whether it can tell apart the rows of a window that sort alike.</summary>
    public bool SeesPlaces =>
        name is not ("Count" or "Sum" or "Avg" or "Min" or "Max" or "Rank" or "DenseRank" or "PercentRank" or "CumeDist");

    public override string Spelling =>
        Filter is null && Over is null ? $"{name}({IsDistinct}, {arguments.FirstOrDefault()?.Spelling})" : base.Spelling;
}

/// <summary><c>Scalar</c>, <c>Exists</c>, <c>Nested</c>, or <c>In</c> and <c>NotIn</c> of the operands.</summary>
internal sealed class Subquery(string name, Shape shape, Selection query, params Term[] operands) : Term(shape)
{
    public string Name => name;

    public Selection Query => query;

    public Term[] Operands => operands;
}

internal sealed class WholeRecord(TableSource source, bool isOptional) : Term(new(Kinds.Whole, isOptional))
{
    public TableSource Source => source;
}

internal sealed record Order(Term Term, bool IsDescending = false, bool? NullsFirst = null);

internal sealed record Window(Term[] Partition, Order[] OrderBy, WindowFrame? Frame);

/// <summary>The ends are distances from the row, and null where there is no bound.</summary>
internal sealed record WindowFrame(string Unit, int? From, int? To);
