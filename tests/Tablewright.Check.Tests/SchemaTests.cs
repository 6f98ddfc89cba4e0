namespace Tablewright.Check.Tests;

/// <summary>Which schema strings are checked against, and what is said where they cannot be.</summary>
public sealed class SchemaTests
{
    private const string Wrong = """db.Query("SELECT «titel» FROM book");""";

    [Theory]
    [InlineData("postgres")]
    [InlineData("sqlite")]
    [InlineData("mysql")]
    public async Task Among_several_drivers_the_dialect_is_that_of_the_one_which_the_code_names(string dialect)
    {
        var engine = Engine.Named(dialect);

        await new UserProgram(engine, Wrong) { Files = [("schema.sql", engine.Schema)] }.AssertReportsAsync("TW4003");
    }

    [Theory]
    [InlineData("", "", "no schema.sql or migrations folder was found")]
    [InlineData("schema.sql", "", "the dialect of 'schema.sql' could be ")]
    [InlineData("schema.sql", "TablewrightDialect=oracle", "the dialect of 'schema.sql' cannot be 'oracle'")]
    public async Task Without_a_schema_or_its_dialect_one_warning_says_what_to_add(string file, string properties, string message)
    {
        const string Code = """«db.Query("SELECT titel FROM book")»; db.Query("SELECT 1"); _ = typeof(MySqlConnector.MySqlConnection);""";
        var program = new UserProgram(Engine.Postgres, Code) { Files = file == "" ? [] : [(file, "")], Properties = properties };

        Assert.Contains(message, Assert.Single(await program.AssertReportsAsync("TW5105")).GetMessage(null));
    }

    [Theory]
    [InlineData("schema.sql")]
    [InlineData("migrations/mysql/1.sql", "migrations/sqlite/1.sql")]
    public Task Where_the_code_names_several_drivers_the_files_decide(params string[] paths) =>
        new UserProgram(Engine.MySql, Wrong + " _ = typeof(Microsoft.Data.Sqlite.SqliteConnection);")
        {
            Files = [.. paths.Select(path => (path, "CREATE TABLE book (id int) " + (path.Contains("lite") ? "STRICT" : "ENGINE=Aria")))],
        }.AssertReportsAsync("TW4003");

    [Fact]
    public Task A_project_without_SQL_needs_no_schema() => new UserProgram(Engine.Postgres, "") { Files = [] }.AssertReportsAsync(null);

    [Fact]
    public async Task An_error_in_the_schema_is_reported_there_and_not_again_for_each_string_that_needs_its_table()
    {
        var program = new UserProgram(Engine.Postgres, """db.Query("SELECT id FROM book");""")
        {
            Files = [("schema.sql", "\nCREATE TABLE book (id integer NOT NUL);")],
        };

        Assert.StartsWith("/app/schema.sql(2,35): error TW1001", Assert.Single(await program.AnalyzeAsync()).ToString());
    }

    [Fact]
    public async Task An_edit_to_the_schema_is_seen_by_the_next_compilation()
    {
        var program = new UserProgram(Engine.Postgres, Wrong) { Files = [("schema.sql", "CREATE TABLE book (title text);")] };
        await program.AssertReportsAsync("TW4003");

        Assert.Empty(await (program with { Files = [("schema.sql", "CREATE TABLE book (titel text);")] }).AnalyzeAsync());
    }

    [Fact]
    public async Task A_setting_lists_the_strings_that_are_not_checked_in_full_with_the_reasons()
    {
        const string Code = """
            db.Query("SELECT title FROM book");
            db.Query(name);
            db.Query("SELECT title FROM book " + name);
            db.Query("SELECT id FROM hangfire.job");
            """;

        var found = await new UserProgram(Engine.Postgres, Code) { Properties = "TablewrightListUnchecked=true" }.AnalyzeAsync();

        Assert.Equal(
            [
                "TW5107 Places that send SQL: 4. Checked in full: 1. In part: 1. Not at all: 2.",
                "TW5106 This SQL is not checked: it is known only at run time.",
                "TW5106 This SQL is checked only in part: a part of it is known only at run time.",
                "TW5106 This SQL is not checked: the schema files have nothing in 'hangfire'.",
            ],
            found.Select(each => $"{each.Id} {each.GetMessage(null)}"));
    }
}
