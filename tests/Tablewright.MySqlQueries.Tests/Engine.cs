using Tablewright.TestServers;

namespace QuerySuite;

internal static class Engine
{
    public static string Name => "MySQL";

    public static string[] Lacks =>
        ["lateral", "GROUPING", "locks of chosen tables", "writes in common tables", "FULL JOIN", "partial indexes", "GROUPS"];

    public static async Task<MySqlDatabase> OpenEmptyAsync() => new(await MySqlServer.CreateDatabaseAsync());
}
