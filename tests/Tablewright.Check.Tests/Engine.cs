using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;
using MySqlConnector;
using Npgsql;
using Tablewright.TestServers;

namespace Tablewright.Check.Tests;

/// <summary>A real database with a small schema and some rows, and the driver that reaches it.</summary>
internal sealed class Engine
{
    private const string Books = """
        CREATE TABLE author (id integer PRIMARY KEY, name varchar(40) NOT NULL, born integer);
        CREATE TABLE book (id integer PRIMARY KEY, author_id integer NOT NULL, title varchar(40) NOT NULL, pages integer, note text);

        """;

    private const string Rows = """
        INSERT INTO author VALUES (1, 'Austen', 1775), (2, 'Homer', NULL);
        INSERT INTO book VALUES (1, 1, 'Emma', 474, NULL), (2, 1, 'Persuasion', NULL, 'last');

        """;

    private readonly Lazy<Task<DbConnection>> _connection;

    private Engine(string dialect, Type connection, string schema, string rows, Func<Task<string>> create)
    {
        (Dialect, Connection, Schema) = (dialect, connection, Books + schema);
        _connection = new(async () =>
        {
            var opened = (DbConnection)Activator.CreateInstance(connection, await create())!;
            await opened.OpenAsync();
            await opened.ExecuteAsync(Schema + Rows + rows);
            (opened as NpgsqlConnection)?.ReloadTypes();
            return opened;
        });
    }

    public static Engine Postgres { get; } = new(
        "postgres",
        typeof(NpgsqlConnection),
        """
        CREATE TYPE mood AS ENUM ('sad', 'glad');
        CREATE TABLE event (key uuid PRIMARY KEY, at timestamptz NOT NULL, mood mood, data jsonb, tags text[], code char(4));
        CREATE FUNCTION books_of(who integer) RETURNS TABLE (id integer, title varchar) LANGUAGE sql AS 'SELECT id, title FROM book';
        CREATE PROCEDURE pick() LANGUAGE plpgsql AS 'BEGIN CREATE TEMP TABLE chosen (n integer); END';
        CREATE CAST (text AS mood) WITH INOUT AS IMPLICIT;
        CREATE SCHEMA shop;
        CREATE TABLE shop.stock (book_id integer NOT NULL, copies integer NOT NULL);
        CREATE TABLE sample (
            small smallint, whole integer, big bigint, single real, wide double precision, exact numeric(8, 2), flag boolean, words text,
            document jsonb, key uuid, bytes bytea, moment timestamp, instant timestamptz, day date, numbers integer[]);

        """,
        """
        SET search_path = public, shop;
        INSERT INTO event VALUES ('00000000-0000-0000-0000-00000000000a', now(), 'glad', '{"a": 1}', '{x}', 'ab');
        INSERT INTO sample VALUES (1, 1, 1, 1, 1, 1, true, 'a', '{}', gen_random_uuid(), '\x01', now(), now(), now(), '{1}');
        """,
        PostgresServer.CreateDatabaseAsync);

    public static Engine Sqlite { get; } = new(
        "sqlite",
        typeof(SqliteConnection),
        "CREATE TABLE sample (whole integer, small smallint, wide real, words text, exact numeric, flag boolean, bytes blob);"
            + "CREATE VIRTUAL TABLE search USING fts5(words);",
        "INSERT INTO sample VALUES (1, 1, 1.5, 'a', 1, 1, x'01');",
        () => Task.FromResult("Data Source=:memory:"));

    public static Engine MySql { get; } = new(
        "mysql",
        typeof(MySqlConnection),
        """
        CREATE TABLE sample (
            small smallint, whole int, big bigint, wide double, exact decimal(8, 2), flag boolean, words text, id char(36), bytes blob,
            moment datetime, day date);
        CREATE PROCEDURE twice(IN given int, OUT doubled int) SET doubled = 2 * given;

        """,
        "INSERT INTO sample VALUES (1, 1, 1, 1, 1, true, 'a', uuid(), x'01', now(), curdate());",
        async () => await MySqlServer.CreateDatabaseAsync() + ";AllowUserVariables=true");

    public string Dialect { get; }

    public Type Connection { get; }

    public string Schema { get; }

    public static Engine Named(string dialect) => Array.Find([Postgres, Sqlite, MySql], engine => engine.Dialect == dialect)!;

    /// <summary>Runs code, and then undoes what it did to the database and to Dapper.</summary>
    public async Task<T> TryAsync<T>(Func<DbConnection, Task<T>> code)
    {
        var connection = await _connection.Value;
        await connection.ExecuteAsync("BEGIN;");
        try
        {
            return await code(connection);
        }
        finally
        {
            DefaultTypeMap.MatchNamesWithUnderscores = false;
            SqlMapper.ResetTypeHandlers();
            SqlMapper.PurgeQueryCache();
            await connection.ExecuteAsync("ROLLBACK;");
        }
    }
}
