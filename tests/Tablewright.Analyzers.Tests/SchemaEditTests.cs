using Microsoft.CodeAnalysis;
using Tablewright.CodeFixes;

namespace Tablewright.Analyzers.Tests;

/// <summary>What an edit of schema.sql does to the code, where no migration says what was meant.</summary>
public sealed class SchemaEditTests
{
    private const string Before = "CREATE TABLE book (id int PRIMARY KEY, title text NOT NULL, pages int NOT NULL DEFAULT 1, note text);";

    private const string Uses = """
        int pages = await Select(Book.Pages).From(Book).SingleAsync(db);
        _ = SelectFrom(Book).Where(Book.Pages > 100);
        _ = Update(Book).Set(Book.Note, null);
        InsertInto(Book).Values(new BookInsert { Id = 1, Title = "a", Note = "" }).ToSql(db);
        InsertInto(Book).Set(Book.Id, 1).Set(Book.Title, "a").ToSql(db);
        string title = (await SelectFrom(Book).OrderBy(Book.Pages).FirstAsync(db)).Title;
        """;

    private static readonly Schema Edited = new("postgres", ("schema.sql", """
        CREATE TABLE book (id int PRIMARY KEY, isbn text, titles int, heading text NOT NULL, subtitle text, page_count int);
        CREATE TABLE shelf (heading text);
        """));

    [Theory]
    [InlineData("note text", "note text", "")]
    [InlineData("pages int", "pages bigint", "1 CS0266")]
    [InlineData("pages int NOT NULL", "pages int", "1 CS0266")]
    [InlineData("title text NOT NULL", "title text", "6 CS8600")]
    [InlineData("note text", "note text NOT NULL", "3 CS8620, 5 TW3007")]
    [InlineData("note text", "note text, isbn text NOT NULL", "4 CS9035, 5 TW3007")]
    [InlineData("note text", "note text, isbn text NOT NULL DEFAULT '', year int", "")]
    [InlineData(", note text", "", "3 CS1061, 4 CS0117")]
    public async Task An_edit_breaks_exactly_the_lines_that_it_affects(string before, string after, string expected)
    {
        var source = Code.InMethod(Uses);
        var strict = Schema.Empty.Options.WithGeneralDiagnosticOption(ReportDiagnostic.Error);
        var project = new Schema("postgres", ("schema.sql", Before.Replace(before, after))).Generate().WithOptions(strict);
        var linesBefore = source[..source.IndexOf(Uses, StringComparison.Ordinal)].Count(c => c == '\n');

        var (found, errors) = await Code.AnalyzeAsync(source, project);

        var broken = found.Concat(errors)
            .Select(each => $"{each.Location.GetLineSpan().StartLinePosition.Line + 1 - linesBefore} {each.Id}");
        Assert.Equal(expected, string.Join(", ", broken.Distinct().Order()));
    }

    [Theory]
    [InlineData(0, "Subtitle")]
    [InlineData(1, "Heading")]
    [InlineData(2, "Isbn")]
    public Task Successors_fit_the_statement_and_are_unused_or_spelled_alike(int choice, string successor) =>
        new FixTest<SuccessorFix>(Edited) { CodeActionIndex = choice }.RunAsync(
            """_ = (Book.Isbn, Book.{|CS1061:Title|} == "Emma");""", $"""_ = (Book.Isbn, Book.{successor} == "Emma");""");

    [Fact]
    public Task A_successor_replaces_that_column_of_that_table_everywhere() => new FixTest<SuccessorFix>(Edited).RunAsync(
        """
        _ = SelectFrom(Book).Where(Book.{|CS1061:Pages|} > 1);
        var insert = new BookInsert { Id = 1, Heading = "", {|CS0117:Pages|} = 1 };
        _ = (await db.FindAsync(Book, 1))?{|CS1061:.Pages|};
        _ = "".{|CS1061:Pages|};
        Book.{|CS1061:Pages|}();
        """,
        """
        _ = SelectFrom(Book).Where(Book.PageCount > 1);
        var insert = new BookInsert { Id = 1, Heading = "", PageCount = 1 };
        _ = (await db.FindAsync(Book, 1))?.PageCount;
        _ = "".{|CS1061:Pages|};
        Book.{|CS1061:Pages|}();
        """,
        leavesSome: true);
}
