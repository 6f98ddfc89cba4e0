using System.Data.Common;
using System.Runtime.CompilerServices;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Values;

/// <summary>Makes the types of nullable values. A reference type serves for both forms.</summary>
internal static class NullableTypes
{
    /// <summary>The same type, as a nullable value.</summary>
    public static SqlType<T?> OrNull<T>(this SqlType<T> type)
        where T : struct => Cache<T>.Types.GetValue(type, inner => new NullableType<T>(inner));

    /// <summary>The same type, as a nullable reference.</summary>
    public static SqlType<T?> OrNullReference<T>(this SqlType<T> type)
        where T : class => type!;

    /// <summary>The type under a nullable one.</summary>
    internal static SqlType<T> NotNull<T>(this SqlType<T?> type)
        where T : struct => type switch
        {
            NullableType<T> nullable => nullable.Inner,
            { IsOpen: true } => DefaultType<T>.Instance,
            _ => type.Through((T value) => value, value => value!.Value),
        };

    private static class Cache<T>
        where T : struct
    {
        public static readonly ConditionalWeakTable<SqlType<T>, SqlType<T?>> Types = [];
    }
}

internal sealed class NullableType<T>(SqlType<T> inner) : SqlType<T?>
    where T : struct
{
    public SqlType<T> Inner => inner;

    internal override SqlType Bare => inner;

    internal override SqlType Innermost => inner.Innermost;

    internal override bool IsOpen => inner.IsOpen;

    internal override bool IsSpecial => inner.IsSpecial;

    internal override Values.Unit? Unit => inner.Unit;

    internal override bool CastsParameter => inner.CastsParameter;

    internal override bool WrapsSelected => inner.WrapsSelected;

    internal override bool IsBytes => inner.IsBytes;

    internal override bool CanCopy => inner.CanCopy;

    internal override bool CanCopyDirectly => inner.CanCopyDirectly;

    internal override string Format(T? value) => inner.Format(value!.Value);

    internal override void Copy(object importer, T? value) => inner.Copy(importer, value!.Value);

    internal override SqlType<T?> In(Dialect dialect) => inner.In(dialect) is var actual && actual == inner ? this : actual.OrNull();

    internal override SqlType? Find(Dialect dialect) => inner.Find(dialect) is null ? null : In(dialect);

    internal override void WriteName(SqlWriter sql) => inner.WriteName(sql);

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => inner.WriteSelected(sql, value, isNested);

    internal override T? Read(DbDataReader reader, int ordinal) => inner.Read(reader, ordinal);

    internal override bool TryRead(DbDataReader reader, int ordinal, out T? value)
    {
        value = inner.TryRead(reader, ordinal, out var read) ? read : null;
        return value.HasValue;
    }

    internal override DbParameter CreateParameter(T? value) => inner.CreateParameter(value!.Value);

    internal override DbParameter CreateNullParameter() => inner.CreateNullParameter();

    internal override DbParameter CreateListParameter(IReadOnlyList<T?> values) =>
        inner.CreateListParameter([.. values.Select(value => value!.Value)]);
}
