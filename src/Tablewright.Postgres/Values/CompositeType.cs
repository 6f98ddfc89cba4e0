using System.Data.Common;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Postgres.Values;

/// <summary>
/// A composite type as a record. Npgsql maps composites only by reflection, so a value is read as an anonymous row of its fields
/// and sent as text.
/// </summary>
internal sealed class CompositeType<T>(Table<T, T> fields) : SqlType<T>
    where T : class
{
    internal override bool IsSpecial => true;

    internal override bool CastsParameter => true;

    internal override bool WrapsSelected => true;

    internal override void WriteName(SqlWriter sql) => sql.WriteName(fields.TableNode.Schema, fields.TableNode.TableName);

    // The subquery computes the value once, however many fields are taken from it.
    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested)
    {
        sql.Write("(SELECT ");
        WriteRow(sql);
        sql.Write(" FROM (SELECT ");
        sql.Write(value);
        sql.Write(" AS v OFFSET 0) AS c)");
    }

    internal override void WriteSelectedList(SqlWriter sql, Node value, bool isNested)
    {
        sql.Write("(SELECT ARRAY(SELECT ");
        WriteRow(sql);
        sql.Write(" FROM (SELECT unnest(a.v) AS v) AS c) FROM (SELECT ");
        sql.Write(value);
        sql.Write(" AS v OFFSET 0) AS a WHERE num_nulls(a.v) = 0)");
    }

    internal override T Read(DbDataReader reader, int ordinal) => ReadList(reader, ordinal)[0];

    internal override T[] ReadList(DbDataReader reader, int ordinal)
    {
        using var rows = reader.GetData(ordinal);
        var records = new List<T>(1);
        while (rows.Read())
        {
            records.Add(fields.ReadAt(rows, 0));
        }

        return [.. records];
    }

    internal override DbParameter CreateParameter(T value) => PostgresTypes.Text.CreateParameter(Format(value));

    internal override DbParameter CreateNullParameter() => PostgresTypes.Text.CreateNullParameter();

    internal override DbParameter CreateListParameter(IReadOnlyList<T> values) =>
        PostgresTypes.Text.CreateListParameter([.. values.Select(Format)]);

    internal override string Format(T value)
    {
        var formatter = new FieldFormatter();
        fields.WriteValues(formatter, value);
        return PostgresText.Row(formatter.Fields);
    }

    // IS NULL would also be true of a value whose fields are all NULL.
    private void WriteRow(SqlWriter sql)
    {
        sql.Write("CASE WHEN num_nulls(c.v) = 0 THEN ROW(");
        foreach (var (index, column) in ((ITable)fields).AllColumns.Index())
        {
            sql.Write(index == 0 ? "" : ", ");
            var field = new FragmentNode(["(c.v)." + PostgresText.Identifier(column.Name)], [], isExpression: false);
            column.Type.WriteSelected(sql, field, isNested: true);
        }

        sql.Write(") END");
    }

    private sealed class FieldFormatter : ValueWriter
    {
        public List<string?> Fields { get; } = [];

        public override void Write<TField>(Column<TField> column, TField value) =>
            Fields.Add(value is null ? null : column.Type.Format(value));

        internal override void WriteDefault(IColumn column) => Fields.Add(null);
    }
}
