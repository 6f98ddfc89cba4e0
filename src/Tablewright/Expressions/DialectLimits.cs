namespace Tablewright;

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
