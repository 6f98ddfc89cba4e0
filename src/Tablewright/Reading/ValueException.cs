namespace Tablewright;

/// <summary>A value in the database does not fit its C# type. The message names the column and the remedy.</summary>
public sealed class ValueException : Exception
{
    internal ValueException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
