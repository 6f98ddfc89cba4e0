using System.Diagnostics;
using MySqlConnector;
using Npgsql;
using Tablewright.TestServers;

namespace Tablewright.Compiler.Tests.Engines;

/// <summary>Compiles what the engines' own tools print, which spell everything differently from people.</summary>
public sealed class DumpTests
{
    [Theory]
    [InlineData("tables: column options in any order", "--schema-only")]
    [InlineData("tables: spellings of types", "--quote-all-identifiers")]
    [InlineData("tables: keywords as names", "--create")]
    [InlineData("tables: folding and truncation of names", "--clean --if-exists")]
    [InlineData("tables: copies of tables", "--inserts")]
    [InlineData("tables: partitions", "--no-owner")]
    [InlineData("objects: enums, domains and ranges", "--no-owner")]
    [InlineData("objects: routines", "--clean --if-exists")]
    [InlineData("objects: extensions", "--no-owner")]
    [InlineData("objects: statements that change no types", "--disable-dollar-quoting")]
    [InlineData("views: joins and sources", "--no-owner")]
    [InlineData("views: common tables and set operations", "--no-owner")]
    [InlineData("views: grouping and windows", "--no-owner")]
    [InlineData("views: expressions", "--no-owner")]
    [InlineData("views: views as applications write them", "--no-owner")]
    [InlineData("views: views follow their tables", "--no-owner")]
    public void The_output_of_pg_dump_gives_the_catalog_that_was_dumped(string scenario, string options)
    {
        using var engine = PostgresEngine.OpenToDump();
        StatementsOf(OnPostgres, scenario).ForEach(engine.Run);
        var server = new NpgsqlConnectionStringBuilder(engine.ConnectionString);

        var dump = Run(new(PostgresPrograms.Find("pg_dump"), [.. options.Split(' '), "--exclude-schema=facts", "--encoding=UTF8"])
        {
            Environment =
            {
                ["PGHOST"] = server.Host,
                ["PGPORT"] = $"{server.Port}",
                ["PGUSER"] = server.Username,
                ["PGPASSWORD"] = server.Password,
                ["PGDATABASE"] = server.Database,
            },
        });

        var catalog = Compile(OnPostgres, dump).Clean();
        Facts.AssertSame(engine.ReadFacts(), Facts.Of(catalog), dump);
        Assert.Empty(ViewRows.Contradictions(engine, catalog));
    }

    [Theory]
    [InlineData("tables: spellings of types", "--no-data")]
    [InlineData("tables: column and table options", "--databases")]
    [InlineData("routines: bodies without DELIMITER", "--events")]
    [InlineData("views: joins and sources", "--skip-quote-names")]
    [InlineData("views: expressions", "--no-data")]
    public void The_output_of_mariadb_dump_gives_the_catalog_that_was_dumped(string scenario, string option)
    {
        using var engine = MySqlEngine.Open();
        StatementsOf(OnMySql, scenario).ForEach(engine.Run);
        var server = new MySqlConnectionStringBuilder(engine.ConnectionString);

        string[] login = ["--no-defaults", $"--host={server.Server}", $"--port={server.Port}", $"--user={server.UserID}"];
        var dump = Run(new(MySqlServer.FindProgram("mariadb-dump"), [.. login, "--routines", option, server.Database])
        {
            Environment = { ["MYSQL_PWD"] = server.Password },
        });

        var catalog = Compile(OnMySql, dump).Clean();
        Facts.AssertSame(engine.ReadFacts(), Facts.Of(catalog), dump);
        Assert.Empty(ViewRows.Contradictions(engine, catalog));

        using var restored = MySqlEngine.Open();
        restored.RunScript(Parse(OnMySql, dump));
        Facts.AssertSame(engine.ReadFacts(), restored.ReadFacts(), $"running {dump}");
    }

    [Theory]
    [InlineData("tables: column options")]
    [InlineData("tables: keywords and quotes as names")]
    [InlineData("tables: alterations and rebuilds")]
    [InlineData("tables: virtual tables and triggers")]
    [InlineData("views: expressions")]
    public void The_output_of_sqlite3_gives_the_catalog_that_was_dumped(string scenario)
    {
        using var engine = SqliteEngine.Open();
        var statements = StatementsOf(OnSqlite, scenario);
        statements.ForEach(engine.Run);

        foreach (var command in new[] { ".schema", ".schema --indent", ".dump", ".fullschema" })
        {
            var dump = Run(new("sqlite3", ["-bail", ":memory:", .. statements, "ANALYZE", command]));
            Facts.AssertSame(engine.ReadFacts(), Facts.Of(Compile(OnSqlite, dump).Clean()), dump);

            using var restored = SqliteEngine.Open();
            restored.RunScript(Parse(OnSqlite, dump));
            Facts.AssertSame(engine.ReadFacts(), restored.ReadFacts(), $"running {dump}");
        }
    }

    /// <summary>A scenario without the statements that are rejected or that would leave less to dump.</summary>
    private static List<string> StatementsOf(string dialect, string name) =>
    [
        .. Parse(dialect, Scenarios.Find(dialect, name)).GetScript()
            .Select(statement => statement.Sql)
            .Where(sql => !Scenarios.IsRejected(sql) && !(sql.StartsWith("DROP", StringComparison.Ordinal) && dialect == OnPostgres)),
    ];

    private static string Run(ProcessStartInfo start)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors.Result);
        return output;
    }
}
