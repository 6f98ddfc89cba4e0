using Tablewright;
using static Tablewright.Sql;
using static Tour.Db.Tables;

namespace Tour;

internal static class Reports
{
    public static async Task RunAsync(Database db, Report report)
    {
        // begin-snippet: tour-cte
        var totals = Select(Ride.RiderId, Sum(Ride.Minutes)).From(Ride).GroupBy(Ride.RiderId).AsCte("totals");
        var (riderId, minutes) = totals.Columns;

        List<(string Name, long? Minutes)> regulars = await Select(Rider.Name, minutes)
            .From(Rider)
            .Join(totals).On(riderId == Rider.Id)
            .Where(minutes > 45)
            .ToListAsync(db);
        // end-snippet
        report.Show("Regulars", regulars);

        // begin-snippet: tour-recursive
        var area = Select(District.Id).From(District).Where(District.Name == "North")
            .AsRecursiveCte("area", found => Select(District.Id).From(District).Join(found).On(District.ParentId == found.Column));

        long stations = await SelectFrom(Station).Where(Station.DistrictId.In(SelectFrom(area))).CountAsync(db);
        // end-snippet
        report.Show("Stations in the north", stations);

        // begin-snippet: tour-aggregates
        var day = DateOf(Ride.StartedAt);
        List<(DateOnly Day, long Rides, long Riders, long? LongMinutes)> days = await Select(
                day, Count(), Count(Ride.RiderId).Distinct(), Sum(Ride.Minutes).Filter(Ride.Minutes > 30))
            .From(Ride)
            .GroupBy(day)
            .OrderBy(day)
            .ToListAsync(db);
        // end-snippet
        report.Show("Days", days.Select(row => (row.Day.Day, row.Rides, row.Riders, row.LongMinutes)));

        // begin-snippet: tour-windows
        var history = PartitionBy(Ride.BikeId).OrderBy(Ride.StartedAt);
        List<(long Number, long? LastTwo, int? Battery)> use = await Select(
                RowNumber().Over(history),
                Sum(Ride.Minutes).Over(history.Rows(FrameBound.Preceding(1), FrameBound.CurrentRow)),
                LastNonNull(Ride.Battery).Over(history))
            .From(Ride)
            .Where(Ride.BikeId == 1)
            .OrderBy(Ride.StartedAt)
            .ToListAsync(db);
        // end-snippet
        report.Show("Bike 1", use);
    }
}
