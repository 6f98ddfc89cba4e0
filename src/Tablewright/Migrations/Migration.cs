using System.Text.RegularExpressions;
using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>When a migration runs. The names of files tell, as Flyway has them, or else the compiler does.</summary>
internal enum MigrationKind
{
    Once,

    /// <summary>Again whenever it changes.</summary>
    Repeatable,

    /// <summary>In every run that applies something, before the files that come after it.</summary>
    BeforeOthers,

    /// <summary>At the end of every run that applies something.</summary>
    AfterOthers,
}

/// <summary>A file or a C# step.</summary>
internal sealed partial record Migration(string Name, SchemaScript? Script, MigrationStep? Step)
{
    private const string Folder = "/migrations/";

    public string Checksum => Script?.Checksum ?? "";

    public MigrationKind Kind { get; } = Script?.Kind switch
    {
        ScriptKinds.Repeatable => MigrationKind.Repeatable,
        ScriptKinds.Before => MigrationKind.BeforeOthers,
        ScriptKinds.After => MigrationKind.AfterOthers,
        _ => Script is null ? MigrationKind.Once : KindOf(Name),
    };

    public bool IsCallback => Kind is MigrationKind.BeforeOthers or MigrationKind.AfterOthers;

    /// <summary>Outside a migrations folder, files that share a name get as many of their folders as tell them apart.</summary>
    public static List<Migration> OfFiles(IEnumerable<SchemaScript> scripts)
    {
        var files = scripts.Where(script => !script.IsLeftOut).ToList();
        var byName = files.ToLookup(script => NameOf(script.Path));
        return files.ConvertAll(script => new Migration(Distinguish(script, byName[NameOf(script.Path)]), script, null));
    }

    public static MigrationKind KindOf(string name) => SpecialName().Match(name).Groups switch
    {
        var groups when groups["repeatable"].Success => MigrationKind.Repeatable,
        var groups when groups["before"].Success => MigrationKind.BeforeOthers,
        var groups when groups["after"].Success => MigrationKind.AfterOthers,
        _ => MigrationKind.Once,
    };

    /// <summary>The name does not depend on where the folder is, so the program and the tool agree on it.</summary>
    public static string NameOf(string path)
    {
        if ($"/{path}".LastIndexOf(Folder, StringComparison.OrdinalIgnoreCase) is >= 0 and var at)
        {
            return path[(at + Folder.Length - 1)..];
        }

        // Some tools give each version a folder, in which the names of the files repeat.
        var parts = path.Split('/');
        return string.Join('/', parts.TakeLast(1 + parts.SkipLast(1).Reverse().TakeWhile(IsVersion).Count()));
    }

    private static string Distinguish(SchemaScript script, IEnumerable<SchemaScript> namesakes)
    {
        var (name, parts) = (NameOf(script.Path), script.Path.Split('/'));
        var isInFolder = $"/{script.Path}".Contains(Folder, StringComparison.OrdinalIgnoreCase);
        for (var count = name.Count('/') + 2; !isInFolder && count <= parts.Length && namesakes.Any(IsAlsoMeant); count++)
        {
            name = string.Join('/', parts.TakeLast(count));
        }

        return name;

        bool IsAlsoMeant(SchemaScript other) => other != script && $"/{other.Path}".EndsWith($"/{name}", StringComparison.Ordinal);
    }

    private static bool IsVersion(string folder) => folder is [>= '0' and <= '9', ..] or ['v' or 'V', >= '0' and <= '9', ..];

    [GeneratedRegex(
        @"(^|/)((?<repeatable>R__[^/]*)|((?<after>after(Each)?Migrate(Applied)?)"
        + @"|(?<before>before(Each)?Migrate|afterConnect|(before|after)Validate|afterVersioned|beforeRepeatables))(__[^/]*)?\.sql)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SpecialName();
}
