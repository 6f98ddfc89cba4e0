using System.ComponentModel;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>A sequence of the database.</summary>
public sealed class Sequence
{
    private readonly Node[] _names;

    /// <summary>For generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public Sequence(string? schema, string name) => _names = [new NameNode(schema, name, isValue: true), new NameNode(schema, name)];

    /// <summary>Advances it, and gives the new value.</summary>
    public Expr<long> NextValue() => Sql.Literal<long>(Functions.NextValue.Of(_names));

    /// <summary>The value that it last gave on this connection, so of use only inside a transaction.</summary>
    public Expr<long> CurrentValue() => Sql.Literal<long>(Functions.CurrentValue.Of(_names));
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
