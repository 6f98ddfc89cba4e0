using Tablewright.Compiler.Model;

namespace Tablewright.Generator.Model;

/// <summary>
/// All that one generated file is made from. These models compare by value and hold no source location, so a file is emitted again
/// only when its text would change.
/// </summary>
/// <param name="Namespace">Its C# namespace, ready for use in code.</param>
/// <param name="Name">What tells it from the other files of that namespace.</param>
internal abstract record FileModel(string Namespace, string Name);

/// <summary>A table or view: its member of <c>Tables</c>, its class, its record and, for a table, its insert record.</summary>
internal sealed record TableModel(
    string Namespace,
    string Name,
    string Accessor,
    string RecordName,
    string? InsertName,
    string Dialect,
    QualifiedName SqlName,
    Documentation Documentation,
    EquatableArray<ColumnModel> Columns,
    EquatableArray<string> PrimaryKey,
    TableDescriptions Descriptions) : FileModel(Namespace, Name);

/// <summary>Tables of a very large schema that share a file.</summary>
internal sealed record TableGroupModel(string Namespace, string Name, EquatableArray<TableModel> Tables) : FileModel(Namespace, Name);

/// <summary>The description of a table, and that of its keys alone.</summary>
internal sealed record TableDescriptions(string Whole, string Keys);

/// <summary>The SQL types of the generated and converted C# types, for values that have no column beside them.</summary>
/// <remarks>Its description lists the converters, if there are any.</remarks>
internal sealed record OwnTypesModel(string Namespace, string Dialect, EquatableArray<MappedType> Types, string? Description)
    : FileModel(Namespace, "Own types");

/// <summary>An enum type.</summary>
internal sealed record EnumModel(
    string Namespace, string Name, QualifiedName SqlName, Documentation Documentation, EquatableArray<EnumMember> Members)
    : FileModel(Namespace, Name)
{
    /// <summary>It belongs to one column, whose own mapping has its labels.</summary>
    public bool IsInline { get; init; }
}

/// <summary>A composite type, or the row type of a table. The record of a table that is generated is declared with the table.</summary>
internal sealed record CompositeModel(
    string Namespace, string Name, QualifiedName SqlName, Documentation Documentation, EquatableArray<ColumnModel> Fields,
    bool DeclaresRecord)
    : FileModel(Namespace, Name);

/// <summary>One script or, in a very long history, several. It has the name of the first.</summary>
internal sealed record ScriptGroupModel(string Namespace, string Name, EquatableArray<ScriptModel> Scripts) : FileModel(Namespace, Name);

/// <summary>A file that is run on a database.</summary>
internal sealed record ScriptModel(string Namespace, string Name, string Checksum, bool OptsOutOfTransaction, string Statements)
    : FileModel(Namespace, Name)
{
    public string? Kind { get; init; }
}

/// <summary>The description that a live database is checked against, and the part of it that stands on no table's class.</summary>
internal sealed record DescriptionModel(string Namespace, string Whole, string WithoutClasses) : FileModel(Namespace, "Schema description");

/// <summary>The <c>Schema</c> class, with the paths of its scripts in the order in which they run, and of those left out.</summary>
internal sealed record SchemaModel(string Namespace, string Dialect, EquatableArray<string> Scripts, EquatableArray<string> LeftOut)
    : FileModel(Namespace, "Schema");

/// <summary>The C# names that migrations have changed. They have a file of their own, which most edits leave alone.</summary>
internal sealed record RenamesModel(string Namespace, string Description) : FileModel(Namespace, "Renamed names");

internal sealed record EnumMember(string Name, string Label);

/// <summary>How a column appears in an insert record.</summary>
internal enum InsertRole
{
    /// <summary>It is not null and has no default.</summary>
    Required,

    /// <summary>It has no default, so leaving it out means NULL.</summary>
    Nullable,

    /// <summary>Leaving it out means its default.</summary>
    Optional,

    /// <summary>Only the database writes it.</summary>
    Absent,
}

internal sealed record ColumnModel(string Name, string SqlName, MappedType Type, InsertRole Role, Documentation Documentation)
{
    public bool IsCounter { get; init; }
}

/// <summary>A SQL type in C#.</summary>
/// <param name="Name">The C# type, with <c>?</c> if it allows null.</param>
/// <param name="Mapping">The expression for the object that reads and writes it.</param>
internal sealed record MappedType(string Name, string Mapping)
{
    private const string OrNullCall = "global::Tablewright.Infrastructure.SqlTypes.OrNull(";

    public bool IsNullable => Name.EndsWith("?", StringComparison.Ordinal);

    public MappedType OrNull() => new(Name + "?", $"{OrNullCall}{Mapping})");

    public MappedType NotNull() => IsNullable ? new(Name[..^1], Mapping[OrNullCall.Length..^1]) : this;
}

/// <summary>A member's tooltip: its SQL definition, and the text of <c>COMMENT ON</c>.</summary>
internal sealed record Documentation(string Sql, string? Comment);
