namespace Tablewright.Migrations;

/// <summary>Holds the migrations against the history.</summary>
internal sealed class MigrationPlan
{
    private readonly List<Entry> _entries = [];
    private readonly List<string> _problems = [];

    public MigrationPlan(MigrationSet set, List<HistoryRow> history, MigrationOptions options)
    {
        var rows = history.ToDictionary(row => row.Name);
        var squashing = new Squashing(set.All, rows.Keys);
        var migrations = Checkpoints.Choose(squashing.Migrations, rows.Keys);
        var lastApplied = migrations.FindLastIndex(migration => migration.Kind == MigrationKind.Once && rows.ContainsKey(migration.Name));
        _entries.AddRange(migrations.Select((migration, index) =>
            new Entry(migration.Name, migration, StateOf(migration, rows.GetValueOrDefault(migration.Name), index < lastApplied))));
        if (_entries.Exists(entry => entry.IsToRun && !entry.Migration!.IsCallback))
        {
            _entries = _entries.ConvertAll(entry => entry is { Migration.IsCallback: true, State: MigrationState.Applied }
                ? entry with { State = MigrationState.Pending }
                : entry);
        }

        var known = set.All.Select(migration => migration.Name).ToHashSet();
        var missing = history.FindAll(row => !known.Contains(row.Name) && (row.State == History.Started || !MayBeGone(row.Name)));
        _entries.AddRange(missing.Select(row => new Entry(row.Name, null, MigrationState.Missing)));
        _problems.AddRange(_entries.Select(entry => ProblemOf(entry.Name, entry.State, options)).OfType<string>());
        _problems.AddRange(squashing.FindGap() is { } gap ? [gap] : []);

        // Allowing the old name to be missing would run the file a second time.
        _problems.AddRange(
            from row in missing
            join entry in _entries on row.Checksum equals entry.Migration?.Script?.Checksum
            where entry.IsToRun
            select $"'{entry.Name}' is the same as '{row.Name}', which has been applied. Give the file its old name, "
                + $"or change the name in {options.HistoryTable}.");

        bool MayBeGone(string name) => set.LeftOut.Contains(name)
            || squashing.Covers(name)
            || Migration.KindOf(name) is MigrationKind.BeforeOthers or MigrationKind.AfterOthers;
    }

    public List<MigrationStatus> Statuses => _entries.ConvertAll(entry => new MigrationStatus(entry.Name, entry.State));

    /// <summary>What is to be run, in order, if there are no problems.</summary>
    public List<Migration> Pending => [.. _entries.Where(entry => entry.IsToRun).Select(entry => entry.Migration!)];

    public IReadOnlyList<string> Problems => _problems;

    public static string Unfinished(string name, MigrationOptions options) =>
        $"'{name}' runs outside a transaction, and did not finish. Undo what it did and delete its row from {options.HistoryTable}, "
        + $"or finish it by hand and set the row's state to '{History.Applied}'.";

    private static MigrationState StateOf(Migration migration, HistoryRow? row, bool isBeforeApplied) => row switch
    {
        null => isBeforeApplied && !migration.IsCallback ? MigrationState.OutOfOrder : MigrationState.Pending,
        { State: History.Started } => MigrationState.Unfinished,
        _ when row.Checksum == migration.Checksum => MigrationState.Applied,
        _ => migration.Kind == MigrationKind.Once ? MigrationState.Edited : MigrationState.Pending,
    };

    private static string? ProblemOf(string name, MigrationState state, MigrationOptions options) => state switch
    {
        MigrationState.Edited => $"'{name}' has been edited since it was applied. Restore it, and put the change in a new migration.",
        MigrationState.Missing when !options.AllowMissing =>
            $"'{name}' has been applied, but is missing here. Restore it, or allow missing migrations if the database may be ahead.",
        MigrationState.OutOfOrder when !options.AllowOutOfOrder =>
            $"'{name}' is pending, but a later migration has been applied. Rename it to come last, or allow migrations out of order.",
        MigrationState.Unfinished => Unfinished(name, options),
        _ => null,
    };

    private sealed record Entry(string Name, Migration? Migration, MigrationState State)
    {
        public bool IsToRun => State is MigrationState.Pending or MigrationState.OutOfOrder;
    }
}
