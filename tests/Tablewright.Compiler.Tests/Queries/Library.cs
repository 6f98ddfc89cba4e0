using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Queries;

/// <summary>The schema that the tests of statements use, and short ways to check one against it.</summary>
internal static class Library
{
    private const string Shared = """
        CREATE TABLE author (id integer PRIMARY KEY, name varchar(40) NOT NULL UNIQUE, born date);
        CREATE TABLE book (
            id integer PRIMARY KEY, author_id integer NOT NULL, editor_id integer, title varchar(80) NOT NULL, note text, pages bigint,
            price decimal(9, 2) NOT NULL DEFAULT 0, sold boolean NOT NULL DEFAULT false,
            twice bigint GENERATED ALWAYS AS (pages * 2) STORED);
        CREATE TABLE review (id integer PRIMARY KEY, book_id integer NOT NULL, stars integer NOT NULL, body text);
        CREATE TABLE shelf (id integer PRIMARY KEY, name varchar(40) NOT NULL);
        CREATE VIEW edited AS SELECT b.id, b.title, a.name AS editor FROM book b LEFT JOIN author a ON a.id = b.editor_id;
        ALTER TABLE shelf RENAME COLUMN name TO label;
        INSERT INTO author VALUES (1, 'a', NULL), (2, 'b', '1900-01-01'), (3, 'c', NULL);
        INSERT INTO book (id, author_id, editor_id, title, note, pages)
        VALUES (1, 1, NULL, 'a', NULL, NULL), (2, 1, 2, 'b', 'a', 1), (3, 2, 9, '', NULL, 0), (4, 9, 1, 'a', 'b', 300);
        INSERT INTO review VALUES (1, 1, 0, NULL), (2, 2, 1, 'a'), (3, 9, 5, NULL);
        """;

    private const string OfPostgres = """
        CREATE TYPE mood AS ENUM ('sad', 'ok');
        CREATE DOMAIN email AS text;
        CREATE TYPE pair AS (x integer, y text);
        CREATE TABLE event (
            id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, key uuid, at timestamptz NOT NULL DEFAULT now(), mood mood, mail email,
            tags text[], data jsonb, raw json, place pair, during tstzrange);
        CREATE FUNCTION longer_than(size bigint, OUT title text, OUT pages bigint) RETURNS SETOF record LANGUAGE sql STABLE
        AS 'SELECT title, pages FROM book WHERE pages > size';
        CREATE FUNCTION touch(book integer, hard boolean DEFAULT false) RETURNS integer LANGUAGE sql AS 'SELECT 1';
        CREATE PROCEDURE restock(book integer, INOUT total bigint) LANGUAGE sql AS 'SELECT 1::bigint';
        INSERT INTO event DEFAULT VALUES;
        """;

    private const string OfSqlite = """
        CREATE TABLE event (id integer PRIMARY KEY, at datetime NOT NULL DEFAULT CURRENT_TIMESTAMP, data text, size real);
        CREATE VIRTUAL TABLE found USING fts5(body);
        INSERT INTO event DEFAULT VALUES;
        """;

    private const string OfMySql = """
        CREATE TABLE event (
            id bigint unsigned AUTO_INCREMENT PRIMARY KEY, at datetime NOT NULL DEFAULT now(), mood enum('sad', 'ok'), data json);
        CREATE PROCEDURE restock(book integer) SELECT 1;
        CREATE PROCEDURE tally(OUT total integer) SET total = 1;
        INSERT INTO event () VALUES ();
        """;

    private static readonly Dictionary<string, Lazy<SchemaCompilation>> Compiled = new[] { OnPostgres, OnSqlite, OnMySql }
        .ToDictionary(dialect => dialect, dialect => new Lazy<SchemaCompilation>(() => Compile(dialect, SchemaOf(dialect))));

    public static string SchemaOf(string dialect) =>
        Shared + dialect switch { OnPostgres => OfPostgres, OnSqlite => OfSqlite, _ => OfMySql };

    public static CheckedStatement Check(string dialect, string sql, params GivenType[] types)
    {
        var source = new SourceText(new("query.sql", sql));
        return Compiled[dialect].Value.Check(source, source.Whole, types);
    }

    /// <summary>The statement, which must have come without a diagnostic.</summary>
    public static CheckedStatement Clean(string dialect, string sql, params GivenType[] types)
    {
        var statement = Check(dialect, sql, types);
        Assert.True(statement.Diagnostics.Count == 0, string.Join('\n', statement.Diagnostics));
        return statement;
    }

    /// <summary>The SQL to send, with each parameter as the function writes it.</summary>
    public static string Render(this CheckedStatement statement, Func<QueryParameter, ListForm, string> write) =>
        string.Concat(statement.Sql.Select(piece => piece switch
        {
            { Form: ListForm.In } => $"{(piece.IsNegated ? "NOT " : "")}IN ({write(statement.Parameters[piece.Parameter], piece.Form)})",
            { Parameter: >= 0 } => write(statement.Parameters[piece.Parameter], piece.Form),
            { Mark: PieceMark.Schema or PieceMark.SchemaInString } => $"{piece.Text}.",
            { Mark: PieceMark.FixedSchema } => "",
            _ => piece.Text,
        }));
}
