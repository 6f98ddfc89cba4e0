namespace Tablewright.Compiler.Tests.Diagnostics;

public sealed class PostgresMessageTests
{
    private const string Book = "CREATE TABLE book (id int PRIMARY KEY, title text);\n";

    private const string Dynamic = "TW1101: This dynamic SQL may change a table in a way that the files do not tell, "
        + "so the generated code may not match. Write the change as plain DDL.";

    [Theory]
    [InlineData("«CRAETE» TABLE t (a int);", "TW1001: Expected a statement, but found 'CRAETE'. Did you mean 'CREATE'?")]
    [InlineData("CREATE «TABEL» t (a int);",
        "TW1001: Expected what to create, such as TABLE, VIEW, TYPE or INDEX, but found 'TABEL'. Did you mean 'TABLE'?")]
    [InlineData("CREATE TABLE t (a int NOT «NUL»);", "TW1001: Expected NULL, but found 'NUL'.")]
    [InlineData("CREATE TABLE t (a int «b» int);", "TW1001: Expected a constraint, ',' or ')', but found 'b'.")]
    [InlineData("CREATE TABLE t (a int,«)»;", "TW1001: Expected a column or a constraint, but found ')'.")]
    [InlineData("CREATE TABLE «user» (a int);",
        "TW1001: Expected a name, but found 'user'. It is a reserved word: as a name it needs double quotes.")]
    [InlineData("CREATE VIEW v AS SELECT 1 +«;»", "TW1001: Expected an expression, but the statement ends here.")]
    [InlineData("COMMENT ON TABLE book IS «'»open;", "TW1001: This quote is never closed: expected ' before the end of the file.")]
    [InlineData("«/*» open", "TW1001: This comment is never closed: expected '*/'.")]
    [InlineData("CREATE TABLE «${schema}».t (a int);",
        "TW1013: The variable 'schema' has no value, and the types depend on it. "
        + "Give it one with Variables=\"schema=...\" on the SqlSchema item, or with --var schema=... for the tool.")]
    [InlineData("DO $$ BEGIN\n ALTER TABLE book «ADDD» a int; END $$;",
        "TW1001: Expected an action, such as ADD, ALTER, DROP or RENAME, but found 'ADDD'. Did you mean 'ADD'?")]
    [InlineData("ALTER TABLE «boko» ADD a int;", "TW1002: Table or view 'boko' does not exist. Did you mean 'book'?")]
    [InlineData("ALTER TABLE book RENAME TO volume; DROP TABLE «book»;", "TW1002: Table 'book' does not exist. Did you mean 'volume'?")]
    [InlineData("CREATE VIEW v AS SELECT «bok».id FROM book;", "TW1002: 'bok' is not a table or alias in FROM. Did you mean 'book'?")]
    [InlineData("CREATE INDEX ON book («titel»);", "TW1003: The table 'book' has no column 'titel'. Did you mean 'title'?")]
    [InlineData("ALTER TABLE book DROP title; CREATE VIEW v AS SELECT «title» FROM book;", "TW1003: Column 'title' does not exist.")]
    [InlineData("CREATE TABLE t (a «intger»);", "TW1004: Type 'intger' does not exist. Did you mean 'integer'?")]
    [InlineData("ALTER TABLE book DROP CONSTRAINT «book_pk»;",
        "TW1005: Table 'book' has no constraint 'book_pk'. Did you mean 'book_pkey'?")]
    [InlineData("CREATE TABLE «pubilc».t (a int);", "TW1005: Schema 'pubilc' does not exist. Did you mean 'public'?")]
    [InlineData("CREATE TABLE «BOOK» (a int);", "TW1006: The table 'book' already exists: see schema.sql(1,14).")]
    [InlineData("ALTER TABLE book ADD «id» int;", "TW1006: The column 'id' already exists: see schema.sql(1,20).")]
    [InlineData("CREATE TYPE e AS ENUM ('a', «'a'»);", "TW1006: The label 'a' already exists.")]
    [InlineData("CREATE TABLE t (a int REFERENCES «books»);", "TW1007: Table or view 'books' does not exist. Did you mean 'book'?")]
    [InlineData("CREATE TABLE t (a text REFERENCES «book» (title));",
        "TW1007: This foreign key refers to (title), which is not a primary or unique key of 'book'.")]
    [InlineData("CREATE VIEW v AS TABLE book; ALTER TABLE book DROP «title»;",
        "TW1008: Cannot drop column 'book.title', because view 'v' uses it. Drop that first, or add CASCADE.")]
    [InlineData("ALTER TABLE book ALTER «id» DROP NOT NULL;", "TW1009: Column 'id' is in the primary key, so it cannot be null.")]
    [InlineData("CREATE TABLE t («a» uuid GENERATED ALWAYS AS IDENTITY);",
        "TW1009: Column 'a' is an identity, so it must be smallint, integer or bigint.")]
    [InlineData("CREATE TABLE t (a int «AUTO_INCREMENT»);", "TW1010: 'AUTO_INCREMENT' looks like MySQL, but this file is compiled as "
        + "PostgreSQL. Write it as PostgreSQL does, or change the schema's dialect.")]
    [InlineData("CREATE TABLE t (a «datetime»);",
        "TW1010: The type 'datetime' looks like MySQL, SQLite or SQL Server. In PostgreSQL, use timestamp or timestamptz.")]
    [InlineData("CREATE TYPE e AS ENUM («'caf\uFFFD'»);", "TW1011: 'caf\uFFFD' holds bytes that are not UTF-8. Save the file as UTF-8.")]
    public void An_error_says_what_and_where(string sql, string expected) => Marked.AssertDiagnostic(OnPostgres, Book + sql, expected);

