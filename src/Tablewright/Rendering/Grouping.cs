using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>
/// Checks that a query which merges rows uses only what is the same in all of them. SQLite and MariaDB would take any row's value.
/// </summary>
/// <param name="select">The query.</param>
/// <param name="isOuter">Whether a source is, as the very same object, one of the queries around it.</param>
internal sealed class Grouping(SelectNode select, Func<SourceNode, bool> isOuter)
{
    /// <summary>Whether it has groups, or makes one row of all.</summary>
    public bool IsGrouped => select is not { GroupBy: [], Rollup: [] } || Outputs.Any(AggregatesOwnRows);

    private IEnumerable<Node> Outputs => select.Fields.Concat(select.OrderBy.Select(key => key.Value)).Select(value => value.Node)
        .Concat(select.DistinctOn).Append(select.Having).OfType<Node>();

    private Equivalence Same => field ??= new(IsSameSource);

    /// <summary>A quick test that most queries pass: they merge no rows, or use nothing but their very keys and aggregates.</summary>
    public static bool IsPlainlyRight(SelectNode select, out bool hasAggregate)
    {
        var (calls, isAllGrouped, fields) = (Calls.None, select.DistinctOn is [], select.Fields);
        void Note(Node value)
        {
            calls |= value.Calls;
            isAllGrouped = isAllGrouped && (value is CallNode { Call.Over: null } || select.GroupBy.Contains(value));
        }

        for (var i = fields.Count - 1; i >= 0; i--)
        {
            Note(fields[i].Node);
        }

        foreach (var key in select.OrderBy)
        {
            Note(key.Value.Node);
        }

        hasAggregate = calls.HasFlag(Calls.Aggregate);
        return isAllGrouped || (!hasAggregate && select.GroupBy is []);
    }

    /// <summary>The query with the columns that its keys determine among them, since not every engine sees that by itself.</summary>
    public SelectNode CheckGroups(bool needsValues)
    {
        var bareKeys = needsValues && select.Rollup.Length > 0 ? select.Fields.Select(field => BareRollupKey(field.Node)) : [];
        if (bareKeys.FirstOrDefault(key => key is not null) is { } bare)
        {
            throw new InvalidQueryException(
                $"A key of ROLLUP{(bare is ColumnNode ? $", '{bare}'," : "")} is NULL in the totals. Select it with OrNull().");
        }

        Node[] keys = [.. select.GroupBy, .. select.Rollup];
        var loose = LooseColumns(Outputs, keys);
        if (loose.Count == 0 || Array.Exists(keys, NamesColumnsInText))
        {
            return select;
        }

        if (RetypedKey(keys) is { } retyped)
        {
            return new Grouping(select with { GroupBy = [.. select.GroupBy, retyped] }, isOuter).CheckGroups(needsValues);
        }

        var known = new KnownColumns(select, select.GroupBy, Own);
        if (loose.Find(column => !known.Contains(column)) is { } unknown)
        {
            throw new InvalidQueryException(
                $"'{unknown}' has no one value in a group of rows. Add it to GroupBy, or put it in an aggregate such as Max.");
        }

        // A primary key stands for its whole row, in which some types cannot be grouped.
        var implied = loose.Where(column => !HasKeyAmong(column.Source, select.GroupBy))
            .SelectMany(column => PrimaryKeyOf(column.Source) is [_, ..] key && key.TrueForAll(known.Contains) ? key : [column])
            .DistinctBy(column => (column.Source, column.Name));
        return select.GroupBy is [] ? select : select with { GroupBy = [.. select.GroupBy, .. implied] };
    }

    /// <summary>Whether DISTINCT has a sort key that it does not select. Throws unless what it selects determines that key.</summary>
    public bool SortsByUnselected()
    {
        Node[] fields = [.. select.Fields.Select(field => field.Node)];
        var others = select.OrderBy.Select(key => key.Value.Node).Where(key => !IsAmong(fields, key)).ToList();
        if (others.Count == 0 || others.Exists(IsUnknowable))
        {
            return false;
        }

        fields = [.. fields, .. select.Replaced];
        var known = new KnownColumns(select, fields, Own);
        var unknown = LooseColumns(others, fields).Find(column => !known.Contains(column));
        var isOfOtherRows = others.Exists(key => key.SpansRows && !IsMadeOf(key, fields))
            && !(select.GroupBy.Length > 0 && Array.TrueForAll(select.GroupBy, key => IsMadeOf(key, fields)));
        return unknown is null && !isOfOtherRows ? true : throw new InvalidQueryException(
            $"Distinct merges rows that differ in {(unknown is null ? "a sort key" : $"'{unknown}'")}, so they cannot be sorted by it. "
            + "Select it too, or use GroupBy and sort by its Min or Max.");
    }

