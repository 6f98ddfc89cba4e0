using System.ComponentModel;

namespace Tablewright.Infrastructure;

/// <summary>Tells the analyzers about a table. For generated code.</summary>
/// <param name="facts">
/// Rows between semicolons, of percent-escaped fields between commas. The first is <c>dialect,schema,name,member</c>. A column is
/// <c>member,name,flags,length</c>, with the flags <c>k</c>ey, <c>n</c>ullable, <c>r</c>equired, <c>c</c>omputed and <c>i</c>dentity.
/// A foreign key is an empty field, the target's schema and name, its columns, and then the target's.
/// </param>
[AttributeUsage(AttributeTargets.Class)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TableFactsAttribute(string facts) : Attribute
{
    /// <summary>The encoded facts.</summary>
    public string Facts => facts;
}

/// <summary>Tells the analyzers which C# names the migrations have changed. For generated code.</summary>
/// <param name="facts">
/// Rows as in <see cref="TableFactsAttribute"/>, each <c>owner,old name,new name,file</c>. The owner is the full name of a type or
/// a namespace.
/// </param>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RenamesAttribute(string facts) : Attribute
{
    /// <summary>The encoded facts.</summary>
    public string Facts => facts;
}

/// <summary>Tells the analyzers that some dialects cannot render a method.</summary>
/// <param name="feature">What follows "has no" in the message.</param>
/// <param name="dialects">Those that lack it, named as in the <c>Dialect</c> setting.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal sealed class NotOnAttribute(string feature, params string[] dialects) : Attribute
{
    public string Feature => feature;

    public IReadOnlyList<string> Dialects => dialects;

    /// <summary>Limits it to calls that come after the method with this name in their chain.</summary>
    public string? After { get; set; }
}

/// <summary>Tells the analyzers that the methods of a class belong to one dialect.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnlyOnAttribute(string dialect) : Attribute
{
    public string Dialect => dialect;
}
