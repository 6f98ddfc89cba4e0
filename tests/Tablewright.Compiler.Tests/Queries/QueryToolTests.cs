using System.Text.Json.Nodes;

namespace Tablewright.Compiler.Tests.Queries;

public sealed class QueryToolTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    public QueryToolTests()
    {
        Write("schema.sql", "CREATE TABLE book (id bigint PRIMARY KEY, title varchar(80));");
        Write("good.sql", "-- name: Titles :many\nSELECT title FROM book WHERE id = ANY(@ids);");
    }

    [Fact]
    public void Describe_lists_the_right_queries_beside_a_wrong_one()
    {
        Write("wrong.sql", "-- name: Wrong\nSELECT titel FROM book;");
        var run = ToolRun.Of("describe", "--dialect", OnPostgres, "--queries", _folder, _folder);
        var expected = JsonNode.Parse("""
            [{ "name": "Titles", "parameters": [{ "name": "ids", "type": "bigint[]", "nullable": false, "list": true }],
               "columns": [{ "name": "title", "type": "character varying", "nullable": true }], "error": null },
             { "name": "Wrong", "parameters": [], "columns": [], "error": "Column 'titel' does not exist. Did you mean 'title'?" }]
            """);

        Assert.Equal(1, run.ExitCode);
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(run.Output)!["queries"]), run.Output);
        Assert.Contains("wrong.sql(2,8): error TW4003", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Check_counts_the_queries() => Assert.Equal(
        new(0, $"No errors. Tables and views: 1. Queries: 1.{Environment.NewLine}", ""),
        ToolRun.Of("check", "--dialect", OnPostgres, "--queries", Path.Combine(_folder, "good.sql"), _folder));

    [Theory]
    [InlineData("schema.sql", "holds no query")]
    [InlineData("missing.sql", "There is no file or folder")]
    public void A_path_without_queries_is_an_error(string name, string message)
    {
        var run = ToolRun.Of(
            "check", "--dialect", OnPostgres, "--queries", Path.Combine(_folder, name), Path.Combine(_folder, "schema.sql"));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_query_file_in_a_folder_is_no_part_of_the_schema()
    {
        Write("book.queries.sql", "-- name: Drop\nDROP TABLE book;");
        var run = ToolRun.Of("describe", "--files", "--dialect", OnPostgres, _folder);
        Assert.Contains("book.queries.sql: it holds queries", run.Output, StringComparison.Ordinal);
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    private void Write(string name, string text) => File.WriteAllText(Path.Combine(_folder, name), text);
}
