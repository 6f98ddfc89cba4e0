namespace QuerySuite;

internal static class Engine
{
    public static bool IsPostgres => false;

    public static Task<SqliteDatabase> OpenEmptyAsync() => Task.FromResult(new SqliteDatabase("Data Source=:memory:"));
}
