using System.Data.Common;

namespace Tablewright;

/// <summary>A write broke a constraint. The driver's exception is the inner one.</summary>
public abstract class ConstraintViolationException : DbException
{
    internal ConstraintViolationException(Violation violation)
        : base(violation.Cause.Message, violation.Cause) =>
        (Table, Constraint, Columns, SqlState) = (violation.Table, violation.Constraint, violation.Columns, violation.Cause.SqlState);

    /// <summary>The SQL name of the table, if the engine tells it.</summary>
    public string? Table { get; }

    /// <summary>The SQL name of the constraint or index, if the engine tells it.</summary>
    public string? Constraint { get; }

    /// <summary>The SQL names of the columns, as far as the engine tells them.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <inheritdoc/>
    public override string? SqlState { get; }
}

/// <summary>A row has the primary or unique key of another.</summary>
public sealed class UniqueViolationException : ConstraintViolationException
{
    internal UniqueViolationException(Violation violation)
        : base(violation)
    {
    }
}

/// <summary>A row refers to one that does not exist, or is still referred to.</summary>
public sealed class ForeignKeyViolationException : ConstraintViolationException
{
    internal ForeignKeyViolationException(Violation violation)
        : base(violation)
    {
    }
}

/// <summary>A column that forbids NULL was given it.</summary>
public sealed class NotNullViolationException : ConstraintViolationException
{
    internal NotNullViolationException(Violation violation)
        : base(violation)
    {
    }
}

/// <summary>A row fails a CHECK.</summary>
public sealed class CheckViolationException : ConstraintViolationException
{
    internal CheckViolationException(Violation violation)
        : base(violation)
    {
    }
}

internal sealed record Violation(DbException Cause, string? Table, string? Constraint, IReadOnlyList<string> Columns);
