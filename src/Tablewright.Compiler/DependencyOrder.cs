using Tablewright.Compiler.Ordering;

namespace Tablewright.Compiler;

/// <summary>Orders the files that are no numbered history, and their statements, so that each finds what it needs.</summary>
internal static class DependencyOrder
{
    /// <summary>The new order, or null if the files have it already.</summary>
    /// <param name="files">The files as they are given.</param>
    /// <param name="context">What they are compiled with.</param>
    /// <param name="onlyIfNeeded">Whether to leave them as they are unless an engine would certainly refuse that.</param>
    public static List<LoadedFile>? Of(List<LoadedFile> files, ProjectContext context, bool onlyIfNeeded)
    {
        if (files.TrueForAll(file => file.Chosen.Step == file.Chosen.Path))
        {
            return null;
        }

        var graph = new DependencyGraph(files.ConvertAll(file => file.Outlined));
        if (onlyIfNeeded && !graph.ForwardNeeds.Any())
        {
            return null;
        }

        // A file beside a history that needs a part of it describes its end, as a folder of current functions does.
        var late = new HashSet<int>(graph.ForwardNeeds
            .Where(need => files[need.From.File].Chosen.Step is null && files[need.To.File].Chosen.Step is not null)
            .Select(need => need.From.File));
        var lastStep = files.FindLastIndex(file => file.Chosen.Step is not null && file.Chosen.Kind is null);
        var moved =
            files.Select((file, index) => (File: file, Place: late.Contains(index) ? lastStep + 0.5 : IsGroundwork(file) ? -1 : index))
            .OrderBy(found => found.File.Chosen.Settings.Order).ThenBy(found => found.Place).Select(found => found.File).ToList();
        var outlined = moved.ConvertAll(file => file.Outlined);
        var parts = Schedule.Of(outlined, new(outlined), context.CancellationToken);
        var byFile = parts.ToLookup(part => part.File);
        var ordered = parts.ConvertAll(part => FileOf(part, moved[part.File], [.. byFile[part.File]], context));
        return ordered.SequenceEqual(files) ? null : ordered;
    }

    /// <summary>Whether it only makes extensions and schemas, of which more is used than the words of a statement show.</summary>
    private static bool IsGroundwork(LoadedFile file) => file.Chosen is { Step: null, Kind: null }
        && file.Parsed.Outlines.Any(outline => outline.Subject?.Name.Name.StartsWith("extension ", StringComparison.Ordinal) == true)
        && file.Parsed.Outlines.All(
            outline => outline.Role != Role.Removes && outline.Subject?.Name.Space is not (NameSpace.Relation or NameSpace.Routine));

    private static LoadedFile FileOf(Part part, LoadedFile file, List<Part> all, ProjectContext context)
    {
        var isAsWritten = all.Count == 1
            && part.Nodes.TrueForAll(node => node.AddedKey is null)
            && part.Nodes.Zip(part.Nodes.Skip(1), (node, next) => node.Index < next.Index).All(isInOrder => isInOrder);
        if (isAsWritten)
        {
            return file;
        }

        var source = PartWriter.Write(part, file.Parsed.Source, file.Parsed.Outlines);
        return file with
        {
            Parsed = context.Dialect.Reparse(file.Parsed, source, context.CancellationToken),
            Part = all.Count == 1 ? null : all.IndexOf(part) + 1,
        };
    }
}
