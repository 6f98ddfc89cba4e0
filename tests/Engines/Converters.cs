using System.Text.Json.Serialization;

namespace Tablewright.Engines;

// begin-snippet: converters
public readonly record struct AccountId(int Value);

[MapsColumn("account.id")]
internal sealed class AccountIds() : SqlConverter<AccountId, int>(id => id.Value, value => new(value));

public enum Plan { Free, Pro }

[MapsColumn("account.plan")]
internal sealed class Plans() : SqlEnumConverter<Plan>((Plan.Free, "free"), (Plan.Pro, "pro"));

public sealed record Settings(string Theme, int Zoom);

[JsonSerializable(typeof(Settings))]
internal sealed partial class AppJson : JsonSerializerContext;

[MapsColumn("account.settings")]
internal sealed class SettingsAsJson() : SqlJsonConverter<Settings>(AppJson.Default.Settings);
// end-snippet

[JsonSerializable(typeof(List<string>))]
internal sealed partial class ListJson : JsonSerializerContext;

[MapsColumn("entry.labels")]
internal sealed class LabelsAsJson() : SqlJsonConverter<List<string>>(ListJson.Default.ListString);
