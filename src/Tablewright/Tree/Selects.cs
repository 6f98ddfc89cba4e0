namespace Tablewright.Tree;

/// <summary>Makes one query of another.</summary>
internal static class Selects
{
    /// <summary>The query with another form of a field, which takes the old one's place among its keys too.</summary>
    public static SelectNode WithField(this SelectNode select, int index, IExpr field)
    {
        var old = select.Fields[index];
        if (old == field)
        {
            return select;
        }

        bool IsOld(Node key) => Equivalence.ByObject.AreOne(key, old.Node);
        bool IsInOld(Node key) =>
            NodeWalk.Within(old.Node, entersQueries: false).OfType<Node>().Any(part => Equivalence.ByObject.AreOne(key, part));

        // What is made of keys alone can be one more, without a change to the groups.
        var isNewKey = !IsOld(field.Node)
            && Array.Exists(select.GroupBy, key => IsOld(key) || (old.Node.Calls == Calls.None && key is not ColumnNode && IsInOld(key)));
        return select with
        {
            Fields = [.. select.Fields.Select((other, i) => i == index ? field : other)],
            GroupBy = isNewKey ? [.. select.GroupBy, OrNullNode.Unwrap(field.Node)] : select.GroupBy,
            Replaced = [.. select.Replaced, old.Node],
        };
    }

    /// <summary>The same rows from a derived table, in no order.</summary>
    public static SelectNode Around(this SelectNode select, bool hasOtherNames = false)
    {
        var inner = new DerivedNode("q", select.Fields, select) { IsWrapper = true, HasOtherNames = hasOtherNames };
        return new(inner.AllColumns()) { From = [new(inner)] };
    }

    /// <summary>The same rows from a derived table, sorted again, since that has no order.</summary>
    public static SelectNode AroundSorted(this SelectNode select)
    {
        var inner = new Wrapper(select);
        return inner.Outer with { OrderBy = inner.Keys(select.OrderBy) };
    }

    /// <summary>The query of an EXISTS, if that has an OFFSET which counts merged rows. Some engines do not merge them there.</summary>
    public static SelectNode? SkipsMergedRows(this FunctionNode call) =>
        call.Is(Functions.Exists) && call.Arguments is [SubqueryNode { Query: { Offset: not null } query }]
            && query is not { IsDistinct: false, GroupBy: [], Rollup: [] }
            ? query
            : null;

    /// <summary>Whether it makes groups of its rows, or one of all.</summary>
    public static bool HasGroups(this SelectNode select) => select is not { GroupBy: [], Rollup: [], Having: null }
        || select.HasCalls(Calls.Aggregate);

    /// <summary>Whether a field or a sort key has such a call.</summary>
    public static bool HasCalls(this SelectNode select, Calls calls)
    {
        var found = Calls.None;
        for (var i = 0; i < select.Fields.Count; i++)
        {
            found |= select.Fields[i].Node.Calls;
        }

        foreach (var key in select.OrderBy)
        {
            found |= key.Value.Node.Calls;
        }

        return (found & calls) != Calls.None;
    }

    /// <summary>Whether it cannot have two rows, whatever its tables hold.</summary>
    public static bool HasOneRowAtMost(this SelectNode select) => select is { Limit: ValueNode<int> { Value: <= 1 } }
        || (select is { GroupBy: [], Rollup: [] }
            && (select.From.Length == 0 || select.Fields.Any(field => field.Node.Calls.HasFlag(Calls.Aggregate))));
}

/// <summary>A query as a derived table, which gets a column for each further expression that the query around it needs.</summary>
internal sealed class Wrapper
{
    private readonly List<IExpr> _fields;
    private readonly int _width;

    public Wrapper(SelectNode inner)
    {
        (_fields, _width) = ([.. inner.Fields], inner.Fields.Count);
        Rows = new("_rows", _fields, inner with { Fields = _fields }) { IsWrapper = true };
    }

    public DerivedNode Rows { get; }

    /// <summary>A query of the inner one's own fields.</summary>
    public SelectNode Outer => new(Rows.AllColumns()[.._width]) { From = [new(Rows)] };

    /// <summary>The column that has an expression of the inner query. An outer join there may have made it NULL.</summary>
    public ColumnNode Column(IExpr value)
    {
        var index = _fields.FindIndex(field => Equivalence.ByObject.AreOne(field.Node, value.Node));
        if (index < 0)
        {
            index = _fields.Count;
            _fields.Add(value.WithNode(new OrNullNode(value.Node)));
        }

        return new(Rows, DerivedNode.ColumnName(index), canBeNull: true);
    }

    public SortKey[] Keys(SortKey[] keys) => Array.ConvertAll(keys, key => key.With(key.Value.WithNode(Column(key.Value))));
}
