using System.Data.Common;
using System.Runtime.CompilerServices;
using Npgsql;
using NpgsqlTypes;
using Tablewright.Infrastructure;
using Tablewright.Postgres.Loading;
using Tablewright.Rendering;
using Tablewright.Tree;
using Tablewright.Values;

namespace Tablewright.Postgres.Values;

/// <summary>A built-in type that Npgsql reads and writes in binary.</summary>
internal class NativeType<T>(
    string name, NpgsqlDbType wireType, Func<T, string>? format = null, Action<DirectCopyWriter, T>? encode = null) : SqlType<T>
{
    private readonly bool _isText = typeof(T) == typeof(string);

    /// <summary>Its C# type usually stands for another SQL type.</summary>
    public bool IsUnusual { get; init; }

    /// <summary>It is a string in C#, but no text to the server.</summary>
    public bool IsParsed { get; init; }

    public Unit? OwnUnit { get; init; }

    internal override bool IsSpecial => IsUnusual || IsParsed || OwnUnit is not null;

    internal override bool CastsFromText => IsParsed;

    internal override Unit? Unit => OwnUnit;

    internal override bool CanCopy => true;

    private string Name => name;

    internal override bool ThrowsOnNull => true;

    internal override bool CanCopyDirectly => encode is not null;

    internal override bool CanCopyList => true;

    internal override bool Equates(SqlType other) => other.GetType() == GetType() && ((NativeType<T>)other).Name == name;

    internal override void WriteName(SqlWriter sql) => sql.Write(name);

    // The server reports a domain as its base type except inside a row, where Npgsql may never have heard of it.
    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => WriteCast(sql, value, isNested ? name : null);

    internal override void WriteSelectedList(SqlWriter sql, Node value, bool isNested) => WriteCast(sql, value, name + "[]");

    // On the sealed class, the call of a generic method is not a virtual one. Text is spared the code that all classes share.
    internal override T Read(DbDataReader reader, int ordinal)
    {
        if (reader is not NpgsqlDataReader rows)
        {
            return reader.GetFieldValue<T>(ordinal);
        }

        if (!typeof(T).IsValueType && _isText)
        {
            var text = rows.GetString(ordinal);
            return Unsafe.As<string, T>(ref text);
        }

        return rows.GetFieldValue<T>(ordinal);
    }

    internal override T[] ReadList(DbDataReader reader, int ordinal) => reader.GetFieldValue<T[]>(ordinal);

    internal override DbParameter CreateParameter(T value) => new NpgsqlParameter<T> { TypedValue = value, NpgsqlDbType = wireType };

    internal override DbParameter CreateNullParameter() => new NpgsqlParameter { Value = DBNull.Value, NpgsqlDbType = wireType };

    internal override DbParameter CreateListParameter(IReadOnlyList<T> values) =>
        new NpgsqlParameter<T[]> { TypedValue = values as T[] ?? [.. values], NpgsqlDbType = wireType | NpgsqlDbType.Array };

    internal override string Format(T value) => format is null ? PostgresText.Invariant(value) : format(value);

    internal override void Copy(object importer, T value)
    {
        if (importer is DirectCopyWriter copy)
        {
            encode!(copy, value);
        }
        else
        {
            ((NpgsqlBinaryImporter)importer).Write(value, wireType);
        }
    }

    protected static void WriteCast(SqlWriter sql, Node value, string? type)
    {
        sql.Write(type is null ? "" : "CAST(");
        sql.Write(value);
        sql.Write(type is null ? "" : $" AS {type})");
    }
}
