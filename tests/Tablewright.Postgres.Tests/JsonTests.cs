using System.Text.Json;

namespace Tablewright.Engines;

public sealed class JsonTests
{
    [Theory]
    [InlineData("""{"Id":1}""", false, null)]
    [InlineData("""{"Id":1,"Query":null}""", true, null)]
    [InlineData("""{"Id":1,"Query":"a"}""", true, "a")]
    public void An_absent_property_is_unset_and_stays_absent(string json, bool isSet, string? value)
    {
        var row = JsonSerializer.Deserialize<SampleInsert>(json)!;

        Assert.Equal(isSet ? new Optional<string?>(value) : default, row.Query);
        Assert.Equal(
            isSet, JsonSerializer.Serialize(row).Contains($"\"Query\":{JsonSerializer.Serialize(value)}", StringComparison.Ordinal));
    }

    [Fact]
    public void What_an_Optional_cannot_be_is_an_error()
    {
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Optional<int>>("null"));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize<Optional<int>>("""{"Value":1}"""));
        Assert.Contains("JsonIgnore", Assert.Throws<JsonException>(() => JsonSerializer.Serialize(default(Optional<int>))).Message);
    }

    [Fact]
    public void An_enum_is_its_label_where_JSON_allows_that_name()
    {
        var json = JsonSerializer.Serialize(Enum.GetValues<Mood>());

        Assert.Equal("""["sad","so-so","ItsFineReally"]""", json);
        Assert.Equal(Enum.GetValues<Mood>(), JsonSerializer.Deserialize<Mood[]>(json));
    }
}
