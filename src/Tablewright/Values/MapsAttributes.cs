namespace Tablewright;

/// <summary>Applies a <see cref="SqlConverter{TValue, TStored}"/> to a column, and to the foreign keys that refer to it.</summary>
/// <param name="column">Its SQL name: <c>table.column</c> or <c>schema.table.column</c>.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class MapsColumnAttribute(string column) : Attribute
{
    /// <summary>The SQL name of the column.</summary>
    public string Column => column;

    /// <summary>In a project with several schemas, the namespace of the one that is meant. The default is all of them.</summary>
    public string? Namespace { get; set; }
}

/// <summary>Applies a <see cref="SqlConverter{TValue, TStored}"/> to every value of a SQL type, array items included.</summary>
/// <param name="type">Its SQL name, such as <c>vector</c> or that of a domain.</param>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true, Inherited = false)]
public sealed class MapsTypeAttribute(string type) : Attribute
{
    /// <summary>The SQL name of the type.</summary>
    public string Type => type;

    /// <summary>In a project with several schemas, the namespace of the one that is meant. The default is all of them.</summary>
    public string? Namespace { get; set; }
}