    /// <summary>Whether a value may be another each time, as one of <c>random()</c> is.</summary>
    public static bool IsUnknowable(Node value) =>
        NodeWalk.Within(value).Any(part => part is FragmentNode { IsOpaque: true } or FragmentNode { IsWrite: true });

    private static List<ColumnNode> PrimaryKeyOf(SourceNode source) => source is TableNode { Table: { } table }
        ? [.. table.Keys.PrimaryKey.Select(part => new ColumnNode(source, part.Name, canBeNull: false))]
        : [];

    private static bool NamesColumnsInText(Node key) => NodeWalk.Within(key).Any(
        part => part is FragmentNode { IsOpaque: true } text && !NodeWalk.Within(text).Any(hole => hole is ColumnNode));

    /// <summary>The source in the query's own FROM that a column's source stands for, if any.</summary>
    private SourceNode? Own(SourceNode source) => Array.Find(select.From, join => join.Source == source)?.Source
        ?? (isOuter(source) ? null : Array.Find(select.From, join => join.Source.Is(source))?.Source);

    private bool IsAmong(Node[] keys, Node value) => Array.Exists(keys, key => Same.AreOne(key, value));

    /// <summary>A key that is made of values, in the type of something that it meets. It splits no group, so it can be one more.</summary>
    private Node? RetypedKey(Node[] keys)
    {
        var alike = new Equivalence(IsSameSource) { IgnoresTypes = true };
        return Outputs.SelectMany(value => NodeWalk.Within(value, entersQueries: false)).OfType<Node>()
            .Where(part => part is CaseNode or FunctionNode)
            .FirstOrDefault(part => Array.Exists(select.GroupBy, key => alike.AreOne(key, part)) && !IsAmong(keys, part));
    }

    private bool IsSameSource(SourceNode a, SourceNode b) => a.Is(b) && Own(a) == Own(b);

    private bool IsOwnOrOuter(SourceNode source) => isOuter(source) || Array.Exists(select.From, join => join.Source == source);

    /// <summary>In SQL, an aggregate of only an outer query's columns belongs to that query.</summary>
    private bool AggregatesOwnRows(Node value) => value.Calls.HasFlag(Calls.Aggregate)
        && NodeWalk.Within(value, entersQueries: false).OfType<CallNode>().Where(call => call.Call.Over is null).Any(call =>
            NodeWalk.Within(call, entersQueries: false).OfType<ColumnNode>().ToList() is var columns
            && (columns.Count == 0 || columns.Exists(column => Own(column.Source) is not null)));

    private bool HasKeyAmong(SourceNode source, Node[] keys) => source is TableNode { Table.Keys.PrimaryKey: { Count: > 0 } primary }
        && primary.All(part => keys.OfType<ColumnNode>().Any(key => key.Name == part.Name && Own(key.Source) == Own(source)));

    /// <summary>The query's own columns that are in no key and no aggregate. Of a table outside the schema nothing is known.</summary>
    private List<ColumnNode> LooseColumns(IEnumerable<Node> values, Node[] keys)
    {
        List<ColumnNode> loose = [];
        var search = new Rewriter((node, walk) =>
        {
            node = node is TypedColumnNode typed ? typed.Declared : node;
            var isAggregate = node is CallNode { Call.Over: null } && !walk.ReadsInnerRows(node, IsOwnOrOuter);
            if (isAggregate || node is FragmentNode { IsOpaque: true } || IsAmong(keys, node))
            {
                return node;
            }

            if (node is ColumnNode { Source: not TableNode { Table: null } } column && Own(column.Source) is not null
                && !walk.ReadsInnerRows(column, IsOwnOrOuter) && !loose.Exists(column.Matches))
            {
                loose.Add(column);
            }

            return null;
        });
        foreach (var value in values)
        {
            search.Visit(value);
        }

        return loose;
    }

    private bool IsMadeOf(Node value, Node[] parts)
    {
        var isMadeOf = true;
        new Rewriter((node, _) =>
        {
            var isPart = IsAmong(parts, node);
            isMadeOf &= isPart || node is not (CallNode or ColumnNode);
            return isPart ? node : null;
        }).Visit(value);
        return isMadeOf;
    }

    /// <summary>A key of ROLLUP whose NULL would become that of a value which is not to have one.</summary>
    private Node? BareRollupKey(Node value)
    {
        if (value.CanBeNull || IsAmong(select.Rollup, value))
        {
            return value.CanBeNull ? null : value;
        }

        Node[] parts = value switch
        {
            BinaryNode binary => [binary.Left, binary.Right],
            FunctionNode { Function.Nulls: NullRule.Strict } call => call.Arguments,
            FunctionNode { Function.Nulls: NullRule.Fallback } call => call.Arguments[^1..],
            CastNode cast => [cast.Value],
            CaseNode choice => choice.Results,
            _ => [],
        };
        NodeWalk.EnsureStack();
        return parts.Select(BareRollupKey).FirstOrDefault(key => key is not null);
    }
}
