using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>A SELECT, whatever its rows are.</summary>
public interface IQuery
{
    internal SelectNode Select { get; }
}

/// <summary>A SELECT that can stand where one of <typeparamref name="T"/> is wanted.</summary>
public interface IQuery<out T> : IQuery;

/// <summary>What a query does when a row that it is to lock is locked already.</summary>
public enum LockWait
{
    /// <summary>It waits.</summary>
    Wait,

    /// <summary>It fails at once.</summary>
    NoWait,

    /// <summary>It leaves the row out.</summary>
    SkipLocked,
}

/// <summary>A SELECT. Each method returns a new query and leaves this one as it is; clauses can be added in any order.</summary>
public sealed partial class SelectQuery<T> : Query<T>, IQuery<T>
{
    internal SelectQuery(Selectable<T> row, SelectNode node) => (Row, Node) = (row, node);

    SelectNode IQuery.Select => Node;

    internal Selectable<T> Row { get; }

    internal SelectNode Node { get; }

    /// <summary>Returns equal rows once.</summary>
    public SelectQuery<T> Distinct() => With(Node with { IsDistinct = true });

    /// <summary>Keeps the rows for which the condition holds, and any given before.</summary>
    public SelectQuery<T> Where(Condition condition) => With(Node with { Where = Condition.Both(Node.Where, Own(condition)) });

    /// <summary>Adds the condition if it applies. Otherwise the function is not called.</summary>
    public SelectQuery<T> WhereIf(bool applies, Func<Condition> condition) => applies ? Where(condition()) : this;

    /// <summary>Makes one row of those with equal keys.</summary>
    public SelectQuery<T> GroupBy(params IEnumerable<IExpr> keys) => With(Node with { GroupBy = [.. Node.GroupBy, .. NodesOf(keys)] });

    /// <summary>Groups by the keys, and adds totals for each shorter list of them. Select the keys with <c>OrNull()</c>.</summary>
    [NotOn("ROLLUP", "sqlite")]
    public SelectQuery<T> GroupByRollup(params IEnumerable<IExpr> keys) => With(Node with { Rollup = [.. Node.Rollup, .. NodesOf(keys)] });

    /// <summary>Keeps the groups for which the condition holds, and any given before.</summary>
    public SelectQuery<T> Having(Condition condition) => With(Node with { Having = Condition.Both(Node.Having, Own(condition)) });

    /// <summary>Sorts by the keys, after any given before.</summary>
    public SelectQuery<T> OrderBy(params IEnumerable<ISortKey> keys) =>
        With(Node with { OrderBy = SortKey.Append(Node.OrderBy, Node.Combined is null ? keys : Own(keys)) });

    /// <summary>
    /// Keyset paging: keeps the rows that sort after the one with these values, one for each key of <see cref="OrderBy"/>.
    /// The keys together must be unique.
    /// </summary>
    public SelectQuery<T> After(params object?[]? lastValues)
    {
        lastValues ??= [null];
        if (Node.OrderBy.Length == 0 || lastValues.Length != Node.OrderBy.Length)
        {
            throw new InvalidQueryException(
                $"After needs one value for each sort key, but has {lastValues.Length} for {Node.OrderBy.Length}. Call OrderBy first.");
        }

        var seek = new Seek(Node.OrderBy, [.. Node.OrderBy.Select((key, i) => key.Value.BindObject(lastValues[i]))]);
        return With(Node with { Seeks = [.. Node.Seeks, seek] });
    }

    /// <summary>Returns at most so many rows.</summary>
    public SelectQuery<T> Limit(Expr<int> count) => With(Node with { Limit = RowCounts.Of(count) });

    /// <summary>Leaves out so many rows at the start.</summary>
    public SelectQuery<T> Offset(Expr<int> count) => With(Node with { Offset = RowCounts.Of(count) });

    /// <summary>Locks the rows against other writers and lockers until the transaction ends: of these sources, or else of all.</summary>
    [NotOn("row locks", "sqlite")]
    public SelectQuery<T> ForUpdate(LockWait wait = LockWait.Wait, params IEnumerable<ISource> of) => Locking(isExclusive: true, wait, of);

    /// <summary>Locks the rows against writers until the transaction ends: of these sources, or else of all.</summary>
    [NotOn("row locks", "sqlite")]
    public SelectQuery<T> ForShare(LockWait wait = LockWait.Wait, params IEnumerable<ISource> of) => Locking(isExclusive: false, wait, of);

    /// <summary>Runs a common table that writes although nothing reads it. Those that are read need not be named here.</summary>
    public SelectQuery<T> With<TRow>(DerivedTable<TRow> commonTable) => With(Node with { With = [.. Node.With, commonTable.AsCommon()] });

