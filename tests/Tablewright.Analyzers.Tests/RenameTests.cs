using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.Testing;
using Tablewright.CodeFixes;

namespace Tablewright.Analyzers.Tests;

public sealed partial class RenameTests
{
    private const string Start = """
        CREATE TYPE feeling AS ENUM ('so so', 'good');
        CREATE TYPE address AS (town text);
        CREATE TABLE book (id int PRIMARY KEY, title text NOT NULL, length int, feeling feeling);
        CREATE TABLE chore (id int PRIMARY KEY, note text, title text);
        """;

    private const string Changes = """
        ALTER TABLE book RENAME title TO heading;
        ALTER TABLE book RENAME length TO pages;
        ALTER TABLE book ADD length int;
        ALTER TABLE chore RENAME TO task;
        ALTER TABLE task RENAME note TO remark;
        ALTER TYPE feeling RENAME TO mood;
        ALTER TYPE mood RENAME VALUE 'so so' TO 'fair';
        ALTER TYPE address RENAME ATTRIBUTE town TO city;
        """;

    private static readonly Schema Migrated = new(
        "postgres",
        ("migrations/1.sql", Start),
        ("migrations/2.sql", Changes),
        ("migrations/3.sql", "ALTER TABLE book RENAME heading TO name;"));

    [Theory]
    [InlineData("_ = Book.[|Title|];", "'BookTable.Title' was renamed to 'Name' in migrations/3.sql")]
    [InlineData("""_ = Book.As("b").[|Heading|];""", "'BookTable.Heading' was renamed to 'Name' in migrations/3.sql")]
    [InlineData("_ = Tables.[|Chore|];", "'Tables.Chore' was renamed to 'Task' in migrations/2.sql")]
    [InlineData("List<Shop.Db.[|ChoreRecord|]> all;", "'ChoreRecord' was renamed to 'TaskRecord' in migrations/2.sql")]
    [InlineData("_ = Mood.[|SoSo|];", "'Mood.SoSo' was renamed to 'Fair' in migrations/2.sql")]
    [InlineData("_ = [|Feeling|].Good;", "'Feeling' was renamed to 'Mood' in migrations/2.sql")]
    [InlineData("_ = default(Address)!.[|Town|];", "'Address.Town' was renamed to 'City' in migrations/2.sql")]
    public async Task An_old_name_fails_with_the_new_one_and_its_file(string code, string message) =>
        Assert.Equal([message], await Code.AssertAsync("TW3001", code, Migrated, compiles: false));

    [Theory]
    [InlineData("""_ = (Tables.Task.Title, Book.Length, Book.Feeling, new { Title = "" }.Title); var Chore = 1; _ = Chore;""", true)]
    [InlineData("_ = (Chore: 1, Feeling: new { Chore = 2 }); goto Chore; Chore:\n#if Chore\n#endif\n;", true)]
    [InlineData("""_ = ("".Title, Book.Note, Note, Book.Chore, Missing.Title);""", false)]
    public Task The_same_name_elsewhere_is_left_alone(string code, bool compiles) => Code.AssertAsync("TW3001", code, Migrated, compiles);

    [Fact]
    public async Task Migrations_beside_a_schema_file_tell_of_renames_in_the_project_itself()
    {
        var schema = new Schema(
            "sqlite",
            ("schema.sql", "CREATE TABLE book (name TEXT);"),
            ("migrations/1.sql", "CREATE TABLE book (title TEXT); ALTER TABLE book RENAME title TO name;"));

        var (found, _) = await Code.AnalyzeAsync(Code.InMethod("_ = Book.Title;"), schema.Generate());

        Assert.Equal(["'BookTable.Title' was renamed to 'Name' in migrations/1.sql"], found.Select(Code.Message));
    }

    [Fact]
    public async Task A_hint_in_the_schema_file_tells_of_a_rename()
    {
        var schema = new Schema("sqlite", ("schema.sql", "CREATE TABLE book (\nname TEXT -- tablewright:renamed-from title\n);"));

        var (found, _) = await Code.AnalyzeAsync(Code.InMethod("_ = Book.Title;"), schema.Generate());

        Assert.Equal(["'BookTable.Title' was renamed to 'Name' in schema.sql"], found.Select(Code.Message));
    }

    [Fact]
    public async Task One_fix_updates_every_kind_of_use_in_every_project()
    {
        const string Here = """
            class Queries
            {
                object Query => Select(Book.[Title>Name], [Chore>Tables.Task].[Note>Remark], Value([Feeling>Mood].[SoSo>Fair]));
                BookInsert Make() => new() { Id = 1, [Title>Name] = nameof(BookRecord.[Title>Name]) };
                object Make(int id) => new [ChoreInsert>TaskInsert] { Id = id, [Note>Remark] = "" };
                object? Read(BookRecord? book) => book is { [Title>Name]: "", [Title>Name].Length: 0 } ? book?.[Title>Name].Length : 0;
                object Copy(BookRecord book, [ChoreRecord>TaskRecord] chore) => book with { [Title>Name] = chore.[Note>Remark] ?? "" };
                object Show(BookRecord book) => new { [>Title = ]book.[Title>Name] };
            }
            """;
        const string There = "class Reports { object Query => Shop.Db.Tables.Book.[Title>Name]; }";
        var test = new FixTest<RenameFix>(Migrated)
        {
            // The compiler has errors of its own at the old names, and must have none at the end.
            CompilerDiagnostics = CompilerDiagnostics.None,
            CodeFixTestBehaviors = CodeFixTestBehaviors.SkipFixAllInDocumentCheck | CodeFixTestBehaviors.SkipFixAllInProjectCheck,
        };
        foreach (var (state, version) in new[] { (test.TestState, "{|TW3001:$1|}"), (test.FixedState, "$2") })
        {
            state.Sources.Add(Code.Usings + Change().Replace(Here, version).Replace("{|TW3001:|}", ""));
            state.AdditionalProjects["Reports"].Sources.Add(Change().Replace(There, version));
            state.AdditionalProjects["Reports"].AdditionalReferences.AddRange(test.TestState.AdditionalReferences);
        }

        await test.RunAsync();
        await Code.AssertFileAsync("TW3001", Code.Usings + Change().Replace(Here + There, "$2"), Migrated);
    }

    /// <summary><c>[Old>New]</c> stands for the text before and after the fix.</summary>
    [GeneratedRegex(@"\[(\w*)>([^\]]+)\]")]
    private static partial Regex Change();
}
