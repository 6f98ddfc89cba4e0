namespace Tablewright.Compiler.Tests.Support;

/// <summary>The scripts under Scripts/. A line that starts with <c>-- #</c> starts a scenario, which runs on an empty database.</summary>
internal static class Scenarios
{
    public static IReadOnlyList<(string Dialect, string Name, string Sql)> All { get; } =
    [
        .. from dialect in SqlDialect.All
           from file in Directory.GetFiles(Path.Combine(Folders.Scripts, dialect.Name)).Order(StringComparer.Ordinal)
           from scenario in File.ReadAllText(file).Split("-- # ").Skip(1)
           let parts = scenario.Split('\n', 2)
           select (dialect.Name, $"{Path.GetFileNameWithoutExtension(file)}: {parts[0]}", parts[1]),
    ];

    public static string Find(string dialect, string name) => All.Single(found => (found.Dialect, found.Name) == (dialect, name)).Sql;

    public static bool LeavesWarning(string statement) => statement.Contains("/*?*/", StringComparison.Ordinal);

    public static bool IsRejected(string statement) => statement.Contains("/*!*/", StringComparison.Ordinal);
}
