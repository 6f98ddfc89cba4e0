using System.Data.Common;
using MySqlConnector;
using Tablewright.Infrastructure;
using Tablewright.MySql.Rendering;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Values;

/// <summary>A C# type as MySQL stores it.</summary>
/// <param name="name">The type to cast to.</param>
/// <param name="read">Reads whatever form the value arrives in.</param>
/// <param name="store">Gives the value for the driver: a number, a string or bytes.</param>
internal sealed class StoredType<T>(string name, Func<MySqlValue, T> read, Func<T, object> store) : SqlType<T>
{
    /// <summary>The driver writes values into the text, where a date would be a string and a double a decimal.</summary>
    public bool NeedsCast { get; init; }

    /// <summary>What a value goes through on its way out, where the driver or the protocol would change it.</summary>
    public Function? Selected { get; init; }

    /// <summary>The labels of an ENUM or a SET, in their declared order.</summary>
    public string[]? Labels { get; init; }

    public bool IsSet { get; init; }

    internal override bool HasCollation { get; } = name == "CHAR";

    internal override bool IsSpecial => HasCollation;

    internal override bool CastsParameter => NeedsCast;

    internal override bool WrapsSelected => Selected is not null;

    internal override bool IsBytes => name == "BINARY";

    internal override bool Equates(SqlType other) =>
        other is StoredType<T> { Labels: { } labels } && Labels is not null && Labels.SequenceEqual(labels);

    internal override void WriteName(SqlWriter sql) => sql.Write(name);

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested)
    {
        value = Selected?.Of(value) ?? value;
        sql.Write(!isNested ? value : (IsBytes ? NestedText.OfBytes : name == "CHAR" ? NestedText.OfText : NestedText.OfNumber).Of(value));
    }

    internal override T Read(DbDataReader reader, int ordinal) => read(MySqlValue.Of(reader, ordinal));

    internal override DbParameter CreateParameter(T value) => new MySqlParameter { Value = store(value) };

    internal override DbParameter CreateNullParameter() => new MySqlParameter { Value = DBNull.Value };

    internal override DbParameter CreateListParameter(IReadOnlyList<T> values) =>
        new MySqlParameter { Value = values.Select(store).ToArray() };
}
