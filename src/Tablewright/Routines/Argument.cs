using Tablewright.Infrastructure;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright;

#pragma warning disable CA2225 // The conversions are how an argument is written; nobody names these types.

/// <summary>What a routine takes: a value, null or an expression. Left out, it is the parameter's default.</summary>
public readonly struct Argument<T>
{
    private readonly Func<SqlType<T>, Node>? _bind;

    internal Argument(Func<SqlType<T>, Node> bind) => _bind = bind;

    // Without annotations, so that text is accepted whether it can be null or not.
#pragma warning disable RS0041
#nullable disable
    /// <summary>Passes a value.</summary>
    public static implicit operator Argument<T>(T value) => new(type => new ValueNode<T>(value, type));

    /// <summary>Passes an expression.</summary>
    public static implicit operator Argument<T>(Expr<T> value) => new(type => Typing.Into(value, type.Of(Functions.True)));
#nullable restore
#pragma warning restore RS0041

    internal Node? Bind(SqlType<T> type) => _bind?.Invoke(type);
}

/// <inheritdoc cref="Argument{T}"/>
public readonly struct ValueArgument<T>
    where T : struct
{
    private ValueArgument(Argument<T?> argument) => Nullable = argument;

    internal Argument<T?> Nullable { get; }

    /// <summary>Passes a value.</summary>
    public static implicit operator ValueArgument<T>(T? value) => new(value);

    /// <summary>Passes an expression.</summary>
    public static implicit operator ValueArgument<T>(Expr<T?> value) => new(value);

    /// <summary>Passes an expression.</summary>
    public static implicit operator ValueArgument<T>(Expr<T> value) =>
        new(new Argument<T?>(type => ((Argument<T>)value).Bind(type.NotNull())!));
}
