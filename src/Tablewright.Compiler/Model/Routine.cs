using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>The kinds of <see cref="Routine"/>.</summary>
public enum RoutineKind
{
    /// <summary>A function. A trigger function is one that returns <c>trigger</c> or <c>event_trigger</c>.</summary>
    Function,

    /// <summary>A procedure, run with CALL.</summary>
    Procedure,

    /// <summary>An aggregate function.</summary>
    Aggregate,
}

/// <summary>The direction of a <see cref="Parameter"/>.</summary>
public enum ParameterMode
{
    /// <summary>Passed in.</summary>
    In,

    /// <summary>A column of the result: OUT, or a column of <c>RETURNS TABLE</c>.</summary>
    Out,

    /// <summary>Passed in, and a column of the result.</summary>
    InOut,

    /// <summary>The remaining arguments, as an array.</summary>
    Variadic,
}

/// <summary>One overload of a function or procedure.</summary>
/// <param name="Name">Its present name.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Parameters">Its parameters in order, outputs included.</param>
/// <param name="Returns">The type of its result: <c>record</c> for several outputs, <c>void</c> for none.</param>
/// <param name="ReturnsSet">Whether it returns any number of rows.</param>
/// <param name="Location">Where its name stands in the statement that created it.</param>
public sealed record Routine(
    QualifiedName Name, RoutineKind Kind, EquatableArray<Parameter> Parameters, DataType Returns, bool ReturnsSet, SourceLocation Location)
{
    /// <summary>The text of <c>COMMENT ON</c>.</summary>
    public string? Comment { get; init; }

    /// <summary>
    /// Whether a call can change something, by its declaration. PostgreSQL: it is VOLATILE, which is the default.
    /// MySQL: it is declared neither NO SQL nor READS SQL DATA.
    /// </summary>
    public bool MayWrite { get; init; }
}

/// <summary>A parameter of a routine.</summary>
/// <param name="Name">Its name, if it has one.</param>
/// <param name="Type">Its type. Pseudo-types such as <c>anyelement</c> count as built in.</param>
/// <param name="Mode">Its direction.</param>
/// <param name="HasDefault">Whether a call may leave it out.</param>
public sealed record Parameter(string? Name, DataType Type, ParameterMode Mode, bool HasDefault);

/// <summary>A sequence.</summary>
/// <param name="Name">Its present name.</param>
/// <param name="IsOwned">Whether it belongs to a column: serial, identity or <c>OWNED BY</c>.</param>
/// <param name="Location">Where it was declared.</param>
public sealed record Sequence(QualifiedName Name, bool IsOwned, SourceLocation Location)
{
    /// <summary>The text of <c>COMMENT ON</c>.</summary>
    public string? Comment { get; init; }
}
