using System.ComponentModel;

namespace Tablewright.Infrastructure;

/// <summary>Receives the values of a record, column by column in the table's order. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ValueWriter
{
    internal ValueWriter()
    {
    }

    /// <summary>Receives the value of a column.</summary>
    public abstract void Write<T>(Column<T> column, T value);

    /// <summary>Receives the value of a column that has a default.</summary>
    public void WriteOptional<T>(Column<T> column, Optional<T> value)
    {
        if (value.IsSet)
        {
            Write(column, value.Value);
        }
        else
        {
            WriteDefault(column);
        }
    }

    /// <summary>Told of a column that is left to its default.</summary>
    internal abstract void WriteDefault(IColumn column);
}
