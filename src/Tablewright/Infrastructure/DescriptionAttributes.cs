using System.ComponentModel;

namespace Tablewright.Infrastructure;

/// <summary>
/// Carries a part of a schema's description: on a table's class that table's, and on the assembly all else. For generated code.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class, AllowMultiple = true)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class SchemaDescriptionAttribute(string text) : Attribute
{
    /// <summary>The description.</summary>
    public string Text => text;
}

/// <summary>What release 1.0 told the analyzers about a table. For its generated code.</summary>
[AttributeUsage(AttributeTargets.Class)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TableFactsAttribute(string facts) : Attribute
{
    /// <summary>The encoded facts.</summary>
    public string Facts => facts;
}

/// <summary>How release 1.0 told the analyzers which C# names the migrations have changed. For its generated code.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RenamesAttribute(string facts) : Attribute
{
    /// <summary>The encoded facts.</summary>
    public string Facts => facts;
}
