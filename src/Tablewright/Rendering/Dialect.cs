using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>What not every engine can do.</summary>
[Flags]
internal enum Features
{
    None = 0,
    Lateral = 1,
    Rollup = 2,
    RowLocks = 4,
    DistinctOn = 8,
    Merge = 16,
    WritesInCommonTables = 32,
    DeleteUsing = 64,
    DefaultInValues = 128,

    /// <summary>RETURNING can name the other tables of the statement, and aliases.</summary>
    QualifiedReturning = 256,
}

/// <summary>Where an engine's SQL differs from what <see cref="SqlWriter"/> writes by itself.</summary>
internal abstract class Dialect
{
    public abstract string Name { get; }

    public abstract Features Features { get; }

    public abstract int MaxParameters { get; }

    /// <summary>The longest alias, in UTF-8 bytes.</summary>
    public abstract int MaxNameBytes { get; }

    /// <summary>Whether NULL sorts after every value when the query does not say.</summary>
    public abstract bool NullsAreLargest { get; }

    /// <summary>What LIMIT takes to mean no limit.</summary>
    public abstract string NoLimit { get; }

    /// <summary>The usual SQL type of a C# type.</summary>
    public abstract SqlType<T>? FindType<T>();

    /// <summary>The engine's template for a function, or null if it has no such function.</summary>
    public virtual string? TemplateOf(Function function) => function.OnlyOn is null || function.OnlyOn == Name ? function.Template : null;

    /// <summary>The engine's form of an aggregate.</summary>
    public virtual CallSyntax Adapt(CallSyntax call) => call;

    public virtual void WriteParameter(SqlWriter sql, string placeholder, ParameterNode parameter)
    {
        var type = parameter.TypeIn(this);
        if (!type.CastsParameter)
        {
            sql.Write(placeholder);
            return;
        }

        sql.Write("CAST(").Write(placeholder).Write(" AS ");
        type.WriteName(sql);
        sql.Write(parameter.IsList ? "[])" : ")");
    }

    /// <summary>Writes the rows of a derived table as one value, calling back for the FROM clause that names it.</summary>
    public abstract void WriteNested(SqlWriter sql, IReadOnlyList<IExpr> columns, Action writeFrom);

    /// <summary>Opens the rows that <see cref="WriteNested"/> made a value of.</summary>
    public abstract DbDataReader OpenNested(DbDataReader reader, int ordinal);

    public bool Has(Features feature) => (Features & feature) == feature;

    public void Require(Features feature, string what, string instead)
    {
        if (!Has(feature))
        {
            throw new InvalidQueryException($"{Name} has no {what}. {instead}");
        }
    }
}
