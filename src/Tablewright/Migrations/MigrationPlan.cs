namespace Tablewright.Migrations;

/// <summary>Holds the migrations against the history.</summary>
internal sealed class MigrationPlan
{
    private readonly List<(string Name, Migration? Migration, MigrationState State)> _entries = [];
    private readonly List<string> _renames = [];

    public MigrationPlan(List<Migration> all, List<HistoryRow> history, bool hasOtherTables, MigrationOptions options)
    {
        var adopted = options.Baseline is { } baseline ? Migration.IndexOf(all, baseline, "The baseline is") + 1 : 0;
        if (history.Count == 0 && hasOtherTables)
        {
            Baselined = all[..adopted];
            history = Baselined.ConvertAll(migration => new HistoryRow(migration.Name, migration.Checksum, History.Baselined));
        }

        var rows = history.ToDictionary(row => row.Name);
        var lastApplied = all.FindLastIndex(migration => !migration.IsRepeatable && rows.ContainsKey(migration.Name));
        foreach (var (index, migration) in all.Index())
        {
            _entries.Add((migration.Name, migration, rows.Remove(migration.Name, out var row) switch
            {
                false => index < lastApplied ? MigrationState.OutOfOrder : MigrationState.Pending,
                _ when row!.State == History.Started => MigrationState.Unfinished,
                _ when row.Checksum == migration.Checksum => MigrationState.Applied,
                _ => migration.IsRepeatable ? MigrationState.Pending : MigrationState.Edited,
            }));
        }

        _entries.AddRange(
            history.Where(row => rows.ContainsKey(row.Name)).Select(row => (row.Name, (Migration?)null, MigrationState.Missing)));

        // Allowing the old name to be missing would run the file a second time.
        _renames.AddRange(
            from row in rows.Values
            join entry in _entries on row.Checksum equals entry.Migration?.Script?.Checksum
            where entry.State is MigrationState.Pending or MigrationState.OutOfOrder
            select $"'{entry.Name}' is the same as '{row.Name}', which has been applied. Give the file its old name, "
                + $"or change the name in {options.HistoryTable}.");
    }

    /// <summary>What is to be recorded without being run.</summary>
    public List<Migration> Baselined { get; } = [];

    public List<MigrationStatus> Statuses => _entries.ConvertAll(entry => new MigrationStatus(entry.Name, entry.State));

    /// <summary>What is to be run, in order.</summary>
    /// <exception cref="MigrationException">Something stands in the way. The message names all of it.</exception>
    public List<Migration> Pending(MigrationOptions options)
    {
        var problems = _entries.Select(entry => ProblemOf(entry.Name, entry.State, options)).OfType<string>().Concat(_renames).ToList();
        return problems.Count == 0
            ? [.. _entries.Where(entry => entry.State is MigrationState.Pending or MigrationState.OutOfOrder)
                .Select(entry => entry.Migration!)]
            : throw new MigrationException(string.Join(Environment.NewLine, ["No migration was applied.", .. problems]));
    }

    private static string? ProblemOf(string name, MigrationState state, MigrationOptions options) => state switch
    {
        MigrationState.Edited => $"'{name}' has been edited since it was applied. Restore it, and put the change in a new migration.",
        MigrationState.Missing when !options.AllowMissing =>
            $"'{name}' has been applied, but is missing here. Restore it, or allow missing migrations if the database may be ahead.",
        MigrationState.OutOfOrder when !options.AllowOutOfOrder =>
            $"'{name}' is pending, but a later migration has been applied. Rename it to come last, or allow migrations out of order.",
        MigrationState.Unfinished =>
            $"'{name}' runs outside a transaction, and did not finish. Undo what it did and delete its row from {options.HistoryTable}, "
            + $"or finish it by hand and set the row's state to '{History.Applied}'.",
        _ => null,
    };
}