    /// <summary>Makes another value of each row, in C#, after it has been read.</summary>
    public SelectQuery<TResult> Map<TResult>(Func<T, TResult> map) => new(new Mapped<T, TResult>(Row, map), Node);

    /// <summary>Makes it a derived table, to be used in FROM or a join.</summary>
    public DerivedTable<T> As(string name) => new(Row, new(name, Node.Fields, Node) { Names = Node.Combined?.Names });

    /// <summary>Makes it a common table. Any statement that reads it gets the WITH clause.</summary>
    public DerivedTable<T> AsCte(string name) => new(Row, new(name, Node.Fields, Node) { IsCommon = true, Names = Node.Combined?.Names });

    /// <summary>Makes it the first rows of a recursive common table, to which a step adds rows until it finds none.</summary>
    /// <param name="name">The name of the table.</param>
    /// <param name="step">Makes the query of the next rows from the table, which then stands for the rows found last.</param>
    /// <param name="distinct">Whether to drop rows that were found before, which ends a walk round a cycle.</param>
    public DerivedTable<T> AsRecursiveCte(string name, Func<DerivedTable<T>, SelectQuery<T>> step, bool distinct = false)
    {
        var keyword = distinct ? "UNION" : "UNION ALL";
        var table = Recursion.Build(name, keyword, Node, rows => Operand(keyword, step(new(Row.ReadAs(rows.Fields), rows))));
        return new(Row.ReadAs(table.AllColumns()), table);
    }

    /// <summary>The rows of both, each once.</summary>
    public SelectQuery<T> Union(SelectQuery<T> other) => Combine("UNION", other);

    /// <summary>The rows of both.</summary>
    public SelectQuery<T> UnionAll(SelectQuery<T> other) => Combine("UNION ALL", other);

    /// <summary>The rows that are in both, each once.</summary>
    public SelectQuery<T> Intersect(SelectQuery<T> other) => Combine("INTERSECT", other);

    /// <summary>The rows that are not in the other, each once.</summary>
    public SelectQuery<T> Except(SelectQuery<T> other) => Combine("EXCEPT", other);

    /// <summary>Counts its rows in the database, its limit included.</summary>
    public Task<long> CountAsync(Database db, CancellationToken cancellationToken = default) =>
        Sql.Select(Sql.Count()).From(Unsorted().As("counted")).SingleAsync(db, cancellationToken);

    /// <summary>Asks the database whether it has a row.</summary>
    public Task<bool> ExistsAsync(Database db, CancellationToken cancellationToken = default) =>
        Sql.Select(Sql.Exists(this)).SingleAsync(db, cancellationToken);

    internal SelectQuery<T> With(SelectNode node) => new(Row, node);

    internal override (RenderedSql Sql, RowReader<T> Reader) Prepare(Database db, object?[]? arguments = null) =>
        (SqlWriter.Render(Node, db, arguments), Row.CreateReader(db.Dialect));

    internal override Query<T> FirstRowOnly() => Node.Limit is null ? Limit(1) : this;

    internal IEnumerable<Node> NodesOf(IEnumerable<IExpr> keys) => keys.Select(key => OrNullNode.Unwrap(Node.Rebind(key).Node));

    private Condition Own(Condition condition) => Node.Combined is null ? condition : new(Node.Rebind(condition.Node), condition.IsEmpty);

    private IEnumerable<ISortKey> Own(IEnumerable<ISortKey> keys) =>
        keys.Select(key => key.Key.With(Node.Rebind(key.Key.Value).Sortable()));

    private SelectQuery<T> Unsorted() => Node is { Limit: null, Offset: null, DistinctOn: [] } ? With(Node with { OrderBy = [] }) : this;

    private SelectQuery<T> Locking(bool isExclusive, LockWait wait, IEnumerable<ISource> of) =>
        With(Node with { Lock = new(isExclusive, wait, [.. of.Select(source => source.Source)]) });

    private SelectNode Operand(string keyword, SelectQuery<T> other) =>
        Row is IMapped || other.Row is IMapped || Node.Fields.Count != other.Node.Fields.Count
        ? throw new InvalidQueryException($"Both sides of {keyword} must select the same columns. Call Map on the result, not on a side.")
        : other.Node;

    /// <summary>A query over the set operation, whose clauses can name its columns by the first query's expressions.</summary>
    private SelectQuery<T> Combine(string keyword, SelectQuery<T> other)
    {
        var set = Combining.Combine(keyword, Node, Operand(keyword, other));
        var combined = new DerivedNode("combined", set.Left.Fields, set) { Names = Node.Combined?.Names ?? Node.Fields };
        var columns = combined.AllColumns();
        return new(Row.ReadAs(columns), new(columns) { From = [new(combined)], Combined = combined });
    }
}
