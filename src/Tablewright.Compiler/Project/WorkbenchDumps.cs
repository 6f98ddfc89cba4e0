using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>MySQL Workbench dumps each table into a file, and the views and routines of each database into one more.</summary>
internal static class WorkbenchDumps
{
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private static readonly Regex Routines = new(@"^(?<database>.+_)routines\.sql$", Options);
    private static readonly Regex Header = new(@"-- Host: \S+\s+Database: (?<name>\S+)", Options);

    /// <summary>Whether it is the file that has to come last.</summary>
    public static bool HasRoutines(string path, List<string> paths, FileTree tree) => Routines.Match(path) is { Success: true } match
        && paths.Exists(other => other != path && Paths.IsBelow(other, match.Groups["database"].Value))
        && tree.TextOf(path).Contains("/*!");

    /// <summary>Without a USE, only the comment at the top of a dump tells its database.</summary>
    public static IEnumerable<SchemaDiagnostic> FindSecondDatabase(IEnumerable<ChosenFile> files, FileTree tree)
    {
        var dumps = (
            from file in files.Where(file => file.Step is null).Select(file => tree.Read(file.Path)).NotNull()
            let header = Header.Match(file.Text, 0, Math.Min(file.Text.Length, 1000))
            where header.Success && !file.Text.Contains("\nUSE ") && !SchemaLayout.IsSchemaFile(file.Path)
            select (File: file, Database: header.Groups["name"])).ToList();
        foreach (var (file, name) in dumps.Where(dump => dump.Database.Value != dumps[0].Database.Value).Take(1))
        {
            var message = $"The files are dumps of both '{dumps[0].Database.Value}' and '{name.Value}', but would all run in one database. "
                + "Give each database its own schema files.";
            yield return new(SchemaRules.FailsWhenUsed, message, new SourceText(file).Locate(new(name.Index, name.Index + name.Length)));
        }
    }
}
