using Tablewright.Tree;

namespace Tablewright;

// FROM and joins.
public sealed partial class SelectQuery<T>
{
    /// <summary>Reads from a source. One after the first is cross joined.</summary>
    public SelectQuery<T> From(ISource source) => CrossJoin(source);

    /// <summary>Pairs each row with every row of the source.</summary>
    public SelectQuery<T> CrossJoin(ISource source) => Add(new(source.Source));

    /// <summary>Pairs each row with those of the source that match it.</summary>
    public PendingJoin<T> Join(ISource source) => Pending(source, JoinKind.Inner);

    /// <summary>Like a join, but keeps the rows without a match. Select the source's columns with <c>OrNull()</c>.</summary>
    public PendingJoin<T> LeftJoin(ISource source) => Pending(source, JoinKind.Left);

    /// <summary>Like a join, but keeps the source's rows without a match. Select the earlier columns with <c>OrNull()</c>.</summary>
    public PendingJoin<T> RightJoin(ISource source) => Pending(source, JoinKind.Right);

    /// <summary>Like a join, but keeps the rows of both sides without a match. Select all columns with <c>OrNull()</c>.</summary>
    [NotOn("FULL JOIN", "mysql")]
    public PendingJoin<T> FullJoin(ISource source) => Pending(source, JoinKind.Full);

    /// <summary>Pairs each row with the rows that a derived table, which may refer to it, gives for it.</summary>
    [NotOn("lateral joins", "sqlite", "mysql")]
    public SelectQuery<T> JoinLateral<TRow>(DerivedTable<TRow> table) => Lateral(table, JoinKind.Inner);

    /// <summary>Like <see cref="JoinLateral"/>, but keeps the rows for which the derived table gives none.</summary>
    [NotOn("lateral joins", "sqlite", "mysql")]
    public SelectQuery<T> LeftJoinLateral<TRow>(DerivedTable<TRow> table) => Lateral(table, JoinKind.Left);

    internal SelectQuery<T> Add(JoinNode join) => With(Node with { From = [.. Node.From, join] });

    private PendingJoin<T> Pending(ISource source, JoinKind kind) => Node.From.Length > 0
        ? new(this, new(source.Source, kind))
        : throw new InvalidQueryException($"'{source.Source.Name}' has nothing to join. Call From first.");

    private SelectQuery<T> Lateral(ISource table, JoinKind kind) => Pending(table, kind).On(Functions.True, isLateral: true);
}

/// <summary>A join that still lacks its condition.</summary>
public sealed class PendingJoin<T>
{
    private readonly SelectQuery<T> _query;
    private readonly JoinNode _join;

    internal PendingJoin(SelectQuery<T> query, JoinNode join) => (_query, _join) = (query, join);

    /// <summary>Joins the rows for which the condition holds.</summary>
    public SelectQuery<T> On(Condition condition) => On(_query.Node.Rebind(condition.Node), isLateral: false);

    /// <summary>Joins along the one foreign key between this table and an earlier one, in either direction.</summary>
    /// <exception cref="InvalidQueryException">There is no such key, or there are several.</exception>
    public SelectQuery<T> OnKey()
    {
        var links = _query.Node.From
            .SelectMany(earlier => Links(_join.Source, earlier.Source).Concat(Links(earlier.Source, _join.Source)))
            .ToList();
        return links switch
        {
            [var pairs] => On(Sql.AllOf(pairs.Select(pair => new Condition(new BinaryNode("=", pair.From, pair.To))))),
            [] => throw new InvalidQueryException($"No foreign key links '{_join.Source.Name}' to the tables before it. Use On(...)."),
            _ => throw new InvalidQueryException(
                $"Several foreign keys link '{_join.Source.Name}' to the tables before it: "
                + $"{string.Join("; ", links.Select(pairs => $"{pairs[0].From} to {pairs[0].To}"))}. Use On(...) to choose."),
        };
    }

    internal SelectQuery<T> On(Node condition, bool isLateral) => _query.Add(_join with { On = condition, IsLateral = isLateral });

    /// <summary>The columns that each foreign key from one source to another pairs up.</summary>
    private static IEnumerable<List<(ColumnNode From, ColumnNode To)>> Links(SourceNode child, SourceNode parent) =>
        child is TableNode { Table: { } table } && parent is TableNode target
            ? from key in table.Keys.ForeignKeys
              where key.Schema == target.Schema && key.Table == target.TableName
              let targets = key.TargetColumns.Select(name => new ColumnNode(target, name, canBeNull: true))
              select key.Columns.Select(column => column.Field).Zip(targets).ToList()
            : [];
}
