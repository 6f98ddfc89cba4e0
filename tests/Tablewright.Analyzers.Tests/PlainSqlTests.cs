using Tablewright.CodeFixes;

namespace Tablewright.Analyzers.Tests;

public sealed class PlainSqlTests
{
    private static readonly Schema Migrated = new(
        "postgres",
        ("migrations/1.sql",
            "CREATE TABLE book (id int PRIMARY KEY, title text NOT NULL, rank int); CREATE TABLE chore (id int, title text);"),
        ("migrations/2.sql",
            """ALTER TABLE book RENAME title TO name; ALTER TABLE book RENAME rank TO "order"; ALTER TABLE chore RENAME TO task;"""));

    [Theory]
    [InlineData("""_ = Statement($"UPDATE book SET [|titel|] = {"a"} WHERE id = {7}");""")]
    [InlineData("""_ = Statement<int>($"SELECT {Book.Id} FROM {Book}\n" + $"WHERE {Book.Pages > 3} AND book.[|page|] > 1");""")]
    [InlineData("""_ = Statement($"DELETE FROM {Book} WHERE {Book.Id} IN (SELECT [|\"Id\"|] FROM author)");""")]
    [InlineData("""_ = Statement<int>($"SELECT [|id|] FROM book, author");""")]
    [InlineData("""_ = Fragment<int>($"{Book.Pages} + [|sheet|]");""")]
    [InlineData("""_ = Statement($"SELECT [|title|], count(*) FROM book WHERE id > {1} GROUP BY pages");""")]
    public Task What_cannot_be_right_is_reported(string code) => Code.AssertAsync("TW4060", code);

    [Fact]
    public async Task A_value_in_a_hole_has_its_type()
    {
        var (found, _) =
            await Code.AnalyzeAsync(Code.InMethod("""_ = Statement($"DELETE FROM book WHERE pages = {"3"}");"""), Schema.Postgres);

        Assert.Equal("TW4060", Assert.Single(found).Id);
    }

    [Theory]
    [InlineData("""_ = Statement($"UPDATE {Book} SET {Book.Title:name} = {"a"} WHERE {Book.Id} = {7L} AND {DateTime.Now} < now()");""")]
    [InlineData("""_ = Statement($"DELETE FROM book USING audit WHERE titel = 'a'");""")]
    [InlineData("""_ = Statement($"SELECT own_function(1); VACUUM");""")]
    [InlineData("""var b = Book.As("b"); _ = Statement($"SELECT b.id, {b.Title} FROM {b}");""")]
    [InlineData("""_ = Statement($"ALTER TABLE book ADD extra int"); _ = Statement($"UPDATE book SET extra = 1");""")]
    [InlineData("""_ = Statement($"ALTER TABLE {Book} ADD extra int"); _ = Statement($"UPDATE book SET extra = 1");""")]
    [InlineData("""_ = Fragment<string>($"{Book.Title} || country"); _ = Fragment<int>($"xmin");""")]
    [InlineData("""_ = TableNamed("audit"); _ = Fragment<int>($"{Book.Pages} + sheet");""")]
    [InlineData("""_ = new MigrationStep("a", "b", (tx, _) => Statement($"UPDATE book SET old = 1").ExecuteAsync(tx));""")]
    [InlineData("""
        _ = new MigrationOptions { Steps = [new("a", "b", (tx, _) => Fill(tx))] };
        Task Fill(Database tx) => Statement($"UPDATE book SET old = 1").ExecuteAsync(tx);
        """)]
    [InlineData("""_ = Statement(Author, $"SELECT *, 1 FROM author"); _ = Statement(Author, $"SELECT id, country, 'x' FROM author");""")]
    [InlineData("""_ = Statement(Translation, $"SELECT copy_id AS original_id, original_id AS copy_id FROM translation");""")]
    [InlineData("""_ = Statement($"SELECT title, count(*) FROM book GROUP BY {Upper(Book.Title)}, {Book.Id + 0}");""")]
    [InlineData("""_ = Statement<long>($"SELECT pages FROM book"); _ = Statement<int?>($"SELECT editor_id FROM book");""")]
    [InlineData("""_ = Statement<int>($"SELECT {Book.Pages + 1} FROM book"); _ = Statement<int>($"SELECT max(id) FROM book");""")]
    public Task What_may_be_right_is_not(string code) => Code.AssertAsync("TW4060", code);

