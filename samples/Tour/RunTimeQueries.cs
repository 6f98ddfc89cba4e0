using Tablewright;
using Tour.Db;
using static Tablewright.Sql;
using static Tour.Db.Tables;

namespace Tour;

internal static class RunTimeQueries
{
    // begin-snippet: tour-compiled
    private static readonly CompiledQuery<long, RiderRecord> ById =
        Compile((Expr<long> id) => SelectFrom(Rider).Where(Rider.Id == id));

    public static Task<RiderRecord> GetRiderAsync(Database db, long id) => ById.With(id).SingleAsync(db);
    // end-snippet

    public static async Task RunAsync(Database db, Report report)
    {
        report.Show("Compiled", [(await GetRiderAsync(db, 2)).Name]);
        report.Show("Search", (await SearchAsync(db, text: "Quay", districts: [2, 3], sort: "docks")).Select(station => station.Name));

        // begin-snippet: tour-plain
        var domain = Fragment<string>($"substr({Rider.Email}, instr({Rider.Email}, {"@"}) + 1)");
        List<string> domains = await Select(domain).From(Rider).Distinct().OrderBy(domain).ToListAsync(db);

        var longest = await Statement(Ride, $"SELECT * FROM {Ride} WHERE minutes > {40} ORDER BY minutes DESC").FirstAsync(db);
        // end-snippet
        report.Show("Domains", domains);
        report.Show("Longest ride", longest.Minutes);
    }

    // begin-snippet: tour-dynamic
    public static Task<List<StationRecord>> SearchAsync(Database db, string? text, long[]? districts, string sort) =>
        SelectFrom(Station)
            .WhereIf(text is not null, () => Station.Name.Contains(text!))
            .WhereIf(districts is not null, () => Station.DistrictId.In(districts!))
            .OrderBy(Station.FindColumn(sort) ?? Station.Name, Station.Id)
            .ToListAsync(db);
    // end-snippet
}
