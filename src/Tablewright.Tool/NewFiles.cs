using Tablewright.Compiler;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Tool;

/// <summary>Writes a migration as the next files of a project, named and shaped like its latest one.</summary>
internal sealed class NewFiles
{
    private readonly MigrationFolder _names;
    private readonly MigrationStyle _style = MigrationStyle.Plain;
    private readonly bool _hasUndoFiles;
    private readonly bool _endsLinesWithReturn;

    /// <exception cref="IOException">It is not clear what the next file is to be called.</exception>
    public NewFiles(SchemaProject project)
    {
        var history = project.HasBoth ? project.Scripts.Where(script => script.Kind is null or ScriptKinds.Checkpoint) : [];
        var latest = history.Where(script => script.File.Source.Text.Length > 0 || script.Content.Text.Length == 0)
            .Select(script => script.File.File)
            .LastOrDefault(file => MigrationFiles.RunsOnceEverywhere(file.Path) || MigrationFiles.IsBaseline(file.Path));
        if (latest is not null)
        {
            (Folder, _names, _style) = (Path.GetDirectoryName(latest.Path)!, new(latest.Path), MigrationStyle.Of(latest.Text));
            _hasUndoFiles = File.Exists(MigrationFolder.UndoingOf(latest.Path));
            _endsLinesWithReturn = latest.Text.Contains("\r\n", StringComparison.Ordinal);
            return;
        }

        var beside = Path.GetDirectoryName(project.Declared.Files.Last(file => !SchemaLayout.IsExternal(file.File.Text)).File.Path)!;
        Folder = Path.Combine(Path.GetFileName(beside) == "schemas" ? Path.GetDirectoryName(beside)! : beside, "migrations");
        _names = project.HasBoth || !Directory.Exists(Folder) || !DiskFiles.Below(Folder).Any(DiskFiles.IsSql)
            ? MigrationFolder.Start(Folder)
            : throw new IOException($"'{Folder}' holds migrations that are not among the files of the schema. Name that folder too.");
    }

    public string Folder { get; }

    /// <summary>Writes a file for each part, and returns the paths. No file that exists is touched.</summary>
    public List<string> Write(string name, WrittenMigration migration, DateTime now)
    {
        List<(string Path, string Text)> files = [];
        foreach (var (index, part) in migration.Parts.Index())
        {
            var path = _names.Next(index == 0 ? name : $"{name}-{index + 1}", now);
            var id = Path.GetFileNameWithoutExtension(path);

            // The first file is undone last, and takes back all.
            var undoing = index == 0 && (_hasUndoFiles || _style.Down is not null) ? TextOf(migration.Undoing()) : "";
            var text = _style.Heading(id, part, migration.HasOwnTransaction) + _style.TextOf(part);
            files.Add((path, _style.Down is null ? text : $"{text}\n{_style.Down}{undoing}"));
            files.AddRange(_hasUndoFiles ? [(MigrationFolder.UndoingOf(path)!, undoing)] : []);
        }

        if (files.Find(file => Path.Exists(file.Path)).Path is { } taken)
        {
            throw new IOException($"'{taken}' exists already. Nothing has been written.");
        }

        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

            // A line end in a string or a body stays as the schema has it.
            var hasOwnEnds = text.Contains('\r', StringComparison.Ordinal) || text.Split('\n').Any(line => line.Count('\'') % 2 == 1);
            File.WriteAllText(path, _endsLinesWithReturn && !hasOwnEnds ? text.Replace("\n", "\r\n", StringComparison.Ordinal) : text);
        }

        return files.ConvertAll(file => file.Path);
    }

    /// <summary>What undoes a migration is never run here, so its questions do not hold up the build.</summary>
    private string TextOf(WrittenMigration undoing) => undoing.Problems.Count > 0
        ? "-- No statements are known that undo this migration.\n"
        : string.Join("\n", undoing.Parts.Select(_style.TextOf)).Replace($"-- {Hints.Decide} ", "-- ", StringComparison.Ordinal);
}
