namespace QuerySuite;

internal static class Engine
{
    public static string Name => "SQLite";

    public static string[] Lacks =>
        ["lateral", "ROLLUP", "GROUPING", "row locks", "writes in common tables", "DEFAULT"];

    public static Task<SqliteDatabase> OpenEmptyAsync() => Task.FromResult(new SqliteDatabase("Data Source=:memory:"));
}
