using System.ComponentModel;

namespace Tablewright.Infrastructure;

/// <summary>A table whose primary key is a <typeparamref name="TKey"/>: a tuple, if it has several columns. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKeyedTable<TRecord, TKey>
    where TRecord : class;

/// <summary>The record of a table that has a primary key. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IKeyedRecord<TSelf>
    where TSelf : class, IKeyedRecord<TSelf>
{
    /// <summary>Its table.</summary>
    static abstract Table<TSelf> Table { get; }

    /// <summary>Its values, in the order of the columns.</summary>
    object?[] Values { get; }
}
