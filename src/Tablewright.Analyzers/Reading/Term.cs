using Tablewright.Analyzers.Facts;

namespace Tablewright.Analyzers.Reading;

/// <summary>A SQL expression, as far as the code shows it.</summary>
/// <param name="Code">Where it is written, behind any locals.</param>
internal abstract record Term(IOperation Code)
{
    /// <summary>How many terms it is made of, those of subqueries included.</summary>
    public virtual int Size => 1;

    /// <summary>Itself and its parts, but not those of subqueries.</summary>
    public IEnumerable<Term> WithParts() =>
        this is CallTerm call ? call.Arguments.SelectMany(part => part.WithParts()).Prepend(this) : [this];

    /// <summary>What is left without <c>OrNull()</c>, which changes only the C# type.</summary>
    public Term WithoutOrNull() => this is CallTerm { Name: "OrNull", Arguments: [var inner] } ? inner.WithoutOrNull() : this;
}

/// <summary>SQL that cannot be followed, of which nothing may be assumed.</summary>
internal sealed record UnknownTerm(IOperation Code) : Term(Code);

/// <summary>A C# value, which is sent as a parameter.</summary>
internal sealed record ValueTerm(IOperation Code) : Term(Code);

/// <summary>A column, or with no <see cref="Column"/> a whole record or some column of a derived table.</summary>
internal sealed record ColumnTerm(IOperation Code, Source Source, ColumnFacts? Column) : Term(Code)
{
    public bool IsRecord => Code == Source.Origin;

    public bool Is(ColumnTerm other) => Column is not null && Column.Name == other.Column?.Name && Source.Is(other.Source);

    public override string ToString() => Column is not null ? $"{Source}.{Column.Name}" : IsRecord ? $"{Source}" : $"{Code.Syntax}";
}

/// <summary>A method or operator of the library. A receiver is the first argument.</summary>
internal sealed record CallTerm(IOperation Code, string Name, List<Term> Arguments) : Term(Code)
{
    public override int Size { get; } = 1 + Arguments.Sum(argument => argument.Size);

    public bool IsAggregate => Code.Type.LibraryName() == "Aggregate";

    public bool IsWindow => Name == "Over";
}

/// <summary>A query inside an expression.</summary>
internal sealed record QueryTerm(IOperation Code, Statement Query) : Term(Code)
{
    public override int Size { get; } = 1 + Query.Size;
}
