namespace Tablewright.Operations.Tests;

public sealed class DriftTests
{
    private const string PostgresSchema = """
        CREATE TYPE mood AS ENUM ('sad', 'glad');
        CREATE TABLE a (id int PRIMARY KEY, code varchar(10) NOT NULL UNIQUE, n int DEFAULT 1, price numeric(6, 2), mood mood);
        CREATE TABLE b (a_id int REFERENCES a, note text DEFAULT 'it''s', day date DEFAULT '2020-1-2');
        CREATE VIEW v AS SELECT id FROM a;
        """;

    [Theory]
    [InlineData("DROP TABLE b", "breaking: public.b: the table is missing")]
    [InlineData("DROP VIEW v", "breaking: public.v: the view is missing")]
    [InlineData("CREATE TABLE c (n int PRIMARY KEY)", "harmless: public.c: the database has this table too")]
    [InlineData("ALTER TABLE a DROP n", "breaking: public.a.n: the column is missing")]
    [InlineData("ALTER TABLE a ADD x int", "harmless: public.a.x: the database has this column too")]
    [InlineData(
        "ALTER TABLE a ADD x int NOT NULL", "breaking: public.a.x: the database has this column too, and inserts must give it a value")]
    [InlineData("ALTER TABLE a ALTER n TYPE bigint", "breaking: public.a.n: its type is bigint, not integer")]
    [InlineData("ALTER TABLE a ALTER code TYPE text", "harmless: public.a.code: its type is text, not character varying(10)")]
    [InlineData(
        "ALTER TABLE a ALTER code TYPE varchar(5)", "breaking: public.a.code: its type is character varying(5), not character varying(10)")]
    [InlineData("ALTER TABLE a ALTER price TYPE numeric(8, 3)", "harmless: public.a.price: its type is numeric(8,3), not numeric(6,2)")]
    [InlineData("ALTER TABLE a ALTER price TYPE numeric(6, 3)", "breaking: public.a.price: its type is numeric(6,3), not numeric(6,2)")]
    [InlineData("ALTER TABLE a ALTER code DROP NOT NULL", "breaking: public.a.code: it allows NULL, which cannot be read")]
    [InlineData("ALTER TABLE a ALTER n SET NOT NULL", "breaking: public.a.n: it is NOT NULL, so writing null fails")]
    [InlineData("ALTER TABLE a ALTER n DROP DEFAULT", "breaking: public.a.n: it has no default")]
    [InlineData("ALTER TABLE a ALTER n SET DEFAULT -2", "harmless: public.a.n: its default is '-2'::integer, not 1")]
    [InlineData("ALTER TABLE a ALTER n SET DEFAULT '01'", "No differences.")]
    [InlineData("ALTER TABLE b ALTER note SET DEFAULT 'it'", "harmless: public.b.note: its default is 'it'::text, not 'it''s'")]
    [InlineData("ALTER TABLE a ALTER code SET DEFAULT ''", "harmless: public.a.code: it has a default")]
    [InlineData("ALTER TABLE a ALTER id ADD GENERATED ALWAYS AS IDENTITY", "breaking: public.a.id: it is generated, so writing it fails")]
    [InlineData("ALTER TABLE a DROP CONSTRAINT a_code_key", "breaking: public.a: the unique key (code) is missing")]
    [InlineData("ALTER TABLE b DROP CONSTRAINT b_a_id_fkey", "harmless: public.b: the foreign key (a_id) to a is missing")]
    [InlineData("CREATE UNIQUE INDEX ON a (n, price)", "harmless: public.a: the database has the unique key (n, price) too")]
    [InlineData("ALTER TYPE mood ADD VALUE 'mad'", "breaking: public.mood: the database has the label 'mad' too, which cannot be read")]
    [InlineData(
        "ALTER TYPE mood RENAME VALUE 'sad' TO 'low'",
        "breaking: public.mood: the label 'sad' is missing\n"
        + "breaking: public.mood: the database has the label 'low' too, which cannot be read")]
    [InlineData(
        "ALTER TABLE a DROP CONSTRAINT a_pkey CASCADE",
        "breaking: public.a: the primary key (id) is missing\nharmless: public.b: the foreign key (a_id) to a is missing")]
    [InlineData(
        "UPDATE pg_index SET indisvalid = false WHERE indexrelid = 'a_code_key'::regclass",
        "breaking: public.a: the unique key (code) is missing")]
    [InlineData(
        "ALTER TABLE a ADD UNIQUE (n); ALTER TABLE b DROP CONSTRAINT b_a_id_fkey, ADD FOREIGN KEY (a_id) REFERENCES a (n)",
        "harmless: public.a: the database has the unique key (n) too\n"
        + "harmless: public.b: the foreign key (a_id) to public.a (id) is missing\n"
        + "harmless: public.b: the database has the foreign key (a_id) to public.a (n) too")]
    [InlineData(
        "UPDATE pg_enum SET enumsortorder = 9 WHERE enumlabel = 'sad'", "harmless: public.mood: its labels sort as glad, sad")]
    [InlineData("CREATE SCHEMA other CREATE TABLE c (n int)", "No differences.")]
    public async Task Each_kind_of_drift_is_found_on_PostgreSQL(string change, string expected)
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1.sql", PostgresSchema);
        await space.RunAsync("migrate");
        await space.ExecuteAsync(change);