    [Theory]
    [InlineData("DO $$ BEGIN «EXECUTE (SELECT title FROM book)»; END $$;", Dynamic)]
    [InlineData("DO $$ DECLARE r record; BEGIN FOR r IN TABLE book LOOP «EXECUTE 'DROP TABLE ' || r.title»; END LOOP; END $$;", Dynamic)]
    [InlineData("DO $$ BEGIN «IF random() > 0.5 THEN CREATE TABLE a (); ELSE CREATE TABLE b (); END IF»; END $$;",
        "TW1101: Several branches change the schema, and the files do not tell which runs. The first is applied.")]
    [InlineData("DO $$ BEGIN IF to_regclass('users') IS NULL THEN «RAISE 'no users'»; END IF; DROP TABLE book; END $$;",
        "TW1101: On an empty database this error is raised, so the rest of the block is not followed.")]
    [InlineData("«DO LANGUAGE plperl 'x'»;", "TW1101: A DO block in plperl is not followed. Move any DDL in it to plain statements.")]
    [InlineData("«DELETE FROM pg_catalog.pg_enum WHERE enumlabel = 'a'»;",
        "TW1101: Changes made by writing to pg_enum are not followed. Use ALTER, or make the object anew.")]
    [InlineData("DO $$ BEGIN «UPDATE pg_attribute SET attnotnull = true»; END $$;",
        "TW1101: Changes made by writing to pg_attribute are not followed. Use ALTER, or make the object anew.")]
    [InlineData("«DROP SERVER far CASCADE»;",
        "TW1101: The tables and columns that this CASCADE drops are not known. Drop them by name first.")]
    [InlineData("«\\i other.sql»",
        "TW1101: psql would read another file here, which is not followed. Make that file one of the schema's files.")]
    [InlineData("CREATE VIEW v AS SELECT «st_area(id)» AS size FROM book;",
        "TW1102: The type of 'v.size' cannot be inferred. Add a cast, as in CAST(... AS text).")]
    [InlineData("CREATE TABLE t (a «citext»);",
        "TW1103: Type 'citext' is assumed to come from the extension citext. Add CREATE EXTENSION IF NOT EXISTS citext.")]
    [InlineData("CREATE TABLE t (a uuid REFERENCES «auth.users»);",
        "TW1103: 'auth.users' is in a schema that these files do not create, so what needs it is left out. Add its definition.")]
    public void A_warning_says_what_and_where(string sql, string expected)
    {
        var result = Marked.AssertDiagnostic(OnPostgres, Book + sql, expected);

        Assert.False(result.Diagnostics[0].Rule.IsError);
        Assert.Contains("book(id, title)", result.Catalog.Outline(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("CREATE EXTENSION postgis; CREATE VIEW v AS SELECT srid FROM geometry_columns JOIN geography_columns USING (srid);")]
    [InlineData("GRANT SELECT ON book TO ${reader};")]
    [InlineData("DO $$ BEGIN EXECUTE format('CREATE INDEX ON book (%I)', (SELECT title FROM book)); END $$;")]
    [InlineData("DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET timezone = 0', current_database()); END $$;")]
    [InlineData("DO $$ BEGIN EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', (SELECT title FROM book)); END $$;")]
    [InlineData("DO $$ BEGIN IF current_setting('server_version_num')::int < 130000 THEN RAISE 'old'; END IF; END $$;")]
    [InlineData("DO $$ BEGIN IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'app') THEN CREATE ROLE app; END IF; END $$;")]
    [InlineData("DO $$ BEGIN EXECUTE format('CREATE TABLE %I (LIKE book)', 'book_' || current_date);"
        + "EXECUTE format('ALTER TABLE book ATTACH PARTITION %I DEFAULT', 'book_' || current_date); END $$;")]
    [InlineData("CREATE VIEW v AS SELECT st_area(id)::float8 FROM book;")]
    public void What_cannot_change_a_type_gets_no_warning(string sql) =>
        Assert.StartsWith("book(id, title)", Compile(OnPostgres, Book + sql).Clean().Outline(), StringComparison.Ordinal);
}
