using Tablewright.Compiler.Queries;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Tests.Queries.Library;

namespace Tablewright.Compiler.Tests.Queries;

/// <summary>What the model of a statement says that no engine can be asked for.</summary>
public sealed class ModelTests
{
    [Theory]
    [InlineData(
        OnPostgres,
        "UPDATE book SET title = @t, note = @n WHERE id = @id",
        "t: character varying book.title, n: text? book.note, id: integer book.id")]
    [InlineData(OnPostgres, "UPDATE book SET title = coalesce(@t, title)", "t: character varying? book.title")]
    [InlineData(OnPostgres, "UPDATE book SET pages = @n, id = @N::bigint", "n: bigint book.pages")]
    [InlineData(
        OnPostgres,
        "SELECT 1 FROM book WHERE id IN (@a) AND pages = ANY(@b::bigint[])",
        "a: integer* book.id, b: bigint* book.pages")]
    [InlineData(OnPostgres, "SELECT 1 FROM book WHERE @a::int[] IS NULL OR id = ANY(@a)", "a: integer*? book.id")]
    [InlineData(OnPostgres, "SELECT 1 FROM book WHERE id IN (@a) OR id = @a", "a: integer book.id")]
    [InlineData(OnPostgres, "SELECT sqlc.narg(a)::int, $1::text FROM book LIMIT $3", "1: text, a: integer?, 3 limit: bigint")]
    [InlineData(OnPostgres, "SELECT 1 FROM book WHERE pages = @a::int AND title LIKE $1", "1 title: text, a: integer")]
    [InlineData(OnPostgres, "CALL restock($1, $2)", "1 book: integer, 2 total: bigint")]
    [InlineData(
        OnSqlite,
        "SELECT 1 FROM event WHERE at > ? AND size * ? > 1 LIMIT ?",
        "1 at: datetime event.at, 2 size: real, 3 limit: integer")]
    [InlineData(OnSqlite, "SELECT 1 FROM book WHERE :a = 0 OR sold = :a OR $b", "a: boolean book.sold, b: boolean")]
    [InlineData(OnSqlite, "SELECT 1 FROM book WHERE id = CAST(@a AS text) OR @b IS NULL OR note = @b", "a: text, b: text? book.note")]
    [InlineData(OnSqlite, "SELECT substr(?, ?), datetime(?, 'unixepoch')", "1: text, 2: integer, 3: integer")]
    [InlineData(OnSqlite, "WITH p AS (SELECT @a AS a) SELECT 1 FROM book, p WHERE pages = a", "a: bigint book.pages")]
    [InlineData(OnSqlite, "UPDATE book SET pages = CASE WHEN @a THEN @b ELSE 0 END", "a: boolean, b: bigint book.pages")]
    [InlineData(
        OnSqlite,
        "INSERT INTO shelf SELECT @a, @b WHERE @a IN (sqlc.slice('c'))",
        "a: integer shelf.id, b: varchar(40) shelf.label, c: integer*")]
    [InlineData(
        OnMySql,
        "UPDATE event SET mood = ? WHERE id IN (?)",
        "1 mood: enum('sad','ok')? event.mood, 2 id: bigint unsigned* event.id")]
    [InlineData(OnMySql, "SELECT 1 FROM event WHERE at > ? - INTERVAL ? DAY AND @@autocommit", "1: datetime, 2: bigint")]
    [InlineData(OnMySql, "CALL restock(@book)", "book: int")]
    public void Parameters_get_their_types_and_columns_from_where_they_stand(string dialect, string sql, string expected) =>
        Assert.Equal(expected, string.Join(", ", Clean(dialect, sql).Parameters.Select(parameter =>
            $"{parameter.Name ?? $"{parameter.Number} {parameter.SuggestedName}".Trim()}: {parameter.Type.Spelling}"
            + $"{(parameter.IsList ? "*" : "")}{(parameter.IsNullable ? "?" : "")}{Show(parameter.Column)}")));

    [Theory]
    [InlineData(OnPostgres, "SELECT a.name, born FROM book LEFT JOIN author a ON true", "name? author.name, born? author.born")]
    [InlineData(
        OnPostgres,
        "SELECT a.name, born FROM book LEFT JOIN author a ON true WHERE a.id > 1",
        "name author.name, born? author.born")]
    [InlineData(OnPostgres, "SELECT note FROM book JOIN author ON name = note", "note book.note")]
    [InlineData(OnPostgres, "SELECT sum(id) AS \"a!\", id AS \"b?\", 1 FROM book GROUP BY id", "a, b? book.id, ?column?")]
    [InlineData(OnPostgres, "SELECT max(id), @a::int AS a, sqlc.narg(b)::int AS b FROM book", "max? book.id, a, b?")]
    [InlineData(OnPostgres, "SELECT id FROM book UNION SELECT id FROM author", "id")]
    [InlineData(OnPostgres, "SELECT max(title), nullif(min(title), '') FROM book", "max? book.title, nullif? book.title")]
    [InlineData(OnPostgres, "CALL restock(1, 2)", "total?")]
    [InlineData(OnSqlite, "WITH w (x) AS (SELECT title FROM edited) SELECT x, x FROM w", "x edited.title, x edited.title")]
    [InlineData(OnSqlite, "SELECT id FROM event WHERE coalesce(data ->> 'a', 1)", "id event.id")]
    [InlineData(OnSqlite, "SELECT id + ? FROM book", "id + ?")]
    [InlineData(OnMySql, "SELECT mood FROM event WHERE mood = 'ok'", "mood event.mood")]
    public void Columns_know_their_nullability_and_origin(string dialect, string sql, string expected) => Assert.Equal(
        expected,
        string.Join(", ", Clean(dialect, sql).Columns.Select(column =>
            $"{column.Name}{(column.IsNullable ? "?" : "")}{Show(column.Column)}")));

