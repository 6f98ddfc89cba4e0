using System.IO.Compression;
using Tablewright.TestServers;

namespace Tablewright.Package.Tests;

/// <summary>Uses the product as a stranger would. The tests share one class so that their builds never run at once.</summary>
public sealed partial class PackageTests(Packages packages) : IClassFixture<Packages>
{
    private const string BookSchema = "CREATE TABLE book (id integer PRIMARY KEY, title text NOT NULL);";

    private static string Program(string database) => $$"""
        using Shop.Db;
        using Tablewright;
        using static Shop.Db.Tables;
        using static Tablewright.Sql;

        await using var db = new {{database}}(args[0]);
        await Schema.CreateAsync(db);
        await InsertInto(Book).Values(new BookInsert { Id = 7, Title = "Emma" }).ExecuteAsync(db);
        Console.WriteLine(await Select(Book.Title).From(Book).Where(Book.Id == 7).SingleAsync(db));
        """;

    [Fact]
    public async Task One_package_and_a_schema_file_are_enough_and_a_rename_breaks_the_build()
    {
        var project = packages.NewProject("Shop").Write("db/schema.sql", BookSchema).Write("Program.cs", Program("PostgresDatabase"));
        (await project.DotnetAsync("add", "package", "Tablewright.Postgres")).Succeeds();

        Assert.Equal("Emma\n", (await project.DotnetAsync("run", "--", await PostgresServer.CreateDatabaseAsync())).Succeeds());

        project.Write("db/schema.sql", BookSchema.Replace("title", "name"));
        var output = (await project.DotnetAsync("build", "--no-restore")).Fails();
        Assert.Contains("Program.cs(9,37): error CS1061: 'BookTable' does not contain a definition for 'Title'", output);

        project.Write("db/schema.sql", BookSchema + "\nCREATE TABLE shelf (id integer NOT NUL);");
        output = (await project.DotnetAsync("build", "--no-restore")).Fails();
        Assert.Contains("schema.sql(2,36): error TW1001", output);
        Assert.DoesNotContain("error CS", output);
    }

    [Fact]
    public async Task The_MySQL_package_alone_is_enough_too()
    {
        var project = packages.NewProject("Store").Write("schema.sql", BookSchema)
            .Write("Program.cs", Program("MySqlDatabase").Replace("Shop.", "Store."));
        (await project.DotnetAsync("add", "package", "Tablewright.MySql")).Succeeds();

        Assert.Equal("Emma\n", (await project.DotnetAsync("run", "--", await MySqlServer.CreateDatabaseAsync())).Succeeds());
    }

