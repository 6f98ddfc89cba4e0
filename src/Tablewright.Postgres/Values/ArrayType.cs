using System.Data.Common;
using Npgsql;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Postgres.Values;

/// <summary>An array of one dimension without NULLs.</summary>
/// <param name="item">The type of its items.</param>
/// <param name="domain">The domain that they are declared as, if any: an array of it does not compare with one of its base type.</param>
internal sealed class ArrayType<T>(SqlType<T> item, (string? Schema, string Name)? domain = null) : SqlType<T[]>
{
    private const string Remedy = "For NULL items or more dimensions, give the column a DriverConverter such as DriverConverter<int?[]>.";

    public SqlType<T> Item => item;

    internal override bool CastsParameter => domain is not null || item.CastsParameter;

    internal override bool WrapsSelected => item.WrapsSelected;

    internal override bool CanCopy => domain is null && item.CanCopyList;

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

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => item.WriteSelectedList(sql, value, isNested);

    internal override T[] Read(DbDataReader reader, int ordinal)
    {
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
}
