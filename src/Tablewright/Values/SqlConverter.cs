using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Tablewright;

/// <summary>
/// Converts between a type of the application's and the type that is stored. It never sees NULL. Derive from it and add
/// <see cref="MapsColumnAttribute"/> or <see cref="MapsTypeAttribute"/> to change the generated code.
/// </summary>
/// <param name="toStored">Converts a value that goes to the database.</param>
/// <param name="fromStored">Converts a value that comes from it.</param>
public class SqlConverter<TValue, TStored>(Func<TValue, TStored> toStored, Func<TStored, TValue> fromStored)
{
    internal Func<TValue, TStored> ToStored { get; } = toStored;

    internal Func<TStored, TValue> FromStored { get; } = Records.ReadObjects.Remembering(toStored, fromStored);
}

/// <summary>Stores a value as JSON.</summary>
/// <param name="typeInfo">The contract from a <see cref="System.Text.Json.Serialization.JsonSerializerContext"/>.</param>
public class SqlJsonConverter<T>(JsonTypeInfo<T> typeInfo) : SqlConverter<T, string>(
    value => JsonSerializer.Serialize(value, typeInfo),
    json => JsonSerializer.Deserialize(json, typeInfo)
        ?? throw new InvalidCastException($"JSON null is not a {Reading.FieldReader.NameOf(typeof(T))}."));

/// <summary>Stores an enum as text.</summary>
/// <param name="labels">The text of each member. A member that is not listed is stored as its name.</param>
public class SqlEnumConverter<TEnum>(params (TEnum Member, string Label)[] labels)
    : SqlConverter<TEnum, string>(ToLabel(LabelsOf(labels)), FromLabel(LabelsOf(labels)))
    where TEnum : struct, Enum
{
    private static Dictionary<TEnum, string> LabelsOf((TEnum Member, string Label)[] labels)
    {
        var all = Enum.GetValues<TEnum>().Distinct().ToDictionary(member => member, member => member.ToString());
        foreach (var (member, label) in labels)
        {
            all[member] = label;
        }

        return all;
    }

    private static Func<TEnum, string> ToLabel(Dictionary<TEnum, string> labels) => member => labels.TryGetValue(member, out var label)
        ? label
        : throw new ValueException($"{member} is not a member of {typeof(TEnum).Name}.");

    private static Func<string, TEnum> FromLabel(Dictionary<TEnum, string> labels)
    {
        var members = labels.ToDictionary(pair => pair.Value, pair => pair.Key);
        return label => members.TryGetValue(label, out var member)
            ? member
            : throw new InvalidCastException($"{typeof(TEnum).Name} has no member for '{label}'. Add the label and build again.");
    }
}
