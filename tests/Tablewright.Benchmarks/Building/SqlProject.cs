using System.Globalization;
using System.Text;
using Tablewright.Generator.Tests;

namespace Tablewright.Benchmarks.Building;

/// <summary>The SQL files of a PostgreSQL project.</summary>
internal sealed record SqlProject(string Name, IReadOnlyList<(string Path, string Text)> Files)
{
    public static SqlProject FromFolder(string folder) => new(
        new DirectoryInfo(folder).Name,
        [
            .. Directory.EnumerateFiles(folder, "*.sql", SearchOption.AllDirectories)
                .Select(file => ($"migrations/{Path.GetRelativePath(folder, file)}", File.ReadAllText(file))),
        ]);

    /// <summary>One file, in which each table has ten columns and refers either to the table before it or to the first.</summary>
    public static SqlProject OfTables(int count) =>
        new($"{count:N0} tables", [("schema.sql", string.Concat(Enumerable.Range(0, count).Select(Table)))]);

    /// <summary>A history in which each table is created and then changed four times.</summary>
    public static SqlProject OfMigrations(int count) => new(
        $"{count:N0} migrations",
        [
            .. Enumerable.Range(0, count).Select(number => ($"migrations/{number}_change.sql", (number % 5, number / 5) switch
            {
                (0, var table) => Table(table),
                (1, var table) => $"ALTER TABLE thing_{table} ADD remark text; CREATE UNIQUE INDEX ON thing_{table} (token);",
                (2, var table) => $"ALTER TABLE thing_{table} RENAME remark TO note;",
                (3, var table) => $"CREATE VIEW active_{table} AS SELECT id, name FROM thing_{table} WHERE active;",
                (_, var table) => $"DROP VIEW active_{table}; ALTER TABLE thing_{table} DROP bio, ALTER age TYPE bigint;",
            })),
        ]);

    /// <summary>One table and its rows, an INSERT for each.</summary>
    public static SqlProject OfDump(int megabytes)
    {
        var text = new StringBuilder("CREATE TABLE reading (id int PRIMARY KEY, place text, value int, taken timestamp);\n");
        for (var id = 0; text.Length < megabytes * 1_000_000; id++)
        {
            text.Append(CultureInfo.InvariantCulture, $"INSERT INTO reading VALUES ({id}, 'at {id % 97}', {id % 101}, '2026-01-01');\n");
        }

        return new($"A dump of {megabytes} MB", [("schema.sql", text.ToString())]);
    }

    /// <summary>Gives the files to a generator that has not run yet.</summary>
    public TestProject Open() => Files.Aggregate(new TestProject(tracksSteps: false), (project, file) => project.Sql(file.Path, file.Text));

    private static string Table(int number) => $"""
        CREATE TABLE thing_{number} (
            id int PRIMARY KEY,
            parent_id int REFERENCES thing_{(number % 2 == 0 ? 0 : number - 1)},
            name text NOT NULL,
            email varchar(200) NOT NULL,
            bio text,
            age int NOT NULL,
            salary numeric(10, 2),
            active boolean NOT NULL DEFAULT true,
            token uuid NOT NULL,
            joined timestamptz NOT NULL DEFAULT now()
        );

        """;
}
