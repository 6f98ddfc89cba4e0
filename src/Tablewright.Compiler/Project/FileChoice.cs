using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>Which of the given files count, and their order as far as names, settings and listings state it.</summary>
internal sealed class FileChoice
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex AtlasCheckpoint = new(@"\A\uFEFF?(\s*--[^\r\n]*[\r\n])*?\s*--\s*atlas:checkpoint\b", Options);

    private readonly FileTree _tree;
    private readonly string _dialect;

    public FileChoice(IReadOnlyList<ChosenFile> given, FileTree tree, string dialect)
    {
        (_tree, _dialect) = (tree, dialect);
        var listings = FindListings(given);
        var listed = new HashSet<string>(listings.SelectMany(listing => listing.Files).Select(file => file.Path));
        var files = given.Where(file => !IsListing(file.Path)).ToList();
        var paths = files.ConvertAll(file => file.Path);
        var (stages, undoes, isForOther) =
            (new StagedFolders(paths), MigrationFiles.FindLeftOut(paths), Engines.FindOthers(paths, dialect));
        var contents = new UndoContents(paths, tree);
        LeftOutFile? WhyUndo(string path) =>
            undoes(path) is { } undo && (undo.WasNeverRun || !contents.MakesNewObjects(path)) ? undo : contents.WhyUndoOfItsDay(path);
        LeaveOut(files, file => isForOther(file.Path)
            ?? (listed.Contains(file.Path) ? null : WhyUndo(file.Path) ?? stages.WhyLeftOut(file) ?? Supabase.WhyLeftOut(file.Path)
                ?? QueryHeaders.WhyLeftOut(file.Path, tree)));

        var steps = new Steps(files.ConvertAll(file => file.Path));
        files = MigrationFiles.Sort(files.Select(file => file with { Step = steps.Of(file.Path) }), file => file.Path);
        files = files.Exists(file => file.Settings.SortBy == NameOrder.Letters) ? ByLetters(files, file => file) : files;
        files = [.. stages.Arrange(files).OrderBy(file => WorkbenchDumps.HasRoutines(file.Path, paths, tree))];
        foreach (var listing in listings)
        {
            files = Follow(listing, files, given.FirstOrDefault(file => file.Path == listing.Path)?.Settings, listed);
        }

        Files = [.. files.OrderBy(file => file.Settings.Order).Select(NoteCheckpoint)];
        Diagnostics.AddRange(WorkbenchDumps.FindSecondDatabase(Files, tree));
    }

    public List<ChosenFile> Files { get; }

    public List<LeftOutFile> LeftOut { get; } = [];

    public List<SchemaDiagnostic> Diagnostics { get; } = [];

    /// <summary>Whether a file that a user names holds a list of SQL files, and no SQL.</summary>
    public static bool IsListing(string path) => SqitchPlan.IsOne(path) || LiquibaseChangelog.HasItsFormat(path);

    /// <summary>DbUp compares the names of resources, which have dots for slashes, by their characters.</summary>
    public static List<T> ByLetters<T>(IEnumerable<T> files, Func<T, ChosenFile> chosen) =>
        [.. files.OrderBy(file => chosen(file).Settings.Order).ThenBy(file => chosen(file).Path.Replace('/', '.'), StringComparer.Ordinal)];

    private void LeaveOut(List<ChosenFile> files, Func<ChosenFile, LeftOutFile?> findReason)
    {
        var found = files.Select(findReason).NotNull().ToDictionary(file => file.Path);
        LeftOut.AddRange(found.Values);
        files.RemoveAll(file => found.ContainsKey(file.Path));
    }

    /// <summary>Those that are given, and those nearby that name a given file and are no part of another.</summary>
    private List<Listing> FindListings(IReadOnlyList<ChosenFile> given)
    {
        var paths = new HashSet<string>(given.Select(file => file.Path));
        var environment = given.Select(file => file.Settings.Environment).NotNull().FirstOrDefault();
        List<Listing> listings = [];
        foreach (var path in paths.Where(IsListing).Union(_tree.All.Where(FileTree.MayStateOrder)))
        {
            var listing = SqitchPlan.IsOne(path) ? SqitchPlan.Read(path, _tree)
                : DrizzleJournal.IsOne(path) ? DrizzleJournal.Read(path, _tree)
                : LiquibaseChangelog.Read(path, _tree, _dialect, environment);
            if (listing is not null && (paths.Contains(path) || listing.Named.Any(paths.Contains)))
            {
                listings.Add(listing);
            }
            else if (paths.Contains(path))
            {
                var message = "This file is neither SQL nor a Sqitch plan, a Liquibase changelog or Drizzle's journal.";
                Diagnostics.Add(new(SchemaRules.BrokenOrder, message, SourceLocation.StartOf(_tree.Read(path)?.Path ?? path)));
            }
        }

        var tops = listings.FindAll(
            listing => !listings.Exists(other => other.Parts.Contains(listing.Path) && !listing.Parts.Contains(other.Path)));
        return [.. tops.OrderBy(listing => !paths.Contains(listing.Path)).ThenByDescending(listing => listing.Files.Count)];
    }

    /// <summary>Puts the listed files where the first of them stood.</summary>
    /// <param name="listing">What lists them.</param>
    /// <param name="files">The files so far.</param>
    /// <param name="own">The listing's settings, if it was given itself. Then it also brings the files that were not.</param>
    /// <param name="listed">What any listing names.</param>
    private List<ChosenFile> Follow(Listing listing, List<ChosenFile> files, FileSettings? own, HashSet<string> listed)
    {
        var known = files.ToDictionary(file => file.Path);
        var fallback = own ?? listing.Named.Select(known.Find).NotNull().FirstOrDefault(file => !file.IsListed)?.Settings;
        if (fallback is null)
        {
            return files;
        }

        var seen = new HashSet<string>(files.Where(file => file.IsListed).Select(file => file.Path));
        var ordered = (
            from file in listing.Files
            where (own is not null || file.Inline is not null || known.ContainsKey(file.Path)) && seen.Add(file.Path)
            let settings = known.Find(file.Path)?.Settings ?? fallback
            let merged = settings.WithDefaults(file.Settings.Variables) with { Delimiter = file.Settings.Delimiter }
            select file with { Settings = merged }).ToList();
        var taken = new HashSet<string>(ordered.Select(file => file.Path));
        var last = files.FindLastIndex(file => taken.Contains(file.Path));

        // Whoever has left the tool behind goes on adding to the folder that the file search takes.
        var added = new HashSet<ChosenFile>(
            files.Skip(last + 1).Where(file => file.Step is not null && SchemaLayout.IsMigration(_tree.NameOf(file.Path))));
        LeaveOut(files, file => listed.Contains(file.Path) ? null
            : listing.PassedOver.Find(other => other.Path == file.Path)
                ?? (added.Contains(file) || !IsWithin(listing, file.Path)
                    ? null
                    : new(file.Path, $"{Paths.NameOf(listing.Path)} does not list it")));
        Diagnostics.AddRange(listing.Diagnostics);
        var before = files.TakeWhile(file => !taken.Contains(file.Path)).ToList();
        return [.. before, .. ordered, .. files.Skip(before.Count).Where(file => !taken.Contains(file.Path))];
    }

    private bool IsWithin(Listing listing, string path) => listing.Folders.Any(folder => Paths.IsBelow(path, folder))
        && !SchemaLayout.IsSchemaFile(_tree.NameOf(path))
        && !SchemaLayout.IsExternal(_tree.TextOf(path));

    private ChosenFile NoteCheckpoint(ChosenFile file) =>
        AtlasCheckpoint.IsMatch(_tree.TextOf(file.Path)) ? file with { Kind = ScriptKinds.Checkpoint } : file;
}
