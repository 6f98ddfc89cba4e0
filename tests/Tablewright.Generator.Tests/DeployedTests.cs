using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Tablewright.Tool;

namespace Tablewright.Generator.Tests;

/// <summary><c>tablewright check --deployed</c>, on a program whose schema is in a library beside it.</summary>
public sealed class DeployedTests(DeployedTests.Builds builds) : IClassFixture<DeployedTests.Builds>
{
    private const string Schema = """
        CREATE TYPE mood AS ENUM ('sad', 'ok');
        CREATE TABLE author (id int PRIMARY KEY, name varchar(20) NOT NULL, born date, mood mood);
        CREATE TABLE book (id int PRIMARY KEY, author_id int REFERENCES author, title text NOT NULL, pages int, isbn text);
        CREATE TABLE shelf (id int PRIMARY KEY, label text);
        CREATE TABLE visit (id int GENERATED ALWAYS AS IDENTITY, page text);
        CREATE TABLE sale (id int, total int, note text);
        CREATE TABLE refund (id int, reason text);
        CREATE TABLE stock (id int, amount int, spare int);
        CREATE TABLE idle (id int, legacy int);
        """;

    private const string Program = """
        using static Shop.Db.Tables; using static Tablewright.Sql;
        class Uses
        {
            object Names() => Select(Author.Name, Author.Mood, Book.Title).From(Book).Join(Author).OnKey();
            Func<object> Shelves() => () => SelectFrom(Shelf);
            object Visited() => InsertInto(Visit).Values(new VisitInsert { Page = "home" });
            object Sold() => Update(Stock).Set(Stock.Amount, 0);
            object Plain() => Statement<int>($"SELECT legacy FROM idle");
        }
        """;

    private const string Queries = """
        -- name: Totals
        SELECT total FROM sale WHERE id IN (@ids);
        -- name: Refund
        WITH made AS (INSERT INTO refund (id) VALUES (@id) RETURNING id) SELECT id FROM made;
        """;

    [Theory]
    [InlineData("ALTER TABLE author DROP born; ALTER TABLE book DROP pages, ALTER isbn TYPE int USING 0")]
    [InlineData("ALTER TABLE author ALTER name TYPE text; ALTER TYPE mood ADD VALUE 'glad'; ALTER TABLE book ADD year int NOT NULL")]
    [InlineData("ALTER TABLE sale DROP note; ALTER TABLE stock DROP spare, ADD site int NOT NULL; ALTER TABLE refund DROP reason")]
    [InlineData("ALTER TABLE visit DROP id, ADD seen date NOT NULL DEFAULT now(); ALTER TABLE shelf ADD room int")]
    public async Task A_change_to_what_the_build_does_not_use_passes(string sql)
    {
        var (exitCode, output) = await builds.CheckAsync("postgres", Schema + sql, "App.dll");

        Assert.True(exitCode == 0, output);
        Assert.Contains("note: plain SQL was only searched for names. It is sent in Uses.Plain", output);
    }

    [Theory]
    [InlineData("ALTER TABLE book RENAME title TO name", "breaking: book.title is renamed to name (used in Uses.Names)")]
    [InlineData("ALTER TABLE book DROP author_id", "breaking: book.author_id is dropped (used in Uses.Names, through OnKey)")]
    [InlineData("ALTER TABLE book ALTER title DROP NOT NULL", "breaking: book.title may be null")]
    [InlineData("ALTER TABLE author ALTER name TYPE varchar(5)", "breaking: author.name changes from character varying(20) to")]
    [InlineData("ALTER TYPE mood RENAME VALUE 'ok' TO 'fine'", "breaking: author.mood loses the label 'ok'")]
    [InlineData("ALTER TABLE shelf DROP label", "breaking: shelf.label is dropped (used in Uses.Shelves, through ShelfRecord)")]
    [InlineData("ALTER TABLE shelf RENAME TO rack", "breaking: shelf is renamed to rack")]
    [InlineData("ALTER TABLE visit DROP page", "breaking: visit.page is dropped (used in Uses.Visited, through VisitInsert)")]
    [InlineData("ALTER TABLE visit ADD site int NOT NULL", "breaking: visit.site needs a value in every insert")]
    [InlineData("ALTER TABLE stock ALTER amount SET NOT NULL", "breaking: stock.amount takes no null any more")]
    [InlineData("ALTER TABLE sale ALTER total TYPE bigint", "breaking: sale.total changes from integer to bigint (used in Shop.Db.Queries")]
    [InlineData("ALTER TABLE sale DROP id", "breaking: sale.id is dropped")]
    [InlineData("ALTER TABLE refund ADD site int NOT NULL", "breaking: refund.site needs a value in every insert")]
    [InlineData("ALTER TABLE idle DROP legacy", "cannot tell: idle.legacy is dropped, and a string in Uses.Plain may be SQL that uses it")]
    public async Task A_change_to_what_it_uses_is_named(string sql, string line)
    {
        var (exitCode, output) = await builds.CheckAsync("postgres", Schema + sql, "App.dll");

        Assert.True(exitCode == 2 && output.Contains(line), output);
    }

    [Theory]
    [InlineData("postgres", "Missing.dll", "There is no file or folder")]
    [InlineData("postgres", "1.sql", "is no .NET assembly")]
    [InlineData("postgres", "Alone/App.dll", "has no postgres schema")]
    [InlineData("mysql", "App.dll", "has no mysql schema")]
    public async Task What_cannot_be_read_is_an_error(string dialect, string assembly, string message)
    {
        var (exitCode, output) = await builds.CheckAsync(dialect, "CREATE TABLE t (id int)", assembly);

        Assert.True(exitCode == 1 && output.Contains(message), output);
    }

