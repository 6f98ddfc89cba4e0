using System.Data;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using Tablewright.Execution;
using Tablewright.Migrations;
using Tablewright.Rendering;

namespace Tablewright.Testing;

/// <summary>Records transactions and bulk inserts, and hands the statements of a batch back to be answered one by one.</summary>
internal sealed class FakeDriver(Script script) : Driver
{
    public override string SettingName => "a fake";

    public override SchemaEngine Schemas => throw NeedsEngine();

    public override ValueTask<Session> TakeAsync(CancellationToken cancellationToken) => new(new Session(new Connection(script)));

    public override DbCommand CreateCommand(Session session, RenderedSql sql) => throw NeedsEngine();

    public override Exception? Translate(Exception exception, CancellationToken cancellationToken) => null;

    public override bool IsConflict(DbException exception) => exception.IsTransient;

    public override void CheckSchemaName(string name) => ArgumentException.ThrowIfNullOrEmpty(name);

    public override ValueTask<bool> IsInTransactionAsync(Session session) => new(session.Transaction is not null);

    public override async Task RunBatchAsync(Database db, IReadOnlyList<BatchItem> items, CancellationToken cancellationToken)
    {
        foreach (var item in items)
        {
            await item.RunAloneAsync().ConfigureAwait(false);
        }
    }

    public override async Task<long> BulkInsertAsync<TRecord, TInsert>(
        Database db, Table<TRecord, TInsert> table, IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken)
    {
        var all = await rows.ToListAsync(cancellationToken).ConfigureAwait(false);
        script.Record($"INSERT INTO {table}", all);
        return all.Count;
    }

    private static NotSupportedException NeedsEngine() => new("A fake database cannot do this. Test it against a real one.");

    private sealed class Connection(Script script) : DbConnection
    {
        [AllowNull]
        public override string ConnectionString { get; set; } = "";

        public override string Database => "";

        public override string DataSource => "";

        public override string ServerVersion => "";

        public override ConnectionState State => ConnectionState.Open;

        public override void ChangeDatabase(string databaseName) => throw NeedsEngine();

        public override void Open() => throw NeedsEngine();

        public override void Close() => throw NeedsEngine();

        protected override DbCommand CreateDbCommand() => throw NeedsEngine();

        protected override DbTransaction BeginDbTransaction(IsolationLevel isolationLevel)
        {
            script.Record("BEGIN");
            return new Transaction(this, isolationLevel, script);
        }
    }

    private sealed class Transaction(DbConnection connection, IsolationLevel level, Script script) : DbTransaction
    {
        public override IsolationLevel IsolationLevel => level;

        protected override DbConnection DbConnection => connection;

        public override void Commit() => script.Record("COMMIT");

        public override void Rollback() => script.Record("ROLLBACK");

        public override void Save(string savepointName) => script.Record("SAVEPOINT");

        public override void Rollback(string savepointName) => script.Record("ROLLBACK TO SAVEPOINT");

        public override void Release(string savepointName) => script.Record("RELEASE SAVEPOINT");
    }
}
