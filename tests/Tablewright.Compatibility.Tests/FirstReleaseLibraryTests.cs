using Shelf.Db;
using Tablewright;
using Tablewright.Infrastructure;
using Tablewright.TestServers;
using static Shelf.Db.Tables;
using static Tablewright.Sql;

namespace Club;

/// <summary>A library that was compiled with 1.0 may meet this runtime. GeneratedByFirstRelease/ is what that generator wrote.</summary>
public sealed class FirstReleaseLibraryTests
{
    [Fact]
    public async Task Its_keys_find_join_and_upsert_rows()
    {
        await using var db = new SqliteDatabase("Data Source=:memory:");
        await Schema.MigrateAsync(db);
        await InsertInto(Author).Values(new AuthorInsert { Name = "Ann" }, new AuthorInsert { Name = "Bo" }).ExecuteAsync(db);
        await InsertInto(Book).Values(new BookInsert { AuthorId = 2, Title = "Emma" }).ExecuteAsync(db);

        // It did not list unique keys, so this one must not be refused as unknown.
        await InsertInto(Author).Values(new AuthorInsert { Name = "Bo" }).OnConflict(Author.Name).DoNothing().ExecuteAsync(db);

        Assert.Equal("Bo", (await db.FindAsync(Author, 2L))?.Name);
        Assert.Equal([("Emma", "Bo")], await Select(Book.Title, Author.Name).From(Book).Join(Author).OnKey().ToListAsync(db));
    }

    [Fact]
    public async Task It_finds_drift()
    {
        await using var db = new SqliteDatabase("Data Source=:memory:");
        await Schema.MigrateAsync(db);
        await Statement($"ALTER TABLE scratch ADD excluded INT").ExecuteAsync(db);
        Assert.Empty((await Schema.VerifyAsync(db)).Differences);

        await Statement($"DROP TABLE book").ExecuteAsync(db);
        await Statement($"""
            CREATE TABLE book (
                id INTEGER PRIMARY KEY, author_id INT NOT NULL, title VARCHAR(5), pages INT NOT NULL DEFAULT 2,
                "pages, odd;%" INT, twice INT)
            """).ExecuteAsync(db);

        Assert.Equal(
            [
                "breaking: book: the unique key (pages, odd;%, pages) is missing",
                "breaking: book.title: it allows NULL, which cannot be read",
                "breaking: book.twice: it is not generated",
                "harmless: book: the foreign key (author_id) to author is missing",
                "harmless: book.pages: its default is 2, not 1",
            ],
            (await Schema.VerifyAsync(db)).Differences.Select(difference => difference.ToString()));
    }

    [Fact]
    public async Task It_finds_drift_in_enums_views_and_identities()
    {
        await using var db = new PostgresDatabase(await PostgresServer.CreateDatabaseAsync());
        await Statement($"CREATE TYPE mood AS ENUM ('sad')").ExecuteAsync(db);
        await Statement($"CREATE TABLE author (id integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY, mood mood DEFAULT 'sad')")
            .ExecuteAsync(db);

        var drift = await SchemaScripts.VerifyAsync(
            db,
            "postgres",
            "table,public,author;column,public,author,id,integer,,generated,;column,public,author,mood,public.mood,null,default,'sad';"u8
            + "primary key,public,author,(id);view,shop,seller;column,shop,seller,name,text,,,;"u8
            + "label,public,mood,sad;label,public,mood,so-so"u8,
            CancellationToken.None);

        Assert.Equal(
            ["breaking: public.mood: the label 'so-so' is missing", "breaking: shop.seller: the view is missing"],
            drift.Differences.Select(difference => difference.ToString()));
    }
}
