namespace Tablewright.Compiler.Tests.Project;

public sealed class VariableTests
{
    private static readonly string[] Spellings = ["${v}", "{{v}}", "{{ .V }}", "$v$"];

    [Theory]
    [InlineData(OnPostgres, "CREATE TABLE @_t (a int); ALTER TABLE \"@_t\" ADD c_@ int", "x_t(a, c_x)")]
    [InlineData(OnSqlite, "CREATE TABLE [@] (a int, @ int)", "x(a, x)")]
    [InlineData(OnMySql, "CREATE TABLE `@_t` (a int); ALTER TABLE @_t ADD b int", "x_t(a, b)")]
    [InlineData(OnPostgres, "DO $$ BEGIN CREATE TABLE @ (a int); END $$", "x(a)")]
    [InlineData(OnPostgres, "CREATE TABLE t (a @)", null)]
    [InlineData(OnPostgres, "CREATE TABLE t (a varchar(@), b varchar(@))", null)]
    [InlineData(OnPostgres, "CREATE TABLE t (a int); ALTER TABLE IF EXISTS @.t ADD b int", null)]
    [InlineData(OnPostgres, "SET search_path TO @; CREATE TABLE t (a int)", null)]
    [InlineData(OnPostgres, "SELECT set_config('search_path', '@', false); CREATE TABLE t (a int)", null)]
    [InlineData(OnPostgres, "CREATE VIEW t AS SELECT 1 + @ AS a", null)]
    [InlineData(OnSqlite, "CREATE TABLE t (a text @)", null)]
    [InlineData(OnMySql, "CREATE TABLE t (a int); @;", null)]
    public void A_variable_that_types_depend_on_needs_a_value(string dialect, string sql, string? withValue) =>
        Assert.All(Spellings, spelling =>
        {
            (string, string)[] files = [("1.sql", sql.Replace("@", spelling, StringComparison.Ordinal))];

            var found = Assert.Single(Projects.Load(dialect, files).Diagnostics);

            Assert.Equal("TW1013", found.Rule.Id);
            Assert.Contains("variable 'v'", found.Message, StringComparison.OrdinalIgnoreCase);
            Assert.Equal(spelling, files[0].Item2.Substring(found.Location.Offset, found.Location.Length));
            if (withValue is not null)
            {
                Assert.Equal(withValue, Projects.Load(dialect, files, "Variables=other=a,b, v=x").Outline());
            }
        });

    [Theory]
    [InlineData(OnPostgres, "ALTER TABLE t OWNER TO @")]
    [InlineData(OnPostgres, "GRANT SELECT ON t TO @, other")]
    [InlineData(OnPostgres, "GRANT SELECT ON t TO other, @")]
    [InlineData(OnPostgres, "ALTER DATABASE @ SET timezone TO 'UTC'")]
    [InlineData(OnPostgres, "CREATE ROLE @ PASSWORD '@'")]
    [InlineData(OnPostgres, "CREATE SCHEMA IF NOT EXISTS s AUTHORIZATION @")]
    [InlineData(OnPostgres, "INSERT INTO t VALUES (@)")]
    [InlineData(OnPostgres, "ALTER TABLE t ALTER a SET DEFAULT @")]
    [InlineData(OnPostgres, "ALTER TABLE t ADD CHECK (a < @)")]
    [InlineData(OnPostgres, "CREATE INDEX ON t (a) TABLESPACE @")]
    [InlineData(OnPostgres, "DO $$ BEGIN GRANT ALL ON t TO @; END $$")]
    [InlineData(OnPostgres, "SET ROLE @")]
    [InlineData(OnPostgres, "COMMENT ON TABLE t IS @")]
    [InlineData(OnPostgres, "COMMENT ON TABLE t IS 'Hello @'")]
    [InlineData(OnMySql, "USE @")]
    [InlineData(OnMySql, "GRANT ALL ON t TO @")]
    [InlineData(OnMySql, "ALTER TABLE t ENGINE = @")]
    [InlineData(OnSqlite, "INSERT INTO t VALUES (@)")]
    public void Any_other_does_no_harm_and_two_swallow_nothing(string dialect, string statement) => Assert.All(Spellings, spelling =>
    {
        var sql = statement.Replace("@", spelling, StringComparison.Ordinal);

        var project = Projects.Load(dialect, [("1.sql", $"CREATE TABLE t (a int);\n{sql};\nCREATE TABLE u (b int);\n{sql};")]);

        Assert.Equal("t(a) u(b)", project.Outline());
    });

    [Theory]
    [InlineData("\\set t book\nCREATE TABLE :t (:\"c\" text DEFAULT :'c'); ALTER TABLE :t OWNER TO :owner", "book(It's)")]
    [InlineData("\\if :{?c}\nCREATE TABLE a (x int);\n\\else\nCREATE TABLE b (x int);\n\\endif", "a(x)")]
    [InlineData(
        "CREATE VIEW v AS SELECT (ARRAY[c])[1 :c] AS x, ':c'::text AS y, json_object('k' :c) AS z FROM (SELECT 1 AS c) s", "v(x, y, z)")]
    public void The_variables_of_psql_are_replaced_outside_quotes(string sql, string expected) =>
        Assert.Equal(expected, Projects.Load(OnPostgres, [("1.sql", sql)], "Variables=c=It's").Outline());

    [Theory]
    [InlineData("CREATE FUNCTION f() RETURNS int LANGUAGE sql AS $body$; SELECT 1 $body$")]
    [InlineData("SELECT format($f$ CREATE TABLE x (); CREATE TABLE y () $f$), $q$, $q$, $re$.*$re$")]
    [InlineData("COMMENT ON TABLE t IS $c$Not this one); create another.$c$")]
    [InlineData("CREATE INDEX sys$t$i ON t (a)")]
    public void Dollar_quotes_and_dollars_in_names_are_no_variables(string sql)
    {
        var project = Projects.Load(OnPostgres, [("1.sql", $"CREATE TABLE t (a int); {sql};")]);

        Assert.Equal("t(a)", project.Outline());
        Assert.Equal(sql, project.Scripts[0].File.GetScript()[1].Sql);
        Assert.DoesNotContain("variable=", Scripts.MigrationScript.Pack(project.Scripts[0].File), StringComparison.Ordinal);
    }

    [Fact]
    public void An_error_after_a_value_is_reported_where_it_stands_in_the_file() => Assert.StartsWith(
        "1.sql(1,24): error TW1004",
        Projects.Load(OnPostgres, [("1.sql", "CREATE TABLE ${v}_t (a txet)")], "Variables=v=a_long_value").Diagnostics[0].ToString(),
        StringComparison.Ordinal);
}
