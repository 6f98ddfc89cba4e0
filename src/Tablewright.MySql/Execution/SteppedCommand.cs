using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Tablewright.Execution;
using Tablewright.MySql.Writes;
using Tablewright.Rendering;

namespace Tablewright.MySql.Execution;

/// <summary>
/// A statement that takes several steps, as the one command that the runtime expects. It only runs, and only asynchronously.
/// </summary>
internal sealed class SteppedCommand(Session session, string prefix, RenderedSql sql) : DbCommand
{
    [AllowNull]
    public override string CommandText { get; set; } = sql.Text;

    public override int CommandTimeout { get; set; }

    public override CommandType CommandType { get; set; }

    public override bool DesignTimeVisible { get; set; }

    public override UpdateRowSource UpdatedRowSource { get; set; }

    protected override DbConnection? DbConnection { get; set; } = session.Connection;

    protected override DbTransaction? DbTransaction { get; set; } = session.Transaction?.Handle;

    protected override DbParameterCollection DbParameterCollection => throw new NotSupportedException();

    public override async Task<int> ExecuteNonQueryAsync(CancellationToken cancellationToken) =>
        (int)(await RunAsync(cancellationToken).ConfigureAwait(false)).Count;

    public override void Cancel() => throw new NotSupportedException();

    public override int ExecuteNonQuery() => throw new NotSupportedException();

    public override object? ExecuteScalar() => throw new NotSupportedException();

    public override void Prepare() => throw new NotSupportedException();

    protected override async Task<DbDataReader> ExecuteDbDataReaderAsync(CommandBehavior behavior, CancellationToken cancellationToken) =>
        new StoredRows((await RunAsync(cancellationToken).ConfigureAwait(false)).Rows);

    protected override DbDataReader ExecuteDbDataReader(CommandBehavior behavior) => throw new NotSupportedException();

    protected override DbParameter CreateDbParameter() => throw new NotSupportedException();

    private Task<Outcome> RunAsync(CancellationToken cancellationToken) =>
        WriteSteps.RunAsync(new(session, prefix, cancellationToken), sql);
}
