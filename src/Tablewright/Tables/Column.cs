using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>A column, whatever its type is.</summary>
public interface IColumn : IExpr
{
    /// <summary>Its SQL name.</summary>
    string Name { get; }

    internal ColumnNode Field { get; }

    internal ColumnTraits Traits { get; }

    internal SqlType Type { get; }
}

/// <summary>A column of a table or view.</summary>
public sealed class Column<T> : Expr<T>, IColumn
{
    internal Column(ColumnNode field, SqlType<T> type, int ordinal, ColumnTraits traits)
        : base(field, type) => (Field, Ordinal, Traits, SkipsNullTest) = (field, ordinal, traits, !field.CanBeNull && type.ThrowsOnNull);

    /// <inheritdoc/>
    public string Name => Field.Name;

    ColumnNode IColumn.Field => Field;

    ColumnTraits IColumn.Traits => Traits;

    SqlType IColumn.Type => Type;

    internal ColumnNode Field { get; }

    internal int Ordinal { get; }

    /// <summary>It is never NULL, and reading it throws if it is.</summary>
    internal bool SkipsNullTest { get; }

    internal ColumnTraits Traits { get; }
}
