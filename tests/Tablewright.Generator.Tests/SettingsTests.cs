namespace Tablewright.Generator.Tests;

public sealed class SettingsTests
{
    private const string Book = "CREATE TABLE book (id integer PRIMARY KEY);";

    [Fact]
    public void A_project_without_schema_files_gets_nothing()
    {
        var build = new TestProject(providers: "").Sql("notes.sql", "not a schema", settings: "").Build().IsClean();

        Assert.Empty(build.Run.GeneratedSources);
    }

    [Theory]
    [InlineData("Shop", "Shop.Db")]
    [InlineData("", "Db")]
    [InlineData("my-shop.2.event", "my_shop._2.event.Db")]
    [InlineData("Acme.System", "Acme.System.Db")]
    [InlineData("Acme.Tablewright", "Acme.Tablewright.Db")]
    public void The_namespace_follows_the_root_namespace(string root, string expected) =>
        Assert.True(new TestProject(rootNamespace: root).Sql("schema.sql", Book).Build().IsClean().Has(expected + ".BookTable"));

    [Fact]
    public void Files_with_one_namespace_form_one_schema_and_a_file_can_serve_two()
    {
        var build = new TestProject("postgres,sqlite")
            .Sql("1_common.sql", Book, "Shop.Db|postgres||^Shop.Db.Cache|SQLite||")
            .Sql("2_more.sql", "ALTER TABLE book ADD tags text[];", "Shop.Db|postgres||")
            .Build().IsClean();

        Assert.Equal(["Id", "Tags"], build.Members("BookRecord"));
        Assert.Equal(["Id"], build.Members("Cache.BookRecord"));
        Assert.Equal("required int", build.TypeOf("BookRecord", "Id"));
        Assert.Equal("required long", build.TypeOf("Cache.BookRecord", "Id"));
    }

    [Theory]
    [InlineData("using static Shop.Db.Tables;", true)]
    [InlineData("class A { object B => Book.Id; }", true)]
    [InlineData("class A { int Book => Other.Schema; }", false)]
    public void A_missing_name_points_at_the_SQL_files_that_the_search_passed_over(string code, bool hints)
    {
        var reports = new TestProject().Sql("db/init.sql", Book, settings: "").Plain(code).Build().Reports;

        Assert.Equal(hints, reports.Any(report => report.Contains("TW2104") && report.Contains("<SqlSchema Include=\"db/init.sql\" />")));
    }

    [Fact]
    public void An_included_file_needs_no_item_and_an_edit_to_it_is_followed()
    {
        var project = TestProject.Postgres(@"\ir parts/book.sql").Sql("parts/book.sql", Book, settings: "");
        project.Build().IsClean();

        var build = project.Sql("parts/book.sql", Book.Replace("id", "code"), settings: "").Build().IsClean();

        Assert.Equal(["Code"], build.Members("BookRecord"));
    }

    [Fact]
    public void A_key_to_a_table_of_the_host_compiles() => Assert.False(new TestProject()
        .Sql("supabase/migrations/1.sql", "CREATE TABLE profile (id uuid PRIMARY KEY REFERENCES auth.users);")
        .Build().IsClean().Has("Shop.Db.Auth.UsersTable"));

    [Fact]
    public void A_file_listed_twice_counts_once() => new TestProject().Sql("schema.sql", Book, "|||^|||").Build().IsClean();

    [Theory]
    [InlineData("", "|||", "TW2002: The dialect of 'db/schema.sql' is not known. Add a provider package")]
    [InlineData("postgres,sqlite", "|||", "TW2002: The dialect of 'db/schema.sql' could be postgres or sqlite.")]
    [InlineData("postgres", "|oracle||", "TW2002: 'oracle' is not a dialect. Set Dialect to one of: postgres, sqlite")]
    [InlineData("postgres", "||||first", "TW2009: Order takes a whole number")]
    [InlineData("postgres", "||||||||schema", "TW2009: Variables takes names with values")]
    [InlineData("postgres", "My Shop|||", "TW2003: 'My Shop' is not a C# namespace.")]
    public void Settings_that_cannot_work_are_errors(string providers, string settings, string expected) => Assert.StartsWith(
        "/app/db/schema.sql(1,1): error " + expected,
        Assert.Single(new TestProject(providers).Sql("db/schema.sql", Book, settings).Build().Reports));

