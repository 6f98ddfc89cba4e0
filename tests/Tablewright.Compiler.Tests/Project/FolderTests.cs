namespace Tablewright.Compiler.Tests.Project;

/// <summary>Which files count and in which order, where their folders, their contents or a setting say.</summary>
public sealed class FolderTests
{
    private const string A = "\nCREATE TABLE a (id int PRIMARY KEY);\n";
    private const string B = "\nCREATE TABLE b (a int REFERENCES a);\n";
    private const string Rows = "\nSELECT 1;\n";

    [Theory]
    [InlineData("2024-03-06-170000_a/up 2024-03-13_170000_b/up 2024-03-13-180000_c/up 20240401_d/up", "", "")]
    [InlineData("beforeMigration/z runBeforeUp/z up/1 up/sub/2 functions/a views/a sprocs/a indexes/a permissions/a",
        "dropDatabase/a up/3.ENV.Test permissions/LOCAL.a.env", "")]
    [InlineData("up/1 up/3.ENV.Test.UAT", "permissions/LOCAL.a.env", "Environment=uat")]
    [InlineData("_init/a _pre/a v0.00/a v0.01/_test/a v1.00/a _post/a", "_erase/a v0.01/_production/a", "Environment=test")]
    [InlineData("postgresql/1 shared/2", "mysql/1 sqlserver/1", "")]
    [InlineData("1_a.postgres.up 2_b.up", "1_a.mysql.up 1_a.sqlite3.up", "")]
    [InlineData("mysql/1 notes.env", "", "")]
    [InlineData("S1 S10 S2", "", "SortBy=letters")]
    [InlineData("S1 S2 S10", "", "")]
    [InlineData("supabase/migrations/1", "supabase/tests/a", "")]
    public void Names_and_settings_give_the_order(string inOrder, string leftOut, string settings)
    {
        var names = $"{inOrder} {leftOut}".Split(' ', StringSplitOptions.RemoveEmptyEntries).Reverse();

        var project = Projects.Load(OnPostgres, names.Select(name => ($"{name}.sql", Rows)), settings);

        Assert.Equal(inOrder, project.Order());
        Assert.Equal(
            leftOut.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(name => $"{name}.sql").Order(),
            project.Files.Where(file => file is { Use: "left out", Note.Length: > 0 }).Select(file => file.Path).Order());
    }

