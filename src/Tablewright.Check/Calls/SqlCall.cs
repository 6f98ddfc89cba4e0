namespace Tablewright.Check.Calls;

/// <summary>What a string is given to, which decides how its parameters are written.</summary>
internal enum Library
{
    AdoNet,
    Dapper,
    EntityFramework,

    /// <summary>A method of the user's that marks its parameter as SQL. It may pass that on to any of the others.</summary>
    Wrapper,
}

/// <summary>A place that sends SQL.</summary>
/// <param name="Site">The call, the creation or the assignment.</param>
/// <param name="Text">The SQL.</param>
/// <param name="Library">What it is given to.</param>
internal sealed record SqlCall(IOperation Site, IOperation Text, Library Library)
{
    /// <summary>The connection or command, which may be of one driver.</summary>
    public ITypeSymbol? Connection { get; init; }

    /// <summary>Dapper's parameter object, or the values that EF Core is given. It is there even if it is left out.</summary>
    public IArgumentOperation? Parameters { get; init; }

    /// <summary>Dapper's method that runs it.</summary>
    public IInvocationOperation? Run { get; init; }

    public bool IsProcedure { get; init; }

    /// <summary>More may be added to the text before it is sent.</summary>
    public bool IsContinued { get; init; }
}
