using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Tablewright.Analyzers.Facts;

namespace Tablewright.Analyzers.Tests;

/// <summary>What the analyzers learn of a schema from the code that was generated of it.</summary>
public sealed class DescriptionTests
{
    private static readonly Schema Typed = new("postgres", ("schema.sql", """
        CREATE TYPE mood AS ENUM ('a,b', 'c;%');
        CREATE TYPE address AS (town varchar(9));
        CREATE TABLE book (id bigserial, price numeric(6, 2), tags text[], mood mood);
        CREATE VIEW total AS SELECT sum(id) FROM book;
        """));

    private static readonly Lazy<Compilation> FirstRelease = new(() => Schema.Empty.AddSyntaxTrees(
        Directory.GetFiles(Path.Combine(Repository.Root, "tests", "Tablewright.Compatibility.Tests", "GeneratedByFirstRelease"))
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), Schema.ParseOptions, path))));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void They_see_the_SQL_types_in_the_project_and_in_one_that_references_it(bool isReferenced)
    {
        var project = isReferenced ? Schema.Empty.WithAssemblyName("App").AddReferences(Typed.Library) : Typed.Generate();
        var (book, total) = (project.GetTypeByMetadataName("Shop.Db.BookTable")!, project.GetTypeByMetadataName("Shop.Db.TotalTable")!);

        var types = Assert.Single(Descriptions.On(book.ContainingAssembly));

        Assert.Equal(["bigint", "numeric(6,2)", "text[]", "public.mood"], TableFacts.Of(book)!.Columns.Select(column => column.SqlType));
        Assert.Equal("numeric", TableFacts.Of(total)!.Member("Sum")!.SqlType);
        Assert.Equal(("postgres", "Shop.Db"), (types.Dialect, types.Namespace));
        Assert.Equal(["a,b", "c;%"], Assert.Single(types.Enums).Labels);
        Assert.Equal("character varying(9)", Assert.Single(Assert.Single(types.Composites).Fields).Type);
    }

    [Theory]
    [InlineData("_ = Book.Caption;", "'BookTable.Caption' was renamed to 'Title' in migrations/2.sql")]
    [InlineData("""InsertInto(Book).Set(Book.Title, "a").ToSql(db);""", "author_id")]
    [InlineData("""Update(Book).Set(Book.Title, "too long").Where(Book.Id == 1).ToSql(db);""", "book.title")]
    [InlineData("Update(Book).Set(Book.Twice, 2).Where(Book.Id == 1).ToSql(db);", "computed")]
    [InlineData("""SelectFrom(Author).Join(Author.As("a")).OnKey().ToSql(db);""", "No foreign key links")]
    [InlineData("SelectFrom(Book).Join(Author).OnKey().ToSql(db);", null)]
    [InlineData("Select(Book.Title).From(Book).GroupBy(Book.Id).ToSql(db);", null)]
    [InlineData("""InsertInto(Book).Set(Book.Title, "a").Set(Book.AuthorId, 1).ToSql(db);""", null)]
    public async Task They_check_the_use_of_a_library_of_the_first_release(string code, string? expected)
    {
        var project = Schema.Empty.WithAssemblyName("App").AddReferences(FirstRelease.Value.ToMetadataReference());

        var (found, errors) = await Code.AnalyzeAsync(Code.InMethod(code).Replace("Shop.Db", "Shelf.Db"), project);

        Assert.Equal(code.Contains("Caption", StringComparison.Ordinal), errors.Count > 0);
        Assert.Equal(expected is null ? 0 : 1, found.Count);
        Assert.All(found, diagnostic => Assert.Contains(expected!, Code.Message(diagnostic), StringComparison.Ordinal));
    }
}
