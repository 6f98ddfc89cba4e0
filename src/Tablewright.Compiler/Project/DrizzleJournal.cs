using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>Reads Drizzle's <c>meta/_journal.json</c>, whose entries name the files in the folder above it.</summary>
internal static class DrizzleJournal
{
    public static bool IsOne(string path) => path.EndsWith("meta/_journal.json", StringComparison.Ordinal);

    public static Listing? Read(string path, FileTree tree)
    {
        if (tree.Read(path) is not { } file)
        {
            return null;
        }

        var (listing, source) = (new Listing(path), new SourceText(file));
        foreach (var tag in YamlReader.Read(file.Text).Named("entries").SelectMany(entries => entries.Named("tag")))
        {
            listing.Add(tree.FindBeside($"../{tag.Text}.sql", path), $"{tag.Text}.sql", source.Locate(tag.Span));
        }

        return listing;
    }
}
