using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Diagnostics;

/// <summary>What becomes of code that the files cannot decide, and of files that name two databases.</summary>
public sealed class MySqlProceduralTests
{
    private const string Table = "CREATE TABLE t (a INT);\n";
    private const string Rows = "(SELECT count(*) FROM t) > 0";
    private const string Run = "; PREPARE s FROM @s; EXECUTE s";
    private const string Columns = "SELECT 1 FROM information_schema.columns WHERE";

    [Theory]
    [InlineData($"IF {Rows} THEN ALTER TABLE t ADD b INT; ALTER TABLE t DROP missing; END IF")]
    [InlineData($"SET @s = IF({Rows}, CONCAT('ALTER TABLE t ', 'ADD b INT'), 'SELECT 1'){Run}")]
    [InlineData($"SET @s = 'DO 0'; IF {Rows} THEN SET @s = 'ALTER TABLE t ADD b INT'; END IF{Run}")]
    [InlineData($"SELECT IF(count(*) = 0, 'ALTER TABLE t ADD b INT', 'DO 0') INTO @s FROM t{Run}")]
    [InlineData("SET @n = 0; SELECT 1, @n := a FROM t; IF @n THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData("SET @n = 0; UPDATE t SET a = (@n := a); IF @n THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData($"SET @n = 0, @s = CONCAT('SELECT count(*) INTO @n FROM ', @name){Run}; IF @n THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData($"IF EXISTS ({Columns} table_schema = 'shop' AND table_name = 't') THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData($"IF EXISTS ({Columns} table_schema = 'mysql' AND table_name = 'proc') THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData($"IF EXISTS ({Columns} table_name = 't' AND column_type = 'int(11)') THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData($"IF EXISTS ({Columns} table_name = 't' AND column_name REGEXP '^a') THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData("BEGIN NOT ATOMIC DECLARE CONTINUE HANDLER FOR 1054 ALTER TABLE t ADD b INT; SELECT b FROM t; END")]
    [InlineData("BEGIN NOT ATOMIC DECLARE EXIT HANDLER FOR SQLEXCEPTION DROP TABLE t; DELETE FROM t; ALTER TABLE t ADD b INT; END")]
    [InlineData($"CREATE PROCEDURE p() l: BEGIN IF {Rows} THEN LEAVE l; END IF; SET @n = 0; END; SET @n = 1; CALL p(); "
        + "IF @n THEN ALTER TABLE t ADD b INT; END IF")]
    [InlineData("CREATE PROCEDURE p() BEGIN DECLARE i, j INT DEFAULT 0; WHILE i < 5000 DO SET i = i + 1, j = 0; "
        + "WHILE j < 5000 DO SET j = j + 1; INSERT INTO t VALUES (j); END WHILE; END WHILE; ALTER TABLE t ADD b INT; END; CALL p()")]
    public void What_cannot_be_decided_is_applied_where_it_fits(string sql) =>
        Assert.Equal("t(a, b)", Compile(OnMySql, Table + sql).Clean().Outline());

    [Theory]
    [InlineData($"IF {Rows} THEN ALTER TABLE t ADD b INT; ELSE ALTER TABLE t ADD c INT; END IF")]
    [InlineData($"SET @s = IF({Rows}, 'ALTER TABLE t ADD b INT', 'ALTER TABLE t ADD c INT'){Run}")]
    [InlineData($"ALTER TABLE t ADD b INT; SET @s = IF({Rows}, CONCAT('ALTER TABLE t DROP ', @name), 'DO 0'){Run}")]
    [InlineData($"ALTER TABLE t ADD b INT; SELECT CONCAT('ALTER TABLE t DROP ', a) INTO @s FROM t{Run}")]
    [InlineData("BEGIN NOT ATOMIC ALTER TABLE t ADD b INT; SIGNAL SQLSTATE '45000'; ALTER TABLE t ADD c INT; END")]
    public void What_is_not_followed_is_reported(string sql)
    {
        var result = Compile(OnMySql, Table + sql);

        Assert.Equal(["TW1101"], result.Diagnostics.Select(found => found.Rule.Id));
        Assert.Equal("t(a, b)", result.Catalog.Outline());
    }

    [Theory]
    [InlineData("USE one; CREATE TABLE t (a INT)", "USE two; DROP TABLE IF EXISTS t; CREATE TABLE t (b INT)")]
    [InlineData("USE one; CREATE TABLE t (a INT)", "USE two; CREATE TABLE t (b INT)")]
    [InlineData("USE one; CREATE TABLE t (a INT)", "USE two; CREATE TABLE IF NOT EXISTS t (b INT)")]
    [InlineData("USE one; CREATE TABLE t (a INT)", "CREATE OR REPLACE TABLE two.t (b INT)")]
    [InlineData("USE one; CREATE TABLE t (a INT)", "USE two; ALTER TABLE t ADD b INT; CREATE INDEX i ON t (b)")]
    [InlineData("USE one; CREATE TABLE t (a INT)", "CREATE VIEW v AS SELECT a FROM two.t")]
    [InlineData("USE one; CREATE TABLE t (a INT); CREATE TABLE u (a INT)", "RENAME TABLE t TO two.t")]
    [InlineData("CREATE TABLE one.t (a INT)", "DROP TABLE two.t")]
    [InlineData("CREATE TABLE t (a INT)", "CREATE DATABASE two; USE two; CREATE TABLE u (a INT)")]
    [InlineData("CREATE TABLE t (a INT)", "CREATE DATABASE IF NOT EXISTS two; USE two; DROP TABLE IF EXISTS t; CREATE TABLE t (b INT)")]
    public void Two_databases_are_reported_once(string first, string second)
    {
        var found = Assert.Single(Compile(OnMySql, new SqlFile("1.sql", first), new SqlFile("2.sql", second)).Diagnostics);

        Assert.Equal(("TW1104", "2.sql"), (found.Rule.Id, found.Location.Path));
        Assert.Contains("and 'two'", found.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("USE one; CREATE TABLE t (a INT); DROP TABLE IF EXISTS old.t; ALTER TABLE one.t ADD b INT")]
    [InlineData("CREATE TABLE t (a INT); CREATE DATABASE IF NOT EXISTS one; USE one; ALTER TABLE t ADD b INT")]
    [InlineData("USE one; CREATE TABLE t (x INT); DROP DATABASE one; USE two; CREATE TABLE t (a INT, b INT)")]
    [InlineData("CREATE TABLE one.t (a INT); RENAME TABLE one.t TO two.t; ALTER TABLE two.t ADD b INT")]
    public void One_database_under_several_spellings_is_not(string sql) => Assert.Equal("t(a, b)", Compile(OnMySql, sql).Clean().Outline());
}
