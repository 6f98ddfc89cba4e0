using System.Reflection;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Generator.Diagnostics;

namespace Tablewright.Generator.Tests;

public sealed class DiagnosticTests
{
    [Fact]
    public void A_syntax_error_has_its_line_and_column_and_the_other_tables_are_still_generated()
    {
        var build = TestProject.Postgres("""
            CREATE TABLE author (id integer);
            CREATE TABLE book (id integer NOT NUL);
            CREATE TABLE shelf (id integer);
            """).Build().Compiles();

        Assert.StartsWith("/app/schema.sql(2,35): error TW1001: ", Assert.Single(build.Reports));
        Assert.True(build.Has("Shop.Db.AuthorTable") && build.Has("Shop.Db.ShelfTable"));
    }

    [Fact]
    public void Braces_in_a_message_stay_text() =>
        Assert.Contains("{0}{x", Assert.Single(TestProject.Postgres("""ALTER TABLE "{0}{x" ADD id integer;""").Build().Reports));

    [Fact]
    public void An_unreadable_file_is_an_error() => Assert.Equal(
        ["/app/schema.sql(1,1): error TW2004: 'schema.sql' cannot be read as text."],
        new TestProject().Sql("schema.sql", text: null).Build().Reports);

    [Fact]
    public void An_exception_becomes_an_error_and_the_rest_is_still_generated()
    {
        var build = TestProject.Postgres("CREATE TABLE book (id integer);")
            .Add(new("/app/other.schema.sql", "|||", () => throw new InvalidOperationException("out of luck")))
            .Build().Compiles();

        var report = Assert.Single(build.Reports);
        Assert.StartsWith("/app/other.schema.sql(1,1): error TW2001: Tablewright failed while reading this file.", report);
        Assert.Contains("out of luck", report);
        Assert.True(build.Has("Shop.Db.BookTable"));
    }

    [Fact]
    public void A_type_without_a_mapping_is_text_with_a_warning_at_the_column()
    {
        var build = TestProject.Postgres("CREATE EXTENSION ltree;\nCREATE TABLE node (path ltree NOT NULL);").Build().Compiles();

        Assert.Equal("required string", build.TypeOf("NodeRecord", "Path"));
        Assert.StartsWith("/app/schema.sql(2,20): warning TW2101: 'node.path' has the type public.ltree", Assert.Single(build.Reports));
    }

    [Fact]
    public void Every_rule_has_an_entry_in_the_manual()
    {
        var page = File.ReadAllLines(Path.Combine(Repository.Root, "docs", "diagnostics-generator.md"));
        var ids = typeof(GeneratorRules).GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => "## " + ((SchemaRule)field.GetValue(null)!).Id);

        Assert.Equal(ids, page.Where(line => line.StartsWith("## TW", StringComparison.Ordinal)));
    }
}
