using System.Data.Common;
using System.Globalization;
using static Tablewright.Migrations.MigrationVersion;

namespace Tablewright.Migrations;

/// <summary>Reads another tool's history table, and says which of our migrations it shows as applied. Its columns tell the tool.</summary>
internal sealed class Adoption(TableName table, List<Migration> all)
{
    private static readonly string[] ColumnsRead =
    [
        "installed_rank", "version", "type", "script", "success", "scriptname", "migrationid", "dirty", "id", "version_id", "is_applied",
    ];

    private readonly List<Migration> _files = all.FindAll(migration => migration is { Script: not null, Kind: MigrationKind.Once });
    private readonly HashSet<Migration> _applied = [];

    /// <summary>What the other tool has applied and we have no file for, with its version if it has one.</summary>
    private readonly List<(string Name, MigrationVersion? Version)> _unmatched = [];

    /// <param name="db">The database.</param>
    /// <param name="table">The other tool's table.</param>
    /// <param name="all">All migrations.</param>
    /// <param name="baselined">What the user's baseline takes as applied in any case, which also answers for rows without a file.</param>
    /// <param name="cancellationToken">Stops the reading.</param>
    public static async Task<List<Migration>> ReadAsync(
        Database db, TableName table, List<Migration> all, List<Migration>? baselined, CancellationToken cancellationToken)
    {
        var text = Sql.Statement($"SELECT * FROM {table.Table}").ToSql(db).Text;
        var rows = await db.Session!.ReadAsync(text, ReadRow, cancellationToken).ConfigureAwait(false);
        return new Adoption(table, all).Match(rows, baselined);
    }

    private static Row ReadRow(DbDataReader reader)
    {
        var row = new Row();
        for (var index = 0; index < reader.FieldCount; index++)
        {
            // EF Core's naming conventions make migration_id of MigrationId.
            var name = reader.GetName(index).Replace("_", "", StringComparison.Ordinal);
            if (Array.Find(ColumnsRead, known => name.Equals(known.Replace("_", ""), StringComparison.OrdinalIgnoreCase)) is { } column)
            {
                row[column] = reader.IsDBNull(index) ? null : Convert.ToString(reader.GetValue(index), CultureInfo.InvariantCulture);
            }
        }

        return row;
    }

    private static string Stem(Migration file) => Path.GetFileNameWithoutExtension(file.Name);

    private List<Migration> Match(List<Row> rows, List<Migration>? baselined)
    {
        if (rows is [var first, ..])
        {
            ReaderFor(first)(rows);
        }

        if (_unmatched.Count > 0 && baselined is null)
        {
            throw Refusal($"has {string.Join(", ", _unmatched.Take(5).Select(found => $"'{found.Name}'"))}, for which there is no file. "
                + "Add the files, or set Baseline too, to the last file that the database has had");
        }

        // Steps before the last applied file belong to the past, as under a baseline.
        _applied.UnionWith(baselined ?? []);
        var last = all.FindLastIndex(_applied.Contains);
        return [.. all.Where((migration, index) => _applied.Contains(migration) || (migration.Step is not null && index < last))];
    }

    private Action<List<Row>> ReaderFor(Row row) => row switch
    {
        _ when row.ContainsKey("script") => ReadFlyway,
        _ when row.ContainsKey("scriptname") => ReadDbUp,
        _ when row.ContainsKey("migrationid") => ReadEfCore,
        _ when row.ContainsKey("version_id") => ReadGoose,
        _ when row.ContainsKey("dirty") => ReadGolangMigrate,
        _ when row.ContainsKey("version") => ReadVersions,
        _ => throw Refusal("is not a history of Flyway, DbUp, EF Core, golang-migrate, goose, dbmate or sqlx. Set Baseline instead"),
    };

    private void ReadFlyway(List<Row> rows)
    {
        foreach (var row in rows.OrderBy(row => row.Version("installed_rank"), Order))
        {
            var (script, type) = (row["script"] ?? "", row.GetValueOrDefault("type") ?? "SQL");
            var version = row.Version("version") ?? OfFlyway(script);
            var same = _files.Where(file => version is null ? file.Name == script : Compare(OfFlyway(file.Name), version) == 0);
            RequireSuccess(row, script);
            if (type.StartsWith("UNDO", StringComparison.Ordinal))
            {
                _applied.ExceptWith(same);
                _unmatched.RemoveAll(found => Compare(found.Version, version) == 0);
            }
            else if (type.EndsWith("BASELINE", StringComparison.Ordinal) || IsFlywayBaseline(script))
            {
                _applied.UnionWith(_files.Where(file => OfFlyway(file.Name) is { } own && Compare(own, version) <= 0));
            }
            else if (type == "DELETE")
            {
                _unmatched.RemoveAll(found => Compare(found.Version, version) == 0);
            }
            else if (version is not null && type != "SCHEMA")
            {
                // A B file of the same version stands in for a V file that has been deleted.
                var versioned = same.Where(file => !IsFlywayBaseline(file.Name)).ToList();
                Take(script, version, versioned.Count > 0 ? versioned : same);
            }
        }

        // Once a later file has been adopted, the deleted files that a B file stands for do not matter.
        var squashing = new Squashing(all, _applied.Select(file => file.Name));
        var reached = _applied.Select(file => OfFlyway(file.Name)).Max(Order);
        _unmatched.RemoveAll(found => squashing.Covers(Path.GetFileName(found.Name)) && Compare(found.Version, reached) < 0);
    }

