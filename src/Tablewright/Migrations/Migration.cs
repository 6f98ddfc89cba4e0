using System.Text.RegularExpressions;
using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>When a migration runs. The names of files tell, as Flyway has them.</summary>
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

    public MigrationKind Kind { get; } = Script is null ? MigrationKind.Once : KindOf(Name);

    public bool IsCallback => Kind is MigrationKind.BeforeOthers or MigrationKind.AfterOthers;

    public static List<Migration> OfFiles(IEnumerable<SchemaScript> scripts) =>
        [.. scripts.Where(script => !script.IsLeftOut).Select(script => new Migration(NameOf(script.Path), script, null))];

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

    private static bool IsVersion(string folder) => folder is [>= '0' and <= '9', ..] or ['v' or 'V', >= '0' and <= '9', ..];

    [GeneratedRegex(
        @"(^|/)((?<repeatable>R__[^/]*)|((?<after>after(Each)?Migrate(Applied)?)"
        + @"|(?<before>before(Each)?Migrate|afterConnect|(before|after)Validate|afterVersioned|beforeRepeatables))(__[^/]*)?\.sql)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SpecialName();
}
