using System.Data.Common;

namespace Tablewright;

/// <summary>The connection ended while it was in use. The driver's exception is the inner one.</summary>
public sealed class ConnectionLostException : DbException
{
    internal ConnectionLostException(DbException cause, bool mayHaveCommitted)
        : base($"The connection to the database was lost: {cause.Message.TrimEnd('.')}. {Consequence(mayHaveCommitted)}", cause) =>
        (MayHaveCommitted, SqlState) = (mayHaveCommitted, cause.SqlState);

    /// <summary>Whether a write or a commit that was under way may have taken effect. If not, its transaction was rolled back.</summary>
    public bool MayHaveCommitted { get; }

    /// <inheritdoc/>
    public override string? SqlState { get; }

    /// <inheritdoc/>
    public override bool IsTransient => !MayHaveCommitted;

    private static string Consequence(bool mayHaveCommitted) => mayHaveCommitted
        ? "If it was writing or committing, find out whether that took effect before you try again."
        : "Its transaction was rolled back.";
}
