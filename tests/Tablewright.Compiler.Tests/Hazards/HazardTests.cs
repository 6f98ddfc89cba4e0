using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Hazards;

/// <summary>Hazards on MySQL and SQLite, the comments that accept them, and the command.</summary>
public sealed class HazardTests
{
    private const string Book = "CREATE TABLE book (id integer PRIMARY KEY, title text, pages int);";
    private const string Swap = "DROP TABLE book; ALTER TABLE next RENAME TO book";

    [Fact]
    public void MySQL_holds_up_writers_where_it_refuses_LOCK_NONE()
    {
        const string Table = """
            CREATE TABLE t (id int PRIMARY KEY, n int, v varchar(40), w varchar(100), e enum('a', 'b'), x text) CHARACTER SET utf8mb4
            """;
        const string Parent = "CREATE TABLE p (id int PRIMARY KEY)";
        string[] actions =
        [
            "ADD a int", "ADD a int NOT NULL DEFAULT 1", "ADD a int AS (n + 1) STORED", "ADD a int AS (n + 1) VIRTUAL", "DROP x",
            "MODIFY n bigint", "MODIFY n int unsigned", "MODIFY n int DEFAULT 5", "MODIFY v varchar(60)", "MODIFY v varchar(70)",
            "MODIFY w varchar(200)", "MODIFY w varchar(90)", "MODIFY v text", "MODIFY e enum('a', 'b', 'c')", "MODIFY e enum('b', 'a')",
            "CHANGE n m int", "ADD INDEX (n)", "ADD UNIQUE (n)", "ADD FULLTEXT (x)", "ADD CHECK (n > 0)", "DROP PRIMARY KEY",
            "ADD FOREIGN KEY (n) REFERENCES p (id)", "DROP PRIMARY KEY, ADD PRIMARY KEY (id, n)", "CONVERT TO CHARACTER SET latin1",
            "ENGINE = MyISAM", "ENGINE = InnoDB", "MODIFY id int AUTO_INCREMENT",
        ];
        var finder = new Migration(OnMySql, $"{Parent}; {Table}");
        using var engine = Engine.Open(OnMySql);
        engine.Run(Parent);
        engine.Run(Table);
        Assert.All(actions, action =>
        {
            var refusal = engine.TryRun($"ALTER TABLE t {action}, LOCK=NONE");
            if (refusal is null)
            {
                engine.Run($"DROP TABLE t; {Table}");
            }

            Assert.Contains("LOCK=NONE", refusal ?? "LOCK=NONE", StringComparison.Ordinal);
            var said = finder.HazardsOf($"ALTER TABLE t {action}").Split(' ');
            Assert.Equal(refusal is not null, said.Any(word => word is "rewrite" or "scan"));
        });
    }

    [Theory]
    [InlineData(OnMySql, "ALTER TABLE book MODIFY pages bigint, LOCK=NONE", "")]
    [InlineData(OnMySql, "ALTER TABLE book MODIFY pages smallint", "data-loss rewrite")]
    [InlineData(OnMySql, "ALTER TABLE book ADD isbn int NOT NULL", "rows")]
    [InlineData(OnMySql, "SET foreign_key_checks = 0; ALTER TABLE book ADD FOREIGN KEY (pages) REFERENCES book (id)", "")]
    [InlineData(OnMySql, "TRUNCATE TABLE `book`", "data-loss")]
    [InlineData(OnSqlite, "ALTER TABLE book ADD isbn text", "")]
    [InlineData(OnSqlite, "ALTER TABLE book ADD n int CHECK (n > pages)", "rows scan")]
    [InlineData(OnSqlite, "ALTER TABLE book DROP pages", "data-loss rewrite")]
    [InlineData(OnSqlite, "CREATE UNIQUE INDEX i ON book (title)", "rows scan")]
    [InlineData(OnSqlite, "CREATE TABLE next (id PRIMARY KEY, title, pages); INSERT INTO next SELECT * FROM book;" + Swap, "rewrite")]
    [InlineData(OnSqlite, "CREATE TABLE next (id UNIQUE); INSERT INTO next SELECT id FROM book;" + Swap, "data-loss rewrite rows")]
    [InlineData(OnSqlite, "CREATE TABLE next (id, title, pages);" + Swap, "data-loss")]
    [InlineData(OnPostgres, "-- tablewright:accept scan, rows: it is small\nCREATE UNIQUE INDEX ON book (title);", "")]
    [InlineData(OnPostgres, "CREATE UNIQUE INDEX ON book (title); -- tablewright:accept scan", "rows")]
    [InlineData(OnPostgres, "ALTER TABLE book -- tablewright:accept data-loss\nDROP title", "")]
    [InlineData(OnPostgres, "SELECT 1; -- tablewright:accept data-loss\nDROP TABLE book", "data-loss")]
    [InlineData(OnPostgres, "-- tablewright:accept data-loss\nSELECT 1; DROP TABLE book", "data-loss")]
    [InlineData(OnPostgres, "ALTER TABLE book DROP title, ADD t text DEFAULT '-- tablewright:accept data-loss'", "data-loss")]
    public void A_step_has_its_hazards(string dialect, string sql, string hazards) =>
        Assert.Equal(hazards, new Migration(dialect, Book).HazardsOf(sql));

    [Fact]
    public void The_command_looks_at_the_migrations_after_a_given_one()
    {
        var folder = Directory.CreateTempSubdirectory("tablewright-hazards-").FullName;
        File.WriteAllText(Path.Combine(folder, "1_book.sql"), Book);
        File.WriteAllText(Path.Combine(folder, "2_index.sql"), "\nCREATE INDEX ON book (title);");
        File.WriteAllText(Path.Combine(folder, "10_isbn.sql"), "ALTER TABLE book ADD isbn text;");
        ToolRun Check(params string[] options) => ToolRun.Of(["check", folder, "--dialect", OnPostgres, .. options]);
        var (all, late) = (Check("--hazards", "--since", "1"), Check("--hazards", "--since", "2_index.sql"));
        var (unknown, alone) = (Check("--hazards", "--since", "3"), Check("--since", "1"));
        Directory.Delete(folder, recursive: true);

        Assert.Contains(
            "2_index.sql(2,1): hazard TW1201: The index is built while the writers of 'book' wait. Write CREATE INDEX CONCURRENTLY.",
            all.Output,
            StringComparison.Ordinal);
        Assert.Contains("Hazards: 0. Migrations: 1.", late.Output, StringComparison.Ordinal);
        Assert.Equal([2, 0, 1, 1], new[] { all, late, unknown, alone }.Select(run => run.ExitCode));
    }

    [Fact]
    public void The_manual_lists_each_hazard() => Assert.All(HazardRules.Words, rule => Assert.Contains(
        $"| {rule.Key.Id} | `{rule.Value}` | {rule.Key.Title} |", Manual.Read("safe-migrations.md"), StringComparison.Ordinal));
}
