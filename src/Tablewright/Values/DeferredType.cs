using System.Data.Common;
using System.Diagnostics;
using Tablewright.Infrastructure;
using Tablewright.Rendering;

namespace Tablewright.Values;

/// <summary>A type that is known only once the dialect is. Nothing but <see cref="SqlType{T}.In"/> is asked of it.</summary>
internal abstract class DeferredType<T> : SqlType<T>
{
    internal abstract override SqlType<T> In(Dialect dialect);

    internal sealed override void WriteName(SqlWriter sql) => In(sql.Dialect).WriteName(sql);

    internal sealed override T Read(DbDataReader reader, int ordinal) => throw new UnreachableException();

    internal sealed override DbParameter CreateParameter(T value) => throw new UnreachableException();

    internal sealed override DbParameter CreateNullParameter() => throw new UnreachableException();

    internal sealed override DbParameter CreateListParameter(IReadOnlyList<T> values) => throw new UnreachableException();
}

/// <summary>The type of a value that no column tells the type of: the dialect's usual one for <typeparamref name="T"/>.</summary>
internal sealed class DefaultType<T> : DeferredType<T>
{
    public static readonly DefaultType<T> Instance = new();

    internal override bool IsOpen => true;

    internal override bool Equates(SqlType other) => other.IsOpen && other.ValueType == ValueType;

    internal override SqlType<T>? Find(Dialect dialect) => dialect.FindType<T>() ?? UsualTypes<T>.Find(dialect);

    internal override SqlType<T> In(Dialect dialect) => Find(dialect) ?? throw new InvalidQueryException(
        $"{dialect.Name} has no usual SQL type for {Reading.FieldReader.NameOf(typeof(T))}. "
        + "Use the value together with a column of that type, or convert it.");
}