    /// <summary>DbUp names a file by its path with dots for slashes, or as an embedded resource, which puts a namespace in front.</summary>
    private void ReadDbUp(List<Row> rows)
    {
        foreach (var name in rows.Select(row => row["scriptname"] ?? ""))
        {
            var byPath = _files.Where(file => EndsIn(name, file.Name)).OrderByDescending(file => file.Name.Length).Take(1).ToList();
            var byName = _files.FindAll(file => EndsIn(name, Path.GetFileName(file.Name)));
            Take(name, null, byPath.Count > 0 ? byPath : byName.Count == 1 ? byName : []);
        }

        static bool EndsIn(string recorded, string path) => Dotted(recorded).EndsWith(Dotted(path), StringComparison.OrdinalIgnoreCase);

        // A resource's name also has underscores before the digits and in place of the dashes of its folders.
        static string Dotted(string path) =>
            ("." + path.Replace('/', '.').Replace('\\', '.').Replace('-', '_')).Replace("._", ".", StringComparison.Ordinal);
    }

    /// <summary>A script of EF Core's records its own migrations, and may hold several. Any other file goes by its name.</summary>
    private void ReadEfCore(List<Row> rows)
    {
        var ids = rows.Select(row => row["migrationid"] ?? "").ToHashSet();
        foreach (var id in ids)
        {
            Take(id, null, _files.Where(file => file.Script!.ValuesOf(Traits.RecordsEfMigration).ToList() is [_, ..] recorded
                ? recorded.Contains(id) && recorded.TrueForAll(ids.Contains)
                : Stem(file) == id || (AtStart(id) is { } stamp && Compare(AtStart(file.Name), stamp) == 0)));
        }
    }

    /// <summary>A version's last row says whether it is applied. Version 0 is goose's own.</summary>
    private void ReadGoose(List<Row> rows) => TakeNumbered(rows
        .OrderBy(row => row.Version("id"), Order)
        .GroupBy(row => row["version_id"])
        .Where(steps => steps.Last().Flag("is_applied") != false && (steps.Key != "0" || Numbered("0").Any()))
        .Select(steps => steps.Key));

    /// <summary>Its one row has the last version.</summary>
    private void ReadGolangMigrate(List<Row> rows)
    {
        var row = rows.MaxBy(row => row.Version("version"), Order)!;
        if (row.Flag("dirty") == true)
        {
            throw Refusal($"marks version {row["version"]} as dirty. Finish or undo it with golang-migrate first");
        }

        var earlier = _files.Select(file => AtStart(file.Name)).Where(own => own is not null && Compare(own, row.Version("version")) < 0);
        TakeNumbered([.. earlier.Select(own => own!.ToString()), row["version"]]);
    }

    private void ReadVersions(List<Row> rows)
    {
        rows.ForEach(row => RequireSuccess(row, row["version"]));
        TakeNumbered(rows.Select(row => row["version"]));
    }

    private void TakeNumbered(IEnumerable<string?> versions)
    {
        foreach (var version in versions)
        {
            var files = Numbered(version).ToList();
            if (files.DistinctBy(file => Path.GetDirectoryName(file.Name)).Count() > 1)
            {
                throw Refusal($"has version {version}, which may be '{files[0].Name}' or '{files[^1].Name}'. Set Baseline instead");
            }

            Take(version ?? "", null, files);
        }
    }

    private IEnumerable<Migration> Numbered(string? version) =>
        Parse(version) is { } number ? _files.Where(file => Compare(AtStart(file.Name), number) == 0) : [];

    private void Take(string name, MigrationVersion? version, IEnumerable<Migration> matches)
    {
        var files = matches.ToList();
        _applied.UnionWith(files);
        if (files.Count == 0)
        {
            _unmatched.Add((name, version));
        }
    }

    private void RequireSuccess(Row row, string? name)
    {
        if (row.Flag("success") == false)
        {
            throw Refusal($"marks '{name}' as failed. Repair that with its own tool first");
        }
    }

    private MigrationException Refusal(string why) => new($"No migration was applied. The history to adopt, '{table}', {why}.");

    /// <summary>A row's values as text, by the names of their columns.</summary>
    private sealed class Row : Dictionary<string, string?>
    {
        public MigrationVersion? Version(string column) => Parse(this.GetValueOrDefault(column));

        public bool? Flag(string column) => this.GetValueOrDefault(column) is { } text ? text is "1" or "True" or "true" or "t" : null;
    }
}
