using Tablewright.Infrastructure;
using Tablewright.Tree;

namespace Tablewright.Rendering;

/// <summary>The columns that have one value wherever some keys have: by the tables' unique keys, and by the query's equalities.</summary>
internal sealed class KnownColumns
{
    private readonly HashSet<(SourceNode? Source, string Name)> _known = [];
    private readonly HashSet<(SourceNode? Source, string Name)> _neverNull = [];
    private readonly Func<SourceNode, SourceNode?> _own;

    /// <param name="select">The query.</param>
    /// <param name="keys">The expressions whose values are given.</param>
    /// <param name="own">Finds a source in the query's FROM.</param>
    public KnownColumns(SelectNode select, Node[] keys, Func<SourceNode, SourceNode?> own)
    {
        _own = own;
        Array.ForEach(keys, key => Add(_known, key));
        NoteNeverNull(select.Where);
        for (var count = -1; count != _known.Count;)
        {
            count = _known.Count;
            Follow(select.Where, isGiven: IsKnown, canLearn: _ => true);
            foreach (var (index, join) in select.From.Index())
            {
                FollowJoin(join, select.From[..index], select.From[(index + 1)..]);
                AddFromKeys(join);
            }
        }
    }

    public bool Contains(ColumnNode column) => _own(column.Source) is not { } source || _known.Contains((source, column.Name));

    private static SqlType? TypeOf(Node value) => value.DeclaredColumn()?.Type.Innermost;

    /// <summary>Where <c>citext</c> meets <c>text</c>, the two disagree on which values are equal.</summary>
    private static bool AgreeOnEquality(Node left, Node right) => TypeOf(left) is not { } first || TypeOf(right) is not { } second
        || first.ValueType != typeof(string) || first.IsSpecial == second.IsSpecial;

    /// <summary>An outer join's condition does not hold where it fills in NULLs, and says nothing of the rows that it keeps.</summary>
    private void FollowJoin(JoinNode join, JoinNode[] earlier, JoinNode[] later)
    {
        var mayBeNulledLater = Array.Exists(later, next => next.Kind is JoinKind.Right or JoinKind.Full);
        if (join.Kind is JoinKind.Inner or JoinKind.Cross)
        {
            Follow(join.On, mayBeNulledLater ? IsKnownOwnColumn : IsKnown, canLearn: _ => true);
        }
        else if (join.Kind != JoinKind.Full && !mayBeNulledLater)
        {
            bool IsFilled(ColumnNode column) => join.Kind == JoinKind.Left
                ? _own(column.Source) == join.Source
                : Array.Exists(earlier, other => other.Source == _own(column.Source));

            if (NodeWalk.Within(join.On).OfType<ColumnNode>().All(column => IsFilled(column) || Contains(column)))
            {
                Follow(join.On, IsKnown, IsFilled);
            }
        }
    }

    private void Follow(Node? condition, Func<Node, bool> isGiven, Func<ColumnNode, bool> canLearn)
    {
        foreach (var equality in NodeWalk.Operands(condition, "AND").OfType<BinaryNode>().Where(test => test.Symbol == "="))
        {
            var (left, right) = (OrNullNode.Unwrap(equality.Left), OrNullNode.Unwrap(equality.Right));
            foreach (var (given, other) in new[] { (left, right), (right, left) })
            {
                if (other is ColumnNode column && isGiven(given) && canLearn(column) && AgreeOnEquality(left, right))
                {
                    Add(_known, column);
                    Add(_neverNull, column);
                }
            }
        }
    }

    private void NoteNeverNull(Node? condition)
    {
        foreach (var test in NodeWalk.Operands(condition, "AND").OfType<FunctionNode>().Where(test => test.Is(Functions.IsNotNull)))
        {
            Add(_neverNull, test.Arguments[0]);
        }
    }

    private bool IsKnown(Node value) => value is ParameterNode || (value is ColumnNode column && Contains(column));

    private bool IsKnownOwnColumn(Node value) => value is ColumnNode column && _own(column.Source) is not null && Contains(column);

    private void Add(HashSet<(SourceNode?, string)> columns, Node value)
    {
        if (OrNullNode.Unwrap(value) is ColumnNode column)
        {
            columns.Add((_own(column.Source), column.Name));
        }
    }

    private void AddFromKeys(JoinNode join)
    {
        var source = join.Source;
        bool Has(string name) => _known.Contains((source, name));
        bool Identifies(IColumn column) => Has(column.Name) && (!column.Field.CanBeNull || _neverNull.Contains((source, column.Name)));

        if (source is TableNode { Table: { } table })
        {
            if ((table.Keys.PrimaryKey is { Count: > 0 } primary && primary.All(column => Has(column.Name)))
                || (table.Keys.UniqueKeys ?? []).Any(key => key.Length > 0 && key.All(Identifies)))
            {
                _known.UnionWith(table.AllColumns.Select(column => ((SourceNode?)source, column.Name)));
            }
        }
        else if (source is DerivedNode { Body: SelectNode { Rollup: [] } query } rows && (!join.IsLateral || ReadsOnlyKnown(query)))
        {
            var indexes = Enumerable.Range(0, rows.Fields.Count).ToList();
            Node[] given = [.. indexes.Where(at => Has(DerivedNode.ColumnName(at))).Select(at => query.Fields[at].Node)];
            var isOneRow = query.HasOneRowAtMost() || (query.GroupBy.Length > 0
                && query.GroupBy.All(key => rows.Find(key) is >= 0 and var at && Has(DerivedNode.ColumnName(at))));
            var inner = isOneRow || given.Length == 0 ? null : new KnownColumns(query, given, other => SourceIn(query, other));
            _known.UnionWith(indexes
                .Where(at => isOneRow || inner?.IsKnownOwnColumn(OrNullNode.Unwrap(query.Fields[at].Node)) is true)
                .Select(at => ((SourceNode?)source, DerivedNode.ColumnName(at))));
        }
    }

    /// <summary>A lateral query has other rows for each row before it.</summary>
    private bool ReadsOnlyKnown(SelectNode query) =>
        NodeWalk.Within(query).OfType<ColumnNode>().All(column => SourceIn(query, column.Source) is not null || Contains(column));

    private static SourceNode? SourceIn(SelectNode query, SourceNode source) =>
        (Array.Find(query.From, join => join.Source == source) ?? Array.Find(query.From, join => join.Source.Is(source)))?.Source;
}
