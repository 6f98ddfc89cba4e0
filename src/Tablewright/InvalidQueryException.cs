namespace Tablewright;

/// <summary>A query that cannot work. It is thrown before anything is sent, and its message says what to change.</summary>
public sealed class InvalidQueryException : InvalidOperationException
{
    internal InvalidQueryException(string message)
        : base(message)
    {
    }
}
