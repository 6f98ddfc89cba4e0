using Tablewright;
using Tour.Db;
using static Tablewright.Sql;
using static Tour.Db.Tables;

namespace Tour;

internal static class Reading
{
    public static async Task RunAsync(Database db, Report report)
    {
        // begin-snippet: tour-select
        List<(string Name, int Docks)> large = await Select(Station.Name, Station.Docks)
            .From(Station)
            .Where(Station.Docks >= 12 && !Station.Name.StartsWith("Old"))
            .OrderBy(Station.Docks.Desc(), Station.Name)
            .Limit(10)
            .ToListAsync(db);

        RiderRecord? rider = await SelectFrom(Rider).Where(Rider.Email == "ida@example.com").SingleOrDefaultAsync(db);
        // end-snippet
        report.Show("Large stations", large);
        report.Show("Found", [rider?.Name]);

        // begin-snippet: tour-joins
        List<(long Bike, string? Station)> parked = await Select(Bike.Id, Station.Name.OrNull())
            .From(Bike)
            .LeftJoin(Station).OnKey()
            .OrderBy(Bike.Id)
            .ToListAsync(db);

        var parent = District.As("parent");
        List<string> places = await Select(District, parent.OrNull())
            .From(District)
            .LeftJoin(parent).On(parent.Id == District.ParentId)
            .OrderBy(District.Id)
            .Map((district, above) => above is null ? district.Name : $"{district.Name} in {above.Name}")
            .ToListAsync(db);
        // end-snippet
        report.Show("Bikes", parked);
        report.Show("Districts", places);

        // begin-snippet: tour-nested
        var latest = Select(Ride.Minutes).From(Ride).Where(Ride.RiderId == Rider.Id).OrderBy(Ride.StartedAt.Desc()).Limit(2);

        List<(string Name, List<int> Minutes)> histories = await Select(Rider.Name, Nested(latest))
            .From(Rider)
            .OrderBy(Rider.Name)
            .ToListAsync(db);
        // end-snippet
        report.Show("Latest rides", histories.Select(history => $"{history.Name} [{string.Join(' ', history.Minutes)}]"));

        // begin-snippet: tour-keyset
        var newestFirst = SelectFrom(Ride).OrderBy(Ride.StartedAt.Desc(), Ride.Id).Limit(2);

        List<RideRecord> page = await newestFirst.ToListAsync(db);
        List<RideRecord> next = await newestFirst.After(page[^1].StartedAt, page[^1].Id).ToListAsync(db);
        // end-snippet
        report.Show("Second page", next.Select(ride => ride.Id));
    }
}