    [Theory]
    [InlineData($"=== Script0001.sql{Rows}=== Script00015.sql{A}=== Script0002.sql{B}", "Script0001 Script00015 Script0002")]
    [InlineData($"=== 001_b.sql{B}=== schema.sql{A}", "schema 001_b")]
    [InlineData($"=== 1_tables/alpha.sql{B}=== 1_tables/omega.sql{A}=== 2_more/c.sql{Rows}", "1_tables/omega 1_tables/alpha 2_more/c")]
    [InlineData($"=== V1__a.sql{A}=== R__x.sql\nCREATE VIEW x AS TABLE y;\n=== R__y.sql\nCREATE VIEW y AS TABLE a;", "V1__a R__y R__x")]
    [InlineData($"=== current/v.sql\nCREATE VIEW v AS TABLE a;\n=== v1/a.sql{A}=== v2/b.sql{B}", "v1/a v2/b current/v")]
    [InlineData($"=== create.sql{A}{B}=== drop_all.sql\nDROP TABLE b; DROP TABLE a;", "create")]
    [InlineData($"=== 1_a.sql{A}=== 2_b.sql{B}=== structure.sql{A}{B}", "1_a 2_b")]
    [InlineData($"=== a.sql{A}=== b.sql{B}=== z_drop_b.sql\nDROP TABLE b;", "a b z_drop_b")]
    [InlineData(
        "=== a.sql\nCREATE TABLE a (b int, c text);\n=== b.sql\nCREATE TABLE b (id int);\n=== c.sql\nCREATE TYPE c AS ENUM ();", "a b c")]
    [InlineData("=== a.sql\nSELECT 1; GRANT ALL ON t_id_seq TO PUBLIC;\n=== t.sql\nCREATE TABLE t (id serial);", "t a")]
    [InlineData($"=== a.sql\nGRANT ALL ON ALL TABLES IN SCHEMA public TO PUBLIC;\n=== b.sql{B}=== c.sql{A}", "c b a")]
    [InlineData($"=== a1.sql{B}=== a2.sql{A}=== b.sql{Rows}=== c.sql{Rows}", "a2 a1 b c")]
    [InlineData($"=== a.sql\nGRANT ALL ON ALL TABLES IN SCHEMA public TO PUBLIC;\n=== c.sql{A}", "c a")]
    [InlineData($"=== dns.sql{A}=== reverse_dns.sql{B}", "dns reverse_dns")]
    [InlineData($"=== 20240131_a.sql{A}=== 20240131_b.sql{B}=== 20240131_rollback.sql\nDROP TABLE b;", "20240131_a 20240131_b")]
    [InlineData($"=== 2024-01-31_a.sql{A}=== 2024-01-31_rows_rollback.sql\nDELETE FROM a;", "2024-01-31_a")]
    [InlineData($"=== 20240131_a.sql{A}=== 20240131_scale_down.sql\nDELETE FROM a;", "20240131_a 20240131_scale_down")]
    [InlineData(
        $"=== 20240130_a.sql{A}=== 20240130_b.sql{B}=== 20240131_c.sql\nSELECT 1;\n=== 20240131_rollback.sql\nDROP TABLE b;",
        "20240130_a 20240130_b 20240131_c 20240131_rollback")]
    [InlineData($"=== a.sql{A}=== queries.sql\n-- name: One :exec\n-- no create table here\nCREATE TEMP TABLE t (n int);", "a")]
    [InlineData($"=== a.sql{A}=== queries.sql\n-- name: One :exec\nCREATE UNLOGGED TABLE \"my t\" (n int);", "a queries")]
    [InlineData($"=== 1_a.sql{A}=== 1_undo_log.sql{B}", "1_a 1_undo_log")]
    [InlineData($"=== 1_a.sql{A}{B}=== 2_b.sql\nDROP TABLE b;\n=== 2_b_rb.sql{B}", "1_a 2_b")]
    [InlineData($"=== 1.postgres.sql{A}=== 2.mysql.sql{B}", "1.postgres 2.mysql")]
    [InlineData($"=== a.sql{A}=== reset.sql\nDROP SCHEMA public CASCADE; CREATE SCHEMA public;\n=== truncate.sql\nTRUNCATE a;", "a")]
    [InlineData(
        "=== a.sql\nCREATE TABLE a (i int, k int);\n=== b.sql\nCREATE VIEW v AS SELECT k FROM a GROUP BY i;\n"
        + "=== c.sql\nALTER TABLE a ADD PRIMARY KEY (i);",
        "a c b")]
    [InlineData($"=== b.sql{B}=== z.sql\n-- tablewright:external{A}", "b")]
    public void What_files_hold_decides_where_their_names_do_not(string files, string order)
    {
        var project = Projects.Load(OnPostgres, files);

        Assert.NotEmpty(project.Outline());
        Assert.Equal(order, project.Order());
    }

    [Fact]
    public void A_dump_that_checks_no_keys_keeps_its_files_whole_and_its_views_last()
    {
        var project = Projects.Load(OnMySql, """
            === zoo_pen.sql
            /*!40014 SET @OLD_FOREIGN_KEY_CHECKS=@@FOREIGN_KEY_CHECKS, FOREIGN_KEY_CHECKS=0 */;
            CREATE TABLE pen (id int PRIMARY KEY, s int, FOREIGN KEY (s) REFERENCES shift (id));
            === zoo_routines.sql
            /*!50003 CREATE PROCEDURE p() SELECT 1 */;
            === zoo_shift.sql
            SET FOREIGN_KEY_CHECKS=0;
            CREATE TABLE shift (id int PRIMARY KEY, p int, FOREIGN KEY (p) REFERENCES pen (id));
            """);

        Assert.Equal(("pen(id, s) shift(id, p)", "zoo_pen zoo_shift zoo_routines"), (project.Outline(), project.Order()));
    }

    [Fact]
    public void Dumps_of_two_databases_get_a_warning() => Assert.Contains("both 'blog' and 'shop'", Assert.Single(Projects.Load(OnMySql, """
        === blog_user.sql
        -- Host: localhost    Database: blog
        CREATE TABLE post (id int);
        === shop_user.sql
        -- Host: localhost    Database: shop
        CREATE TABLE item (id int);
        """).Diagnostics).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("", "c b")]
    [InlineData("PRAGMA foreign_keys=OFF;", "b c")]
    public void Rows_wait_for_the_table_that_their_key_is_checked_against(string first, string order) => Assert.Equal(order, Projects.Load(
        OnSqlite,
        [("b.sql", $"{first} CREATE TABLE b (c REFERENCES c); INSERT INTO b VALUES (NULL);"),
            ("c.sql", "CREATE TABLE c (id PRIMARY KEY);")])
        .Order());

