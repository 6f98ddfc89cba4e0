using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Project;

/// <summary>The names that other tools have for the engines.</summary>
internal static class Engines
{
    private static readonly Dictionary<string, string> Dialects = ReadNames(
        "postgres: postgres postgresql pgsql pg psql npgsql",
        "sqlite: sqlite sqlite3",
        "mysql: mysql mariadb",
        "other: mssql sqlserver oracle h2 hsqldb db2 derby cockroach cockroachdb firebird clickhouse snowflake");

    /// <summary>Gives a function that says so if a file is another engine's, and stands beside what is meant for this one.</summary>
    public static Func<string, LeftOutFile?> FindOthers(IReadOnlyList<string> paths, string dialect)
    {
        var named = paths.SelectMany(NamesIn).Distinct().ToList();
        var own = named.Where(found => Dialects[found.Name] == dialect).ToLookup(found => found.Place, found => found.Name);

        // Names follow the custom only where one migration comes for several engines.
        var varied = new HashSet<string>(
            named.GroupBy(found => (found.Place, found.Stem)).Where(same => same.Count() > 1).Select(same => same.Key.Place));
        return path => NamesIn(path)
            .Where(found => varied.Contains(found.Place) && own.Contains(found.Place) && found.Name != Preferred(own[found.Place]))
            .Where(found => Dialects[found.Name] != dialect || found.Name == "mariadb")
            .Select(found => new LeftOutFile(path, $"it is for {found.Name}"))
            .FirstOrDefault();
    }

    /// <summary>Whether a list of Liquibase's, such as <c>h2, !mysql</c>, takes in an engine.</summary>
    public static bool IsListed(string? list, string engine)
    {
        var names = Ascii.ToLower(list ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        bool Means(string name) => name == engine || (engine is not ("mysql" or "mariadb") && Dialects.Find(name) == engine);

        return !names.Contains("none")
            && !names.Any(name => name[0] == '!' && Means(name[1..]))
            && (names.All(name => name[0] == '!') || names.Any(name => name == "all" || Means(name)));
    }

    /// <summary>One dialect serves both MySQL and MariaDB. Where changesets name both, it gets those of MySQL.</summary>
    public static string Choose(string dialect, IEnumerable<string?> lists) => dialect == "mysql"
        ? Preferred(lists.SelectMany(list => Ascii.ToLower(list ?? "").Split(',', ' ')).Where(name => name is "mysql" or "mariadb"))
            ?? dialect
        : dialect;

    private static string? Preferred(IEnumerable<string> names) => names.OrderBy(name => name != "mysql").FirstOrDefault();

    /// <summary>The folders that have an engine's name, and such a name between the dots of the file's, each with its place.</summary>
    private static IEnumerable<(string Place, string Stem, string Name)> NamesIn(string path)
    {
        var parts = Ascii.ToLower(Paths.NameOf(path)).Split('.');
        return Paths.FoldersAround(path)
            .Select(folder => (Place: Paths.FolderOf(folder), Stem: "", Name: Ascii.ToLower(Paths.NameOf(folder))))
            .Concat(parts.Take(parts.Length - 1).Select(part => (Place: Paths.FolderOf(path) + ".", Stem: parts[0], Name: part)))
            .Where(found => Dialects.ContainsKey(found.Name));
    }

    private static Dictionary<string, string> ReadNames(params string[] lines) => lines
        .Select(line => line.Split(':'))
        .SelectMany(parts => Ascii.Words(parts[1]), (parts, name) => (Name: name, Dialect: parts[0]))
        .ToDictionary(pair => pair.Name, pair => pair.Dialect);
}
