namespace Tablewright.Compiler.Tests.Diagnostics;

/// <summary>One typo gives one error, and takes as little as possible out of the generated code.</summary>
public sealed class RecoveryTests
{
    [Theory]
    [InlineData("CREATE TABLE b (x int, y int DEFAULT, z int);", "b(x, z)")]
    [InlineData("CREATE TABLE b (x int, y int CHECK (y >), z int);", "b(x, z)")]
    [InlineData("CREATE TABLE b (x int, z int;", "b(x, z)")]
    [InlineData("CREATE TABLE b (x int, z int)", "b(x, z)")]
    [InlineData("CREATE TABLE b (x int, z int));", "b(x, z)")]
    [InlineData("CREATE TABLE b (x int,", "b(x)")]
    [InlineData("CREATE TABLE b (x int, x int, z int);", "b(x, z)")]
    [InlineData("CREATE TABLE b (x int, z int, PRIMARY KEY (y));", "b(x, z)")]
    [InlineData("CREATE TABLE b (x int, y text DEFAULT 'open, z int);", "b(x, z)")]
    [InlineData("CREATE TABEL b (x int);", null)]
    [InlineData("CREATE VIEW b AS SELECT (id FROM a;", null)]
    public void The_other_tables_and_columns_are_kept(string broken, string? kept)
    {
        foreach (var dialect in SqlDialect.All)
        {
            var result = Compile(dialect.Name, $"""
                CREATE TABLE a (id int);
                {broken}
                CREATE TABLE c (id int);
                CREATE INDEX later ON b (x);
                """);

            Assert.Equal(kept is null ? "a(id) c(id)" : $"a(id) {kept} c(id)", result.Catalog.Outline());
            Assert.InRange(Assert.Single(result.Diagnostics).Location.Start.Line, 2, 3);
        }
    }

    [Fact]
    public void A_column_of_an_unknown_type_is_kept_without_a_type()
    {
        var result = Compile(OnPostgres, "CREATE TABLE t (a txet, b int); CREATE VIEW v AS SELECT upper(a), b FROM t;");

        Assert.Equal("TW1004", Assert.Single(result.Diagnostics).Rule.Id);
        Assert.All(result.Catalog.Relations, relation => Assert.Equal(["", "integer"], relation.Columns.Select(c => c.Type.Spelling)));
    }

    [Fact]
    public void A_failed_alteration_changes_nothing()
    {
        var result = Compile(OnPostgres, "CREATE TABLE t (a int); ALTER TABLE t DROP a, ADD b int, ALTER missing SET NOT NULL;");

        Assert.Equal("t(a)", result.Catalog.Outline());
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void Lines_and_columns_count_from_one_with_any_line_end(string lineEnd)
    {
        var result = Compile(OnPostgres, $"-- é😀{lineEnd}CREATE TABLE t ({lineEnd}\t\"😀\" txet);");

        Assert.Equal("schema.sql(3,7): error TW1004: Type 'txet' does not exist. Did you mean 'text'?", $"{result.Diagnostics.Single()}");
    }
}
