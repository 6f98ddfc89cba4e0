using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Support;

/// <summary>Short ways to compile SQL and to look at the result.</summary>
internal static class Compiling
{
    public const string OnPostgres = "postgres";
    public const string OnSqlite = "sqlite";
    public const string OnMySql = "mysql";

    public static ParsedFile Parse(string dialect, string sql) => SqlDialect.Find(dialect)!.Parse(new("schema.sql", sql));

    public static SchemaCompilation Compile(string dialect, string sql) => Compile(dialect, new SqlFile("schema.sql", sql));

    public static SchemaCompilation Compile(string dialect, params SqlFile[] files)
    {
        var compiler = SqlDialect.Find(dialect)!;
        return compiler.Compile(files.Select(file => compiler.Parse(file)));
    }

    /// <summary>The catalog, which must have come without a diagnostic.</summary>
    public static Catalog Clean(this SchemaCompilation result)
    {
        Assert.True(result.Diagnostics.Count == 0, string.Join('\n', result.Diagnostics));
        return result.Catalog;
    }

    /// <summary>The relations and their columns in one line: <c>a(id, name) b(id)</c>.</summary>
    public static string Outline(this Catalog catalog) => string.Join(
        ' ', catalog.Relations.Select(table => $"{table.Name.Name}({string.Join(", ", table.Columns.Select(column => column.Name))})"));
}
