namespace Tablewright.Package.Tests;

// From an edit of schema.sql to the migrated database.
public sealed partial class PackageTests
{
    [Fact]
    public async Task A_rename_in_the_schema_file_goes_the_whole_way_as_the_README_shows()
    {
        const string Connection = "Data Source=shop.db";
        const string Package = """<ItemGroup><PackageReference Include="Tablewright.Sqlite" Version="*" /></ItemGroup>""";
        var readme = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "README.md"));
        var blocks = readme.Split("## Change the schema")[1].Split("```");
        var (renamed, refusal) = (blocks[1].Split('\n')[1], blocks[5].Split('\n')[1]);
        var code = Program("SqliteDatabase").Replace("Shop.", "Loop.").Replace("await Schema.CreateAsync(db);\n", "if (args.Length > 1) ");
        var project = packages.NewProject("Loop", items: Package)
            .Write("schema.sql", BookSchema).Write("migrations/1_book.sql", BookSchema).Write("Program.cs", code);
        (await project.DotnetAsync("tool", "install", "Tablewright.Tool", "--tool-path", ".tools")).Succeeds();
        Task<Command> ToolAsync(params string[] arguments) =>
            Command.RunAsync(project.Folder, Path.Combine(project.Folder, ".tools", "tablewright"), arguments);

        (await project.DotnetAsync("build", "--output", "bin/live")).Succeeds();
        (await ToolAsync("migrate", "--connection", Connection)).Succeeds();
        Assert.Equal("Emma\n", (await project.DotnetAsync("bin/live/Loop.dll", Connection, "insert")).Succeeds());

        project.Write("schema.sql", $"CREATE TABLE book (\n{renamed}\nid integer PRIMARY KEY);");
        var errors = (await project.DotnetAsync("build", "--no-restore")).Fails();
        Assert.Contains("error TW3001: 'BookTable.Title' was renamed to 'Name' in schema.sql", errors);
        (await project.DotnetAsync("format", "analyzers", "--diagnostics", "TW3001", "--no-restore")).Succeeds();

        (await ToolAsync("new", "rename-title")).Succeeds();
        Assert.Contains(refusal, (await ToolAsync("check", "--hazards", "--deployed", "bin/live/Loop.dll")).Fails());
        (await ToolAsync("migrate", "--connection", Connection)).Succeeds();
        Assert.Equal("Emma\n", (await project.DotnetAsync("run", "--no-restore", "--", Connection)).Succeeds());
    }
}
