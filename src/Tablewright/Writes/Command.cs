using Tablewright.Execution;
using Tablewright.Reading;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>What a write did.</summary>
/// <param name="RowsAffected">The rows inserted, deleted or matched by an update, without those of triggers and cascades.</param>
public readonly record struct WriteResult(long RowsAffected);

/// <summary>A statement that returns no rows. It is an immutable value that holds no connection.</summary>
public abstract class Command
{
    internal Command()
    {
    }

    /// <summary>Runs it.</summary>
    public Task<WriteResult> ExecuteAsync(Database db, CancellationToken cancellationToken = default) => RunAsync(db, cancellationToken);

    /// <summary>The same statement, planned anew for its values each time, as with <see cref="Database.WithoutPreparing"/>.</summary>
    public Command WithoutPreparing() => new UnpreparedCommand(this);

    /// <summary>Shows what it would send to that database, without sending it.</summary>
    public SqlText ToSql(Database db) => Render(db).Show();

    internal abstract RenderedSql Render(Database db, object?[]? arguments = null);

    internal virtual async Task<WriteResult> RunAsync(Database db, CancellationToken cancellationToken) =>
        new(await db.ExecuteAsync(Render(db), cancellationToken).ConfigureAwait(false));
}

internal sealed class PlainCommand(FragmentNode text) : Command
{
    internal override RenderedSql Render(Database db, object?[]? arguments = null) =>
        SqlWriter.Render(new PlainStatement(text), db, arguments);
}

/// <summary>An INSERT, UPDATE, DELETE or MERGE that is ready to run.</summary>
public abstract partial class WriteCommand : Command
{
    internal WriteCommand(WriteNode node) => Node = node;

    internal WriteNode Node { get; }

    /// <summary>Makes it return something of each row that it writes.</summary>
    public ReturningQuery<T> Returning<T>(Selectable<T> item) => new(item, Node with { Returning = item.ListFields() });

    internal override RenderedSql Render(Database db, object?[]? arguments = null) => WriteParts.RenderWhole(Node, db, arguments);

    internal override async Task<WriteResult> RunAsync(Database db, CancellationToken cancellationToken)
    {
        var counts = WriteParts.RunAsync(Node, db, (on, sql) => on.ExecuteAsync(sql, cancellationToken), cancellationToken);
        return new((await counts.ConfigureAwait(false)).Sum());
    }
}

/// <summary>A write that returns rows.</summary>
public sealed class ReturningQuery<T> : Query<T>
{
    private readonly Selectable<T> _row;
    private readonly WriteNode _node;

    internal ReturningQuery(Selectable<T> row, WriteNode node) => (_row, _node) = (row, node);

    /// <summary>Makes another value of each row, in C#, after it has been read.</summary>
    public ReturningQuery<TResult> Map<TResult>(Func<T, TResult> map) => new(new Mapped<T, TResult>(_row, map), _node);

    /// <summary>Makes it a common table, which runs as a part of the statement that reads it. PostgreSQL only.</summary>
    [NotOn("writes in common tables", "sqlite", "mysql")]
    public DerivedTable<T> AsCte(string name) => new(_row, new(name, _node.Returning, _node) { IsCommon = true });

    internal override (RenderedSql Sql, RowReader<T> Reader) Prepare(Database db, object?[]? arguments = null) =>
        (WriteParts.RenderWhole(_node, db, arguments), _row.CreateReader(db.Dialect));

    internal override async Task<List<T>> ReadAsync(Database db, int maxRows, CancellationToken cancellationToken)
    {
        var reader = _row.CreateReader(db.Dialect);
        var count = 0;
        var parts = await WriteParts.RunAsync(_node, db, ReadPartAsync, cancellationToken).ConfigureAwait(false);
        return parts is [var only] ? only : [.. parts.SelectMany(rows => rows).Take(maxRows)];

        // Thrown here, it is still inside the transaction of the parts.
        async Task<List<T>> ReadPartAsync(Database on, RenderedSql sql)
        {
            var rows = await on.QueryAsync(sql, reader, maxRows, cancellationToken).ConfigureAwait(false);
            count += rows.Count;
            return maxRows == SingleRow.MaxRows && count > 1 ? throw SingleRow.SeveralWritten() : rows;
        }
    }
}
