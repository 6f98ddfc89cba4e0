using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>Builds the condition of keyset paging.</summary>
internal static class Keyset
{
    /// <summary>The condition that a row sorts after the one with the given values.</summary>
    public static Node After(SeekNode seek, bool nullsAreLargest, object?[]? arguments, Func<Node, bool> canBeNull)
    {
        var keys = seek.Keys;
        if (keys.All(key => !canBeNull(key.Value.Node) && key.IsDescending == keys[0].IsDescending)
            && !seek.Last.Any(last => last.IsNull(arguments)))
        {
            // One comparison of rows, which an index can answer.
            var row = Functions.Row.Of([.. keys.Select(key => key.Value.Node)]);
            return new BinaryNode(keys[0].IsDescending ? "<" : ">", row, Functions.Row.Of([.. seek.Last]));
        }

        Node after = Functions.False;
        for (var i = keys.Count - 1; i >= 0; i--)
        {
            var (key, value, last) = (keys[i], keys[i].Value.Node, seek.Last[i]);
            var nullsComeFirst = key.HasNullsFirst ?? nullsAreLargest == key.IsDescending;
            Node beyond = new BinaryNode(key.IsDescending ? "<" : ">", value, last);
            if (last.IsNull(arguments))
            {
                beyond = nullsComeFirst ? Functions.IsNotNull.Of(value) : Functions.False;
            }
            else if (canBeNull(value) && !nullsComeFirst)
            {
                beyond = new BinaryNode("OR", beyond, Functions.IsNull.Of(value));
            }

            after = after == Functions.False
                ? beyond
                : new BinaryNode("OR", beyond, new BinaryNode("AND", new BinaryNode("=", value, last), after));
        }

        return after;
    }
}
