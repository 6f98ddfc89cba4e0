using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>The columns that have one value wherever some keys have: by the tables' unique keys, and by the query's equalities.</summary>
internal sealed class KnownColumns
{
    private readonly HashSet<(SourceNode? Source, string Name)> _known = [];
    private readonly Func<SourceNode, SourceNode?> _own;

    /// <param name="select">The query.</param>
    /// <param name="keys">The expressions whose values are given.</param>
    /// <param name="own">Finds a source in the query's FROM.</param>
    public KnownColumns(SelectNode select, Node[] keys, Func<SourceNode, SourceNode?> own)
    {
        _own = own;
        Array.ForEach(keys, Add);
        var equalities = EqualitiesIn([select.Where, .. select.From.Select(join => join.On)]);
        for (var count = -1; count != _known.Count;)
        {
            count = _known.Count;
            foreach (var (left, right) in equalities.Where(pair => IsKnown(pair.Left) || IsKnown(pair.Right)))
            {
                Add(left);
                Add(right);
            }

            foreach (var join in select.From)
            {
                AddIfOneRow(join.Source);
            }
        }
    }

    public bool Contains(ColumnNode column) => _own(column.Source) is not { } source || _known.Contains((source, column.Name));

    private static List<(Node Left, Node Right)> EqualitiesIn(Node?[] conditions)
    {
        List<(Node, Node)> equalities = [];
        var pending = new Stack<Node?>(conditions);
        while (pending.TryPop(out var next))
        {
            if (next is BinaryNode { Symbol: "AND" } both)
            {
                pending.Push(both.Left);
                pending.Push(both.Right);
            }
            else if (next is BinaryNode { Symbol: "=" } equality)
            {
                equalities.Add((OrNullNode.Unwrap(equality.Left), OrNullNode.Unwrap(equality.Right)));
            }
        }

        return equalities;
    }

    private bool IsKnown(Node value) => value is ParameterNode || (value is ColumnNode column && Contains(column));

    private void Add(Node value)
    {
        if (OrNullNode.Unwrap(value) is ColumnNode column)
        {
            _known.Add((_own(column.Source), column.Name));
        }
    }

    private void AddIfOneRow(SourceNode source)
    {
        bool Has(string name) => _known.Contains((source, name));
        bool HasGroup(DerivedNode rows, SelectNode query) =>
            query.GroupBy.Length > 0 && query.GroupBy.All(key => rows.Find(key) is >= 0 and var at && Has(DerivedNode.ColumnName(at)));

        if (source is TableNode { Table: { } table })
        {
            var keys = (table.Keys.UniqueKeys ?? []).Where(key => !key.Any(column => column.Field.CanBeNull)).Append(table.Keys.PrimaryKey);
            if (keys.Any(key => key.Count > 0 && key.All(column => Has(column.Name))))
            {
                _known.UnionWith(table.AllColumns.Select(column => ((SourceNode?)source, column.Name)));
            }
        }
        else if (source is DerivedNode { Body: SelectNode { Rollup: [] } query } rows && (query.HasOneRowAtMost() || HasGroup(rows, query)))
        {
            _known.UnionWith(rows.Fields.Select((_, index) => ((SourceNode?)source, DerivedNode.ColumnName(index))));
        }
    }
}
