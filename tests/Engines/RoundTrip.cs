using System.Globalization;
using CsCheck;

// Some tests change the process's time zone or measure its memory.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace Tablewright.Engines;

/// <summary>Takes values of one column through every way in and every way out.</summary>
internal sealed class RoundTrip(Database db)
{
    private const int Samples = 25;

    public static readonly Gen<string> Texts = Gen.OneOf("", " ", "a", "NULL", "'", "\"", "\\", ",", "{", ")", "$1", "\n", "é", "😀", "1e5")
        .Array[0, 4].Select(parts => string.Concat(parts));

    public static TheoryData<string, string> Places => new() { { "America/St_Johns", "de-DE" }, { "Asia/Kathmandu", "ar-SA" } };

    /// <summary>Runs the checks as on a machine with another time zone and culture.</summary>
    public static async Task InAsync(string zone, string culture, Func<Task> checks)
    {
        var before = Environment.GetEnvironmentVariable("TZ");
        Use(zone);
        CultureInfo.CurrentCulture = new(culture);
        try
        {
            await checks();
        }
        finally
        {
            Use(before);
        }

        static void Use(string? zone)
        {
            Environment.SetEnvironmentVariable("TZ", zone);
            TimeZoneInfo.ClearCachedData();
        }
    }

    public Task ValuesAsync<T>(Column<T?> column, Func<T?, SampleInsert> row, Gen<T> values, params T[] extremes)
        where T : struct => CheckAsync(column, row, [null, .. extremes, .. values.Take(Samples)], canCompare: true);

    public Task ObjectsAsync<T>(Column<T?> column, Func<T?, SampleInsert> row, Gen<T> values, params T[] extremes)
        where T : class => CheckAsync(column, row, [null, .. extremes, .. values.Take(Samples)], canCompare: true);

    /// <param name="column">The column.</param>
    /// <param name="row">Puts a value in a row, whose id is set here.</param>
    /// <param name="values">The values.</param>
    /// <param name="canCompare">Whether the SQL type has <c>=</c>.</param>
    /// <param name="show">What to compare, for a type without equality in C#.</param>
    public async Task CheckAsync<T>(
        Column<T> column, Func<T, SampleInsert> row, List<T> values, bool canCompare, Func<T, object?>? show = null)
    {
        show ??= value => value;
        await DeleteFrom(Sample).AllRows().ExecuteAsync(db);
        await InsertInto(Sample).Values(values.Select((value, index) => row(value) with { Id = index })).ExecuteAsync(db);
        await db.BulkInsertAsync(Sample, values.Select((value, index) => row(value) with { Id = values.Count + index }));

        var query = Select(column).From(Sample).OrderBy(Sample.Id);
        var expected = values.Concat(values).Select(show).ToList();
        Assert.Equal(expected, (await query.ToListAsync(db)).Select(show));
        Assert.Equal(expected, (await Select(Nested(query)).SingleAsync(db)).Select(show));

        foreach (var (index, value) in values.Index().Where(_ => canCompare))
        {
            var ids = Select(Sample.Id).From(Sample);
            var found = await ids.Where(column == value).ToListAsync(db);
            Assert.True(found.Contains(index) && found.Contains(values.Count + index), $"{column.Name} = value {index}");
            Assert.True(found.Count < 2 * values.Count, $"{column.Name} = value {index} holds for every row");
            if (!typeof(T).IsArray || typeof(T) == typeof(byte[]))
            {
                Assert.Equal(found, await ids.Where(column.In(value)).ToListAsync(db));
            }
        }
    }
}
