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
    FullJoin = 512,

    /// <summary>NULLS FIRST and NULLS LAST.</summary>
    NullsOrdering = 1024,

    /// <summary>A derived table can refer to the queries around the one that it is in.</summary>
    CorrelatedDerivedTables = 2048,

    /// <summary>WITH can stand before INSERT, UPDATE and DELETE.</summary>
    WithBeforeWrites = 4096,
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

    /// <summary>The character around a name.</summary>
    public virtual char Quote => '"';

    /// <summary>The usual SQL type of a C# type.</summary>
    public abstract SqlType<T>? FindType<T>();

    /// <summary>The engine's template for a function, or null if it has no such function.</summary>
    public virtual string? TemplateOf(Function function) => function.OnlyOn is null || function.OnlyOn == Name ? function.Template : null;

    /// <summary>The engine's form of an aggregate.</summary>
    public virtual CallSyntax Adapt(CallSyntax call) => call;

    /// <summary>The engine's form of an expression that is no column and no parameter.</summary>
    public virtual Node Adapt(Node node) => node;

    /// <summary>The engine's form of a statement or a subquery.</summary>
    public virtual StatementNode Adapt(StatementNode statement) => statement;

    public virtual string LockClause(RowLock rowLock) => rowLock.IsExclusive ? " FOR UPDATE" : " FOR SHARE";

    public virtual void WriteExcluded(SqlWriter sql, string column) => sql.Write("excluded.").WriteName(column);

    /// <summary>Writes the keys of ROLLUP, after any other keys of GROUP BY.</summary>
    public virtual void WriteRollup(SqlWriter sql, SelectNode select) =>
        sql.Write(select.GroupBy.Length > 0 ? ", ROLLUP (" : "ROLLUP (").WriteList(select.Rollup).Write(")");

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
    public abstract void WriteNested(SqlWriter sql, DerivedNode rows, Action writeFrom);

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
