namespace Tablewright.Compiler.Project;

/// <summary>A dump holds the history table of the tool that ran the migrations, which no migration creates.</summary>
internal static class HistoryTables
{
    private static readonly HashSet<string> Names = new(StringComparer.OrdinalIgnoreCase)
    {
        "schema_migrations", "flyway_schema_history", "goose_db_version", "_prisma_migrations", "__drizzle_migrations",
        "_sqlx_migrations", "__diesel_schema_migrations", "schemaversions", "__EFMigrationsHistory", "tablewright_migrations",
    };

    public static bool Contains(string table) => Names.Contains(table);
}
