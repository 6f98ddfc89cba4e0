using System.Text.RegularExpressions;
using Tablewright.Compiler.Ordering;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler;

/// <summary>
/// Finds the files without a number that people keep beside a schema and run by hand: one that drops or empties it, and a dump of it.
/// </summary>
internal static class SpareFiles
{
    private static readonly Regex TearsDown = new(
        "drop|clean|clear|tear|reset|destroy|uninstall|wipe|purge|delete|truncate|empty|remove|down|undo|rollback|revert",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static readonly Regex Empties =
        new(@"^(truncate\s|delete\s+from\s+\S+\s*$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    public static void LeaveOut(List<LoadedFile> files, List<LeftOutFile> leftOut)
    {
        var included = new HashSet<string>(files.SelectMany(file => file.Parsed.Included).Select(other => other.Path));
        var loose = files.FindAll(
            file => file is { Chosen: { Step: null, Kind: null }, IsExternal: false } && !included.Contains(file.Chosen.Path));
        if (loose.Count == 0 || files.Count == 1)
        {
            return;
        }

        var made = new HashSet<string>(files.SelectMany(file => TablesOf(file)));
        var history = new HashSet<string>(files.Where(file => file.Chosen.Step is not null).SelectMany(file => TablesOf(file)));
        var hasMigrations = files.Exists(file => file.IsMigration);
        foreach (var file in loose)
        {
            var repeated = file.IsSchemaFile && hasMigrations ? 0 : TablesOf(file, withOptional: false).Count(history.Contains);
            var reason = DropsMost(file, made) ? "it only drops what the others make"
                : OnlyEmpties(file) ? "it only empties tables"
                : repeated * 2 > TablesOf(file).Count() ? "it makes the tables of the numbered files again"
                : null;
            if (reason is not null)
            {
                files.Remove(file);
                leftOut.Add(new(file.Chosen.Path, reason));
            }
        }
    }

    private static IEnumerable<string> TablesOf(LoadedFile file, bool withOptional = true) =>
        from create in file.Parsed.Statements.OfType<CreateTable>()
        where !create.Table.IsTemporary && (withOptional || !create.Table.IfNotExists)
        select create.Table.Name.Last.Text.ToLowerInvariant();

    /// <summary>In a folder of migrations that may well be meant.</summary>
    private static bool OnlyEmpties(LoadedFile file) => TearsDown.IsMatch(Paths.NameOf(file.Name))
        && !file.IsMigration
        && file.Parsed.Outlines.Where(outline => outline.Role < Role.Sets).ToList() is [_, ..] statements
        && statements.TrueForAll(outline => Empties.IsMatch(file.Parsed.Source[outline.Start.To(outline.Extent)]));

    private static bool DropsMost(LoadedFile file, HashSet<string> tables)
    {
        var dropped = file.Parsed.Statements.OfType<DropObjects>().SelectMany(drop => drop.Objects).ToList();
        var count = dropped.Select(item => item.Name.Last.Text.ToLowerInvariant()).Distinct().Count(tables.Contains);
        return dropped.Count > 0
            && TearsDown.IsMatch(Paths.NameOf(file.Name))
            && file.Parsed.Outlines.All(outline => outline.Defines.TrueForAll(name => name.Space == NameSpace.Schema))
            && (dropped.Exists(item => item.Kind == ObjectKind.Schema) || count >= Math.Max(Math.Min(2, tables.Count), tables.Count / 2.0));
    }
}
