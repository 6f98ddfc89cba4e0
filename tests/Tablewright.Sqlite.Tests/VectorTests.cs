using System.Runtime.InteropServices;
using Microsoft.Data.Sqlite;
using static Tablewright.Engines.Vectors.Tables;

namespace Tablewright.Engines;

/// <summary>A plain table with the hidden columns of vec0, and functions of each connection, stand in for sqlite-vec.</summary>
public sealed class VectorTests
{
    [Fact]
    public async Task A_search_names_the_vector_the_count_and_the_distance()
    {
        await using var db = await OpenAsync();
        await InsertInto(Passage).Set(Passage.Id, 1).Set(Passage.Embedding, [1, 0.5f, 0]).ExecuteAsync(db);
        await InsertInto(Passage).Set(Passage.Id, 2).Set(Passage.Embedding, [0, 0.5f, 0]).ExecuteAsync(db);

        // begin-snippet: sqlite-vec
        float[] wanted = [1, 0, 0];
        var nearest = await Select(Passage.Embedding, Passage.Embedding.MatchDistance())
            .From(Passage)
            .Where(Passage.Embedding.IsAmongNearest(wanted, 5))
            .OrderBy(Passage.Embedding.MatchDistance())
            .ToListAsync(db);
        // end-snippet

        var (vector, distance) = Assert.Single(nearest);
        Assert.Equal([1, 0.5f, 0], vector);
        Assert.Equal(0.25, distance);
        Assert.Equal([0.5, 1.5], await Select(Passage.Embedding.L1Distance(wanted)).From(Passage).OrderBy(Passage.Id).ToListAsync(db));
    }

    [Fact]
    public async Task A_geometry_is_bytes_whatever_the_affinity_of_its_type()
    {
        await using var db = await OpenAsync();
        await InsertInto(Well).Set(Well.Head, [0, 1]).ExecuteAsync(db);

        Assert.Equal([0, 1], await Select(Well.Head).From(Well).SingleAsync(db));
    }

    private static async Task<SqliteDatabase> OpenAsync()
    {
        var db = new SqliteDatabase("Data Source=:memory:", DefineFunctions);
        await Statement($"CREATE TABLE passage (id, embedding, body, distance DEFAULT 0.25, k DEFAULT 5)").ExecuteAsync(db);
        await Statement($"CREATE TABLE well (id INTEGER PRIMARY KEY, head POINT)").ExecuteAsync(db);
        return db;
    }

    private static void DefineFunctions(SqliteConnection connection)
    {
        static float[] Floats(byte[] bytes) => MemoryMarshal.Cast<byte, float>(bytes.AsSpan()).ToArray();
        static double Distance(byte[] left, byte[] right) => Floats(left).Zip(Floats(right), (x, y) => Math.Abs(x - y)).Sum();

        connection.CreateFunction<byte[], byte[], double>("vec_distance_l1", Distance);
        connection.CreateFunction("match", (byte[] left, byte[] right) => Distance(left, right) < 1);
    }
}
