using Microsoft.CodeAnalysis;

namespace Tablewright.Generator.Tests;

/// <summary>Checked SQL in a project whose schema is that of a library, of which it sees only the reference assembly.</summary>
public sealed class ReferencedSchemaTests
{
    private const string Converter = """
        public readonly record struct BookId(int Value);

        [MapsColumn("book.id")]
        internal sealed class BookIds() : SqlConverter<BookId, int>(id => id.Value + 100, value => new(value - 100));
        """;

    [Theory]
    [InlineData("postgres", "CREATE TYPE mood AS ENUM ('up', 'down'); CREATE TABLE book (id int PRIMARY KEY, mood mood);", "Up")]
    [InlineData("sqlite", "CREATE TABLE book (id int PRIMARY KEY NOT NULL, mood text);", "up")]
    [InlineData("mysql", """
        CREATE TABLE book (id int PRIMARY KEY, mood ENUM('up', 'down'));
        CREATE TRIGGER kept BEFORE UPDATE ON book FOR EACH ROW BEGIN SET NEW.id = OLD.id; SET NEW.mood = OLD.mood; END;
        """, "Up")]
    public async Task Files_and_methods_use_its_records_enums_and_converters(string dialect, string schema, string mood)
    {
        var library = new TestProject(dialect).Sql("schema.sql", schema).Code(Converter).Build();
        var app = Referencing(library).Queries("queries.sql", """
            -- name: Add
            INSERT INTO book (id, mood) VALUES (@id, 'up');
            -- name: Find
            SELECT * FROM book WHERE id IN (@ids);
            """).Code("""
            static partial class Run
            {
                [GeneratedSql("SELECT mood, id FROM book WHERE id = @id")]
                private static partial Query<BookRecord> Get(BookId id);

                public static async System.Threading.Tasks.Task<string> Async(Database db)
                {
                    await Schema.CreateAsync(db);
                    await App.Db.Queries.Add(new(7)).ExecuteAsync(db);
                    var (found, got) = (await App.Db.Queries.Find([new(7)]).SingleAsync(db), await Get(new(7)).SingleAsync(db));
                    return $"{found.Id.Value} {got.Mood} {found == got} {await Sql.Statement<int>($"SELECT id FROM book").SingleAsync(db)}";
                }
            }
            """).Build();

        Assert.Empty(app.Reports);
        var loaded = new LoadedBuilds();
        loaded.Add(library);
        var run = loaded.Add(app).GetType("Run")!.GetMethod("Async")!;
        var db = await LoadedBuilds.OpenEmptyAsync(dialect);
        await using var closing = (IAsyncDisposable)db;
        Assert.Equal($"7 {mood} True 107", await (Task<string>)run.Invoke(null, [db])!);
    }

    [Fact]
    public void A_wrong_name_and_a_type_that_is_out_of_reach_are_errors()
    {
        var library =
            TestProject.Postgres("CREATE TYPE pair AS (a int, b int); CREATE TYPE mood AS ENUM ('up'); CREATE TABLE book (id int);");

        var app = Referencing(library.Build()).Queries("queries.sql", """
            -- name: Wrong
            SELECT ids FROM book;
            -- name: Pair
            SELECT (1, 2)::pair;
            -- name: Moods
            SELECT ARRAY['up'::mood];
            """).Build().Compiles();

        Assert.Collection(app.Reports, report => Assert.Contains("'id'", report), report => Assert.Contains("(4,8): error TW4055", report));
    }

    private static TestProject Referencing(Build library)
    {
        using var image = new MemoryStream();
        Assert.True(library.Compilation.Emit(image, options: new(metadataOnly: true, includePrivateMembers: false)).Success);
        return new TestProject(rootNamespace: "App").Referencing(MetadataReference.CreateFromImage(image.ToArray()));
    }
}
