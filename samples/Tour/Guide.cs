using System.Globalization;
using Tablewright;
using Tour.Db;

namespace Tour;

/// <summary>Walks through the query language on a database in memory, and prints what each step returns.</summary>
public static class Guide
{
    public static async Task RunAsync(TextWriter output)
    {
        await using var db = new SqliteDatabase("Data Source=:memory:");
        await Schema.CreateAsync(db);
        var report = new Report(output);
        await Writing.FillAsync(db, report);
        await Reading.RunAsync(db, report);
        await Reports.RunAsync(db, report);
        await RunTimeQueries.RunAsync(db, report);
        await Writing.ChangeAsync(db, report);
    }
}

internal sealed class Report(TextWriter output)
{
    public void Show<T>(string title, params IEnumerable<T> rows) =>
        output.WriteLine($"{title}: {string.Join(", ", rows.Select(row => Convert.ToString(row, CultureInfo.InvariantCulture)))}");
}
