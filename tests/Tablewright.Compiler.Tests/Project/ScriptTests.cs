namespace Tablewright.Compiler.Tests.Project;

/// <summary>What is left out of a script, and where statements start. The scenarios and dumps run scripts on the engines.</summary>
public sealed class ScriptTests
{
    [Fact]
    public void The_commands_of_psql_are_left_out_and_rows_are_kept_apart()
    {
        var script = Parse(OnPostgres, """
            \restrict key
            CREATE DATABASE shop;
            \connect shop
            ;; -- nothing; here
            CREATE TABLE "a;b" (
              x text DEFAULT E'\';');
            COPY "a;b" FROM stdin;
            it's; DROP TABLE x
            \N
            \.
            \copy "a;b" from stdin
            1
            \.
            SELECT $a$;$$;$a$ \g
            SELECT 1
            """).GetScript();

        ScriptStatement[] expected =
        [
            new(5, "CREATE TABLE \"a;b\" (\n  x text DEFAULT E'\\';')"),
            new(7, "COPY \"a;b\" FROM stdin", "it's; DROP TABLE x\n\\N\n"),
            new(11, "copy \"a;b\" from stdin", "1\n"),
            new(14, "SELECT $a$;$$;$a$"),
            new(15, "SELECT 1"),
        ];
        Assert.Equal(expected, script);
    }

    [Fact]
    public void The_commands_of_mysql_are_left_out_and_executable_comments_are_kept_whole()
    {
        var script = Parse(OnMySql, """
            /*M!999999\- enable the sandbox mode */
            CREATE DATABASE /*!32312 IF NOT EXISTS*/ shop; USE shop;
            /*!40101 SET NAMES utf8mb4 */; # a comment; of MySQL's
            DELIMITER $$
            /*!50003 CREATE*/ /*!50003 TRIGGER g BEFORE INSERT ON t FOR EACH ROW BEGIN SET @a = '$$'; END */$$
            CREATE PROCEDURE p() BEGIN SELECT 1--1; END$$
            delimiter ;
            CREATE TABLE t (a INT) /*!80016 ENCRYPTION='Y' */;--> statement-breakpoint
            SELECT 'it\'s;'\G
            """).GetScript();

        ScriptStatement[] expected =
        [
            new(3, "/*!40101 SET NAMES utf8mb4 */"),
            new(5, "/*!50003 CREATE*/ /*!50003 TRIGGER g BEFORE INSERT ON t FOR EACH ROW BEGIN SET @a = '$$'; END */"),
            new(6, "CREATE PROCEDURE p() BEGIN SELECT 1--1; END"),
            new(8, "CREATE TABLE t (a INT) /*!80016 ENCRYPTION='Y' */"),
            new(9, @"SELECT 'it\'s;'"),
        ];
        Assert.Equal(expected, script);
    }

    [Fact]
    public void The_commands_and_own_tables_of_sqlite3_are_left_out()
    {
        const string Trigger = "CREATE TRIGGER t AFTER INSERT ON a BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; SELECT 3; END";

        var script = Parse(OnSqlite, $".mode csv\nCREATE TABLE sqlite_sequence(name,seq);\n{Trigger};\n.quit").GetScript();

        Assert.Equal([new(3, Trigger)], script);
    }
}
