namespace QuerySuite;

public sealed class TourTests
{
    [Fact]
    public async Task The_tour_prints_the_rows_that_its_data_implies()
    {
        using var output = new StringWriter { NewLine = "\n" };

        await Tour.Guide.RunAsync(output);

        Assert.Equal(
            """
            More districts: 2
            Large stations: (East Quay, 30)
            Found: Ida
            Bikes: (1, East Quay), (2, )
            Districts: North, Harbour in North, South
            Latest rides: Ida [31 14], Joe [45], Kit []
            Second page: 2, 1
            Regulars: (Ida, 57)
            Stations in the north: 2
            Days: (6, 3, 2, 45), (7, 1, 1, 31)
            Bike 1: (1, 12, 90), (2, 57, 90), (3, 76, 55)
            Compiled: Joe
            Search: Quay Park, East Quay
            Domains: example.com, example.org
            Longest ride: 45
            Fleet: 5
            Credit: 20
            Fares: 17
            Removed: Kit
            Patched: Ida, no phone

            """,
            output.ToString());
    }
}
