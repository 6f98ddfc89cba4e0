namespace Tablewright.Migrations;

/// <summary>
/// One of Atlas's checkpoints stands for all files before it. A new database starts from the newest, and one that has begun with other
/// files goes on with those and never runs it.
/// </summary>
internal static class Checkpoints
{
    /// <summary>The migrations that a database has had or is to get.</summary>
    /// <param name="all">All migrations.</param>
    /// <param name="recorded">The names in its history.</param>
    public static List<Migration> Choose(List<Migration> all, ICollection<string> recorded)
    {
        var start = all.FindLastIndex(migration => IsOne(migration) && (recorded.Count == 0 || recorded.Contains(migration.Name)));
        return
        [
            .. all.Where((migration, index) => index == start || recorded.Contains(migration.Name)
                || migration.Kind != MigrationKind.Once || (index > start && !IsOne(migration))),
        ];
    }

    private static bool IsOne(Migration migration) => migration.Script?.Kind == ScriptKinds.Checkpoint;
}
