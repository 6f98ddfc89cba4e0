using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>What a plan, a journal or a changelog says.</summary>
/// <param name="path">That file.</param>
internal sealed class Listing(string path)
{
    public string Path => path;

    /// <summary>The files in their order, each with the settings that the listing itself gives it.</summary>
    public List<ChosenFile> Files { get; } = [];

    /// <summary>Those that it names, but not for this engine or environment.</summary>
    public List<LeftOutFile> PassedOver { get; } = [];

    /// <summary>The paths of both.</summary>
    public IEnumerable<string> Named => Files.Select(file => file.Path).Concat(PassedOver.Select(file => file.Path));

    /// <summary>The folders in which a file that it does not name is not run.</summary>
    public HashSet<string> Folders { get; } = [];

    /// <summary>The other listings that it takes in.</summary>
    public HashSet<string> Parts { get; } = [];

    public List<SchemaDiagnostic> Diagnostics { get; } = [];

    /// <summary>Adds a file, or reports that it is not there.</summary>
    public void Add(string? found, string name, SourceLocation at, Func<ChosenFile, ChosenFile>? adjust = null)
    {
        if (found is null)
        {
            ReportMissing(name, at);
            return;
        }

        var file = new ChosenFile(found, FileSettings.None) { Step = found, IsListed = true };
        Files.Add(adjust is null ? file : adjust(file));
        Folders.Add(Paths.FolderOf(found));
    }

    public void ReportMissing(string name, SourceLocation at) => Diagnostics.Add(new(
        SchemaRules.NotFollowed, $"'{name}' is not found, so what it does is not followed. Restore it, or take it off this list.", at));
}
