using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>Builds the conditions of keyset paging, in forms that an index on the keys can answer.</summary>
internal sealed class Keyset
{
    private readonly Key[] _keys;

    /// <param name="seek">The keys and their last values.</param>
    /// <param name="select">The query whose expressions the keys are.</param>
    /// <param name="dialect">The engine.</param>
    /// <param name="arguments">The arguments of a compiled query.</param>
    public Keyset(Seek seek, SelectNode select, Dialect dialect, object?[]? arguments)
    {
        _keys = new Key[seek.Keys.Length];
        for (var i = 0; i < _keys.Length; i++)
        {
            var (key, last) = (seek.Keys[i], seek.Last[i]);
            var (isNull, nullsComeFirst) = (last.IsNull(arguments), key.HasNullsFirst ?? dialect.NullsAreLargest == key.IsDescending);
            _keys[i] = new(key.Value.Node, isNull ? null : dialect.LastValue(key.Value, last), key.IsDescending)
            {
                NullsComeFirst = nullsComeFirst,
                NullsFollow = !nullsComeFirst && CanBeNull(select, key.Value.Node),
                Beyond = isNull ? null : dialect.Beyond(key, last),
            };
        }
    }

    /// <summary>The condition that a row sorts after the last one.</summary>
    public Node Condition => IsOneRange ? CompareRows(_keys, orEqual: false) : Ranges.Aggregate(Or);

    /// <summary>That condition in one or two parts, each of which is one stretch of an index. NULLs are a stretch of their own.</summary>
    public Node[] Ranges
    {
        get
        {
            var first = _keys[0];
            if (first.Last is null)
            {
                var rest = And(Functions.IsNull.Of(first.Value), After(_keys[1..]));
                return first.NullsComeFirst ? [rest, Functions.IsNotNull.Of(first.Value)] : [rest];
            }

            Key[] keys = [first with { NullsFollow = false }, .. _keys[1..]];
            var alike = LeadingAlike(keys);
            var values = alike > 0 && alike < keys.Length ? And(CompareRows(keys[..alike], orEqual: true), After(keys)) : After(keys);
            return first.NullsFollow ? [values, Functions.IsNull.Of(first.Value)] : [values];
        }
    }

    /// <summary>That condition in parts that an index on all the keys can each enter at its first row, whatever ties there are.</summary>
    public Node[] ExactRanges => [.. RangesAfter(_keys)];

    public bool IsOneRange => LeadingAlike(_keys) == _keys.Length;

    public bool HasTwoRanges => _keys[0] is { Last: null, NullsComeFirst: true } or { Last: not null, NullsFollow: true };

    /// <summary>A condition on the first key alone that all later rows meet, if there is a simple one.</summary>
    public Node? Start => LeadingAlike(_keys) > 0 ? CompareRows(_keys[..1], orEqual: true) : null;

    private static Node And(Node left, Node right) => right == Functions.False ? right : new BinaryNode("AND", left, right);

    private static Node Or(Node left, Node right) =>
        left == Functions.False ? right : right == Functions.False ? left : new BinaryNode("OR", left, right);

    /// <summary>How many of the first keys one comparison of rows can stand for.</summary>
    private static int LeadingAlike(ReadOnlySpan<Key> keys)
    {
        var count = 0;
        while (count < keys.Length && keys[count] is { Last: not null, NullsFollow: false, Beyond: null }
            && keys[count].IsDescending == keys[0].IsDescending)
        {
            count++;
        }

        return count;
    }

    /// <summary>Whether a value can be NULL, by itself or through an outer join or ROLLUP.</summary>
    private static bool CanBeNull(SelectNode select, Node value)
    {
        var lastRight = Array.FindLastIndex(select.From, static join => join.Kind is JoinKind.Right or JoinKind.Full);
        for (var i = 0; i < select.From.Length; i++)
        {
            var isOptional = i < lastRight || select.From[i].Kind is JoinKind.Left or JoinKind.Full;
            if (isOptional && (value is not ColumnNode column || column.Source.Is(select.From[i].Source)))
            {
                return true;
            }
        }

        return value.CanBeNull || select.Rollup.Length > 0;
    }

    private static BinaryNode CompareRows(Key[] keys, bool orEqual)
    {
        var symbol = keys[0].IsDescending ? orEqual ? "<=" : "<" : orEqual ? ">=" : ">";
        return keys is [var only]
            ? new(symbol, only.Value, only.Last!)
            : new(symbol, RowOf(keys, key => key.Value), RowOf(keys, key => key.Last!));
    }

    private static FunctionNode RowOf(Key[] keys, Converter<Key, Node> item) => Functions.Row.Of(Array.ConvertAll(keys, item));

    private static IEnumerable<Node> RangesAfter(Key[] keys)
    {
        if (keys is not [var first, .. var rest])
        {
            return [];
        }

        var isNull = Functions.IsNull.Of(first.Value);
        if (first.Last is null)
        {
            var amongNulls = RangesAfter(rest).Select(range => And(isNull, range));
            return first.NullsComeFirst ? amongNulls.Append(Functions.IsNotNull.Of(first.Value)) : amongNulls;
        }

        var alike = keys[..Math.Max(LeadingAlike([first with { NullsFollow = false }, .. rest]), 1)];
        var isTie = alike.Select(Node (key) => Functions.Equal.Of(key.Value, key.Last!)).Aggregate(And);
        var amongValues = RangesAfter(keys[alike.Length..]).Select(range => And(isTie, range))
            .Append(first.Beyond ?? CompareRows(alike, orEqual: false));
        return first.NullsFollow ? amongValues.Append(isNull) : amongValues;
    }

    private static Node After(Key[] keys)
    {
        if (keys is not [var key, .. var rest])
        {
            return Functions.False;
        }

        if (LeadingAlike(keys) == keys.Length)
        {
            return CompareRows(keys, orEqual: false);
        }

        var isNull = Functions.IsNull.Of(key.Value);
        if (key.Last is null)
        {
            return Or(key.NullsComeFirst ? Functions.IsNotNull.Of(key.Value) : Functions.False, And(isNull, After(rest)));
        }

        var beyond = Or(key.Beyond ?? CompareRows([key], orEqual: false), key.NullsFollow ? isNull : Functions.False);
        return Or(beyond, And(Functions.Equal.Of(key.Value, key.Last), After(rest)));
    }

    /// <summary>A sort key, with its value in the last row unless that is NULL.</summary>
    private readonly record struct Key(Node Value, Node? Last, bool IsDescending)
    {
        public bool NullsComeFirst { get; init; }

        /// <summary>It can be NULL, and is that in rows that come after all its values.</summary>
        public bool NullsFollow { get; init; }

        /// <summary>The condition that it is past the last value, where an operator would not follow the order of sorting.</summary>
        public Node? Beyond { get; init; }
    }
}
