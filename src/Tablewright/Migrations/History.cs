using static Tablewright.Sql;

namespace Tablewright.Migrations;

internal sealed record HistoryRow(string Name, string Checksum, string State);

/// <summary>The history table. Its format is kept for good: docs/migrations.md describes it.</summary>
internal sealed class History(string? schema, string name)
{
    public const string Applied = "applied";
    public const string Baselined = "baseline";
    public const string Started = "started";

    private const int Format = 1;

    private readonly DynamicTable _table = TableNamed(name, schema);

    /// <summary>The rows, and whether the schema has any other table.</summary>
    public async Task<(List<HistoryRow> Rows, bool HasOtherTables)> ReadAsync(Database db, CancellationToken cancellationToken)
    {
        var tables = await db.Driver.Schemas.ListTables(schema).ToListAsync(db, cancellationToken).ConfigureAwait(false);
        var hasOthers = tables.Exists(table => !db.Driver.Schemas.Names.Equals(table, name));
        if (!tables.Contains(name, db.Driver.Schemas.Names))
        {
            return ([], hasOthers);
        }

        var newest = await Select(Max(_table.Column<int>("format"))).From(_table).SingleAsync(db, cancellationToken).ConfigureAwait(false);
        if (newest > Format)
        {
            throw new MigrationException(
                $"'{name}' has format {newest}, and this version of Tablewright reads up to {Format}. Upgrade it.");
        }

        var rows = Select(_table.Column<string>("name"), _table.Column<string>("checksum"), _table.Column<string>("state"))
            .From(_table)
            .OrderBy(_table.Column<int>("position"))
            .Map((migration, checksum, state) => new HistoryRow(migration, checksum, state));
        return (await rows.ToListAsync(db, cancellationToken).ConfigureAwait(false), hasOthers);
    }

    public Task CreateAsync(Database db, CancellationToken cancellationToken) => Statement($"""
        CREATE TABLE IF NOT EXISTS {_table} (
            name varchar(500) NOT NULL PRIMARY KEY,
            position integer NOT NULL,
            checksum varchar(64) NOT NULL,
            state varchar(16) NOT NULL,
            applied_at {UnsafeRaw(db.Driver.Schemas.InstantType)} NOT NULL,
            format integer NOT NULL
        )
        """).ExecuteAsync(db, cancellationToken);

    /// <summary>Writes a migration's row. The migrator's lock keeps others from coming between the two statements.</summary>
    public async Task WriteAsync(Database db, Migration migration, string state, CancellationToken cancellationToken)
    {
        var update = Statement(
            $"UPDATE {_table} SET checksum = {migration.Checksum}, state = {state}, applied_at = {Now()} WHERE name = {migration.Name}");
        if ((await update.ExecuteAsync(db, cancellationToken).ConfigureAwait(false)).RowsAffected == 0)
        {
            await Statement($"""
                INSERT INTO {_table} (name, position, checksum, state, applied_at, format)
                SELECT {migration.Name}, coalesce(max(position), 0) + 1, {migration.Checksum}, {state}, {Now()}, {Format} FROM {_table}
                """).ExecuteAsync(db, cancellationToken).ConfigureAwait(false);
        }
    }
}
