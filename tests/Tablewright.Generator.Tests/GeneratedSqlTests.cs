using System.Reflection;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Generator.Diagnostics;

namespace Tablewright.Generator.Tests;

public sealed class GeneratedSqlTests
{
    private const string Schema = """
        CREATE TYPE mood AS ENUM ('up', 'down');
        CREATE TABLE book (id bigint PRIMARY KEY, title text NOT NULL, pages int, mood mood NOT NULL);
        """;

    [Theory]
    [InlineData("SELECT title, pages FROM book", "Query<Row> M()", "record Row(int? Pages, string Title);")]
    [InlineData("SELECT title, pages FROM book", "Query<Row?> M()", "record struct Row(long? Pages, string? Title, int More = 1);")]
    [InlineData("SELECT title AS long_name FROM book", "Query<Row> M()", "class Row { public string LongName = \"\"; }")]
    [InlineData("SELECT id, title FROM book", "Query<Row> M()",
        "class A { public long Id { get; set; } } class Row(string title) : A { public string T => title; }")]
    [InlineData("SELECT id FROM book", "Query<Row> M()", "class Row { public Row(string id) { } public Row(long id) { } }")]
    [InlineData("SELECT title, id FROM book", "Query<(string, long)> M()", "")]
    [InlineData("SELECT mood, id FROM book WHERE mood = @mood", "Query<(long Id, Mood Mood)> M(Mood mood)", "")]
    [InlineData("SELECT max(mood) FROM book WHERE mood IN (@all)", "Query<Mood?> M(System.Collections.Generic.List<Mood> all)", "")]
    [InlineData("SELECT * FROM book WHERE id = $2 AND title = $1", "Query<BookRecord> M(string name, int key = 1)", "")]
    [InlineData("SELECT sqlc.embed(book), 1 AS n FROM book", "Query<Row> M()", "record Row(BookRecord Book, int N);")]
    [InlineData("SELECT * FROM book", "Query<Row> M()", "record Row(Mood Mood, int? Pages, string Title, long Id);")]
    [InlineData("UPDATE book SET pages = @new_pages WHERE id = ANY(@ids)", "Command M(this int[] ids, short? newPages)", "")]
    public void What_fits_compiles(string sql, string signature, string types) => Build(sql, signature, types).IsClean();

    [Theory]
    [InlineData("SELECT titel FROM book", "Query<string> M()", "titel", "'title'")]
    [InlineData("SELECT title, id FROM book", "Query<Row> M()", "id", "TW4054: Column 'id' has no member in 'Row'")]
    [InlineData("SELECT title FROM book", "Query<(string Title, long Id)> M()", "title", "TW4054: The statement has no column for 'Id'")]
    [InlineData("SELECT id AS title FROM book", "Query<Row> M()", "id", "TW4054: Column 'title' is long, but 'Title' of 'Row' is string")]
    [InlineData("SELECT id FROM book", "Query<int> M()", "id", "TW4054: Column 'id' is long, but each row is int")]
    [InlineData("SELECT pages FROM book", "Query<int> M()", "pages", "TW4054: Column 'pages' can be NULL")]
    [InlineData("SELECT title, 'a' AS title FROM book", "Query<Row> M()", "'a'", "TW4054: Two columns are named 'title'")]
    [InlineData("SELECT ARRAY[id] FROM book", "Query<long?[]> M()", "ARRAY[id]", "is long[], but each row is long?[]")]
    [InlineData("SELECT 1, 2", "Query<int> M()", "SELECT 1, 2", "TW4054: The statement gives 2 columns")]
    [InlineData("DELETE FROM book", "Query<int> M()", "DELETE FROM book", "TW4054: The statement gives no rows")]
    [InlineData("DELETE FROM book WHERE id = @id", "Command M()", "@id", "TW4053: 'M' has no parameter 'id'")]
    [InlineData("DELETE FROM book WHERE id = @id", "Command M(string id)", "@id", "TW4053: 'id' is string, but here it must be long")]
    [InlineData("DELETE FROM book WHERE id IN (@id)", "Command M(long id)", "@id", "it must be IEnumerable<long>")]
    [InlineData("UPDATE book SET title = @t", "Command M(string? t)", "@t", "TW4053: 't' can be null")]
    [InlineData("DELETE FROM book", "Command M(int spare)", "spare", "TW4053: The statement has no parameter '@spare'")]
    public void A_mismatch_is_one_error_at_its_place(string sql, string signature, string place, string message)
    {
        var build = Build(sql, signature, "record Row(string Title);").Compiles();

        Assert.Contains(message, Assert.Single(build.Reports));
        Assert.Equal(place, PlaceOfError(build));
    }