    [Theory]
    [InlineData("-- Up\nCREATE TABLE t (a int);\n-- Down\nCREATE TABLE u (b int);", "t(a) u(b)")]
    [InlineData("CREATE TABLE t (\n-- up\na int,\n-- down\nb int); DROP TABLE IF EXISTS x;", "t(a, b)")]
    [InlineData("-- Up\nCREATE TABLE t (a int); DROP TABLE IF EXISTS u;\n-- Down\nCREATE TABLE u (b int);", "t(a)")]
    [InlineData("/* UP */\nCREATE TABLE t (a int);\n/* DOWN */\nDROP TABLE t;", "t(a)")]
    [InlineData("CREATE TABLE t (a int);\n\\if off\n\\q\n\\endif\nALTER TABLE t ADD b int;\n\\q\nDROP TABLE t;", "t(a, b)")]
    public void A_file_ends_early_only_where_that_is_meant(string sql, string expected) =>
        Assert.Equal(expected, Projects.Load(OnPostgres, [("1.sql", sql)]).Outline());

    [Fact]
    public void A_statement_that_moves_keeps_its_search_path()
    {
        var project = Projects.Load(OnPostgres, """
            === schema.sql
            CREATE SCHEMA s;
            CREATE TABLE b (a int REFERENCES s.a);
            SET search_path = s;
            CREATE TABLE a (id int PRIMARY KEY);
            """);

        Assert.Empty(project.Diagnostics);
        Assert.Equal(["public.b", "s.a"], project.Declared.Catalog.Relations.Select(table => table.Name.ToString()));
    }

    [Theory]
    [InlineData($"=== V1__b.sql{B}=== V2__a.sql{A}", "V1__b.sql(1,34): error TW1007", "V2__a.sql(1,1). Give that file")]
    [InlineData($"=== migrations/1.sql{B}{A}", "migrations/1.sql(1,34): error TW1007", "migrations/1.sql(3,1). Move that statement up.")]
    [InlineData(
        $"=== 1.sql{A}=== 2.sql\nCREATE INDEX ON a (x);\n=== 3.sql\nALTER TABLE a ADD x int;", "2.sql(1,20): error TW1003", "3.sql(1,1)")]
    [InlineData($"=== schema.sql\nDROP TABLE a;{A}", "schema.sql(1,12): error TW1002", "schema.sql(2,1)")]
    public void What_may_not_be_moved_says_where_the_name_is_defined(string files, string start, string later)
    {
        var message = Assert.Single(Projects.Load(OnPostgres, files).Diagnostics).ToString();

        Assert.StartsWith(start, message, StringComparison.Ordinal);
        Assert.Contains($"It is defined later, in {later}", message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_error_in_a_statement_that_has_moved_is_reported_where_it_stands() => Assert.StartsWith(
        "schema.sql(2,20): error TW1004",
        Assert.Single(Projects.Load(OnPostgres, $"=== schema.sql\nCREATE TABLE b (a int REFERENCES a,\n                 x txet);{A}")
            .Diagnostics).ToString(),
        StringComparison.Ordinal);

    [Theory]
    [InlineData($"=== 1.sql{A}=== 2.sql\nDROP TABLE a;", true)]
    [InlineData("=== 1.down.sql\nDROP TABLE a;", true)]
    [InlineData("=== schema.sql\n-- Nothing yet.", true)]
    [InlineData("=== schema.sql\nCREATE FUNCTION f() RETURNS int RETURN 1;", false)]
    public void Files_that_leave_no_tables_get_a_warning(string files, bool warns) =>
        Assert.Equal(warns ? ["TW1106"] : [], Projects.Load(OnPostgres, files).Diagnostics.Select(found => found.Rule.Id));

    [Theory]
    [InlineData("supabase/migrations/1.sql", "", "", "a(id) v(email)")]
    [InlineData("schema.sql", "", "Host=supabase", "a(id) v(email)")]
    [InlineData("schema.sql", "CREATE TABLE p (u uuid DEFAULT auth.uid());", "", "a(id) p(u) v(email)")]
    [InlineData(
        "supabase/migrations/1.sql", "CREATE SCHEMA auth; CREATE TABLE auth.users (id uuid PRIMARY KEY, email int);", "",
        "users(id, email) a(id) v(email)")]
    [InlineData(
        "supabase/migrations/1.sql", "CREATE TABLE IF NOT EXISTS auth.users (id uuid PRIMARY KEY, email int);", "",
        "users(id, email) a(id) v(email)")]
    [InlineData(
        "supabase/migrations/1.sql", "CREATE EXTENSION pgcrypto; ALTER TABLE storage.objects ENABLE ROW LEVEL SECURITY;", "",
        "a(id) v(email)")]
    public void Supabase_has_its_objects_unless_the_files_define_them(string path, string first, string settings, string expected) =>
        Assert.Equal(
        expected,
        Projects.Load(
            OnPostgres,
            [(path, $"{first} CREATE TABLE a (id uuid REFERENCES auth.users); CREATE VIEW v AS SELECT email FROM auth.users;")],
            settings).Outline());
}
