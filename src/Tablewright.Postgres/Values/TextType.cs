using System.Data.Common;
using NpgsqlTypes;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Postgres.Values;

/// <summary>
/// A type that travels as text and is cast on the server. Npgsql then needs no registration, and no reloading when the type is made
/// after its data source was opened.
/// </summary>
/// <param name="writeName">Writes the type's name.</param>
/// <param name="isTextInBinary">Whether its binary form is its text too, as an enum's is.</param>
internal sealed class TextType(Action<SqlWriter> writeName, bool isTextInBinary)
    : NativeType<string>("text", NpgsqlDbType.Text, encode: Loading.BinaryForms.Text)
{
    internal override bool CastsParameter => true;

    internal override bool WrapsSelected => true;

    internal override bool CanCopy => isTextInBinary;

    // A binary array names the id of its item type.
    internal override bool CanCopyList => false;

    internal override void WriteName(SqlWriter sql) => writeName(sql);

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => WriteCast(sql, value, "text");
}

/// <summary>A type whose very name is not known. Its parameters are left for the server to type, as it types a quoted constant.</summary>
internal sealed class UnknownType() : NativeType<string>("text", NpgsqlDbType.Unknown)
{
    internal override bool WrapsSelected => true;

    internal override bool CanCopy => false;

    internal override bool CanCopyList => false;

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => WriteCast(sql, value, "text");

    internal override DbParameter CreateListParameter(IReadOnlyList<string> values) => CreateParameter(PostgresText.Array(values));
}
