using static Tablewright.Engines.Vectors.Tables;

namespace Tablewright.Engines;

/// <summary>The test server has no pgvector, so a domain with the same operators stands in, outside the search path.</summary>
public sealed class VectorTests : TestDatabase
{
    private const string StandIn = """
        CREATE SCHEMA ext;
        CREATE DOMAIN ext.vector AS text;
        CREATE FUNCTION ext.pairs(a text, b text) RETURNS TABLE (x float8, y float8) LANGUAGE sql
            AS $$ SELECT * FROM unnest(translate(a, '[]', '{}')::float8[], translate(b, '[]', '{}')::float8[]) $$;
        CREATE FUNCTION ext.l2(ext.vector, ext.vector) RETURNS float8 RETURN (SELECT sqrt(sum((x - y) ^ 2)) FROM ext.pairs($1, $2));
        CREATE FUNCTION ext.l1(ext.vector, ext.vector) RETURNS float8 RETURN (SELECT sum(abs(x - y)) FROM ext.pairs($1, $2));
        CREATE FUNCTION ext.ip(ext.vector, ext.vector) RETURNS float8 RETURN (SELECT -sum(x * y) FROM ext.pairs($1, $2));
        CREATE FUNCTION ext.cosine(ext.vector, ext.vector) RETURNS float8 RETURN 1 + ext.ip($1, $2) / sqrt(ext.ip($1, $1) * ext.ip($2, $2));
        CREATE OPERATOR ext.<-> (FUNCTION = ext.l2, LEFTARG = ext.vector, RIGHTARG = ext.vector);
        CREATE OPERATOR ext.<+> (FUNCTION = ext.l1, LEFTARG = ext.vector, RIGHTARG = ext.vector);
        CREATE OPERATOR ext.<#> (FUNCTION = ext.ip, LEFTARG = ext.vector, RIGHTARG = ext.vector);
        CREATE OPERATOR ext.<=> (FUNCTION = ext.cosine, LEFTARG = ext.vector, RIGHTARG = ext.vector);
        CREATE TABLE passage (id int PRIMARY KEY, body text, embedding ext.vector);
        INSERT INTO passage VALUES (2, 'far', '[3,4,0]'), (3, 'none', NULL);
        """;

    [Fact]
    public async Task The_nearest_rows_come_first()
    {
        var db = await PrepareAsync();

        // begin-snippet: pgvector
        float[] wanted = [1, 0, 0];
        await InsertInto(Passage).Set(Passage.Id, 1).Set(Passage.Embedding, PostgresVectors.Format([1, 0.5f, 0])).ExecuteAsync(db);

        var nearest = await SelectFrom(Passage).OrderBy(Passage.Embedding.L2Distance(wanted)).Limit(2).ToListAsync(db);
        float[] first = PostgresVectors.Parse(nearest[0].Embedding!);
        // end-snippet

        var compiled = Compile((Expr<float[]> to) => Select(Passage.Id).From(Passage).OrderBy(Passage.Embedding.L2Distance(to)).Limit(1));
        Assert.Equal([1, 2], nearest.Select(row => row.Id));
        Assert.Equal([1, 0.5f, 0], first);
        Assert.Equal([2], await compiled.With([3, 3, 0]).ToListAsync(db));
    }

    [Fact]
    public async Task Each_distance_has_its_operator()
    {
        var db = await PrepareAsync();
        var (column, to) = (Passage.Embedding, new float[] { 0, 8, 0 });
        var query = Select(column.L2Distance(to), column.L1Distance(to), column.NegativeInnerProduct(to), column.CosineDistance(column));

        Assert.Equal([(5, 7, -32, 0), (null, null, null, null)], await query.From(Passage).OrderBy(Passage.Id).ToListAsync(db));
        Assert.Equal([2], await Select(Passage.Id).From(Passage).Where(column.L1Distance(Value("[3,4,1]")) < 2).ToListAsync(db));
        Assert.Throws<InvalidQueryException>(() => Passage.Body.L2Distance(to));
    }

    [Fact]
    public void A_text_keeps_every_item()
    {
        float[] items = [0, 1e-30f, -0.1f, float.MaxValue, 0];

        Assert.Equal(items, PostgresVectors.Parse(PostgresVectors.Format(items)));
        Assert.Equal(items, PostgresVectors.Parse(PostgresVectors.FormatSparse(items)));
        Assert.Equal("{1:1,3:2.5}/4", PostgresVectors.FormatSparse([1, 0, 2.5f, 0]));
        Assert.All(
            ["", "[]", "[1,]", "{0:1}/2", "{3:1}/2", "{1}/2"], text => Assert.Throws<FormatException>(() => PostgresVectors.Parse(text)));
    }

    private async Task<Database> PrepareAsync()
    {
        await using var connection = NewConnection();
        await connection.OpenAsync();
        await using var command = connection.CreateCommand();
        command.CommandText = StandIn;
        await command.ExecuteNonQueryAsync();
        return Db;
    }
}
