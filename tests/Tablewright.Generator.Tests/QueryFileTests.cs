using Microsoft.CodeAnalysis;

namespace Tablewright.Generator.Tests;

public sealed class QueryFileTests
{
    private const string Schema = "CREATE TABLE book (id bigint PRIMARY KEY, title text NOT NULL, class int);";
    private const string Titles = "-- name: Titles\nSELECT title FROM book;\n";

    private readonly TestProject _project = TestProject.Postgres(Schema);

    [Theory]
    [InlineData("queries.sql", true)]
    [InlineData("db/query.sql", true)]
    [InlineData("db/Books.Queries.sql", true)]
    [InlineData("db/Queries/shop/books.sql", true)]
    [InlineData("db/books.sql", false)]
    [InlineData("subqueries.sql", false)]
    [InlineData("../other/queries.sql", false)]
    public void The_search_finds_query_files(string path, bool isFound) =>
        Assert.Equal(isFound, _project.Queries(path, Titles).Build().IsClean().Has("Shop.Db.Queries"));

    [Fact]
    public void A_project_without_query_files_keeps_a_class_of_that_name() => _project
        .Queries("queries/report.sql", "SELECT 1;").Code("namespace Shop.Db { internal sealed class Queries; }").Build().IsClean();

    [Fact]
    public void A_query_file_is_no_schema_file_unless_it_defines_something()
    {
        var build = _project.Sql("queries/a.sql", Titles).Sql("queries/b.sql", "-- name: make\nCREATE TABLE shelf (id int);").Build()
            .IsClean();

        Assert.Equal(["Query<string> Titles()"], Methods(build));
        Assert.True(build.Has("Shop.Db.ShelfRecord"));
    }

    [Fact]
    public void Parameters_are_named_after_their_columns_and_kept_apart()
    {
        var build = _project.Queries("queries.sql", """
            -- name: between
            SELECT * FROM book WHERE id BETWEEN $1 AND $2 AND id <> @id AND $4::int > 0 LIMIT $5;
            -- name: Classify
            UPDATE book SET class = $1 WHERE title = ANY(@sql) AND id IN (@row);
            -- name: ToString
            SELECT id, id, id AS "ToString", 1 AS to_string_row FROM book;
            """).Build().IsClean();

        Assert.Equal(
            [
                "Query<BookRecord> Between(long id2, long id3, long id, int arg4, long limit)",
                "Command Classify(int? @class, IEnumerable<string> sql, IEnumerable<long> row)",
                "Query<ToStringRow> ToString_()",
            ],
            Methods(build));
        Assert.Equal(["Id", "Id2", "ToString_", "ToStringRow_"], build.Members("ToStringRow"));
    }

    [Fact]
    public void A_comment_and_the_SQL_are_the_tooltip_as_text()
    {
        var build = _project.Queries("queries.sql", "-- name: A\n-- <b> & */\nSELECT '</summary>\"\\' FROM book\nWHERE id < 2;").Build()
            .IsClean();

        Assert.Contains(
            "<para>&lt;b&gt; &amp; */</para><c>SELECT '&lt;/summary&gt;\"\\' FROM book<br/>WHERE id &lt; 2;</c>",
            build.Type("Queries").GetMembers("A").Single().GetDocumentationCommentXml());
    }

    [Fact]
    public void A_wrong_query_hides_no_other()
    {
        var build = _project.Queries("queries.sql", $"-- name: A\nSELECT titel FROM book;\n{Titles}-- name: B\nSELECT (;").Build()
            .Compiles();

        Assert.Equal(["Query<string> Titles()"], Methods(build));
        Assert.Equal(["/app/queries.sql(2,8)", "/app/queries.sql(6,9)"], build.Reports.Select(report => report.Split(':')[0]));
    }

