using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;

namespace Tablewright.Infrastructure;

/// <summary>What the schema says of a column beyond its type. For generated code.</summary>
[Flags]
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ColumnTraits
{
    /// <summary>It is not null, and an insert must give it a value.</summary>
    None = 0,

    /// <summary>It allows NULL.</summary>
    Nullable = 1,

    /// <summary>The database fills it when an insert leaves it out.</summary>
    HasDefault = 2,

    /// <summary>Only the database writes it.</summary>
    ReadOnly = 4,

    /// <summary>The database numbers it when an insert leaves it out.</summary>
    Counter = 8,
}

/// <summary>Builds the columns of a generated table. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TableDefinitions
{
    /// <summary>Adds the next column to a table that is being constructed.</summary>
    public static Column<T> Column<T, TRecord>(Table<TRecord> table, string name, SqlType<T> type, ColumnTraits traits = ColumnTraits.None)
        where TRecord : class => table.AddColumn(name, type, traits);

    /// <summary>Keeps the first of the instances that racing threads have made, and returns it.</summary>
    public static T Once<T>([NotNull] ref T? kept, T made)
        where T : class
    {
        Interlocked.CompareExchange(ref kept, made, null);
        return kept;
    }
}
