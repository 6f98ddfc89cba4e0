using System.Collections.Concurrent;
using Tablewright.Compiler.Dialects;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>The database that a host hands out. Its objects can be used, but get no C# and are not printed.</summary>
internal sealed class HostObjects(Dialect dialect, ParsedFile objects)
{
    /// <summary>By the statements that are left out. The same object each time lets replays from it be kept.</summary>
    private readonly ConcurrentDictionary<string, Checkpoint> _starts = [];

    /// <summary>What the files define themselves is theirs, and so is all of a schema that they insist on creating.</summary>
    public Checkpoint StartFor(IEnumerable<ParsedFile> files)
    {
        var own = new HashSet<ObjectKey>(
            from file in files
            from outline in file.Outlines
            from name in outline.Defines
            where name.Space is NameSpace.Relation or NameSpace.Routine ? name.Schema is not null : !outline.IsOptional
            select name);
        var leftOut = objects.Outlines
            .Where(outline => outline.Defines.Take(1).Concat(outline.Needs.Select(need => need.Name)).Any(own.Contains))
            .Select(outline => outline.Start.Start)
            .ToList();
        return _starts.GetOrAdd(string.Join(",", leftOut), _ => Replay(leftOut));
    }

    private Checkpoint Replay(List<int> leftOut)
    {
        var statements = objects.Statements.Where(statement => !leftOut.Contains(statement.Span.Start)).ToList();
        var end = dialect.CreateReplay(new(CancellationToken.None), dialect.Start).Run(objects.Source, statements, []);
        var added = end.Store.All.Where(item => item.Id >= dialect.Start.Store.NextId && item.ExtensionId == 0);
        var store = added.Aggregate(
            end.Store, (all, item) => all.With(item with { ExtensionId = DbObject.Host, Location = default(SourceLocation) }));
        return end with { Store = store, Findings = Findings.None };
    }
}
