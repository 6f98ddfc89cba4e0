namespace Tablewright.Check.Project;

/// <summary>Tells the database engines by their drivers.</summary>
internal static class Engines
{
    public const string Postgres = "postgres", Sqlite = "sqlite", MySql = "mysql";

    /// <summary>Any engine that there is no dialect for.</summary>
    public const string Other = "other";

    /// <summary>The namespace of each driver, which is also how its assembly's name starts, and EF Core's method that chooses it.</summary>
    private static readonly (string Engine, string Driver, string Use)[] Drivers =
    [
        (Postgres, "Npgsql", "UseNpgsql"),
        (Sqlite, "Microsoft.Data.Sqlite", "UseSqlite"),
        (Sqlite, "System.Data.SQLite", "UseSqlite"),
        (MySql, "MySqlConnector", "UseMySql"),
        (MySql, "MySql.Data", "UseMySQL"),
        (Other, "Microsoft.Data.SqlClient", "UseSqlServer"),
        (Other, "System.Data.SqlClient", "UseSqlServer"),
        (Other, "Oracle.ManagedDataAccess", "UseOracle"),
        (Other, "FirebirdSql", "UseFirebird"),
        (Other, "System.Data.Odbc", "UseOdbc"),
        (Other, "System.Data.OleDb", "UseJet"),
        (Other, "ClickHouse", "UseClickHouse"),
        (Other, "DuckDB", "UseDuckDB"),
        (Other, "Snowflake.Data", "UseSnowflake"),
        (Other, "IBM.Data", "UseDb2"),
    ];

    /// <summary>The engine whose driver has this type, or null if it is no driver's.</summary>
    public static string? Of(ITypeSymbol? type) => type is null ? null : Named(type.Namespace());

    /// <summary>The engines whose drivers a project references, itself or through another library.</summary>
    public static List<string> ReferencedBy(Compilation compilation) =>
        [.. compilation.ReferencedAssemblyNames.Select(assembly => Named(assembly.Name)).NotNull().Distinct()];

    /// <summary>The engines whose drivers a project's own code names.</summary>
    public static List<string> NamedBy(OwnCode code) =>
        [.. Drivers.Where(each => code.Has(each.Driver) || code.Has(each.Use + "(")).Select(each => each.Engine).Distinct()];

    private static string? Named(string name) =>
        Array.Find(Drivers, each => name == each.Driver || name.StartsWith(each.Driver + ".", StringComparison.Ordinal)).Engine;
}
