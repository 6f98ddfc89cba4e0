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
