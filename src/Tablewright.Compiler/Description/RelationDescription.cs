namespace Tablewright.Compiler.Description;

internal enum RelationForm
{
    Table,
    View,
    MaterializedView,
}

/// <summary>A table or view.</summary>
internal sealed record RelationDescription(FullName Name, RelationForm Form)
{
    /// <summary>Its member of <c>Tables</c>, where the description stands on its class.</summary>
    public string Member { get; init; } = "";

    /// <summary>The project excludes it, so it has no C#, and the program does not depend on it.</summary>
    public bool IsExcluded { get; init; }

    public IReadOnlyList<ColumnDescription> Columns { get; init; } = [];

    public IReadOnlyList<KeyDescription> Keys { get; init; } = [];

    /// <summary>False where release 1.0 wrote it and left them out, so that it may have unique keys that are not listed.</summary>
    public bool ListsUniqueKeys { get; init; } = true;

    public bool IsTable => Form == RelationForm.Table;
}

/// <summary>How the database fills a column, other than by a default.</summary>
internal enum Filling
{
    None,

    /// <summary>It numbers the rows, unless an insert gives a value.</summary>
    Identity,

    /// <summary>It numbers the rows, and takes no other value.</summary>
    AlwaysIdentity,

    Computed,
}

/// <summary>A column, or a field of a composite type.</summary>
/// <param name="Name">Its SQL name.</param>
/// <param name="Type">Its type as the engine spells it, or nothing if it has none or that is not known.</param>
internal sealed record ColumnDescription(string Name, string Type)
{
    /// <summary>Its property, where the description stands on the table's class.</summary>
    public string Member { get; init; } = "";

    /// <summary>In a table, it has no NOT NULL of its own. In a view, a null could not be ruled out.</summary>
    public bool IsNullable { get; init; }

    /// <summary>The SQL of its own default. It is empty if only that there is one is known.</summary>
    public string? Default { get; init; }

    public Filling Filling { get; init; }

    /// <summary>The declared length of a character type, which may be that of a domain.</summary>
    public int? MaxLength { get; init; }

    /// <summary>The type under its domain, or nothing if it has no domain or that is not known.</summary>
    public string BaseType { get; init; } = "";

    /// <summary>It is a table's column, of a domain that is NOT NULL.</summary>
    public bool TypeForbidsNull { get; init; }

    /// <summary>It is of a domain with a default.</summary>
    public bool TypeHasDefault { get; init; }

    public bool CanBeNull => IsNullable && !TypeForbidsNull;

    /// <summary>Only the database writes it.</summary>
    public bool IsReadOnly => Filling is Filling.AlwaysIdentity or Filling.Computed;

    /// <summary>An insert must give it a value.</summary>
    public bool IsRequired => !CanBeNull && Filling == Filling.None && Default is null && !TypeHasDefault;
}

internal enum KeyKind
{
    Primary,

    /// <summary>A unique constraint, or a unique index over plain columns and all rows.</summary>
    Unique,

    Foreign,
}

internal sealed record KeyDescription(KeyKind Kind, IReadOnlyList<string> Columns)
{
    /// <summary>The table that a foreign key refers to.</summary>
    public FullName? Target { get; init; }

    /// <summary>The columns that it refers to. If there are none, no more is known of the target than the table's own name.</summary>
    public IReadOnlyList<string> TargetColumns { get; init; } = [];

    /// <summary>It is a foreign key, and each of its columns has its counterpart.</summary>
    public bool IsLink => Target is not null && Columns.Count > 0 && Columns.Count == TargetColumns.Count;

    /// <summary>The key as messages name it, such as <c>unique key (a, b)</c>.</summary>
    public string Title => $"{Kind.ToString().ToLowerInvariant()} key ({string.Join(", ", Columns)})";
}