    [Theory]
    [InlineData(OnSqlite, "-- a\nSELECT*FROM shelf LIMIT?; -- b", "SELECT id, label FROM shelf LIMIT $1")]
    [InlineData(
        OnSqlite,
        "SELECT * FROM shelf s JOIN author USING (id)",
        "SELECT id, s.label, author.name, author.born FROM shelf s JOIN author USING (id)")]
    [InlineData(OnSqlite, "SELECT * FROM (SELECT 1 + 1)", "SELECT * FROM (SELECT 1 + 1)")]
    [InlineData(
        OnMySql,
        "SELECT sqlc.embed(s) FROM shelf s WHERE id = sqlc.arg(id)",
        "SELECT s.`id`, s.`label` FROM shelf s WHERE id = $1")]
    [InlineData(OnPostgres, "TRUNCATE TABLE ONLY shelf, public.book *, own", "TRUNCATE TABLE ONLY public.shelf, public.book *, own")]
    [InlineData(OnPostgres, "LOCK \"shelf\" IN SHARE MODE", "LOCK public.\"shelf\" IN SHARE MODE")]
    [InlineData(OnPostgres, "SELECT 'shelf'::regclass, regclass'SHELF'", "SELECT E'public.shelf'::regclass, regclass'SHELF'")]
    [InlineData(OnPostgres, "SELECT true = 1 NOT IN(@a), true = (1 IN (@a))", "SELECT true = (1 NOT IN ($1)), true = (1 IN ($1))")]
    [InlineData(OnPostgres, "TABLE shelf", "SELECT id, label FROM public.shelf")]
    [InlineData(
        OnPostgres,
        "SELECT 1 FROM event WHERE @m IS NULL OR mood=@m",
        "SELECT 1 FROM public.event WHERE $1::public.mood IS NULL OR mood=$1")]
    public void The_SQL_to_send_has_its_stars_spelled_out(string dialect, string sql, string expected) =>
        Assert.Equal(expected, Clean(dialect, sql).Render((parameter, _) => $"${parameter.Number}"));

    [Theory]
    [InlineData("array_agg(b.id)", false)]
    [InlineData("array_agg(note)", true)]
    [InlineData("array_agg(a.name)::text[]", true)]
    [InlineData("coalesce(array_agg(a.name), '{}')", true)]
    [InlineData("array_agg(a.name) AS \"names!\"", false)]
    [InlineData("array_agg(a.name) FILTER (WHERE a.id IS NOT NULL)", false)]
    [InlineData("array_agg(a.born) FILTER (WHERE a.id IS NOT NULL)", true)]
    [InlineData("array_remove(array_agg(note), NULL)", false)]
    [InlineData("ARRAY[b.id, 1]", false)]
    [InlineData("array_agg(b.id) || 1 || max(1)", true)]
    [InlineData("array_append(ARRAY[b.id], 1)", false)]
    [InlineData("ARRAY[b.id, NULL]", true)]
    [InlineData("ARRAY(SELECT stars FROM review)", false)]
    [InlineData("(SELECT ARRAY(SELECT body FROM review))", true)]
    public void An_array_that_the_statement_makes_may_hold_nulls(string item, bool holdsNulls) => Assert.Equal(
        holdsNulls, Clean(OnPostgres, $"SELECT {item} FROM book b LEFT JOIN author a ON a.id = editor_id").Columns[0].HoldsNulls);

    [Fact]
    public void No_value_can_stand_for_the_output_of_a_MySQL_procedure() =>
        Assert.Equal("TW4102", Check(OnMySql, "CALL tally(?)").Diagnostics.Single().Rule.Id);

    [Fact]
    public void A_row_of_totals_is_no_whole_table() =>
        Assert.Empty(Clean(OnPostgres, "SELECT * FROM shelf GROUP BY ROLLUP (id, label)").Tables);

