using System.Data.Common;
using Tablewright.Rendering;

namespace Tablewright.Execution;

/// <summary>The commands that stay with a pooled connection from one caller to the next.</summary>
internal abstract class KeptCommands
{
    /// <summary>The operations that use the connection now. One that outlives its transaction must not meet the next caller.</summary>
    public int Users { get; set; }

    /// <summary>Something has run that may have left the connection in another state, so it is not to be kept.</summary>
    public bool IsSpoiled { get; set; }

    public bool CanBeKept => Users == 0 && !IsSpoiled;

    /// <summary>A command for the statement, which is the caller's until it is put back.</summary>
    public abstract DbCommand Take(Session session, in RenderedSql sql);

    /// <summary>Takes back a command that has run well, and lets go of its values.</summary>
    public abstract void PutBack(DbCommand command);
}
