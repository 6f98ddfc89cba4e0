using Tablewright.Infrastructure;

namespace Tablewright.Testing;

/// <summary>
/// A database that runs nothing. Statements are rendered and checked as for the real one, recorded, and answered in turn with what
/// the test has queued.
/// </summary>
/// <typeparam name="TEngine">The real one's class, such as <c>PostgresDatabase</c>.</typeparam>
public sealed class FakeDatabase<TEngine> : Database
    where TEngine : Database, IDatabaseEngine
{
    private readonly Script _script;

    /// <summary>Makes one with no answers queued.</summary>
    public FakeDatabase()
        : this(new())
    {
    }

    private FakeDatabase(Script script)
        : base(TEngine.EngineDialect, new FakeDriver(script), null) => (_script, Options) = (script, new() { Interceptors = [script] });

    /// <summary>
    /// The statements so far, with BEGIN, COMMIT, ROLLBACK and savepoints among them. The values of a bulk insert are its rows.
    /// </summary>
    public IReadOnlyList<SqlText> Statements => _script.Statements;

    /// <summary>Queues the answer to a query: its rows, of the type that the query gives.</summary>
    public FakeDatabase<TEngine> Returns<T>(params T[] rows)
    {
        T[] kept = [.. rows];
        return Queue(
            statement => statement.Kind == StatementKind.Stream ? kept.ToAsyncEnumerable() : kept.Take(statement.MaxRows).ToList());
    }

    /// <summary>Queues the answer to a write that returns no rows.</summary>
    public FakeDatabase<TEngine> Affects(long rows) => Queue(_ => rows);

    /// <summary>Queues a failure of any statement.</summary>
    public FakeDatabase<TEngine> Throws(Exception error) => Queue(_ => throw error);

    private FakeDatabase<TEngine> Queue(Func<StatementInfo, object> answer)
    {
        _script.Enqueue(answer);
        return this;
    }
}
