using Tablewright.CodeFixes;

namespace Tablewright.Check.Tests;

/// <summary>Strings that still have a name from before a migration. The engines have the schema as it is after it.</summary>
public sealed class RenameTests
{
    [Theory]
    [InlineData(
        """db.Query<string>("SELECT «heading» FROM book b WHERE b.«heading» <> 'heading'");""",
        """db.Query<string>("SELECT title FROM book b WHERE b.title <> 'heading'");""")]
    [InlineData(
        """db.Query("SELECT «\"heading\"», id FROM book");""",
        """db.Query("SELECT \"title\" AS \"heading\", id FROM book");""")]
    [InlineData("""
        db.Query<Old>(Sql);
        § const string Sql = @"SELECT «heading» FROM book"; record Old(string Heading);
        """, """
        db.Query<Old>(Sql);
        § const string Sql = @"SELECT title AS heading FROM book"; record Old(string Heading);
        """)]
    [InlineData("""
        db.Query<New>("SELECT id, «heading» FROM book");
        § record New(int Id, string Title);
        """, """
        db.Query<New>("SELECT id, title FROM book");
        § record New(int Id, string Title);
        """)]
    [InlineData("""
        db.Execute("UPDATE «writer» SET born = :id WHERE «writer».id = 1; DELETE FROM «writer»", new { id });
        """, """db.Execute("UPDATE author SET born = :id WHERE author.id = 1; DELETE FROM author", new { id });""")]
    [InlineData(
        """db.Query<int>($"SELECT id FROM book {name[..0]} WHERE «heading» > ''");""",
        """db.Query<int>($"SELECT id FROM book {name[..0]} WHERE title > ''");""")]
    public async Task The_fix_writes_the_new_name_and_keeps_what_the_code_reads(string before, string after)
    {
        var program = Renamed(before);
        await program.AssertWrongAsync("TW3001");

        var mended = await program.FixAsync(new RenameFix());

        Assert.Equal(after, mended.Code);
        await mended.AssertRightAsync();
    }

    [Theory]
    [InlineData("""db.Query<int>("SELECT pages AS title FROM book ORDER BY «heading»");""")]
    [InlineData("""db.Query<int>("SELECT 1 FROM book, (VALUES ('')) other (\"title\") WHERE «heading» > ''");""")]
    [InlineData("""const string Column = "«heading»"; db.Query($"SELECT {Column} FROM book WHERE {Column} > ''");""")]
    public async Task Where_the_new_name_might_mean_something_else_there_is_no_fix(string code)
    {
        var program = Renamed(code);
        await program.AssertWrongAsync("TW3001");

        Assert.Equal(code, (await program.FixAsync(new RenameFix())).Code);
    }

    [Theory]
    [InlineData("Heading", "title AS `heading`")]
    [InlineData("Title", "title")]
    public async Task On_SQLite_a_quoted_name_is_followed_and_an_entity_still_gets_its_column(string property, string item)
    {
        var program = Renamed(
            $$"""
            new Shop(db).Books.FromSqlRaw("SELECT id, «\"heading\"» FROM book").ToList();
            § class Book { public int Id { get; set; } public string? {{property}} { get; set; } }
            class Shop(DbConnection db) : DbContext(new DbContextOptionsBuilder().UseSqlite(db).Options)
            {
                public DbSet<Book> Books => Set<Book>();
            }
            """,
            Engine.Sqlite);
        await program.AssertReportsAsync("TW3001");

        var mended = await program.FixAsync(new RenameFix());

        Assert.Contains($"id, {item.Replace("title", "\\\"title\\\"")} FROM", mended.Code);
        await mended.AssertRightAsync();
    }

    [Fact]
    public async Task A_star_leaves_behind_the_member_with_the_old_name()
    {
        var program = Renamed("""return db.QueryFirst<Old>("SELECT «*» FROM book").Heading; § class Old { public string? Heading; }""");

        var found = Assert.Single(await program.AssertReportsAsync("TW3001"));

        Assert.Equal("'book.heading' was renamed to 'title' in migrations/2.sql", found.GetMessage(null));
        Assert.Equal("null", await program.RunAsync());
    }

    private static UserProgram Renamed(string code, Engine? engine = null) => new(engine ??= Engine.Postgres, code)
    {
        Files =
        [
            ("migrations/1.sql", engine.Schema.Replace("title", "heading").Replace("TABLE author", "TABLE writer")),
            ("migrations/2.sql", "ALTER TABLE book RENAME heading TO title; ALTER TABLE writer RENAME TO author;"),
        ],
    };
}