        Assert.Equal((expected.Contains("breaking", StringComparison.Ordinal) ? 2 : 0, expected), await space.RunAsync("verify"));
    }

    [Theory]
    [InlineData("ID integer PRIMARY KEY, Code VARCHAR (10) NOT NULL UNIQUE, n INT DEFAULT 1 REFERENCES A", "No differences.")]
    [InlineData(
        "id INTEGER PRIMARY KEY, code TEXT NOT NULL UNIQUE, n INT DEFAULT 1 REFERENCES a",
        "harmless: a.code: its type is text, not varchar(10)")]
    [InlineData(
        "id INTEGER PRIMARY KEY, code VARCHAR(10) NOT NULL UNIQUE, n TEXT DEFAULT 1 REFERENCES a",
        "breaking: a.n: its type is text, not int")]
    [InlineData(
        "id INTEGER PRIMARY KEY, code VARCHAR(10) UNIQUE, n INT DEFAULT 1 REFERENCES a",
        "breaking: a.code: it allows NULL, which cannot be read")]
    [InlineData(
        "id INTEGER PRIMARY KEY, code VARCHAR(10) NOT NULL, n INT DEFAULT 1 REFERENCES a", "breaking: a: the unique key (code) is missing")]
    [InlineData(
        "id INTEGER PRIMARY KEY, code VARCHAR(10) NOT NULL UNIQUE, n INT",
        "breaking: a.n: it has no default\nharmless: a: the foreign key (n) to a is missing")]
    public async Task Each_kind_of_drift_is_found_on_SQLite(string live, string expected)
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        space.Write("1.sql", "CREATE TABLE a (id INTEGER PRIMARY KEY, code VARCHAR(10) NOT NULL UNIQUE, n INT DEFAULT 1 REFERENCES a);");
        await space.ExecuteAsync($"CREATE TABLE a ({live})");

        Assert.Equal(expected, (await space.RunAsync("verify")).Text);
    }

    [Theory]
    [InlineData("SELECT 1", "No differences.")]
    [InlineData("ALTER TABLE a ALTER code SET NOT NULL, ALTER n SET DEFAULT 2", "No differences.")]
    [InlineData("ALTER DOMAIN word DROP NOT NULL", "breaking: public.a.code: it allows NULL, which cannot be read")]
    [InlineData("ALTER DOMAIN tally SET NOT NULL", "breaking: public.a.n: it is NOT NULL, so writing null fails")]
    [InlineData("ALTER DOMAIN tally DROP DEFAULT", "breaking: public.a.n: it has no default")]
    [InlineData("ALTER TABLE a ADD x tally NOT NULL", "harmless: public.a.x: the database has this column too")]
    [InlineData("ALTER TABLE a ADD x word", "breaking: public.a.x: the database has this column too, and inserts must give it a value")]
    [InlineData(
        "DROP DOMAIN tally CASCADE; CREATE DOMAIN tally AS text DEFAULT ''; ALTER TABLE a ADD n tally",
        "breaking: public.a.n: its domain public.tally is of text, not integer")]
    [InlineData(
        "DROP DOMAIN code CASCADE; CREATE DOMAIN code AS text NOT NULL; ALTER TABLE a ADD code code",
        "harmless: public.a.code: its domain public.code is of text, not character varying(9)")]
    public async Task A_domain_counts_as_a_part_of_its_column(string change, string expected)
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1.sql", """
            CREATE DOMAIN word AS varchar(9) NOT NULL;
            CREATE DOMAIN code AS word;
            CREATE DOMAIN tally AS int DEFAULT 1;
            CREATE TABLE a (code code, n tally);
            """);
        await space.RunAsync("migrate");
        await space.ExecuteAsync(change);

        Assert.Equal(expected, (await space.RunAsync("verify")).Text);
    }

    [Fact]
    public async Task A_table_in_another_letter_case_is_missing_where_the_server_would_not_find_it()
    {
        await using var space = await Workspace.CreateAsync("mysql");
        space.Write("1.sql", "CREATE TABLE Book (Id INT PRIMARY KEY);");
        await space.ExecuteAsync("CREATE TABLE book (id INT PRIMARY KEY)");
        var isFound = await Record.ExceptionAsync(() => space.ExecuteAsync("SELECT Id FROM Book")) is null;

        Assert.Equal(
            isFound ? "No differences." : "breaking: Book: the table is missing\nharmless: book: the database has this table too",
            (await space.RunAsync("verify")).Text);
    }

    [Theory]
    [InlineData("a, b", "No differences.")]
    [InlineData("\"a, b\"", "No differences.")]
    [InlineData("b, a", "breaking: t: the unique key (a, b) is missing\nharmless: t: the database has the unique key (b, a) too")]
    public async Task A_key_of_release_1_0_is_found_though_a_column_is_named_like_its_list(string key, string expected)
    {
        await using var space = await Workspace.CreateAsync("sqlite");
        await space.ExecuteAsync($"CREATE TABLE t (\"a, b\" INT, a INT, b INT, UNIQUE ({key}))");
        var facts = "table,,t,,,,,;column,,t,a%2C b,int,null,,;column,,t,a,int,null,,;column,,t,b,int,null,,;unique key,,t,(a%2C b),,,,"u8;

        var drift = await Infrastructure.SchemaScripts.VerifyAsync(space.Db, "sqlite", facts, CancellationToken.None);

        Assert.Equal(expected, drift.ToString());
    }

    [Fact]
    public async Task The_generated_schema_verifies_itself_and_a_tenants_copy()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        var db = space.Db;
        await space.ExecuteAsync("CREATE SCHEMA north");
        await using var north = new PostgresDatabase($"{space.Connection};Search Path=north");
        await Shop.Db.Schema.MigrateAsync(north);

        // begin-snippet: verify
        SchemaDrift drift = await Shop.Db.Schema.VerifyAsync(db);
        // end-snippet

        Assert.True(drift.IsBreaking);
        Assert.Equal([new("public.item", "the table is missing", IsBreaking: true)], drift.Differences);
        Assert.Empty((await Shop.Db.Schema.VerifyAsync(db.WithSchema("public", "north"))).Differences);
        Assert.Equal(2, (await Shop.Db.Schema.MigrateAsync(db)).Count);
        Assert.Empty((await Shop.Db.Schema.VerifyAsync(db)).Differences);
    }
}
