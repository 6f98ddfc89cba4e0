using Tablewright.TestServers;

namespace QuerySuite;

internal static class Engine
{
    public static string Name => "PostgreSQL";

    public static string[] Lacks => [];

    /// <summary>The zone is far from UTC, which nothing may depend on.</summary>
    public static async Task<PostgresDatabase> OpenEmptyAsync() =>
        new($"{await PostgresServer.CreateDatabaseAsync()};Timezone=Pacific/Auckland");
}
