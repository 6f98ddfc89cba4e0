using System.Text;
using Tablewright.Compiler;
using Tablewright.Compiler.Scripts;
using Tablewright.Infrastructure;

namespace Tablewright.Operations.Tests;

/// <summary>Folders as other tools keep them, run on the engines.</summary>
public sealed class LayoutTests
{
    private const string Log = "CREATE TABLE log (n int);";

    [Theory]
    [MemberData(nameof(Workspace.Dialects), MemberType = typeof(Workspace))]
    public async Task Tables_that_need_each_other_are_made_with_their_keys(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.MoveFolder("db");
        space.Write("data/hen.sql", "INSERT INTO hen VALUES (1, NULL);");
        space.Write("tables/egg.sql", "CREATE TABLE egg (id int PRIMARY KEY, hen int, FOREIGN KEY (hen) REFERENCES hen (id));");
        space.Write("tables/hen.sql", "CREATE TABLE hen (id int PRIMARY KEY, egg int, FOREIGN KEY (egg) REFERENCES egg (id));");

        Assert.Equal(0, (await space.RunAsync("migrate")).Code);

        Assert.Empty(await space.MigrateAsync());
        await space.ExecuteAsync("INSERT INTO egg VALUES (1, 1)");
        await Assert.ThrowsAsync<ForeignKeyViolationException>(() => space.ExecuteAsync("INSERT INTO egg VALUES (2, 2)"));
        await Assert.ThrowsAsync<ForeignKeyViolationException>(() => space.ExecuteAsync("INSERT INTO hen VALUES (2, 2)"));
    }

    [Theory]
    [MemberData(nameof(Workspace.Dialects), MemberType = typeof(Workspace))]
    public async Task The_options_give_variables_their_values_and_nothing_runs_without_one(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        space.Write("1.sql", "CREATE TABLE ${prefix}log (n int, s text);");
        space.Write("2.sql", "INSERT INTO ${prefix}log VALUES ($count$, '{{greeting}}, {{name}} é');");

        var refusal = await space.RunAsync("migrate", "--var", "prefix=built_");
        var scripts = space.Scripts(("prefix", "built_"));
        var values = new Dictionary<string, string> { ["Prefix"] = "run_", ["count"] = "7", ["greeting"] = "Hi" };
        await SchemaScripts.MigrateAsync(space.Db, dialect, scripts, new() { Variables = values }, default);

        Assert.Equal(3, refusal.Code);
        Assert.Matches(@"'count' in .*2.sql\(1\) has no value.*MigrationOptions.Variables", refusal.Text);
        Assert.Equal(["Hi, {{name}} é"], await space.QueryAsync<string>("SELECT s FROM run_log WHERE n = 7"));
        await Assert.ThrowsAsync<MigrationException>(
            () => SchemaScripts.CreateAsync(space.Db, dialect, space.Scripts(("prefix", "b")), default));
    }

    [Fact]
    public async Task A_table_that_a_file_drops_is_guarded_under_the_name_that_the_options_give_it()
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        await space.ExecuteAsync("CREATE TABLE run_log (n int)");
        space.Write("1.sql", "DROP TABLE IF EXISTS ${prefix}log; CREATE TABLE ${prefix}log (n int);");
        var options = new MigrationOptions { Variables = new Dictionary<string, string> { ["prefix"] = "run_" } };

        var refusal = await Assert.ThrowsAsync<MigrationException>(
            () => SchemaScripts.MigrateAsync(space.Db, "sqlite", space.Scripts(("prefix", "built_")), options, default));

        Assert.Contains("run_log", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_value_of_psql_is_quoted_as_its_place_asks()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1.sql", "CREATE TABLE log (s text); INSERT INTO log VALUES (:'word'), (':word');");

        await space.MigrateAsync(new() { Variables = new Dictionary<string, string> { ["word"] = "it's" } });

        Assert.Equal([":word", "it's"], await space.QueryAsync<string>("SELECT s FROM log ORDER BY length(s) DESC"));
    }

    [Fact]
    public async Task An_included_file_runs_once_in_its_place_and_an_edit_to_it_is_noticed()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1.sql", $"{Log}\n\\ir parts/rows.sql\nUPDATE log SET n = n * 10;");
        space.Write("parts/rows.sql", "SELECT 1;\nINSERT INTO log VALUES ('x');");
        var failure = await Assert.ThrowsAsync<SchemaScriptException>(() => space.MigrateAsync());
        space.Write("parts/rows.sql", "INSERT INTO log VALUES (1);");

        await space.MigrateAsync();
        space.Write("parts/rows.sql", "INSERT INTO log VALUES (2);");