    [Fact]
    public void Marks_stand_around_the_outermost_values() => Assert.Equal(
        "WITH w AS (SELECT 1) <Body>SELECT <ItemStart0>id<ItemEnd0>, <ItemStart1>label<ItemEnd1>, "
        + "<ItemStart2>(id + 1)<ItemEnd2> AS n<ItemsEnd> FROM <Schema>publicshelf",
        string.Concat(Clean(OnPostgres, "WITH w AS (SELECT 1) SELECT *, (id + 1) AS n FROM public.shelf").Sql.Select(piece =>
            (piece.Mark == PieceMark.None ? "" : $"<{piece.Mark}{(piece.Column < 0 ? "" : piece.Column)}>") + piece.Text)));

    [Fact]
    public void Stars_and_embeds_give_whole_tables() => Assert.Equal(
        [new(new("public", "shelf"), "s", 1, 2) { IsEmbedded = true }, new(new("public", "author"), "a", 3, 3) { IsOptional = true }],
        Clean(OnPostgres, "SELECT 1, sqlc.embed(s), a.*, q.* FROM shelf s LEFT JOIN author a ON true, (SELECT id FROM book) q")
            .Tables.ToList<WholeTable>());

    [Theory]
    [InlineData("SELECT lower(title) FROM book, longer_than(1) l (t, p)", false, false)]
    [InlineData("SELECT touch(1)", true, false)]
    [InlineData("SELECT nextval('event_id_seq')", true, false)]
    [InlineData("SELECT id FROM book FOR SHARE", true, false)]
    [InlineData("WITH gone AS (DELETE FROM book) SELECT 1", true, true)]
    [InlineData("DELETE FROM book WHERE id = @id AND sold", true, false)]
    [InlineData("DELETE FROM book WHERE id = @id OR sold", true, true)]
    [InlineData("TRUNCATE book", true, true)]
    public void It_is_known_what_may_write(string sql, bool mayWrite, bool mayWriteSeveral) =>
        Assert.Equal((mayWrite, mayWriteSeveral), (Clean(OnPostgres, sql).MayWrite, Clean(OnPostgres, sql).MayWriteSeveral));

    [Theory]
    [InlineData(OnPostgres, "bigint")]
    [InlineData(OnSqlite, "real")]
    [InlineData(OnMySql, "double")]
    public void A_caller_can_give_a_type(string dialect, string type)
    {
        var statement = Clean(dialect, "SELECT @A AS a FROM book WHERE id = @a", new GivenType("a", type));
        Assert.Equal((type, type), (statement.Parameters[0].Type.Spelling, statement.Columns[0].Type.Spelling));
    }

    [Fact]
    public void A_given_type_is_checked() =>
        Assert.Equal(
            "TW4007", Check(OnPostgres, "SELECT 1 FROM book WHERE id = @a", new GivenType("a", "text")).Diagnostics.Single().Rule.Id);

    [Fact]
    public void Places_are_those_of_the_whole_file()
    {
        const string Text = """
            -- name: One :one
            -- The first,
            -- and best.
            SELECT s.label FROM shelf s WHERE id = @id;

            /* name: Two :many */
            SELECT s.name FROM shelf s;
            """;
        var source = new SourceText(new("queries.sql", Text));
        var (queries, diagnostics) = QueryFile.Split(source);
        var schema = Compile(OnSqlite, SchemaOf(OnSqlite));
        var (one, two) = (schema.Check(source, queries[0].Span), schema.Check(source, queries[1].Span));

        Assert.Empty(diagnostics);
        Assert.Equal([("One", "The first,\nand best."), ("Two", null)], queries.Select(query => (query.Name, query.Comment)));
        Assert.Equal(["label", "shelf", "id"], one.Names.Select(use => source[use.Span]));
        Assert.Equal("@id", source[one.Parameters[0].Places[0]]);
        Assert.Equal(one, schema.Check(source, queries[0].Span));
        Assert.Equal(("name", "label"), (source[two.Missing!.Span], two.Missing.RenamedTo));
        Assert.Equal(
            "queries.sql(7,10): error TW4003: 's' has no column 'name'. It has been renamed to 'label'.",
            two.Diagnostics.Single().ToString());
    }

    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    [InlineData(OnMySql)]
    public void A_statement_that_is_half_typed_or_huge_never_throws(string dialect)
    {
        var lines = File.ReadLines(Path.Combine(Folders.Scripts, "statements", $"{dialect}.sql"));
        var cut =
            lines.SelectMany(line => Enumerable.Range(0, line.Length).Where(end => line[end] is ' ' or ')').Select(end => line[..end]));
        var chain = $"SELECT id FROM book WHERE {string.Join(" OR ", Enumerable.Repeat("id = @a", 5000))} GROUP BY id";
        var nest = $"SELECT {string.Concat(Enumerable.Repeat("coalesce(@a, (SELECT ", 100))}1{new string(')', 200)}";

        Assert.All(cut, sql => Assert.All(Check(dialect, sql).Diagnostics, fault => Assert.StartsWith("TW4", fault.Rule.Id)));
        Assert.Equal(5000, Clean(dialect, chain).Parameters.Single().Places.Count);
        Assert.Single(Check(dialect, nest).Parameters);
    }

    private static string Show(TableColumn? column) => column is null ? "" : $" {column.Table.Name}.{column.Column}";
}