    [Theory]
    [InlineData("cents = @a OR mills = @a", true)]
    [InlineData("plain = @a OR cents IN (@a, 1)", true)]
    [InlineData("key = @a OR cents = @a", true)]
    [InlineData("cents = @a OR more_cents = @a OR @a IS NULL", false)]
    [InlineData("key = @a OR plain = @a", false)]
    public void A_parameter_is_converted_in_one_way(string condition, bool isRefused)
    {
        var build = TestProject.Postgres("CREATE TABLE t (cents int, more_cents int, mills int, key int, plain int);")
            .Code("""
                public readonly record struct Key(int Value);
                [MapsColumn("t.key")] internal sealed class Keys() : SqlConverter<Key, int>(a => a.Value, b => new(b));
                [MapsColumn("t.cents"), MapsColumn("t.more_cents")]
                internal sealed class Cents() : SqlConverter<decimal, int>(a => (int)(a * 100), b => b / 100m);
                [MapsColumn("t.mills")] internal sealed class Mills() : SqlConverter<decimal, int>(a => (int)(a * 1000), b => b / 1000m);
                """)
            .Queries("queries.sql", $"-- name: A\nDELETE FROM t WHERE {condition};").Build().Compiles();

        Assert.Equal(isRefused ? ["error TW4056"] : [], build.Reports.Select(report => report.Split(": ")[1]));
    }

    [Fact]
    public void A_NUL_in_the_text_is_never_taken_for_a_mark() =>
        Assert.Contains("TW4001", Assert.Single(_project.Queries("queries.sql", "-- name: A\nSELECT '\0p0\0';").Build().Reports));

    [Fact]
    public void A_name_is_given_once_in_a_namespace()
    {
        var build = _project.Queries("queries/a.sql", Titles).Queries("queries/b.sql", "-- name: titles\nSELECT 1, 2;").Build().Compiles();

        Assert.Equal(
            "/app/queries/b.sql(1,10): error TW4051: There is already a query named 'Titles' in C#: see /app/queries/a.sql(1,10).",
            Assert.Single(build.Reports));
    }

    [Fact]
    public void The_schemas_own_types_keep_their_names()
    {
        _project.Sql("a.schema.sql", "CREATE TYPE pair_row AS ENUM ('a');").Queries("queries.sql", "-- name: Pair\nSELECT 1 AS a, 2 AS b;");

        Assert.Equal(["Query<PairRow_> Pair()"], Methods(_project.Build().IsClean()));
        Assert.Contains(
            "TW4051", Assert.Single(_project.Sql("a.schema.sql", "CREATE TYPE queries AS ENUM ('a');").Build().Compiles().Reports));
    }

    [Fact]
    public void An_item_chooses_among_schemas()
    {
        _project.Sql("cache.sql", "CREATE TABLE book (title int NOT NULL);", "Shop.Cache|sqlite||");

        Assert.Contains("error TW4050: There are several schemas", Assert.Single(_project.Queries("queries.sql", Titles).Build().Reports));
        Assert.Equal(
            ["Query<int> Titles()"], Methods(_project.Queries("queries.sql", Titles, "=Shop.Cache").Build().IsClean(), "Shop.Cache"));
    }

    [Fact]
    public void Without_a_schema_only_a_file_that_an_item_names_is_an_error()
    {
        Assert.Empty(new TestProject().Queries("queries.sql", Titles).Build().IsClean().Run.GeneratedSources);
        Assert.Contains("TW4050", Assert.Single(new TestProject().Queries("a.sql", Titles, "=").Build().Reports));
    }

    [Fact]
    public void A_table_that_is_left_out_gives_a_row_of_the_querys_own()
    {
        var project = new TestProject().Sql("schema.sql", Schema, "|||book")
            .Queries("queries.sql", "-- name: All\nSELECT *, book FROM book;");

        Assert.Equal(["Id", "Title", "Class", "Book"], project.Build().IsClean().Members("AllRow"));
    }

    private static IEnumerable<string> Methods(Build build, string @namespace = "Shop.Db") =>
        build.Compilation.GetTypeByMetadataName(@namespace + ".Queries")!.GetMembers().OfType<IMethodSymbol>()
            .Select(method => method.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat).Replace("Queries.", ""));
}
