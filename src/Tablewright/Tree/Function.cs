namespace Tablewright.Tree;

internal enum NullRule
{
    /// <summary>NULL exactly when an argument is.</summary>
    Strict,

    /// <summary>NULL only when the last argument is, whatever the others are.</summary>
    Fallback,
    Never,
    Maybe,
}

/// <summary>A function or operator, with its SQL as the standard or PostgreSQL has it. A dialect may replace that.</summary>
/// <param name="Name">What messages call it, and what a dialect knows it by.</param>
/// <param name="Template">SQL in which <c>{0}</c> is an argument and <c>{*}</c> all of them. It must stand as one operand.</param>
/// <param name="Nulls">When it gives NULL.</param>
internal sealed record Function(string Name, string Template, NullRule Nulls = NullRule.Strict)
{
    /// <summary>The name of the only dialect that has it.</summary>
    public string? OnlyOn { get; init; }

    /// <summary>It changes something or depends on the session, so its result must be neither cached nor asked of a replica.</summary>
    public bool IsWrite { get; init; }

    public FunctionNode Of(params Node[] arguments) => new(this, arguments);

    public bool CanBeNull(Node[] arguments) => Nulls switch
    {
        NullRule.Strict => Array.Exists(arguments, argument => argument.CanBeNull),
        NullRule.Fallback => arguments[^1].CanBeNull,
        _ => Nulls == NullRule.Maybe,
    };
}