        Assert.Contains("parts/rows.sql(2)", failure.Message, StringComparison.Ordinal);
        Assert.Equal([10], await space.QueryAsync<int>("SELECT n FROM log"));
        Assert.Equal([new("1.sql", MigrationState.Applied), new("parts/rows.sql", MigrationState.Edited)], await space.StatusAsync());
    }

    [Fact]
    public async Task A_history_in_which_included_and_undo_files_ran_by_themselves_still_opens()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        (string Name, string Sql)[] files =
        [
            ("1.sql", $"{Log}\n\\ir parts/rows.sql"), ("1_rollback.sql", "SELECT 1;"), ("2.ENV.test.sql", "SELECT 2;"),
            ("parts/rows.sql", "INSERT INTO log VALUES (1);"),
        ];
        var asFirstReleased = Array.ConvertAll(files, file => SqlDialect.Find("postgres")!.Parse(new(file.Name, file.Sql))).Select(file =>
            new SchemaScript(
                $"migrations/{file.File.Path}",
                MigrationScript.Checksum(file.File),
                optsOutOfTransaction: false,
                Encoding.UTF8.GetBytes(MigrationScript.Pack(file))));
        await SchemaScripts.MigrateAsync(space.Db, "postgres", [.. asFirstReleased], null, default);
        Array.ForEach([.. files, ("3.sql", "INSERT INTO log VALUES (3);")], file => space.Write(file.Item1, file.Item2));

        Assert.Equal(["3.sql"], await space.MigrateAsync());
        Assert.Equal([1, 3], await space.QueryAsync<int>("SELECT n FROM log ORDER BY n"));
    }

    [Fact]
    public async Task A_new_database_starts_at_the_checkpoint_and_an_old_one_passes_it_by()
    {
        await using var old = await Workspace.CreateAsync("sqlite");
        await using var fresh = await Workspace.CreateAsync("sqlite");
        old.Write("1.sql", Log);
        await old.MigrateAsync();
        foreach (var space in new[] { old, fresh })
        {
            space.Write("1.sql", Log);
            space.Write("2.sql", "INSERT INTO log VALUES (2);");
            space.Write("3.sql", $"-- atlas:checkpoint\n{Log}");
            space.Write("4.sql", "INSERT INTO log VALUES (4);");
        }

        Assert.Equal(["2.sql", "4.sql"], await old.MigrateAsync());
        Assert.Equal(["3.sql", "4.sql"], await fresh.MigrateAsync());
        Assert.Empty((await old.MigrateAsync()).Concat(await fresh.MigrateAsync()));
        Assert.Equal([4], await fresh.QueryAsync<int>("SELECT n FROM log"));
    }

    [Fact]
    public async Task The_folders_of_grate_run_when_it_would_run_them()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.MoveFolder("db");
        space.Write("up/0001.sql", Log);
        space.Write("up/0002.ENV.test.sql", "INSERT INTO log VALUES (100);");
        space.Write("views/total.sql", "CREATE OR REPLACE VIEW total AS SELECT sum(n)::int AS n FROM log;");
        space.Write("permissions/count.sql", "INSERT INTO log VALUES (1);");
        await space.RunAsync("migrate", "--environment", "test");
        space.Write("up/0003.sql", "INSERT INTO log VALUES (10);");
        space.Write("views/total.sql", "CREATE OR REPLACE VIEW total AS SELECT -sum(n)::int AS n FROM log;");

        Assert.Equal(["0003.sql", "total.sql", "count.sql"], await space.MigrateAsync());
        Assert.Equal([-112], await space.QueryAsync<int>("SELECT n FROM total"));
    }

    [Fact]
    public async Task An_external_file_gives_types_and_is_never_run()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await space.ExecuteAsync("CREATE TABLE theirs (id int PRIMARY KEY)");
        space.Write("1.sql", "CREATE TABLE ours (id int REFERENCES theirs);");
        space.Write("theirs.sql", "-- tablewright:external\nCREATE TABLE theirs (id int PRIMARY KEY);");

        Assert.Equal((0, "Applying 1.sql\n1 applied."), await space.RunAsync("migrate"));
        Assert.Equal(0, (await space.RunAsync("verify")).Code);
    }

    [Fact]
    public async Task A_file_that_drops_a_table_of_another_MySQL_database_is_refused()
    {
        await using var space = await Workspace.CreateAsync("mysql");
        space.Write("1.sql", $"{Log} INSERT INTO log VALUES (1);");
        await space.MigrateAsync();
        space.Write("2.sql", $"CREATE DATABASE IF NOT EXISTS scratch; USE scratch; DROP TABLE IF EXISTS log; {Log}");

        var refusal = await Assert.ThrowsAsync<MigrationException>(() => space.MigrateAsync());

        Assert.Contains("USE is not sent", refusal.Message, StringComparison.Ordinal);
        Assert.Equal([1], await space.QueryAsync<int>("SELECT n FROM log"));
    }

    [Fact]
    public async Task Paths_can_be_taken_in_the_order_given()
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        space.Write("2.sql", Log);
        space.Write("../1.sql", "INSERT INTO log VALUES (1);");
        space.Write("../0.sql", "UPDATE log SET n = 5;");

        await space.RunAsync("migrate", $"{space.Folder}/../1.sql", $"{space.Folder}/../0.sql", "--in-order");

        Assert.Equal([5], await space.QueryAsync<int>("SELECT n FROM log"));
    }
}
