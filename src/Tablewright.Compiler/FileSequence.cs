using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Project;

namespace Tablewright.Compiler;

/// <summary>What all files of a schema are compiled with.</summary>
internal sealed record ProjectContext(SqlDialect Dialect, FileTree Tree, bool IsSupabase, CancellationToken CancellationToken);

/// <summary>Files that make one database, in the order that works: their own, unless only another does.</summary>
internal sealed class FileSequence
{
    public const string GivesTypes = "types";
    public const string Included = "included";

    private readonly ProjectContext _context;
    private readonly List<LoadedFile> _files;

    /// <param name="context">What they are compiled with.</param>
    /// <param name="files">The files, in the order that their names or listings state.</param>
    /// <param name="use">What they are for, as <see cref="FileUse.Use"/> has it.</param>
    public FileSequence(ProjectContext context, List<LoadedFile> files, string use)
    {
        _context = context;
        (_files, Compilation) = Arrange([.. WithoutIncluded(files).OrderBy(file => !file.IsExternal)]);
        var forNew = new HashSet<LoadedFile>(ForNewDatabase(_files));
        var readers = _files.SelectMany(file => file.Parsed.Included).Where(other => other.IsRead).Select(other => other.Path)
            .Concat(_files.Select(file => file.Chosen.Path)).ToLookup(path => path);
        foreach (var file in _files)
        {
            var name = file.Part > 1 ? $"{file.Name}#{file.Part}" : file.Name;
            Uses.Add(file.IsExternal
                ? new(name, GivesTypes, "it is external, and never run")
                : new(name, use, NoteOn(file, forNew.Contains(file))));
            Scripts.AddRange(file.IsExternal ? [] : [ScriptOf(file, name)]);
            foreach (var (path, isRead) in file.Part > 1 ? [] : file.Parsed.Included.Distinct())
            {
                if (isRead)
                {
                    Uses.Add(new(context.Tree.NameOf(path), Included, $"by {file.Name}"));
                    Scripts.AddRange(readers[path].Count() == 1 && RunsOnce(file) && !file.IsExternal ? [Witness(path)] : []);
                }
                else if (!readers.Contains(path))
                {
                    LeftOut.Add(new(path, $"{file.Name} includes it only in a branch that is not taken"));
                }
            }
        }
    }

    public SchemaCompilation Compilation { get; }

    public List<PlannedScript> Scripts { get; } = [];

    public List<FileUse> Uses { get; } = [];

    public List<LeftOutFile> LeftOut { get; } = [];

    /// <summary>Whether it leaves nothing to query. Routines alone are a schema, unless its tables have gone.</summary>
    public bool IsEmpty => Compilation.Catalog.Relations.Count == 0
        && (Compilation.Catalog.Routines.Count == 0
            || _files.Exists(
                file => file.Parsed.Statements.Any(statement => statement is Syntax.CreateTable { Table.IsTemporary: false })));

    private static int CountErrors(SchemaCompilation compilation) => compilation.Diagnostics.Count(diagnostic => diagnostic.Rule.IsError);

    private static bool RunsOnce(LoadedFile file) => file.Chosen.Kind is null && MigrationFiles.RunsOnceEverywhere(file.Chosen.Path);

    /// <summary>A file that another includes is read there alone, unless it is a migration that a later one runs again.</summary>
    private static List<LoadedFile> WithoutIncluded(List<LoadedFile> files)
    {
        var includers = files.SelectMany((file, index) => file.Parsed.Included.Select(other => (other.Path, other.IsRead, Index: index)))
            .ToLookup(found => found.Path);
        return
        [
            .. files.Where((file, index) =>
                file.Chosen.IsListed || includers[file.Chosen.Path].All(found => Stays(index, found.Index, found.IsRead))),
        ];

        bool Stays(int index, int includer, bool isRead)
        {
            var (file, other) = (files[index].Chosen, files[includer].Chosen);
            var isRunAgain = includer > index && file.Step is not null && other.Step is not null
                && Paths.FolderOf(file.Path) == Paths.FolderOf(other.Path);

            // Of files that name each other, one has to stay.
            var isOuter = files[index].Parsed.Included.Contains((other.Path, true)) && (includer > index || !isRead);
            return isRunAgain || isOuter || includer == index;
        }
    }