    [Fact]
    public async Task The_rename_in_the_README_gives_the_errors_shown_there_and_dotnet_format_fixes_them()
    {
        var readme = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "README.md"));
        var blocks = readme.Split("```").Where((_, index) => index % 2 == 1).Select(block => block.Split('\n', 2)[1]).ToList();
        var project = packages.NewProject("Quickstart")
            .Write("migrations/1_create.sql", blocks[0])
            .Write("Program.cs", blocks[1])
            .Write("migrations/2_rename.sql", blocks[4]);
        (await project.DotnetAsync("add", "package", "Tablewright.Sqlite")).Succeeds();

        async Task<IEnumerable<string>> ErrorsAsync() => (await project.DotnetAsync("build", "--no-restore")).Fails().Split('\n')
            .Where(line => line.Contains(": error "))
            .Select(line => line.Replace(project.Folder + "/", "").Split(" [")[0]).Distinct().Order();

        Assert.Equal(blocks[5].TrimEnd().Split('\n'), (await ErrorsAsync()).Where(error => error.Contains("error TW")));

        (await project.DotnetAsync("format", "analyzers", "--diagnostics", "TW3001", "--no-restore")).Succeeds();
        var renamed = await File.ReadAllTextAsync(Path.Combine(project.Folder, "Program.cs"));
        Assert.Equal(blocks[1].Replace("Book.Title", "Book.Name").Replace("Title =", "Name ="), renamed);

        project.Write("Program.cs", renamed + """
            await Select(Book.Name, Book.As("b").Id).From(Author).LeftJoin(Book).OnKey().ForUpdate().ToListAsync(db);
            SelectFrom(Book);
            """);
        Assert.Equal(["TW3002", "TW3004", "TW3013", "TW3101"], (await ErrorsAsync()).Select(error => error.Split(' ')[2][..6]).Order());
    }

    [Fact]
    public async Task Dotnet_format_follows_a_rename_across_a_solution_but_guesses_no_successor()
    {
        const string Uses = "class Uses { string Show(Data.Db.BookRecord book) => book.Title + Data.Db.Tables.Book.Title; }";
        const string Plain = """class Plain { void Set(System.Data.IDbCommand command) => command.CommandText = "SELECT id FROM book"; }""";
        var data = packages.NewProject("Data", "Library", """<ItemGroup><PackageReference Include="Tablewright.Check" Version="*" /></ItemGroup>""")
            .Write("Plain.cs", Plain)
            .Write("migrations/1.sql", BookSchema + "ALTER TABLE book RENAME TO volume; CREATE TABLE shelf (name text);")
            .Write("Uses.cs", Uses);
        (await data.DotnetAsync("add", "package", "Tablewright.Sqlite")).Succeeds();
        var web = packages.NewProject("Web", "Library", """<ItemGroup><ProjectReference Include="../Data/Data.csproj" /></ItemGroup>""")
            .Write("Uses.cs", Uses + "class Lost { object Name => Data.Db.Tables.Shelf.Names; }")
            .Write("Plain.cs", Plain)
            .Write("Shop.slnx", """<Solution><Project Path="Web.csproj" /><Project Path="../Data/Data.csproj" /></Solution>""");

        (await web.DotnetAsync("format", "analyzers", "Shop.slnx")).Succeeds();

        Assert.Equal(Uses.Replace("Book", "Volume"), await File.ReadAllTextAsync(Path.Combine(data.Folder, "Uses.cs")));
        Assert.Equal(
            Uses.Replace("Book", "Volume") + "class Lost { object Name => Data.Db.Tables.Shelf.Names; }",
            await File.ReadAllTextAsync(Path.Combine(web.Folder, "Uses.cs")));
        Assert.All([data, web], each => Assert.Equal(Plain.Replace("book", "volume"), File.ReadAllText(Path.Combine(each.Folder, "Plain.cs"))));
    }

    [Fact]
    public async Task The_search_ignores_letter_case_and_a_referencing_project_needs_no_files()
    {
        var library = packages.NewProject("Library", "Library")
            .Write("Data/MIGRATIONS/2_create.SQL", BookSchema)
            .Write("Data/MIGRATIONS/10_extend.sql", "ALTER TABLE book ADD pages int NOT NULL DEFAULT 5;")
            .Write("Data/MIGRATIONS/10_extend.down.sql", "ALTER TABLE book DROP pages;")
            .Write("Data/seed.sql", "not a schema")
            .Write("Tools/bin/schema.sql", "not a schema");
        (await library.DotnetAsync("add", "package", "Tablewright.Sqlite")).Succeeds();
        var app = packages.NewProject("App", items: """<ItemGroup><ProjectReference Include="../Library/Library.csproj" /></ItemGroup>""")
            .Write("queries/books.sql", "-- name: Sides\nSELECT 2 * pages FROM book;")
            .Write(
                "Program.cs",
                Program("SqliteDatabase").Replace("Shop.", "Library.").Replace("Select(Book.Title)", "Select(Book.Pages)")
                    + "\nConsole.WriteLine(await App.Db.Queries.Sides().SingleAsync(db));");

        Assert.Equal("5\n10\n", (await app.DotnetAsync("run", "--", "Data Source=:memory:")).Succeeds());
    }

    [Fact]
    public async Task Items_replace_the_search_and_give_a_project_two_databases()
    {
        var project = packages.NewProject("Two", items: """
            <ItemGroup>
              <PackageReference Include="Tablewright.Postgres" Version="*" />
              <PackageReference Include="Tablewright.Sqlite" Version="*" />
              <SqlSchema Include="book.sql;extra.sql" Namespace="Main" Dialect="postgres" ExcludeTables="old_*;
                  audit" />
              <SqlSchema Include="book.sql" Namespace="Cache" Dialect="sqlite" />
              <SqlSchema Include="lb/all.xml" Namespace="Logged" Dialect="sqlite" />
              <SqlSchema Include="../Outside/deploy/*.sql" Namespace="Planned" Dialect="sqlite"
                  Variables="note='a, #b; |c^~', name=crate" />
            </ItemGroup>
            """)
            .Write("book.sql", BookSchema)
            .Write("extra.sql", "CREATE TABLE old_book (id int); CREATE TABLE audit (id int);\n\\ir parts/shelf.sql")
            .Write("parts/shelf.sql", "CREATE TABLE shelf (id int);")
            .Write("schema.sql", "not a schema")
            .Write("lb/all.xml", """<databaseChangeLog><include file="v1.yml" /></databaseChangeLog>""")
            .Write("lb/v1.yml", "databaseChangeLog:\n- changeSet:\n    changes:\n    - sql: CREATE TABLE jar (id int)")
            .Write("../Outside/sqitch.plan", "%project=p\nz\na")
            .Write("../Outside/deploy/z.sql", "CREATE TABLE ${name} (id int);")
            .Write("../Outside/deploy/a.sql", ".read parts/note.sql")
            .Write("../Outside/deploy/parts/note.sql", "DROP TABLE ${name}; CREATE VIEW ${name} AS SELECT ${note} AS note;")
            .Write("Program.cs", """
                await using var db = new Tablewright.SqliteDatabase("Data Source=:memory:");
                await Planned.Schema.CreateAsync(db);
                Console.WriteLine(await Tablewright.Sql.Select(Planned.Tables.Crate.Note).From(Planned.Tables.Crate).SingleAsync(db));
                Console.WriteLine(string.Join(' ', typeof(Main.Tables).GetProperties().Select(table => table.Name).Order()));
                Console.WriteLine(new Main.BookRecord { Id = 1, Title = "" }.Id.GetType().Name);
                Console.WriteLine(new Cache.BookRecord { Id = 1, Title = "" }.Id.GetType().Name);
                _ = Logged.Tables.Jar;
                """);

        Assert.Equal("a, #b; |c^~\nBook Shelf\nInt32\nInt64\n", (await project.DotnetAsync("run")).Succeeds());
    }

    [Fact]
    public async Task A_clone_works_with_a_project_reference_and_one_import()
    {
        // Outside the packages' folder, whose NuGet settings would otherwise be used to restore the clone's projects.
        var folder = Directory.CreateTempSubdirectory("tablewright clone ");
        try
        {
            var project = UserProject.Create(folder.CreateSubdirectory("Shop"), "Exe", $"""
                <ItemGroup>
                  <ProjectReference Include="{Repository.Root}/src/Tablewright.Sqlite/Tablewright.Sqlite.csproj" />
                </ItemGroup>
                <Import Project="{Repository.Root}/build/Tablewright.targets" />
                """).Write("Shop.Schema.sql", BookSchema).Write("Program.cs", Program("SqliteDatabase"));

            Assert.Equal("Emma\n", (await project.DotnetAsync("run", "-c", "Release", "--", "Data Source=:memory:")).Succeeds());
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    [Fact]
    public async Task The_quickstart_prints_what_it_queried() => Assert.Equal(
        """
        Jane Austen wrote Emma, which has over 300 pages.
        The query in queries.sql finds Emma too.
        Jane Austen: Emma (476 pages), Persuasion (249 pages)
        Mary Shelley: Frankenstein (280 pages)

        """,
        (await Command.RunAsync(Repository.Root, "dotnet", "run", "--project", "samples/Quickstart", "-c", "Release")).Succeeds());

    [Fact]
    public async Task A_program_published_with_NativeAOT_has_no_warnings_and_runs_on_each_engine()
    {
        var folder = Path.Combine(Repository.Root, "artifacts", "native");
        var log =
            (await Command.RunAsync(Repository.Root, "dotnet", "publish", "tests/Tablewright.NativeAot", "--output", folder)).Succeeds();
        Assert.DoesNotContain("warning", log);

        var run = await Command.RunAsync(
            folder,
            Path.Combine(folder, "Tablewright.NativeAot"),
            await PostgresServer.CreateDatabaseAsync(),
            await MySqlServer.CreateDatabaseAsync());

        Assert.Equal(
            """
            dynamic code: False
            1.50 2024-05-06 12:00:00Z [1,6) 2024-05-07 12:00:00Z 10.0.0.1/8 SoSo 3
            Bath b Pro dark 2
            (SoSo, 1.50)
            201
            Free light 2.25 2024-05-06 12:00:00Z 255
            Free dim 2024-05-06 12:00:00Z Tue
            Patch { Count = 3, Note = unset }

            """,
            run.Succeeds());
    }

    [Fact]
    public async Task The_tool_installs_from_its_package_and_migrates_a_database()
    {
        var project = packages.NewProject("Tooled", items: """
            <ItemGroup><PackageReference Include="Tablewright.Sqlite" /></ItemGroup>
            <PropertyGroup><DefaultItemExcludes>$(DefaultItemExcludes);Tests/**</DefaultItemExcludes></PropertyGroup>
            """)
            .Write("migrations/1_book.sql", BookSchema)
            .Write("Tests/migrations/2.sql", "not a schema")
            .Write(".hidden/schema.sql", "not a schema");
        (await project.DotnetAsync("tool", "install", "Tablewright.Tool", "--tool-path", "tools")).Succeeds();
        Task<Command> RunAsync(string command) => Command.RunAsync(
            project.Folder, Path.Combine(project.Folder, "tools", "tablewright"),
            command, "--connection", "Data Source=shop.db");

        Assert.Equal("breaking: book: the table is missing\n", (await RunAsync("verify")).Fails());
        Assert.Equal("Applying 1_book.sql\n1 applied.\n", (await RunAsync("migrate")).Succeeds());
        Assert.Equal("No differences.\n", (await RunAsync("verify")).Succeeds());
    }

    [Fact]
    public void Every_package_has_a_readme_and_symbols_and_names_no_folder_of_its_build()
    {
        var paths = Directory.GetFiles(packages.Feed, "*.nupkg");
        Assert.Equal(7, paths.Length);
        foreach (var path in paths)
        {
            using var package = ZipFile.OpenRead(path);
            Assert.NotNull(package.GetEntry("README.md"));
            Assert.Equal(!path.Contains("Tablewright.Check."), File.Exists(Path.ChangeExtension(path, "snupkg")));
            foreach (var assembly in package.Entries.Where(entry => entry.Name.Split('.') is ["Tablewright", .., "dll"]))
            {
                using var bytes = new StreamReader(assembly.Open(), System.Text.Encoding.Latin1);
                Assert.DoesNotContain(Path.Combine(Repository.Root, "src"), bytes.ReadToEnd());
            }
        }
    }

    [Fact]
    public void The_runtime_package_carries_the_generator()
    {
        using var package = ZipFile.OpenRead(Directory.GetFiles(packages.Feed, "Tablewright.?.*.nupkg").Single());

        Assert.Superset(
            new HashSet<string>
            {
                "analyzers/dotnet/cs/Tablewright.Compiler.dll", "analyzers/dotnet/cs/Tablewright.Generator.dll",
                "analyzers/dotnet/cs/Tablewright.Analyzers.dll", "analyzers/dotnet/cs/Tablewright.CodeFixes.dll",
                "buildTransitive/Tablewright.targets", "lib/net10.0/Tablewright.xml", "README.md",
            },
            package.Entries.Select(entry => entry.FullName).ToHashSet());
    }
}
