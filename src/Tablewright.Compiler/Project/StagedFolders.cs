using System.Text.RegularExpressions;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>The folders that grate, RoundhousE and yuniql run in a fixed order, and their files for single environments.</summary>
internal sealed class StagedFolders
{
    private const string History = "up";
    private const string Never = "never";

    private static readonly Regex Version = new(@"^v\d+\.\d+", RegexOptions.CultureInvariant);

    private static readonly (string Folder, string? Kind)[] Grate =
    [
        ("dropdatabase", Never), ("createdatabase", Never), ("beforemigration", ScriptKinds.Before),
        ("alterdatabase", ScriptKinds.Repeatable), ("runaftercreatedatabase", null), ("runbeforeup", ScriptKinds.Repeatable),
        (History, null), ("runfirstafterup", ScriptKinds.Repeatable), ("functions", ScriptKinds.Repeatable),
        ("views", ScriptKinds.Repeatable), ("sprocs", ScriptKinds.Repeatable), ("triggers", ScriptKinds.Repeatable),
        ("indexes", ScriptKinds.Repeatable), ("runafterotheranytimescripts", ScriptKinds.Repeatable), ("permissions", ScriptKinds.After),
        ("aftermigration", ScriptKinds.After),
    ];

    private static readonly (string Folder, string? Kind)[] Yuniql =
    [
        ("_erase", Never), ("_drop", Never), ("_init", null), ("_pre", ScriptKinds.Before), (History, null), ("_draft", ScriptKinds.After),
        ("_post", ScriptKinds.After),
    ];

    /// <summary>The folders that hold such stages.</summary>
    private readonly Dictionary<string, (string Folder, string? Kind)[]> _roots = [];

    public StagedFolders(IEnumerable<string> paths)
    {
        foreach (var root in paths.SelectMany(Paths.FoldersAround).Distinct().GroupBy(Paths.FolderOf, LowerName))
        {
            if (root.Contains(History))
            {
                _roots[root.Key] = Grate;
            }
            else if (root.Any(Version.IsMatch) && root.Any(name => Array.Exists(Yuniql, stage => stage.Folder == name)))
            {
                _roots[root.Key] = Yuniql;
            }
        }
    }

    public LeftOutFile? WhyLeftOut(ChosenFile file)
    {
        var stage = Find(file.Path);
        if (stage?.Kind == Never)
        {
            return new(file.Path, "it creates, empties or drops the whole database");
        }

        var (name, chosen) = ("." + Paths.NameOf(file.Path), Environments.Named(file.Settings.Environment));
        var isMarked = (stage is null ? name : name.ToUpperInvariant()).Contains(".ENV.");
        var isForOther = isMarked && !Ascii.ToLower(name).Split('.').Intersect(chosen).Any();
        if (stage is { } found && _roots[found.Root] == Yuniql)
        {
            // Inside a stage, a folder such as _test is for that environment.
            var folders = Paths.Split(file.Path[found.Root.Length..]).Skip(1).Reverse().Skip(1).Select(Ascii.ToLower);
            isForOther |= folders.Any(folder => folder is ['_', ..] && folder != "_transaction" && !chosen.Contains(folder[1..]));
        }

        return isForOther ? new(file.Path, "it is for another environment") : null;
    }

    /// <summary>Puts the staged files in order, in the places that they had among the others.</summary>
    public List<ChosenFile> Arrange(List<ChosenFile> files)
    {
        var queues = files.Select(file => (File: file, Stage: Find(file.Path)))
            .Where(found => found.Stage is not null)
            .OrderBy(found => found.Stage!.Index)
            .GroupBy(found => found.Stage!.Root, found => Describe(found.File, found.Stage!))
            .ToDictionary(group => group.Key, group => new Queue<ChosenFile>(group));
        return files.ConvertAll(file => Find(file.Path) is { } stage ? queues[stage.Root].Dequeue() : file);
    }

    private static string LowerName(string folder) => Ascii.ToLower(Paths.NameOf(folder));

    private static ChosenFile Describe(ChosenFile file, Stage stage) =>
        file with { Kind = stage.Kind, Step = stage.Kind is null ? file.Step ?? file.Path : null };

    private Stage? Find(string path)
    {
        foreach (var folder in _roots.Count == 0 ? [] : Paths.FoldersAround(path))
        {
            if (_roots.Find(Paths.FolderOf(folder)) is { } stages)
            {
                var name = stages == Yuniql && Version.IsMatch(LowerName(folder)) ? History : LowerName(folder);
                if (Array.FindIndex(stages, stage => stage.Folder == name) is >= 0 and var index)
                {
                    return new(Paths.FolderOf(folder), index, stages[index].Kind);
                }
            }
        }

        return null;
    }

    private sealed record Stage(string Root, int Index, string? Kind);
}
