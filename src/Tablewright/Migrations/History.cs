using static Tablewright.Sql;

namespace Tablewright.Migrations;

internal sealed record HistoryRow(string Name, string Checksum, string State);

/// <summary>The history table. Its format is kept for good: docs/migrations.md describes it.</summary>
internal sealed class History(SchemaEngine engine, TableName place)
{
    public const string Applied = "applied";
    public const string Baselined = "baseline";
    public const string Started = "started";

    private const int Format = 1;

    private readonly DynamicTable _table = place.Table;

    private Expr<string> Name => _table.Column<string>("name");

    private SelectQuery<HistoryRow> Rows => Select(Name, _table.Column<string>("checksum"), _table.Column<string>("state"))
        .From(_table)
        .OrderBy(_table.Column<int>("position"))
        .Map((migration, checksum, state) => new HistoryRow(migration, checksum, state));

    public async Task<List<HistoryRow>> ReadAsync(Database db, CancellationToken cancellationToken)
    {
        db = db.WithoutOptions();
        var newest = await Select(Max(_table.Column<int>("format"))).From(_table).SingleAsync(db, cancellationToken).ConfigureAwait(false);
        return newest > Format
            ? throw new MigrationException(
                $"'{place.Name}' has format {newest}, and this version of Tablewright reads up to {Format}. Upgrade it.")
            : await Rows.ToListAsync(db, cancellationToken).ConfigureAwait(false);
    }

    public Task<HistoryRow?> FindAsync(Database db, Migration migration, CancellationToken cancellationToken) =>
        Rows.Where(Name == migration.Name).SingleOrDefaultAsync(db.WithoutOptions(), cancellationToken);

    public Task CreateAsync(Database db, CancellationToken cancellationToken) => Statement($"""
        CREATE TABLE IF NOT EXISTS {_table} (
            name varchar(500) NOT NULL PRIMARY KEY,
            position integer NOT NULL,
            checksum varchar(64) NOT NULL,
            state varchar(16) NOT NULL,
            applied_at {UnsafeRaw(engine.InstantType)} NOT NULL,
            format integer NOT NULL
        ) {UnsafeRaw(engine.HistoryOptions)}
        """).ExecuteAsync(db, cancellationToken);

    /// <summary>Adds a migration's row. Its primary key refuses a second run, whatever has become of the migrator's lock.</summary>
    public Task InsertAsync(Database db, Migration migration, string state, CancellationToken cancellationToken) => Statement($"""
        INSERT INTO {_table} (name, position, checksum, state, applied_at, format)
        SELECT {migration.Name}, coalesce(max(position), 0) + 1, {migration.Checksum}, {state}, {Now()}, {Format} FROM {_table}
        """).ExecuteAsync(db, cancellationToken);

    /// <summary>Changes a migration's row if it is still as it was seen, and says whether it was.</summary>
    public async Task<bool> ReplaceAsync(
        Database db, HistoryRow seen, Migration migration, string state, CancellationToken cancellationToken)
    {
        var update = Statement($"""
            UPDATE {_table} SET checksum = {migration.Checksum}, state = {state}, applied_at = {Now()}
            WHERE name = {seen.Name} AND checksum = {seen.Checksum} AND state = {seen.State}
            """);
        return (await update.ExecuteAsync(db, cancellationToken).ConfigureAwait(false)).RowsAffected > 0;
    }

    public Task DeleteAsync(Database db, Migration migration, string state, CancellationToken cancellationToken) =>
        Statement($"DELETE FROM {_table} WHERE name = {migration.Name} AND state = {state}").ExecuteAsync(db, cancellationToken);
}