    [Fact]
    public void One_schema_has_one_dialect() => Assert.Contains(
        "TW2002: 'a.sql' and 'b.sql' have different dialects",
        Assert.Single(new TestProject().Sql("a.sql", Book).Sql("b.sql", "", "|sqlite||").Build().Reports));

    [Theory]
    [InlineData("", "", "AuditLog Book BookNote Stats.Book")]
    [InlineData("BOOK*", "", "Book BookNote Stats.Book")]
    [InlineData("", "stats.*, *_l?g", "Book BookNote")]
    [InlineData("public.book*", "*note", "Book")]
    [InlineData("book_note", "", "BookNote")]
    public void Patterns_choose_the_tables(string include, string exclude, string expected)
    {
        const string Schema = Book + """
            CREATE TABLE book_note (book_id integer REFERENCES book);
            CREATE TABLE audit_log (old book);
            CREATE SCHEMA stats;
            CREATE VIEW stats.book AS SELECT id FROM public.book;
            """;
        var build = new TestProject().Sql("schema.sql", Schema, $"||{include}|{exclude}").Build().IsClean();

        string[] all = ["AuditLog", "Book", "BookNote", "Stats.Book"];
        Assert.Equal(expected.Split(' '), all.Where(name => build.Has($"Shop.Db.{name}Table")));
    }

    [Fact]
    public void A_pattern_that_matches_nothing_is_a_warning() => Assert.Contains(
        "warning TW2103: The pattern 'boks*'", Assert.Single(new TestProject().Sql("schema.sql", Book, "|||boks*").Build().Reports));

    [Fact]
    public void Migrations_alone_give_the_types_in_their_numeric_order()
    {
        var build = new TestProject()
            .Sql("Migrations/10_rename.sql", "ALTER TABLE book RENAME id TO code;")
            .Sql("Migrations/9_create.sql", Book)
            .Build().IsClean();

        Assert.Equal(["Code"], build.Members("BookRecord"));
    }

    [Fact]
    public void Beside_migrations_the_schema_file_gives_the_types_and_is_not_run()
    {
        var build = new TestProject()
            .Sql("db/schema.sql", "CREATE TABLE book (title text, id integer PRIMARY KEY); CREATE TABLE schema_migrations (version text);")
            .Sql("db/migrations/1.sql", Book)
            .Sql("db/migrations/2.sql", "ALTER TABLE book ADD title text;")
            .Build().IsClean();

        Assert.Equal(["Title", "Id"], build.Members("BookRecord"));
        var output = string.Concat(build.Run.GeneratedSources.Select(source => source.SourceText));
        Assert.Contains("\"db/migrations/2.sql\"", output);
        Assert.DoesNotContain("\"db/schema.sql\"", output);
    }

    [Fact]
    public void A_warning_lists_where_the_schema_file_and_the_migrations_disagree()
    {
        var reports = new TestProject()
            .Sql("schema.sql", "CREATE TYPE mood AS ENUM ('a', 'b');\nCREATE TABLE book (id bigint PRIMARY KEY, isbn text UNIQUE);")
            .Sql("migrations/1.sql", $"CREATE TYPE mood AS ENUM ('a');\n{Book}\nCREATE TABLE old (id integer);")
            .Build().Reports;

        Assert.Equal(
            [
                "/app/schema.sql(2,20): warning TW2102: Column 'public.book.id' is 'bigint not null' in the schema file, "
                    + "but 'integer not null' after the migrations.",
                "/app/schema.sql(2,43): warning TW2102: Column 'public.book.isbn' is in the schema file, "
                    + "but the migrations do not create it.",
                "/app/schema.sql(2,14): warning TW2102: The unique key (isbn) of 'public.book' is in the schema file, "
                    + "but the migrations do not create it.",
                "/app/schema.sql(1,13): warning TW2102: Enum 'public.mood' is 'a, b' in the schema file, but 'a' after the migrations.",
                "/app/migrations/1.sql(3,14): warning TW2102: 'public.old' is created by the migrations, but is not in the schema file.",
            ],
            reports.Select(report => report[..report.IndexOf(" Run 'tablewright new NAME'", StringComparison.Ordinal)]));
    }
}
