namespace Tablewright.Operations.Tests;

/// <summary>Migrations where DDL cannot be rolled back, and drift in MySQL's types.</summary>
public sealed class MySqlMigrationTests
{
    private const string Schema = """
        CREATE TABLE a (
            id INT(11) AUTO_INCREMENT PRIMARY KEY, code VARCHAR(10) NOT NULL UNIQUE, n INT DEFAULT 1, price DECIMAL(6, 2), flag BOOL,
            mood ENUM('sad', 'glad'), data JSON, twice INT AS (n * 2));
        CREATE TABLE b (a_id INT, note VARCHAR(9) DEFAULT 'it''s', CONSTRAINT of_a FOREIGN KEY (a_id) REFERENCES a (id));
        CREATE VIEW v AS SELECT id, id + 1 AS next, id > 1 AS later, concat(code, '!') AS loud FROM a;
        """;

    [Fact]
    public async Task A_half_applied_file_is_recorded_and_the_next_run_says_how_to_go_on()
    {
        await using var space = await Workspace.CreateAsync("mysql");
        space.Write("1_half.sql", "CREATE TABLE kept (n INT NOT NULL);\nINSERT INTO kept VALUES (NULL);");

        Assert.Contains("1_half.sql(2): Column 'n' cannot be null", (await space.RunAsync("migrate")).Text);
        Assert.Equal((2, "unfinished   1_half.sql"), await space.RunAsync("status"));
        Assert.Contains("Undo what it did and delete its row from tablewright_migrations", (await space.RunAsync("migrate")).Text);

        await space.ExecuteAsync("DROP TABLE kept; DELETE FROM tablewright_migrations");
        space.Write("1_half.sql", "CREATE TABLE kept (n INT NOT NULL);\nINSERT INTO kept VALUES (1);");
        Assert.Equal((0, "Applying 1_half.sql\n1 applied."), await space.RunAsync("migrate"));
    }

    [Fact]
    public async Task A_file_that_failed_after_writing_to_a_table_without_transactions_is_not_run_again()
    {
        await using var space = await Workspace.CreateAsync("mysql");
        space.Write("1_log.sql", "CREATE TABLE log (n INT NOT NULL) ENGINE = MyISAM;");
        space.Write("2_rows.sql", "INSERT INTO log VALUES (1); INSERT INTO log VALUES (NULL);");

        await Assert.ThrowsAsync<SchemaScriptException>(() => space.MigrateAsync());
        await Assert.ThrowsAsync<MigrationException>(() => space.MigrateAsync());

        Assert.Equal([1], await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Fact]
    public async Task A_step_that_fails_after_DDL_is_not_said_to_be_rolled_back()
    {
        await using var space = await Workspace.CreateAsync("mysql");
        var options = new MigrationOptions { Steps = [new("half", "2_code.sql", FailAsync)] };

        var error = await Assert.ThrowsAsync<MigrationException>(() => Shop.My.Schema.MigrateAsync(space.Db, options));

        Assert.Contains("after a part of it had been committed", error.Message);
        Assert.Equal(new("half", MigrationState.Unfinished), (await Shop.My.Schema.GetMigrationsAsync(space.Db, options))[^1]);

        static async Task FailAsync(Database tx, CancellationToken cancel)
        {
            await Statement($"CREATE TABLE kept (n INT)").ExecuteAsync(tx, cancel);
            throw new TimeoutException();
        }
    }

    [Fact]
    public async Task A_dump_is_a_migration_whose_settings_and_locks_end_with_it()
    {
        await using var space = await Workspace.CreateAsync("mysql");
        space.Write("1_dump.sql", """
            CREATE DATABASE elsewhere; USE elsewhere;
            /*!40014 SET @OLD=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0, TIME_ZONE='+03:00' */;
            CREATE TABLE a (n INT AUTO_INCREMENT PRIMARY KEY);
            DELIMITER ;;
            /*!50003 CREATE*/ /*!50003 TRIGGER g AFTER INSERT ON a FOR EACH ROW BEGIN SET @n = NEW.n; END */;;
            DELIMITER ;
            /*!40000 ALTER TABLE a DISABLE KEYS */;
            INSERT INTO a VALUES (0);
            SET autocommit = 0;
            LOCK TABLES a WRITE;
            """);
        space.Write(
            "2_next.sql", "CREATE TABLE b AS SELECT concat(n, @@foreign_key_checks, @@time_zone = @@global.time_zone) AS seen FROM a;");

        Assert.Equal((0, "Applying 1_dump.sql\nApplying 2_next.sql\n2 applied."), await space.RunAsync("migrate"));
        Assert.Matches("^1(1|ON)1$", Assert.Single(await space.QueryAsync<string>("SELECT seen FROM b")));
        Assert.Equal(0, (await space.RunAsync("status")).Code);
    }

    [Theory]
    [InlineData("DO 0", "No differences.")]
    [InlineData("DROP VIEW v", "breaking: v: the view is missing")]
    [InlineData("ALTER TABLE a MODIFY n INT UNSIGNED DEFAULT 1", "breaking: a.n: its type is int(10) unsigned, not int")]
    [InlineData("ALTER TABLE a MODIFY flag TINYINT", "breaking: a.flag: its type is tinyint(4), not tinyint(1)")]
    [InlineData("ALTER TABLE a MODIFY code VARCHAR(20) NOT NULL", "harmless: a.code: its type is varchar(20), not varchar(10)")]
    [InlineData("ALTER TABLE a MODIFY code VARCHAR(5) NOT NULL", "breaking: a.code: its type is varchar(5), not varchar(10)")]
    [InlineData("ALTER TABLE b MODIFY note TEXT DEFAULT ('x')", "harmless: b.note: its type is text, not varchar(9)\n"
        + "harmless: b.note: its default is 'x', not 'it''s'")]
    [InlineData("ALTER TABLE a MODIFY price DECIMAL(6, 3)", "breaking: a.price: its type is decimal(6,3), not decimal(6,2)")]
    [InlineData(
        "ALTER TABLE a MODIFY mood ENUM('glad', 'sad')", "harmless: a.mood: its type is enum('glad','sad'), not enum('sad','glad')")]
    [InlineData("ALTER TABLE a MODIFY mood ENUM('sad')", "breaking: a.mood: its type is enum('sad'), not enum('sad','glad')")]
    [InlineData("ALTER TABLE a MODIFY code VARCHAR(10)", "breaking: a.code: it allows NULL, which cannot be read")]
    [InlineData("ALTER TABLE a ALTER n DROP DEFAULT", "breaking: a.n: it has no default")]
    [InlineData("ALTER TABLE a DROP twice, ADD twice INT", "breaking: a.twice: it is not generated")]
    [InlineData("ALTER TABLE a DROP INDEX code", "breaking: a: the unique key (code) is missing")]
    [InlineData("ALTER TABLE b DROP FOREIGN KEY of_a", "harmless: b: the foreign key (a_id) to a is missing")]
    public async Task Each_kind_of_drift_is_found(string change, string expected)
    {
        await using var space = await Workspace.CreateAsync("mysql");
        space.Write("1.sql", Schema);
        await space.RunAsync("migrate");
        await space.ExecuteAsync(change);

        Assert.Equal((expected.Contains("breaking", StringComparison.Ordinal) ? 2 : 0, expected), await space.RunAsync("verify"));
    }
}
