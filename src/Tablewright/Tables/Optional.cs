using System.Text.Json.Serialization;
using Tablewright.Infrastructure;

namespace Tablewright;

/// <summary>A value that may be left unset, which differs from setting it to null. Any <typeparamref name="T"/> converts to one.</summary>
[JsonConverter(typeof(OptionalJsonConverter))]
public readonly record struct Optional<T> : IOptional
{
    private readonly T _value;

    /// <summary>Makes one that is set.</summary>
    public Optional(T value) => (_value, IsSet) = (value, true);

    /// <summary>Whether it has been given a value, null included.</summary>
    public bool IsSet { get; }

    /// <summary>The value that it was given.</summary>
    /// <exception cref="InvalidOperationException">It is unset.</exception>
    public T Value => IsSet ? _value : throw new InvalidOperationException("The value is unset. Check IsSet first.");

    /// <summary>Makes one that is set.</summary>
    public static implicit operator Optional<T>(T value) => new(value);

    /// <summary>The value as text, or <c>unset</c>.</summary>
    public override string ToString() => IsSet ? _value?.ToString() ?? "null" : "unset";

    JsonConverter IOptional.CreateConverter() => new OptionalJsonConverter.Of<T>();
}
