namespace Tablewright.Compiler.Tests.Project;

/// <summary>Files that state the order of others: plans, changelogs, journals and includes.</summary>
public sealed class ListingTests
{
    private const string Changes = """

        === db/changes/a.sql
        ALTER TABLE z ADD a ${kind};
        === db/changes/old.sql
        DROP TABLE z;
        === db/changes/z.sql
        CREATE TABLE z (id int);
        """;

    [Fact]
    public void A_Sqitch_plan_gives_the_order_with_the_earlier_scripts_of_reworked_changes()
    {
        var project = Projects.Load(OnPostgres, """
            === sqitch.plan
            %project=p
            # A remark.
            tables/z 2026-01-01T00:00:00Z A <a@example.org> # First
            @v1 2026-01-01T00:00:00Z A <a@example.org>
            a [tables/z] 2026-01-01T00:00:00Z A <a@example.org>
            @v2 2026-01-01T00:00:00Z A <a@example.org>
            tables/z [tables/z@v2] 2026-01-01T00:00:00Z A <a@example.org>
            === sql/deploy/a.sql
            ALTER TABLE z ADD a int;
            === sql/deploy/tables/z.sql
            ALTER TABLE z ADD b int;
            === sql/deploy/tables/z@v2.sql
            CREATE TABLE z (id int);
            === sql/deploy/unplanned.sql
            DROP TABLE z;
            === sql/revert/tables/z.sql
            \ir ../../deploy/tables/z@v2.sql
            """);

        Assert.Equal("z(id, a, b)", project.Outline());
        Assert.Contains(new("sql/deploy/unplanned.sql", "left out", "sqitch.plan does not list it"), project.Files);
    }

    [Theory]
    [InlineData("""
        === db/changelog.xml
        <databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog">
          <property name="kind" value="blob" dbms="h2"/><property name="kind" value="text"/>
          <changeSet id="1" author="a">
            <sqlFile path="changes/z.sql" relativeToChangelogFile="true"/><rollback>DROP TABLE z</rollback>
          </changeSet>
          <!-- <include file="db/changes/old.sql"/> -->
          <include file="classpath:/db/changes/a.sql"/>
          <changeSet id="2" author="a" dbms="!postgresql"><sqlFile path="db/changes/old.sql"/></changeSet>
          <changeSet id="3" author="a"><sql><![CDATA[ALTER TABLE z ADD b int]]></sql></changeSet>
        </databaseChangeLog>
        """)]
    [InlineData("""
        === db/db.changelog-master.yaml
        databaseChangeLog:
        - property: {name: kind, value: text}
        - include:
            file: "db/changelog/inner.yml"   # A remark.
        - changeSet:
            id: 3
            changes:
              - sql:
                  sql: |
                    -- note: a colon
                    ALTER TABLE z
                      ADD b int;
              - sqlFile:
                  dbms: h2, oracle
                  path: db/changes/old.sql
        === db/changelog/inner.yml
        databaseChangeLog:
          - include: { file: ../changes/z.sql, relativeToChangelogFile: true }
          - include:
              file: db/changes/a.sql
        """)]
    [InlineData("""
        === db/changelog.json
        { "databaseChangeLog": [
          { "property": { "name": "kind", "value": "text" } },
          { "include": { "file": "changes/z.sql" } }, { "include": { "file": "changes/a.sql" } },
          { "changeSet": { "id": "3", "changes": [ { "sql": { "sql": "ALTER TABLE \"z\"\nADD b int" } } ] } } ] }
        """)]
    [InlineData("""
        === db/changelog.sql
        --liquibase formatted sql
        --include file:changes/z.sql
        --changeset a:1
        ALTER TABLE z ADD a text
        --changeset a:2
        ALTER TABLE z ADD b int
        """, "\n=== db/changes/z.sql\nCREATE TABLE z (id int)")]
    public void A_changelog_gives_the_order_in_each_of_its_formats(string changelog, string changes = Changes) =>
        Assert.Equal("z(id, a, b)", Projects.Load(OnPostgres, changelog + changes).Outline());

    [Theory]
    [InlineData("""<include file="other/b.sql" context="dev"/>""")]
    [InlineData("""<include file="inner.xml" context="dev"/>""")]
    [InlineData("""
        <changeSet><preConditions onFail="MARK_RAN"><not><dbms type="postgresql"/></not></preConditions>
        <sqlFile path="other/b.sql"/></changeSet>
        """)]
    public void A_changelog_counts_although_it_runs_none_of_the_files(string entry) => Assert.Equal("a(id)", Projects.Load(OnPostgres, $"""
        === changelog.xml
        <databaseChangeLog><changeSet id="1"><sql>CREATE TABLE a (id int)</sql></changeSet>{entry}</databaseChangeLog>
        === inner.xml
        <databaseChangeLog><include file="other/b.sql"/></databaseChangeLog>
        === other/b.sql
        CREATE TABLE b (id int);
        """, "Environment=live").Outline());

    [Fact]
    public void A_changelog_takes_a_whole_folder_by_letters_and_warns_of_what_is_not_SQL()
    {
        var project = Projects.Load(OnPostgres, """
            === db/changelog.xml
            <databaseChangeLog>
              <includeAll path="db/all"/>
              <changeSet id="1" author="a"><createTable tableName="t"/></changeSet>
              <include file="gone.sql"/>
            </databaseChangeLog>
            === db/all/10.sql
            CREATE TABLE z (id int);
            === db/all/2.sql
            SELECT 1;
            """);

        Assert.Equal("db/all/10 db/all/2", project.Order());
        Assert.Equal(
            ["db/changelog.xml(3,33) 'createTable'", "db/changelog.xml(4,4) 'gone.sql'"],
            project.Diagnostics.Select(found => $"{found.Location} {found.Message.Split(' ')[0]}"));
    }

