using System.Data.Common;
using NpgsqlTypes;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Postgres.Values;

/// <summary>
/// A type that travels as text and is cast on the server. Npgsql then needs no registration, and no reloading when the type is made
/// after its data source was opened.
/// </summary>
/// <param name="schema">The schema of the type.</param>
/// <param name="name">Its name.</param>
internal sealed class TextType(string? schema, string name)
    : NativeType<string>("text", NpgsqlDbType.Text, encode: Loading.BinaryForms.Text)
{
    /// <summary>Its binary form is its text too, as an enum's is.</summary>
    public bool IsTextInBinary { get; init; }

    /// <summary>An extension is installed once in a database, so its types do not move with a tenant's schema.</summary>
    public bool IsOfExtension { get; init; }

    internal override bool IsSpecial => true;

    internal override bool CastsFromText => true;

    internal override bool CastsParameter => true;

    internal override bool WrapsSelected => true;

    internal override bool CanCopy => IsTextInBinary;

    // A binary array names the id of its item type.
    internal override bool CanCopyList => false;

    public (string? Schema, string Name) FullName => (schema, name);

    /// <summary>
    /// A cast from text hides an enum's value from the planner, and with it a partial index, so the server is left to type the
    /// parameter itself.
    /// </summary>
    private bool IsSentUntyped => !IsOfExtension && schema != "pg_catalog";

    internal override bool Equates(SqlType other) => other is TextType theirs && theirs.FullName == FullName;

    internal override void WriteName(SqlWriter sql) =>
        _ = IsOfExtension ? sql.Write(PostgresText.Identifier(schema, name)) : sql.WriteName(schema, name);

    internal override DbParameter CreateParameter(string value) =>
        IsSentUntyped ? PostgresTypes.Unknown.CreateParameter(value) : base.CreateParameter(value);

    internal override DbParameter CreateListParameter(IReadOnlyList<string> values) =>
        IsSentUntyped ? PostgresTypes.Unknown.CreateListParameter(values) : base.CreateListParameter(values);

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => WriteCast(sql, value, "text");
}

/// <summary>A type whose very name is not known. Its parameters are left for the server to type, as it types a quoted constant.</summary>
internal sealed class UnknownType() : NativeType<string>("text", NpgsqlDbType.Unknown)
{
    internal override bool IsSpecial => true;

    internal override bool WrapsSelected => true;

    internal override bool CanCopy => false;

    internal override bool CanCopyList => false;

    internal override void WriteSelected(SqlWriter sql, Node value, bool isNested) => WriteCast(sql, value, "text");

    internal override DbParameter CreateListParameter(IReadOnlyList<string> values) => CreateParameter(PostgresText.Array(values));
}
