using Microsoft.CodeAnalysis;
using Tablewright.Generator.Model;
using Tablewright.Generator.Pipeline;

namespace Tablewright.Generator.Tests;

public sealed class IncrementalTests
{
    private const string Authors = "CREATE TYPE mood AS ENUM ('up', 'down');\nCREATE TABLE author (id integer PRIMARY KEY, mood mood);";
    private const string Books = "CREATE TABLE book (id integer PRIMARY KEY, author_id integer REFERENCES author, title text);";

    private const string Converter = """
        public readonly record struct AuthorId(int Value);

        [MapsColumn("author.id")]
        internal sealed class AuthorIds() : SqlConverter<AuthorId, int>(id => id.Value, value => new(value));
        """;

    private readonly TestProject _project = new TestProject().Sql("migrations/1.sql", Authors).Sql("migrations/2.sql", Books);

    [Fact]
    public void A_CSharp_edit_runs_no_step_again()
    {
        _project.Code("class A;").Build();

        var build = _project.Code("class B;").Build().IsClean();

        Assert.All([Steps.Parse, Steps.Compile, Steps.Map, Steps.Emit], step => Assert.Empty(Executed(build, step)));
        Assert.All(build.Run.TrackedOutputSteps.SelectMany(pair => pair.Value).SelectMany(step => step.Outputs), output =>
            Assert.Equal(IncrementalStepRunReason.Cached, output.Reason));
    }

    [Fact]
    public void An_edit_that_moves_a_converter_runs_no_step_again()
    {
        _project.Code(Converter).Build();

        var build = _project.Code("class Other;\n\n" + Converter).Build().IsClean();

        Assert.All([Steps.Parse, Steps.Compile, Steps.Map, Steps.Emit], step => Assert.Empty(Executed(build, step)));
    }

    [Fact]
    public void A_new_converter_parses_nothing_and_emits_the_tables_that_it_reaches()
    {
        _project.Sql("migrations/3.sql", "CREATE TABLE shelf (id integer);").Build();

        var build = _project.Code(Converter).Build().IsClean();

        Assert.All([Steps.Parse, Steps.Compile], step => Assert.Empty(Executed(build, step)));
        Assert.Equal(["AuthorTable", "BookTable", "Own types"], Emitted(build));
    }

    [Fact]
    public void An_edit_to_a_column_parses_that_file_and_emits_that_table_and_that_script()
    {
        _project.Build();

        var build = _project.Sql("migrations/2.sql", Books.Replace("title text", "title text NOT NULL")).Build().IsClean();

        Assert.Single(Executed(build, Steps.Parse));
        Assert.Equal(["BookTable", "Schema description", "migrations/2.sql"], Emitted(build));
    }

    [Fact]
    public void An_edit_that_only_moves_tables_emits_none_of_them()
    {
        _project.Build();

        var build = _project.Sql("migrations/1.sql", "-- A remark.\n\n" + Authors).Build().IsClean();

        Assert.Equal(["migrations/1.sql"], Emitted(build));
    }

    [Fact]
    public void A_new_table_does_not_emit_those_that_sort_after_it()
    {
        var tables = string.Concat(Enumerable.Range(0, 200).Select(index => $"CREATE TABLE t{index} (id integer);\n"));
        var project = TestProject.Postgres(tables);
        project.Build();

        var emitted = Emitted(project.Sql("schema.sql", "CREATE TABLE a (id integer);\n" + tables).Build());

        Assert.Contains("ATable", emitted);
        Assert.InRange(emitted.Count, 2, 5);
    }

    [Fact]
    public void The_tables_of_a_very_large_schema_share_files_of_which_an_edit_emits_one()
    {
        var tables = string.Concat(Enumerable.Range(0, 2100).Select(index => $"CREATE TABLE t{index} (id integer);\n"));
        var project = TestProject.Sqlite(tables);
        project.Build();

        var build = project.Sql("schema.sql", tables + "ALTER TABLE t7 ADD extra text;").Build();

        Assert.InRange(build.Run.GeneratedSources.Length, 400, 520);
        Assert.Equal(2100, build.Members("Tables").Count);
        Assert.Equal(["Id", "Extra"], build.Members("T7Record"));
        Assert.Single(Emitted(build), name => name.StartsWith("Tables ", StringComparison.Ordinal));
    }

