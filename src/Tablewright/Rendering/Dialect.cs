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

    /// <summary>Whether one scan of an index can answer ranges that OR joins, in the index's order.</summary>
    public virtual bool ScansSeveralRanges => false;

    /// <summary>The usual SQL type of a C# type.</summary>
    public abstract SqlType<T>? FindType<T>();

    /// <summary>The engine's template for a function, or null if it has no such function.</summary>
    public virtual string? TemplateOf(Function function) => function.OnlyOn is null || function.OnlyOn == Name ? function.Template : null;

    /// <summary>The engine's form of an aggregate.</summary>
    public virtual CallSyntax Adapt(CallSyntax call) => call;

    /// <summary>The engine's form of an expression that is no column and no parameter.</summary>
    public virtual Node Adapt(Node node, SqlWriter sql) => node;

    /// <summary>The engine's form of a statement, or of a subquery of what the writer is at.</summary>
    public virtual StatementNode Adapt(StatementNode statement, SqlWriter sql) => statement;

    /// <summary>The engine's form of <c>=</c> or <c>&lt;&gt;</c> without a null value, if it has one of its own.</summary>
    public virtual Node? Equality(BinaryNode test) => null;

    /// <summary>What the engine has to sort by, for a key.</summary>
    public virtual Node SortValue(IExpr key) => key.Node;

    /// <summary>What the engine has to group by, for a key.</summary>
    public virtual Node GroupValue(Node key) => key;

    /// <summary>The value of a sort key in the last row of a page, as that row has it stored.</summary>
    public virtual Node LastValue(IExpr key, ParameterNode last) => last;

    /// <summary>The condition that a key sorts after a value, for a type whose operators do not follow its order. Else null.</summary>
    public virtual Node? Beyond(SortKey key, ParameterNode last) => null;

    /// <summary>The first value of a derived table's column, in a form that makes the column compare as the model does.</summary>
    public virtual Node ComparedLike(Node value, IExpr model) => value;

    /// <summary>Writes a constant that is not null into the text, where the engine needs to see it while it plans.</summary>
    public virtual void WriteLiteral(SqlWriter sql, ParameterNode value) =>
        throw new InvalidQueryException($"{Name} takes no values here.");

    /// <summary>Writes a table that the statement changes, for a subquery to read.</summary>
    public virtual void WriteCopy(SqlWriter sql, TableNode table) => sql.WriteName(table.Schema, table.TableName);

    public virtual string LockClause(RowLock rowLock) => rowLock.IsExclusive ? " FOR UPDATE" : " FOR SHARE";

    /// <summary>What stands before and after a list parameter, in the place of IN or NOT IN with its parentheses.</summary>
    public virtual (string Before, string After) AroundList(bool isNegated, SqlType type) => (isNegated ? "<> ALL(" : "= ANY(", ")");

    public virtual void WriteExcluded(SqlWriter sql, string column) => sql.Write("excluded.").WriteName(column);

    /// <summary>Writes the keys of ROLLUP, after any other keys of GROUP BY.</summary>
    public virtual void WriteRollup(SqlWriter sql, SelectNode select) =>
        sql.Write(select.GroupBy.Length > 0 ? ", ROLLUP (" : "ROLLUP (")
            .WriteList(select.Rollup, static (list, key) => list.WriteRollupKey(key)).Write(")");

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
