namespace Tablewright;

/// <summary>A record's row was deleted, or got another version, after the record was read. Nothing was written.</summary>
public sealed class StaleRecordException : Exception
{
    internal StaleRecordException(string message)
        : base(message)
    {
    }
}
