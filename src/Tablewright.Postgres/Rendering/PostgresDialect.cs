using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Postgres.Values;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Postgres.Rendering;

/// <summary>PostgreSQL, whose SQL the renderer's defaults follow.</summary>
internal sealed class PostgresDialect : Dialect
{
    public const string EngineName = "PostgreSQL";

    public static PostgresDialect Instance { get; } = new();

    public override string Name => EngineName;

    public override Features Features => ~Features.None;

    public override int MaxParameters => 65_535;

    public override int MaxNameBytes => 63;

    public override bool NullsAreLargest => true;

    public override string NoLimit => "";

    public override SqlType<T>? FindType<T>() => PostgresTypeLookup.Find<T>();

    public override Node Adapt(Node node, SqlWriter sql) => PostgresRewrites.Adapt(node);

    public override StatementNode Adapt(StatementNode statement, SqlWriter sql) => statement switch
    {
        SetNode { IsRecursive: true } set => PostgresRewrites.WithOneType(set),
        SelectNode { From.Length: > 1 } select => FullJoins.Adapt(select),
        _ => statement,
    };

    /// <summary>A quoted constant takes the type of what it meets. In this form of it, no setting changes what a backslash means.</summary>
    public override void WriteLiteral(SqlWriter sql, ParameterNode value)
    {
        var text = value.Format(this);
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            throw new ValueException("PostgreSQL cannot hold a NUL character in text.");
        }

        var constant = $"E'{text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("'", "''", StringComparison.Ordinal)}'";
        if (!value.SqlType.IsOpen)
        {
            sql.Write(constant);
            return;
        }

        sql.Write("CAST(").Write(constant).Write(" AS ");
        value.TypeIn(this).WriteName(sql);
        sql.Write(")");
    }

    /// <summary>An array of rows travels in binary, so each value is as exact as at the top level.</summary>
    public override void WriteNested(SqlWriter sql, DerivedNode rows, Action writeFrom)
    {
        sql.Write("ARRAY(SELECT ROW(");
        sql.WriteList(
            rows.AllColumns(), static (row, column) => column.TypeIn(row.Dialect).WriteSelected(row, column.Node, isNested: true));
        sql.Write(")");
        writeFrom();
        sql.Write(")");
    }

    public override DbDataReader OpenNested(DbDataReader reader, int ordinal) => reader.GetData(ordinal);
}