    [Theory]
    [InlineData(OnPostgres, "dbms:h2,postgresql", "", true)]
    [InlineData(OnPostgres, "dbms:h2, postgresql runOnChange:true", "", true)]
    [InlineData(OnPostgres, "dbms:!postgresql", "", false)]
    [InlineData(OnPostgres, "dbms:!h2", "", true)]
    [InlineData(OnPostgres, "dbms:none", "", false)]
    [InlineData(OnPostgres, "\n--preconditions onFail:MARK_RAN\n--precondition-dbms type:h2", "", false)]
    [InlineData(OnMySql, "dbms:mariadb", "", true)]
    [InlineData(OnSqlite, "ignore:true", "", false)]
    [InlineData(OnSqlite, "context:test", "", true)]
    [InlineData(OnSqlite, "context:@test", "", false)]
    [InlineData(OnSqlite, "context:test", "Environment=live", false)]
    [InlineData(OnSqlite, "contextFilter:\"!test and (live or eu)\"", "Environment=live", true)]
    public void A_changeset_runs_only_where_it_says(string dialect, string attributes, string settings, bool runs)
    {
        var file = $"""
            === changelog.sql
            -- liquibase formatted sql
            -- changeset ann:1
            CREATE TABLE t (a int)
            --rollback DROP TABLE t;
            --changeset ann:2 {attributes}
            ALTER TABLE t ADD b int
            --changeset ann:3
            --ignoreLines:1
            DROP TABLE t;
            ALTER TABLE t ADD c int
            """;

        Assert.Equal(runs ? "t(a, b, c)" : "t(a, c)", Projects.Load(dialect, file, settings).Outline());
    }

    [Theory]
    [InlineData("--liquibase formatted sql\n--changeset a:1 endDelimiter:\\nGO\n", "\nGO\n")]
    [InlineData("--liquibase formatted sql\n--changeset a:1 endDelimiter:/\n", "\n/\n")]
    [InlineData("--liquibase formatted sql\n--changeset a:1 endDelimiter:$$\n", "$$\r\n")]
    [InlineData("-- atlas:delimiter \\n\\n\n", "\n\n")]
    [InlineData("-- atlas:delimiter -- end\n", "\n-- end\n")]
    public void A_tools_delimiter_ends_a_statement(string head, string end)
    {
        string[] statements =
            ["CREATE TABLE t (a int /* c */\n)", "CREATE PROCEDURE p() BEGIN SELECT 4 /\n2; END", "CREATE TABLE u (b int)"];

        Assert.Equal("t(a) u(b)", Projects.Load(OnMySql, [("1.sql", head + string.Join(end, statements) + end)]).Outline());
    }

    [Theory]
    [InlineData("drizzle", "drizzle/0001_z drizzle/0000_a")]
    [InlineData("migrations", "migrations/0001_z migrations/0000_a migrations/0002_added")]
    public void Drizzles_journal_gives_the_order(string folder, string order) => Assert.Equal(order, Projects.Load(OnSqlite, $$"""
        === {{folder}}/meta/_journal.json
        { "version": "7", "entries": [{ "idx": 0, "tag": "0001_z" }, { "idx": 1, "tag": "0000_a" }] }
        === {{folder}}/0000_a.sql
        SELECT 1;
        === {{folder}}/0001_abandoned.sql
        SELECT 1;
        === {{folder}}/0001_z.sql
        SELECT 1;
        === {{folder}}/0002_added.sql
        SELECT 1;
        """).Order());

    [Theory]
    [InlineData(OnPostgres, @"\ir parts/b.sql", @"\include_relative 'c d.sql'")]
    [InlineData(OnPostgres, @"\i db/parts/b.sql", @"\i '/docker-entrypoint-initdb.d/parts/c d.sql'")]
    [InlineData(
        OnPostgres, "\\set dir parts\n\\ir :dir/b.sql",
        "\\if :{?none}\n\\ir ../schema.sql\n\\elif on\n\\ir 'c d.sql'\n\\else\nDROP TABLE t;\n\\endif")]
    [InlineData(OnMySql, "source parts/b.sql;", @"\. parts/c d.sql")]
    [InlineData(OnSqlite, ".read parts/b.sql", ".read 'parts/c d.sql'")]
    public void An_included_file_is_read_in_its_place_and_only_there(string dialect, string outer, string inner)
    {
        var project = Projects.Load(dialect, $"""
            === db/schema.sql
            CREATE TABLE t (a int);
            {outer}
            ALTER TABLE t ADD e int;
            === db/parts/b.sql
            ALTER TABLE t ADD b int;
            {inner}
            ALTER TABLE t ADD d int;
            -- migrate:down
            DROP TABLE t;
            === (db/parts/c d.sql)
            ALTER TABLE t ADD c int
            """);

        Assert.Equal(("t(a, b, c, d, e)", "db/schema"), (project.Outline(), project.Order()));
    }

    [Theory]
    [InlineData("\nCREATE TABLE t (a txet);", "b.sql(2,19): error TW1004")]
    [InlineData(@"\ir a.sql", "b.sql(1,1): error TW1014")]
    [InlineData("CREATE TABLE t (a int);\n\\ir gone.sql", "b.sql(2,1): warning TW1101")]
    public void A_fault_in_an_included_file_is_reported_there(string included, string expected) => Assert.StartsWith(
        expected,
        Assert.Single(Projects.Load(OnPostgres, [("a.sql", @"\ir b.sql"), ("b.sql", included)]).Diagnostics).ToString(),
        StringComparison.Ordinal);
}
