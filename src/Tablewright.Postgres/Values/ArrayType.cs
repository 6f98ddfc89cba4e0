using System.Data.Common;
using Npgsql;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Postgres.Values;

/// <summary>Marks an array, of which there is no array in turn.</summary>
internal interface IArrayType;

/// <summary>An array of one dimension.</summary>
/// <param name="item">The type of its items.</param>
/// <param name="domain">The domain that they are declared as, if any: an array of it does not compare with one of its base type.</param>
internal sealed class ArrayType<T>(SqlType<T> item, (string? Schema, string Name)? domain = null) : SqlType<T[]>, IArrayType
{
    private const string Remedy = "For NULL items or more dimensions, give the column a DriverConverter such as DriverConverter<int?[]>.";

    public SqlType<T> Item => item;

    /// <summary>Its items can be NULL. Each is then selected as a row of its own, which any type of item can be read from.</summary>
    public bool HoldsNulls { get; init; }

    internal override bool IsSpecial => true;

    internal override bool CastsParameter => domain is not null || item.CastsParameter;

    internal override bool WrapsSelected => HoldsNulls || item.WrapsSelected;

    internal override bool CanCopy => domain is null && item.CanCopyList;

    internal override bool Equates(SqlType other) => other is ArrayType<T> theirs && item.IsSameAs(theirs.Item);

    internal override void WriteName(SqlWriter sql)
    {
        if (domain is var (schema, name))
        {
            sql.WriteName(schema, name);
        }
        else
        {
            item.WriteName(sql);
        }

        sql.Write("[]");
    }

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested)
    {
        if (!HoldsNulls)
        {
            item.WriteSelectedList(sql, value, isNested);
            return;
        }

        sql.Write("(SELECT ARRAY(SELECT ROW(");
        item.WriteSelected(sql, new FragmentNode(["i.v"], [], isExpression: false), isNested: true);
        sql.Write(") FROM (SELECT unnest(a.v) AS v) AS i) FROM (SELECT ").Write(value).Write(" AS v OFFSET 0) AS a WHERE a.v IS NOT NULL)");
    }

    internal override T[] Read(DbDataReader reader, int ordinal)
    {
        if (HoldsNulls)
        {
            return ReadRows(reader, ordinal);
        }

        T[] items;
        try
        {
            items = item.ReadList(reader, ordinal);
        }
        catch (Exception exception) when (exception is InvalidCastException or InvalidOperationException)
        {
            throw new InvalidCastException($"{exception.Message} {Remedy}", exception);
        }

        return Array.Exists(items, value => value is null) ? throw new InvalidCastException($"The array holds a NULL. {Remedy}") : items;
    }

    internal override DbParameter CreateParameter(T[] value) => item.CreateListParameter(value);

    internal override DbParameter CreateNullParameter()
    {
        var empty = (NpgsqlParameter)CreateParameter([]);
        return new NpgsqlParameter { Value = DBNull.Value, DataTypeName = empty.DataTypeName };
    }

    internal override DbParameter CreateListParameter(IReadOnlyList<T[]> values) =>
        throw new InvalidQueryException(
            "PostgreSQL has no list of arrays. Compare the column with each array, and join the conditions with ||.");

    internal override string Format(T[] value) => PostgresText.Array(value.Select(one => one is null ? null : item.Format(one)));

    internal override void Copy(object importer, T[] value)
    {
        var parameter = (NpgsqlParameter)CreateParameter(value);
        ((NpgsqlBinaryImporter)importer).Write(parameter.Value, parameter.NpgsqlDbType);
    }

    private T[] ReadRows(DbDataReader reader, int ordinal)
    {
        using var rows = reader.GetData(ordinal);
        List<T> items = [];
        while (rows.Read())
        {
            var hasValue = item.TryRead(rows, 0, out var value);
            items.Add(hasValue || default(T) is null ? value : throw new InvalidCastException("The array holds a NULL. Add OrNull()."));
        }

        return [.. items];
    }
}
