using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tablewright.Infrastructure;

/// <summary>Lets a factory get the converter of an <see cref="Optional{T}"/> without making a generic type at run time.</summary>
internal interface IOptional
{
    JsonConverter CreateConverter();
}

/// <summary>In JSON an <see cref="Optional{T}"/> is its value, and an absent property is unset. For generated code.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OptionalJsonConverter : JsonConverterFactory
{
    /// <inheritdoc/>
    public override bool CanConvert(Type typeToConvert) => typeof(IOptional).IsAssignableFrom(typeToConvert);

    /// <inheritdoc/>
    [UnconditionalSuppressMessage("Trimming", "IL2067", Justification = "The default of a struct needs no constructor.")]
    public override JsonConverter CreateConverter(Type typeToConvert, JsonSerializerOptions options) =>
        ((IOptional)RuntimeHelpers.GetUninitializedObject(typeToConvert)).CreateConverter();

    internal sealed class Of<T> : JsonConverter<Optional<T>>
    {
        public override bool HandleNull => true;

        public override Optional<T> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(JsonSerializer.Deserialize(ref reader, InfoIn(options))!);

        public override void Write(Utf8JsonWriter writer, Optional<T> value, JsonSerializerOptions options) => JsonSerializer.Serialize(
            writer,
            value.IsSet ? value.Value : throw new JsonException(
                "JSON has no value for an Optional that is unset. Mark the property [JsonIgnore(Condition = WhenWritingDefault)]."),
            InfoIn(options));

        private static JsonTypeInfo<T> InfoIn(JsonSerializerOptions options) => (JsonTypeInfo<T>)options.GetTypeInfo(typeof(T));
    }
}
