using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Project;

/// <summary>A compilation goes on from the last file that has not changed, and gives what a fresh one would.</summary>
public sealed class IncrementalTests
{
    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    [InlineData(OnMySql)]
    public void An_edit_replays_its_file_and_those_after_it(string name)
    {
        var dialect = SqlDialect.Find(name)!;
        var files = Enumerable.Range(1, 1000).Select(i => dialect.Parse(new($"{i}.sql", $"CREATE TABLE t{i} (a int)"))).ToArray();
        Assert.Equal(1000, dialect.Compile(files).ReplayedFiles);
        Assert.Equal(0, dialect.Compile(files).ReplayedFiles);

        files[^1] = dialect.Parse(new("1000.sql", "ALTER TABLE t1 ADD b int"));
        var last = dialect.Compile(files);
        files[^10] = dialect.Parse(new("991.sql", "ALTER TABLE t1 ADD c int"));
        var earlier = dialect.Compile(files);

        Assert.Equal((1, 10), (last.ReplayedFiles, earlier.ReplayedFiles));
        Assert.Equal(["a", "b"], last.Catalog.Relations[0].Columns.Select(column => column.Name));
        Assert.Equal(["a", "c", "b"], earlier.Catalog.Relations[0].Columns.Select(column => column.Name));
        Assert.Equal(Compile(name, [.. files.Select(file => file.File)]), earlier);
    }

    [Theory]
    [InlineData(OnPostgres, "CREATE SCHEMA s; ALTER DATABASE d SET search_path = s", "CREATE TABLE t (a int)")]
    [InlineData(OnPostgres, "CREATE TABLE t (a int,,)", "ALTER TABLE t ADD b int; ALTER TABLE u ADD b int")]
    [InlineData(OnPostgres, "IMPORT FOREIGN SCHEMA s FROM SERVER x INTO public", "CREATE VIEW v AS TABLE t")]
    [InlineData(OnSqlite, "CREATE TEMP TABLE t (a)", "CREATE TABLE u AS SELECT * FROM t")]
    [InlineData(OnMySql, "SET @s = 'CREATE TABLE t (a int)'", "EXECUTE IMMEDIATE @s")]
    [InlineData(OnMySql, "USE one; CREATE TABLE t (a int)", "CREATE TABLE two.u (a int)")]
    public void What_a_file_leaves_besides_objects_is_kept_too_and_is_not_used_up(string name, string first, string second)
    {
        var dialect = SqlDialect.Find(name)!;
        var kept = dialect.Parse(new("1.sql", first));
        SqlFile edited = new("2.sql", second);
        dialect.Compile([kept, dialect.Parse(edited)]);

        var again = dialect.Compile([kept, dialect.Parse(edited)]);

        Assert.Equal(1, again.ReplayedFiles);
        Assert.Equal(Compile(name, kept.File, edited), again);
        Assert.NotEqual(Compile(name, edited), again);
    }

    [Fact]
    public void A_file_in_two_histories_is_kept_for_both()
    {
        var dialect = SqlDialect.Find(OnSqlite)!;
        ParsedFile Table(string path, string table) => dialect.Parse(new(path, $"CREATE TABLE {table} (a)"));
        var (schema, migration, shared) = (Table("a.sql", "t"), Table("b.sql", "t"), Table("c.sql", "u"));
        dialect.Compile([schema, shared]);
        dialect.Compile([migration, shared]);

        Assert.Equal((0, 0), (dialect.Compile([schema, shared]).ReplayedFiles, dialect.Compile([migration, shared]).ReplayedFiles));
    }
}