    [Theory]
    [InlineData("\"SELECT\\t\\u0027\\\"' AS a,\\n titel FROM book\"")]
    [InlineData("@\"SELECT \"\"id\"\",\n  titel FROM book\"")]
    [InlineData("\"\"\"SELECT \"id\", titel FROM book\"\"\"")]
    [InlineData("\"\"\"\r\n    SELECT id,\r\n\r\n      titel\r\n    FROM book\r\n    \"\"\"")]
    [InlineData("Start + \"id, \" + \"titel FROM book\"")]
    public void An_error_is_placed_in_any_kind_of_string(string literal)
    {
        var code = $"partial class C {{ const string Start = \"SELECT \"; [GeneratedSql({literal})] private partial Command M(); }}";
        var build = TestProject.Postgres(Schema).Code(code).Build();

        var (location, text) = (Assert.Single(build.Run.Diagnostics).Location, build.Compilation.SyntaxTrees.First().GetText());
        Assert.Equal("titel", PlaceOfError(build));
        Assert.Equal(text.Lines.GetLinePositionSpan(location.SourceSpan), location.GetLineSpan().Span);
    }

    [Theory]
    [InlineData("partial class C { [GeneratedSql(\"SELECT 1\")] Command M() => null!; }", "it must be partial")]
    [InlineData("partial class C { [GeneratedSql(\"SELECT 1\")] private partial int M(); }", "it must return Query<T> or Command")]
    [InlineData("partial class C { [GeneratedSql(\"SELECT 1\")] private partial Query<T> M<T>(); }", "neither type parameters")]
    [InlineData("class C { partial class D { [GeneratedSql(\"SELECT 1\")] private partial Command M(); } }", "the types around it")]
    public void A_method_that_cannot_get_a_body_is_told_why(string code, string message) =>
        Assert.Contains(message, Assert.Single(TestProject.Postgres(Schema).Code(code).Build().Reports));

    [Fact]
    public void Methods_may_be_overloaded_and_stand_in_any_type() => TestProject.Postgres(Schema).Code("""
        namespace A.@class
        {
            partial record struct Outer<T>
            {
                partial interface IInner
                {
                    [GeneratedSql("SELECT id FROM book")] internal static partial Query<long> Ids();
                    [GeneratedSql("SELECT id FROM book WHERE pages > @int")] internal static partial Query<long> Ids(int @int);
                }
            }
        }
        """).Build().IsClean();

    [Fact]
    public void A_method_types_a_parameter_that_the_statement_does_not() => TestProject.Sqlite("CREATE TABLE t (a int);")
        .Code("partial class C { [GeneratedSql(\"DELETE FROM t WHERE typeof(@day) = 'text'\")] private partial Command M(DateOnly day); }")
        .Build().IsClean();

    [Fact]
    public void Every_rule_has_an_entry_in_the_manual()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "checked-sql.md"));

        Assert.All(
            typeof(CheckedSqlRules).GetFields(BindingFlags.Public | BindingFlags.Static),
            field => Assert.Contains($"| {((SchemaRule)field.GetValue(null)!).Id} |", page));
    }

    private static Build Build(string sql, string signature, string types) => TestProject.Postgres(Schema)
        .Code($"{types}\nstatic partial class C {{ [GeneratedSql(\"{sql}\")] internal static partial {signature}; }}").Build();

    private static string PlaceOfError(Build build) =>
        build.Compilation.SyntaxTrees.First().GetText().ToString(build.Run.Diagnostics.Single().Location.SourceSpan);
}
