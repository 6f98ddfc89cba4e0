using System.ComponentModel;
using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>A sequence of the database.</summary>
public sealed class Sequence
{
    private readonly NameNode _name;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Sequence(string? schema, string name) => _name = new(schema, name, isValue: true);

    /// <summary>Advances it, and gives the new value.</summary>
    public Expr<long> NextValue() => Call("nextval");

    /// <summary>The value that it last gave on this connection, so of use only inside a transaction.</summary>
    public Expr<long> CurrentValue() => Call("currval");

    private Expr<long> Call(string function) =>
        new(new FragmentNode([function + "(CAST(", " AS regclass))"], [_name], isExpression: false), DefaultType<long>.Instance);
}

/// <summary>
/// The name of an object, in the schema that stands in for the declared one: as SQL, or as a parameter that holds that SQL.
/// </summary>
internal sealed class NameNode(string? schema, string name, bool isValue = false) : Node(canBeNull: false)
{
    public string? Schema => schema;

    public string Name => name;

    public bool IsValue => isValue;
}