    [Theory]
    [InlineData("TW4061", """_ = Statement([|Author|], $"SELECT id, name FROM author");""")]
    [InlineData("TW4120", """_ = Statement(Author, $"SELECT id, [|country|], name FROM author");""")]
    [InlineData("TW4120", """_ = Statement(Row(Book.Id, Book.Pages), $"SELECT [|pages|], id FROM book");""")]
    [InlineData("TW4121", """_ = Statement<string?>($"SELECT [|count(*)|] FROM book");""")]
    [InlineData("TW4121", """_ = Statement(Row(Book.Id, Book.Pages), $"SELECT id, [|upper(title)|] FROM book");""")]
    [InlineData("TW4220", """_ = Statement<int>($"SELECT [|editor_id|] FROM book");""")]
    public Task The_columns_are_held_against_the_row(string id, string code) => Code.AssertAsync(id, code);

    [Theory]
    [InlineData("""_ = Statement($"SELECT [|lowr|](title) FROM book");""")]
    [InlineData("""_ = Fragment<int>($"[|length|]({Book.Pages})");""")]
    [InlineData("""_ = Statement($"DELETE FROM book WHERE id = 1 [|ANDD|] pages = 2");""")]
    [InlineData("""_ = Statement($"UPDATE book SET [|sheets|] = 1");""")]
    [InlineData("""_ = Statement($"SELECT lowr(title) FROM book -- tablewright:function lowr");""")]
    public Task What_the_database_might_explain_is_a_suggestion(string code) => Code.AssertAsync("TW4220", code);

    [Fact]
    public Task A_query_file_is_fixed_although_its_project_calls_none_of_it()
    {
        var test = new FixTest<RenameFix>(Migrated) { TestCode = "{|TW3001:class|} Other;", FixedCode = "class Other;" };
        const string Foreign = "-- name: Titles\nSELECT title FROM book;";
        test.TestState.AdditionalFiles.Add(("queries.sql", Foreign));
        test.FixedState.AdditionalFiles.Add(("queries.sql", "-- name: Titles\nSELECT name FROM book;"));
        test.TestState.AdditionalFiles.Add(("reports.sql", Foreign));
        test.FixedState.AdditionalFiles.Add(("reports.sql", Foreign));
        return test.RunAsync();
    }

    [Fact]
    public Task The_rename_fix_rewrites_plain_SQL() => new FixTest<RenameFix>(Migrated).RunAsync(
        """
        _ = Statement($"UPDATE book SET {|TW3001:title|} = 'title' WHERE {|TW3001:rank|} > {1} AND {|TW3001:\"title\"|} = ''");
        _ = Statement($@"SELECT c.title, {|TW3001:rank|} FROM {|TW3001:chore|} c, book b");
        """,
        """
        _ = Statement($"UPDATE book SET name = 'title' WHERE \"order\" > {1} AND \"name\" = ''");
        _ = Statement($@"SELECT c.title, ""order"" FROM task c, book b");
        """);

    [Fact]
    public Task In_checked_SQL_a_column_keeps_the_name_that_CSharp_reads_it_by()
    {
        const string Start = Code.Usings + "class Queries { void Use() => Queries.";
        const string Queries = "-- name: Titles\nSELECT id, title FROM book ORDER BY title;\n-- name: Other\nSELECT title FROM book;";
        var test = new FixTest<RenameFix>(Migrated)
        {
            TestCode = Start + """{|TW3001:{|CS0117:Titles|}|}(); }""",
            FixedCode = Start + """{|CS0117:Titles|}(); }""",
        };
        test.TestState.AdditionalFiles.Add(("queries.sql", Queries));
        test.FixedState.AdditionalFiles.Add(
            ("queries.sql", "-- name: Titles\nSELECT id, name AS title FROM book ORDER BY name;\n-- name: Other\nSELECT name FROM book;"));
        test.FixedState.MarkupHandling = Microsoft.CodeAnalysis.Testing.MarkupMode.Allow;
        test.FixedState.InheritanceMode = Microsoft.CodeAnalysis.Testing.StateInheritanceMode.AutoInherit;
        return test.RunAsync();
    }

    [Fact]
    public Task The_rename_fix_rewrites_an_attribute()
    {
        static string Method(string sql) =>
            $"{Code.Usings}abstract class C {{ [GeneratedSql(\"\"\"{sql}\"\"\")] public abstract Query<(int Id, string Title)> M(); }}";

        return new FixTest<RenameFix>(Migrated)
        {
            TestCode = Method("SELECT id, {|TW3001:title|} FROM book"),
            FixedCode = Method("SELECT id, name AS title FROM book"),
        }.RunAsync();
    }
}
