using System.Data.Common;
using Npgsql;
using Tablewright.Infrastructure;
using Tablewright.Postgres.Values;
using Tablewright.Rendering;

namespace Tablewright;

/// <summary>A converter over a type that Npgsql reads and writes by itself, or through a plug-in on the data source.</summary>
/// <inheritdoc cref="SqlConverter{TValue, TStored}" path="/param"/>
public class DriverConverter<TValue, TDriver>(Func<TValue, TDriver> toStored, Func<TDriver, TValue> fromStored)
    : SqlConverter<TValue, TDriver>(toStored, fromStored);

/// <summary>Gives a column a type that Npgsql handles, such as <c>NpgsqlInterval</c>, <c>int?[]</c> or a plug-in's.</summary>
public class DriverConverter<T>() : DriverConverter<T, T>(value => value, value => value);

internal sealed class DriverType<T>(string? schema, string name, bool isArray) : SqlType<T>
{
    // An array goes by its name in pg_type, because "schema.type[]" overflows Npgsql's stack.
    private readonly string _name = (schema is null ? "" : schema + ".") + (isArray ? "_" : "") + name;
    private readonly string _listName = (schema is null ? "_" : schema + "._") + name;

    internal override bool IsSpecial => true;

    internal override bool CanCopy => true;

    internal override bool Equates(SqlType other) => other is DriverType<T> theirs && theirs._name == _name;

    internal override void WriteName(SqlWriter sql) => sql.Write(PostgresText.Identifier(schema, name) + (isArray ? "[]" : ""));

    internal override T Read(DbDataReader reader, int ordinal) => reader.GetFieldValue<T>(ordinal);

    internal override T[] ReadList(DbDataReader reader, int ordinal) => reader.GetFieldValue<T[]>(ordinal);

    internal override DbParameter CreateParameter(T value) => new NpgsqlParameter<T> { TypedValue = value, DataTypeName = _name };

    internal override DbParameter CreateNullParameter() => new NpgsqlParameter { Value = DBNull.Value, DataTypeName = _name };

    internal override DbParameter CreateListParameter(IReadOnlyList<T> values) =>
        new NpgsqlParameter<T[]> { TypedValue = [.. values], DataTypeName = _listName };

    internal override string Format(T value) =>
        throw new InvalidQueryException(
            $"A {Reading.FieldReader.NameOf(typeof(T))} cannot be sent inside a composite type. Give the field a SqlConverter instead.");

    internal override void Copy(object importer, T value) => ((NpgsqlBinaryImporter)importer).Write(value, _name);
}
