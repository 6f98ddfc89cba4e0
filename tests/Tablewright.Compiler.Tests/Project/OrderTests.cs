using Tablewright.Compiler.Project;

namespace Tablewright.Compiler.Tests.Project;

public sealed class OrderTests
{
    [Theory]
    [InlineData("Flyway", "beforeMigrate V1__a V2__b V2.1__c V2_2__d V2.10__e V10__f R__a R__b afterMigrate",
        "U2__b afterClean afterMigrateError")]
    [InlineData("Flyway in folders", "z/V1__a a/V2__b z/V3__c a/R__views", "")]
    [InlineData("Flyway with a baseline", "B3__all V4__d", "V1__a B2__old V3__c")]
    [InlineData("golang-migrate", "1_a.up 2_b.up 000010_c.up", "1_a.down 000010_c.down")]
    [InlineData("goose", "00001_a 00002_b 20240101120000_c", "")]
    [InlineData("dbmate", "20231231235959_z 20240101000000_a", "")]
    [InlineData("Prisma", "0_init/migration 20240101000000_z/migration 20240102000000_a/migration", "")]
    [InlineData("Drizzle", "0000_z 0009_cool_down 0010_a", "")]
    [InlineData("sqlx", "20240101000000_z.up 20240102000000_a 100000000000000000000000_huge", "20240101000000_z.down")]
    [InlineData("Diesel", "00000000000000_setup/up 2024-01-02-030405_z/up 20240103000000_b/up 2024-02-01-000000_a/up",
        "2024-01-02-030405_z/down")]
    [InlineData("DbUp", "Script0001-z script0002-a Script0010-b", "")]
    [InlineData("pairs", @"m\1_a_up m\2_b", @"m\1_a_down m\2_b-down m\2_b.rollback")]
    [InlineData("undo beside", "001_a 002_b_up 003_up_c 004_d 005_e/upgrade 006_revert_prices 007_undo_log",
        "001_a_rollback 001_a.undo 001_a-revert rollback_001_a 002_b_undo 003_down_c 004_rollback 005_e/downgrade")]
    [InlineData("undo by number", "001_create_users 002_create_users_rollback 2024-01-01_add 2024-01-01_cool_down V1_1__a V1_2__revert_a",
        "001_users_rollback 001_rollback_users 001_drop_users_down rollback_001 001_create_usersRollback 001_create_users_reverse")]
    [InlineData("callbacks", "afterConnect beforeMigrate 1_a V1__b beforeRepeatables R__c afterMigrate", "beforeBaseline")]
    [InlineData("undo folders", "1_a up/2_b", "rollback/1_a Down/2_b undo_scripts/old/0_z")]
    [InlineData("Sqitch", "deploy/a", "revert/a verify/a")]
    [InlineData("undo", "1_a verify/2_b", "")]
    public void Files_run_in_the_order_of_their_tool(string tool, string inOrder, string leftOut)
    {
        var expected = inOrder.Split(' ').Select(name => $"{tool}/{name}.sql").ToList();
        string[] files = [.. expected, .. leftOut.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => $"{tool}/{name}.sql")];

        for (var seed = 0; seed < 10; seed++)
        {
            new Random(seed).Shuffle(files);
            Assert.Equal(expected, MigrationFiles.Arrange([.. files, files[0]], path => path));
        }
    }

    [Theory]
    [InlineData("-- +goose Up\n-- +goose StatementBegin\nUP\n-- +goose StatementEnd\n-- +goose Down\nDOWN;")]
    [InlineData("-- migrate:up transaction:false\r\nUP\r\n-- migrate:down\r\nDOWN; it's not even SQL")]
    [InlineData("-- +migrate Down\nDOWN;\n-- +migrate Up\nUP;")]
    [InlineData("UP;\n---- create above / drop below ----\nDOWN;")]
    [InlineData("CREATE TABLE gone (a int);--> statement-breakpoint\nDROP TABLE gone\n--> statement-breakpoint\nUP")]
    [InlineData("SELECT '\n-- +goose Down\n'; /*\n-- migrate:down\n*/ UP")]
    [InlineData("-- Up Migration\nUP;\n-- Down Migration\nDOWN;")]
    [InlineData("-- ==== Up ====\r\nUP;\r\n-- ==== Rollback ====\r\nDOWN;")]
    [InlineData("-- !Ups\nUP;\n-- !Downs\nDOWN;")]
    [InlineData("-- down\nUP;")]
    [InlineData("UP;\n\n-- Down\nDOWN;")]
    [InlineData("-- rambler up\nUP;\n-- rambler down\nDOWN;")]
    [InlineData("--- Up Migration: tables\nUP\n--;;\n--- Down Migration (undoes them)\nDOWN;")]
    [InlineData("# --- !Ups\nUP;\n# --- !Downs\nDOWN;")]
    [InlineData("-- atlas:txtar\n\n-- checks.sql --\nDOWN;\n-- migration.sql --\nUP;\n-- down.sql --\nDOWN;")]
    [InlineData("-- Upgrade script\n-- Rollback:\n--   DOWN;\nUP;")]
    public void Down_sections_are_left_out(string layout)
    {
        var sql = layout.Replace("UP", "CREATE TABLE t (a int)", StringComparison.Ordinal)
            .Replace("DOWN", "DROP TABLE t", StringComparison.Ordinal);

        Assert.All(SqlDialect.All, dialect =>
        {
            Assert.Equal("t(a)", Compile(dialect.Name, sql).Clean().Outline());
            Assert.Equal("CREATE TABLE t (a int)", Parse(dialect.Name, sql).GetScript()[^1].Sql);
        });
    }

    [Fact]
    public void Each_file_has_a_session_of_its_own()
    {
        var catalog = Compile(
            OnPostgres,
            new("2.sql", "CREATE TABLE b (x int); ALTER DATABASE shop SET search_path = s;"),
            new("1.sql", "CREATE SCHEMA s; SET search_path = s; CREATE TABLE a (x int); CREATE TEMP TABLE b (y int);"),
            new("10.sql", "CREATE TABLE c (x int);")).Clean();

        Assert.Equal(["public.b", "s.a", "s.c"], catalog.Relations.Select(relation => relation.Name.ToString()));
    }

    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    public void Renames_are_remembered_with_their_files(string dialect)
    {
        var catalog = Compile(
            dialect,
            new("1.sql", "CREATE TABLE a (x int);"),
            new("2.sql", "ALTER TABLE a RENAME TO b;"),
            new("3.sql", "ALTER TABLE b RENAME x TO y;")).Clean();

        Assert.Equal([new("a", "2.sql")], catalog.Relations[0].FormerNames);
        Assert.Equal([new("x", "3.sql")], catalog.Relations[0].Columns[0].FormerNames);
    }

    [Fact]
    public void Equal_files_give_equal_results_so_that_the_generator_can_cache_them() => Assert.All(Scenarios.All, scenario =>
    {
        Assert.Equal(Parse(scenario.Dialect, scenario.Sql), Parse(scenario.Dialect, scenario.Sql));
        Assert.True(Compile(scenario.Dialect, scenario.Sql) == Compile(scenario.Dialect, scenario.Sql), scenario.Name);
    });
}
