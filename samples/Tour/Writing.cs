using Tablewright;
using Tour.Db;
using static Tablewright.Sql;
using static Tour.Db.Tables;

namespace Tour;

internal static class Writing
{
    public static async Task FillAsync(Database db, Report report)
    {
        // begin-snippet: tour-insert
        DistrictRecord north = await InsertInto(District)
            .Values(new DistrictInsert { Name = "North" })
            .Returning(District)
            .SingleAsync(db);

        WriteResult result = await InsertInto(District)
            .Values(new() { Name = "Harbour", ParentId = north.Id }, new() { Name = "South" })
            .ExecuteAsync(db);
        // end-snippet
        report.Show("More districts", result.RowsAffected);

        await InsertInto(Station).Values(
            new() { DistrictId = 1, Name = "Old Mill" },
            new() { DistrictId = 2, Name = "East Quay", Docks = 30 },
            new() { DistrictId = 3, Name = "Quay Park", Docks = 8 }).ExecuteAsync(db);
        await InsertInto(Bike)
            .Values(new() { StationId = 2, Model = "Spark", IsElectric = true }, new() { Model = "Roadster" })
            .ExecuteAsync(db);
        await InsertInto(Rider).Values(
            new() { Email = "ida@example.com", Name = "Ida", Phone = "555-0100" },
            new() { Email = "joe@example.org", Name = "Joe" },
            new() { Email = "kit@example.com", Name = "Kit" }).ExecuteAsync(db);
        var morning = new DateTime(2030, 5, 6, 8, 0, 0);
        await InsertInto(Ride).Values(
            new() { RiderId = 1, BikeId = 1, StartedAt = morning, Minutes = 12, Fare = 2m, Battery = 90 },
            new() { RiderId = 2, BikeId = 1, StartedAt = morning.AddHours(3), Minutes = 45, Fare = 6m },
            new() { RiderId = 1, BikeId = 2, StartedAt = morning.AddHours(9), Minutes = 14, Fare = 2m },
            new() { RiderId = 1, BikeId = 1, StartedAt = morning.AddDays(1), Minutes = 31, Fare = 4m, Battery = 55 }).ExecuteAsync(db);
    }

    public static async Task ChangeAsync(Database db, Report report)
    {
        // begin-snippet: tour-insert-columns
        await InsertInto(Bike).Set(Bike.Model, "Cargo").Set(Bike.StationId, Scalar(Select(Min(Station.Id)).From(Station))).ExecuteAsync(db);

        await InsertInto(Bike)
            .Columns(Bike.StationId, Bike.Model)
            .From(Select(Station.Id.OrNull(), Value("Spare")).From(Station).Where(Station.Docks > 10))
            .ExecuteAsync(db);
        // end-snippet
        report.Show("Fleet", await SelectFrom(Bike).CountAsync(db));

        // begin-snippet: tour-upsert
        decimal credit = await InsertInto(Rider)
            .Values(new RiderInsert { Email = "ida@example.com", Name = "Ida", Credit = 20 })
            .OnConflict(Rider.Email)
            .DoUpdate().Set(Rider.Credit, Rider.Credit + Excluded(Rider.Credit))
            .Returning(Rider.Credit)
            .SingleAsync(db);
        // end-snippet
        report.Show("Credit", credit);

        // begin-snippet: tour-update
        await Update(Ride)
            .Set(Ride.Fare, Ride.Fare + 1)
            .From(Bike)
            .Where(Bike.Id == Ride.BikeId && Bike.IsElectric)
            .ExecuteAsync(db);

        List<string> gone = await DeleteFrom(Rider)
            .Where(!Exists(SelectFrom(Ride).Where(Ride.RiderId == Rider.Id)))
            .Returning(Rider.Name)
            .ToListAsync(db);
        // end-snippet
        report.Show("Fares", await Select(Sum(Ride.Fare)).From(Ride).SingleAsync(db));
        report.Show("Removed", gone);

        var patched = await PatchAsync(db, 1, name: default, phone: null);
        report.Show("Patched", patched?.Name, patched?.Phone ?? "no phone");
    }

    // begin-snippet: tour-patch
    public static Task<RiderRecord?> PatchAsync(Database db, long id, Optional<string> name, Optional<string?> phone) =>
        Update(Rider)
            .Set(Rider.Name, name)
            .Set(Rider.Phone, phone)
            .Where(Rider.Id == id)
            .Returning(Rider)
            .SingleOrDefaultAsync(db);
    // end-snippet
}
