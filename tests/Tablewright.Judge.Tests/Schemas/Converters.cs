using System.Text.Json.Serialization;

namespace Tablewright.Judge;

public readonly record struct OwnerId(int Value);

/// <summary>Its members are in the order of their labels, by which the database sorts them.</summary>
public enum Plan { Free, Pro, Team }

public sealed record Settings(string Theme, int Zoom);

[JsonSerializable(typeof(Settings))]
internal sealed partial class SettingsJson : JsonSerializerContext;

[MapsColumn("owner.id")]
internal sealed class OwnerIds() : SqlConverter<OwnerId, int>(id => id.Value, value => new(value));

[MapsColumn("owner.plan")]
internal sealed class Plans() : SqlEnumConverter<Plan>((Plan.Free, "free"), (Plan.Pro, "pro"), (Plan.Team, "team"));

[MapsColumn("owner.settings")]
internal sealed class SettingsAsJson() : SqlJsonConverter<Settings>(SettingsJson.Default.Settings);

[MapsColumn("owner.funds")]
[MapsColumn("item.cost")]
[MapsColumn("stock.cost")]
internal sealed class Pennies() : SqlConverter<decimal, long>(amount => (long)(amount * 100), pennies => pennies / 100m);

[MapsColumn("owner.active")]
[MapsColumn("stock.flagged")]
internal sealed class YesNo() : SqlConverter<bool, string>(flag => flag ? "Y" : "N", letter => letter == "Y");
