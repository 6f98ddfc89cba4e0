using System.Collections.Immutable;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>All that files leave behind for the next one. It is immutable, so a replay can go on from it any number of times.</summary>
/// <param name="Store">The objects.</param>
/// <param name="Settings">The dialect's settings that outlast a file, if it has any.</param>
/// <param name="Findings">The diagnostics so far, and what later ones depend on.</param>
internal sealed record Checkpoint(ObjectStore Store, SessionSettings? Settings, Findings Findings);

internal abstract record SessionSettings;

/// <param name="Diagnostics">What has been reported.</param>
/// <param name="ForgivenNames">The names in failed statements, whose absence is no further fault.</param>
/// <param name="FirstUnfollowed">The first statement that may have made objects unseen.</param>
internal sealed record Findings(DiagnosticContents Diagnostics, ImmutableHashSet<string> ForgivenNames, SourceLocation? FirstUnfollowed)
{
    public static Findings None { get; } = new(DiagnosticContents.Empty, ImmutableHashSet.Create(Ascii.IgnoreCase), null);
}