    [Fact]
    public void The_scripts_of_a_very_long_history_share_files_of_which_an_edit_emits_one()
    {
        var project = new TestProject("sqlite").Sql("migrations/0_start.sql", "CREATE TABLE t (id integer);");
        for (var number = 1; number < 2100; number++)
        {
            project.Sql($"migrations/{number}_row.sql", $"INSERT INTO t VALUES ({number});");
        }

        project.Build();
        var build = project.Sql("migrations/70_row.sql", "INSERT INTO t VALUES (-70);").Build();

        Assert.InRange(build.Run.GeneratedSources.Length, 60, 80);
        Assert.Equal(["migrations/64_row.sql"], Emitted(build));
        Assert.Single(build.Run.GeneratedSources, source => source.SourceText.ToString().Contains("(-70)", StringComparison.Ordinal));
        Assert.Empty(build.Compilation.GetDiagnostics());
    }

    [Fact]
    public void Tables_that_come_and_go_give_the_output_of_a_fresh_run()
    {
        var random = new Random(7);
        var project = new TestProject();
        for (var edit = 0; edit < 20; edit++)
        {
            var schema = string.Concat(Enumerable.Range(0, 60).Where(_ => random.Next(3) > 0).Select(n => $"CREATE TABLE t{n} (id int);"));

            Assert.Equal(Sources(TestProject.Postgres(schema).Build()), Sources(project.Sql("schema.sql", schema).Build()));
        }

        static IEnumerable<string> Sources(Build build) =>
            build.Run.GeneratedSources.Select(file => file.HintName + file.SourceText).Order();
    }

    [Fact]
    public void A_diagnostic_that_appears_leaves_the_tables_cached()
    {
        _project.Code("").Build();

        var build = _project.Code(Converter.Replace("author.id", "author.nothing")).Build();

        Assert.Contains("TW2005", Assert.Single(build.Reports));
        Assert.Empty(Emitted(build));
    }

    [Fact]
    public void An_edit_to_a_query_file_binds_and_emits_only_that_file()
    {
        const string Method = "partial class A { [GeneratedSql(\"SELECT id FROM book\")] internal partial Query<int> Ids(); }";
        _project.Code(Method).Queries("queries/a.sql", "-- name: A\nSELECT * FROM author;")
            .Queries("queries/b.sql", "-- name: B\nSELECT 1;");
        _project.Queries("queries/c.sql", "-- name: C\nSELECT * FROM book;").Build();

        var build = _project.Queries("queries/b.sql", "-- name: B\nSELECT 2;\n-- name: D\nSELECT 3;").Build().IsClean();

        Assert.All([Steps.Parse, Steps.Compile, Steps.Map], step => Assert.Empty(Executed(build, step)));
        Assert.Single(Executed(build, Steps.Bind));
        Assert.Equal(["queries/b.sql"], Emitted(build));
        Assert.Empty(Executed(_project.Code(Method + " class B;").Build(), Steps.Bind));
    }

    [Fact]
    public void An_edit_to_the_schema_reaches_the_queries()
    {
        _project.Queries("queries/a.sql", "-- name: A\nSELECT id FROM author;")
            .Queries("queries/b.sql", "-- name: B\nSELECT title FROM book;");
        _project.Build();

        var build = _project.Sql("migrations/2.sql", Books.Replace("title text", "title text NOT NULL")).Build().IsClean();

        Assert.Equal(["BookTable", "Schema description", "migrations/2.sql", "queries/b.sql"], Emitted(build));
    }

    private static IEnumerable<IncrementalGeneratorRunStep> Executed(Build build, string name) =>
        build.Run.TrackedSteps[name].Where(step => step.Outputs.Any(output =>
            output.Reason is not (IncrementalStepRunReason.Cached or IncrementalStepRunReason.Removed)));

    private static List<string> Emitted(Build build) =>
        [.. Executed(build, Steps.Emit).Select(step => step.Inputs.Single()).Select(input =>
            ((FileModel)input.Source.Outputs[input.OutputIndex].Value).Name).Order(StringComparer.Ordinal)];
}