    [Fact]
    public async Task Of_the_first_release_it_compares_the_names_and_says_that_it_has_no_types()
    {
        var sources = Path.Combine(Repository.Root, "tests", "Tablewright.Compatibility.Tests", "GeneratedByFirstRelease");
        var project = new TestProject("sqlite").Plain("class Uses { object Name() => Shelf.Db.Tables.Author.Name; }").Build().Compilation;
        var options = (CSharpParseOptions)project.SyntaxTrees.First().Options;
        var trees = Directory.GetFiles(sources, "*Table.*").Select(file => CSharpSyntaxTree.ParseText(File.ReadAllText(file), options));
        builds.Emit(project.AddSyntaxTrees(trees), "First/Shop.dll");

        var (exitCode, output) = await builds.CheckAsync("sqlite", "CREATE TABLE author (other int)", "First");

        Assert.Equal(2, exitCode);
        var only = Assert.Single(output.Split('\n'), line => line.Contains("breaking"));
        Assert.Contains("breaking: author.name is dropped (used in Uses.Name)", only);
        Assert.Contains("cannot tell: release 1.0 compiled this build", output);
    }

    [Theory]
    [InlineData("new Npgsql.NpgsqlCommand(\"SELECT isbn FROM book\")", "ALTER TABLE book DROP isbn")]
    [InlineData("new Npgsql.NpgsqlCommand(\"SELECT * FROM book\")", "ALTER TABLE book DROP isbn")]
    [InlineData("Tablewright.Sql.Statement($\"INSERT INTO {1} (id) VALUES (1)\")", "ALTER TABLE book ADD year int NOT NULL")]
    public async Task Plain_SQL_in_another_assembly_is_a_doubt(string code, string sql)
    {
        var other = builds.Emit(new TestProject().Plain($"class Other {{ object Send() => {code}; }}").Build().Compilation, "Other.dll");

        var (exitCode, output) = await builds.CheckAsync("postgres", Schema + sql, Path.GetDirectoryName(other)!);

        Assert.True(exitCode == 2 && output.Contains("cannot tell: book.") && output.Contains("a string in Other.Send"), output);
    }

    [Theory]
    [InlineData("sqlite")]
    [InlineData("mysql")]
    public async Task Methods_with_SQL_and_asynchronous_code_count_in_each_dialect(string dialect)
    {
        const string Table = "CREATE TABLE pet (id int PRIMARY KEY, name text NOT NULL, age int, spare int);";
        var project = new TestProject(dialect).Sql("schema.sql", Table).Code("""
            static partial class Pets
            {
                [GeneratedSql("SELECT name FROM pet WHERE id = @id")] public static partial Query<string> Name(int id);
                static async System.Threading.Tasks.Task Ages(Database db) =>
                    await Sql.Select(Tables.Pet.Age).From(Tables.Pet).ToListAsync(db);
            }
            """);
        var assembly = builds.Emit(project.Build().Compilation, $"{dialect}/Shop.dll");

        Assert.Equal(0, (await builds.CheckAsync(dialect, Table + "ALTER TABLE pet DROP spare", assembly)).ExitCode);
        var (_, output) = await builds.CheckAsync(dialect, Table + "ALTER TABLE pet DROP name; ALTER TABLE pet DROP age", assembly);
        Assert.Contains("breaking: pet.name is dropped (used in Pets.Name)", output);
        Assert.Contains("breaking: pet.age is dropped (used in Pets)", output);
    }

    [Fact]
    public void The_hazards_of_the_newest_migration_are_suggestions()
    {
        var build = new TestProject().Sql("migrations/1.sql", "CREATE TABLE t (a int, b int);")
            .Sql("migrations/2.sql", "ALTER TABLE t DROP b;").Sql("migrations/3.sql", "CREATE INDEX ON t (a);").Build();

        var found = Assert.Single(build.Run.Diagnostics);
        Assert.Equal(("TW1201", DiagnosticSeverity.Info), (found.Id, found.Severity));
        Assert.Equal("/app/migrations/3.sql", found.Location.GetLineSpan().Path);
    }

    public sealed class Builds : IDisposable
    {
        private readonly string _folder = Directory.CreateTempSubdirectory("tablewright-deployed-").FullName;

        public Builds()
        {
            var library = Emit(TestProject.Postgres(Schema).Queries("queries.sql", Queries).Build().Compilation, "Shop.dll");
            var program = new TestProject().Referencing(MetadataReference.CreateFromFile(library)).Code(Program).Build().Compilation;
            File.Copy(Emit(program, "Alone/App.dll"), Path.Combine(_folder, "App.dll"));
        }

        public void Dispose() => Directory.Delete(_folder, recursive: true);

        internal string Emit(Compilation compilation, string name)
        {
            var file = new FileInfo(Path.Combine(_folder, name));
            file.Directory!.Create();
            var result = compilation.Emit(file.FullName);
            Assert.True(result.Success, string.Join('\n', result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)));
            return file.FullName;
        }

        internal async Task<(int ExitCode, string Output)> CheckAsync(string dialect, string sql, string assembly)
        {
            var migration = Path.Combine(_folder, "1.sql");
            await File.WriteAllTextAsync(migration, sql);
            using var output = new StringWriter();
            string[] arguments = ["check", migration, "--dialect", dialect, "--deployed", Path.Combine(_folder, assembly)];
            return (await Commands.RunAsync(arguments, output, output), output.ToString());
        }
    }
}
