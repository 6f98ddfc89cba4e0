using static Tablewright.Migrations.MigrationVersion;

namespace Tablewright.Migrations;

/// <summary>
/// One of Flyway's <c>B</c> files stands for all versions up to its own. A new database starts from the newest, and one that has begun
/// with other files goes on with the <c>V</c> files and never runs it.
/// </summary>
internal sealed class Squashing
{
    private readonly Migration? _newest;
    private readonly List<string> _recorded;

    /// <param name="all">All migrations.</param>
    /// <param name="recorded">The names in the history.</param>
    public Squashing(List<Migration> all, IEnumerable<string> recorded)
    {
        _newest = all.Where(migration => migration.Script is not null && IsFlywayBaseline(migration.Name))
            .OrderBy(migration => OfFlyway(migration.Name), Order)
            .LastOrDefault();
        _recorded = _newest is null ? [] : [.. recorded.Where(name => OfFlyway(name) is not null)];
        Migrations = _newest is null ? all : Choose(all);
    }

    /// <summary>Those that this database has had or is to get.</summary>
    public List<Migration> Migrations { get; }

    public static List<Migration> ForNewDatabase(List<Migration> all) => new Squashing(all, []).Migrations;

    /// <summary>Whether a file may be deleted although it has been applied.</summary>
    public bool Covers(string name) =>
        _newest is not null && OfFlyway(name) is { } version && Compare(version, OfFlyway(_newest.Name)) <= 0;

    /// <summary>Says so if the database is behind the newest B file, and the files that would bring it there have been deleted.</summary>
    public string? FindGap()
    {
        if (_newest is null || _recorded.Count == 0)
        {
            return null;
        }

        var present = Migrations.ConvertAll(migration => migration.Name);
        var reached = _recorded.Concat(present.Where(Covers)).Select(OfFlyway).Max(Order);
        return Compare(reached, OfFlyway(_newest.Name)) < 0 && _recorded.Except(present).Any()
            ? $"The database is at version {reached}, and only '{_newest.Name}', which is for new databases, leads on from there. "
                + "Restore the V files that it stands for."
            : null;
    }

    private List<Migration> Choose(List<Migration> all)
    {
        var start = _recorded.Count == 0 ? OfFlyway(_newest!.Name) : _recorded.Where(IsFlywayBaseline).Select(OfFlyway).Max(Order);
        List<Migration> chosen = [];
        var isCovered = false;
        foreach (var migration in all)
        {
            // A step is covered where the file before it is.
            var isBaseline = migration.Script is not null && IsFlywayBaseline(migration.Name);
            if (migration.Script is not null)
            {
                isCovered = OfFlyway(migration.Name) is { } version && Compare(version, start) < (isBaseline ? 0 : 1);
            }

            var isPassedOver = isCovered || (isBaseline && (_recorded.Count > 0 || migration != _newest));
            if (!isPassedOver || _recorded.Contains(migration.Name))
            {
                chosen.Add(migration);
            }
        }

        return chosen;
    }
}
