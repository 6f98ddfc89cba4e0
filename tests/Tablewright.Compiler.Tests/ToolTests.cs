using System.Text.Json.Nodes;

namespace Tablewright.Compiler.Tests;

public sealed class ToolTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("tablewright-tool-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void A_folder_stands_for_its_files_outside_bin_and_obj()
    {
        var first = Write("m/2_a.SQL", "CREATE TABLE a (x);");
        Write("m/10_b.sql", "ALTER TABLE a RENAME TO b;");
        Write("bin/m/2_a.sql", "CREATE TABLE a (x);");

        var run = ToolRun.Of("describe", "--dialect", OnSqlite, _folder, first);

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Equal(["b"], NamesIn(run));
    }

    [Theory]
    [InlineData("CREATE TABLE a (x txet);", 1, "(1,19): error TW1004: ")]
    [InlineData("CREATE TABLE a (x citext);", 0, "(1,19): warning TW1103: ")]
    public void Diagnostics_go_to_standard_error_and_only_errors_fail(string sql, int exitCode, string diagnostic)
    {
        var file = Write("schema.sql", sql);

        var run = ToolRun.Of("describe", "--dialect", OnPostgres, file);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.StartsWith(file + diagnostic, run.Errors, StringComparison.Ordinal);
        Assert.Equal(["a"], NamesIn(run));
    }

    [Theory]
    [InlineData("describe --dialect sqlite @/missing.sql", "There is no file or folder")]
    [InlineData("describe --dialect sqlite @", "holds no .sql file")]
    [InlineData("describe --dialect oracle @", "'postgres'")]
    [InlineData("describe", "no project")]
    [InlineData("describe --var schema @", "--var schema=app")]
    [InlineData("explain", "explain")]
    public void Wrong_arguments_fail_and_say_why(string arguments, string reason)
    {
        var run = ToolRun.Of([.. arguments.Split(' ').Select(argument => argument.Replace("@", _folder, StringComparison.Ordinal))]);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(reason, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void Files_need_a_dialect_and_a_project_has_one_and_its_settings()
    {
        var file = Write("db/b.sql", "CREATE TABLE ${name} (x);");
        Write("db/a.sql", "ALTER TABLE ${name} ADD y;");
        Write("db/a_undo.sql", "DROP TABLE ${name};");
        Write("App.csproj", """
            <Project><ItemGroup>
              <PackageReference Include="Tablewright.Sqlite" />
              <SqlSchema Include="db/a*.sql" Variables="name=t" Order="2" />
              <SqlSchema Include="db/b.sql" Variables="name=t" Order="1" />
            </ItemGroup></Project>
            """);

        var run = ToolRun.Of("describe", "--files", _folder);

        Assert.Contains("--dialect", ToolRun.Of("describe", file).Errors, StringComparison.Ordinal);
        Assert.Equal(
            (0, "both      db/b.sql\nboth      db/a.sql\nleft out  db/a_undo.sql: it undoes or checks a migration\n"),
            (run.ExitCode, run.Output.ReplaceLineEndings("\n")));
    }

    [Fact]
    public void The_example_in_the_manual_is_what_the_tool_prints()
    {
        var page = Manual.Read("tool.md");

        var run = ToolRun.Of("describe", "--dialect", OnPostgres, Write("schema.sql", Manual.Blocks(page, "sql").First()));

        Assert.Equal(JsonNode.Parse(Manual.Blocks(page, "json").First())!.ToJsonString(), JsonNode.Parse(run.Output)!.ToJsonString());
    }

    private static IEnumerable<string?> NamesIn(ToolRun run) =>
        JsonNode.Parse(run.Output)!["relations"]!.AsArray().Select(relation => (string?)relation!["name"]);

    private string Write(string name, string sql)
    {
        var path = Path.GetFullPath(Path.Combine(_folder, name));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, sql);
        return path;
    }
}