    private static List<LoadedFile> ForNewDatabase(List<LoadedFile> files)
    {
        var checkpoint = files.FindLastIndex(file => file.Chosen.Kind == ScriptKinds.Checkpoint);
        return MigrationFiles.FromNewestBaseline(
            files.Where((file, index) => index >= checkpoint || file.IsExternal), file => file.Chosen.Path);
    }

    private static string? NoteOn(LoadedFile file, bool isForNew) => (isForNew, file.Chosen.Kind) switch
    {
        (false, _) => "a new database starts from a later baseline or checkpoint",
        (_, ScriptKinds.Checkpoint) => "only on a new database",
        (_, ScriptKinds.Repeatable) => "again when it changes",
        (_, ScriptKinds.Before or ScriptKinds.After) => "in every run that applies something",
        _ => file.Part is null ? null : "a part of its file, which needs another between",
    };

    /// <summary>A history has the checksum of the file itself, as that of version 1.0 does, wherever that version could run it.</summary>
    private PlannedScript ScriptOf(LoadedFile file, string name)
    {
        var isWhole = file.Part is null && (RunsOnce(file) || file.Parsed.Included.Count == 0 || MigrationFiles.IsBaseline(file.Name));
        return new(name, file.Parsed, isWhole ? file.Parsed.File : file.Parsed.File with { Text = file.Parsed.Source.Text })
        {
            Kind = file.Chosen.Kind,
            OptsOutOfTransaction = file.Chosen.OptsOutOfTransaction,
            Refusal = Compilation.Diagnostics.FirstOrDefault(
                found => found.StopsMigrator && found.Location.Path == file.Parsed.File.Path)?.Message,
        };
    }

    /// <summary>An included file gets a row that runs nothing, so that a later edit to it is noticed.</summary>
    private PlannedScript Witness(string path)
    {
        var file = _context.Tree.Read(path)!;
        return new(_context.Tree.NameOf(path), _context.Dialect.Parse(file with { Text = "" }), file);
    }

    private (List<LoadedFile>, SchemaCompilation) Arrange(List<LoadedFile> files)
    {
        var ordered = DependencyOrder.Of(files, _context, onlyIfNeeded: true) ?? files;
        var compilation = Compile(ordered);
        if (CountErrors(compilation) == 0)
        {
            return (ordered, compilation);
        }

        if (ordered == files && DependencyOrder.Of(files, _context, onlyIfNeeded: false) is { } other
            && Compile(other) is var better && CountErrors(better) < CountErrors(compilation))
        {
            return (other, better);
        }

        return ByLetters(files) is { } sorted && Compile(sorted) is var lettered && CountErrors(lettered) == 0
            ? (sorted, lettered)
            : (ordered, compilation);
    }

    /// <summary>The order that DbUp would give, if the files may be its scripts and that order is another.</summary>
    private static List<LoadedFile>? ByLetters(List<LoadedFile> files)
    {
        var mayBeScripts = files.TrueForAll(file => file.Chosen is { Settings.SortBy: NameOrder.Automatic, IsListed: false, Kind: null }
            && !MigrationFiles.IsFlywayMigration(file.Chosen.Path)
            && !Paths.HasExtension(file.Name, "/up.sql", ".up.sql")
            && !Syntax.MigrationMarkers.HasSections(file.Parsed.File.Text));
        var sorted = mayBeScripts ? FileChoice.ByLetters(files, file => file.Chosen).OrderBy(file => !file.IsExternal).ToList() : files;
        return sorted.SequenceEqual(files) ? null : sorted;
    }

    private SchemaCompilation Compile(List<LoadedFile> files)
    {
        var parsed = ForNewDatabase(files).ConvertAll(file => file.Parsed);
        return _context.Dialect.Replay(parsed, _context.IsSupabase, _context.CancellationToken);
    }
}
