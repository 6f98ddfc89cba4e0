using Tablewright.Infrastructure;

namespace Tablewright.Migrations;

/// <summary>Looks for the reasons not to run files on a database that has tables but no history of ours.</summary>
/// <param name="survey">Its tables, without our history table.</param>
/// <param name="names">How the engine compares names.</param>
/// <param name="all">All migrations.</param>
internal sealed class UnknownDatabase(Survey survey, StringComparer names, List<Migration> all)
{
    private const int MostNamed = 5;

    /// <summary>The usual names of other tools' history tables, and whether <see cref="Adoption"/> can read them.</summary>
    private static readonly Dictionary<string, (string Tool, bool CanAdopt)> OtherTools = new(StringComparer.OrdinalIgnoreCase)
    {
        ["flyway_schema_history"] = ("Flyway", true),
        ["schema_version"] = ("Flyway", true),
        ["SchemaVersions"] = ("DbUp", true),
        ["__EFMigrationsHistory"] = ("EF Core", true),
        ["schema_migrations"] = ("golang-migrate, dbmate or Rails", true),
        ["goose_db_version"] = ("goose", true),
        ["_sqlx_migrations"] = ("sqlx", true),
        ["DatabaseChangeLog"] = ("Liquibase", false),
        ["_prisma_migrations"] = ("Prisma", false),
        ["__diesel_schema_migrations"] = ("Diesel", false),
        ["__drizzle_migrations"] = ("Drizzle", false),
        ["atlas_schema_revisions"] = ("Atlas", false),
        ["gorp_migrations"] = ("sql-migrate", false),
        ["pgmigrations"] = ("node-pg-migrate", false),
        ["alembic_version"] = ("Alembic", false),
    };

    private IEnumerable<SchemaScript> Scripts => all.Select(migration => migration.Script).OfType<SchemaScript>();

    /// <summary>The schemas in which a file may meet a table whose schema it does not name.</summary>
    private string[] Path => field ??= [.. survey.SearchPath, .. Scripts.SelectMany(script => script.ValuesOf(Traits.Searches))];

    /// <summary>The tables that the files create, and that exist.</summary>
    private List<TableName> AlreadyThere => field ??= survey.Tables.Count == 0
        ? []
        : Among(Scripts.SelectMany(script => script.ValuesOf(Traits.Creates)).Where(name => !name.EndsWith('*'))).FindAll(IsOurs);

    /// <summary>The table that a name stands for, with or without its schema, in any letter case.</summary>
    public TableName? Find(string name) => survey.Tables
        .Where(table => name.Equals(table.ToString(), StringComparison.OrdinalIgnoreCase)
            || (name.Equals(table.Name, StringComparison.OrdinalIgnoreCase) && IsAboutOurs(table)))
        .OrderBy(table => table.Schema != survey.History.Schema)
        .ThenBy(table => !IsOurs(table))
        .FirstOrDefault();

    /// <summary>Says so if the history to adopt is not there, although the database has had the files.</summary>
    public IEnumerable<string> FindAbsent(string? adopted) => adopted is not null && AlreadyThere is [var table, ..]
        ? [$"The history to adopt, '{adopted}', was not found, but the database has '{table}' already. Correct the name, or set Baseline."]
        : [];

    public async Task<List<string>> FindOtherToolsAsync(Database db, CancellationToken cancellationToken)
    {
        List<string> problems = [];
        foreach (var table in survey.Tables.Where(table => OtherTools.ContainsKey(table.Name) && IsAboutOurs(table)))
        {
            var count = Sql.Select(Sql.Count()).From(table.Table);
            if (survey.Tables.Count > 1 || await count.SingleAsync(db.WithoutOptions(), cancellationToken).ConfigureAwait(false) > 0)
            {
                var (tool, canAdopt) = OtherTools[table.Name];
                var name = Find(table.Name) == table ? table.Name : table.ToString();
                var remedy = canAdopt
                    ? $"To go on from where it is, set AdoptHistory = \"{name}\" (--adopt-history {name})."
                    : "To go on from where it is, set Baseline (--baseline) to the last migration that it has had.";
                problems.Add($"The database has no history of Tablewright's, but has that of {tool} in '{table}'. {remedy} "
                    + "If that history is about other tables, set AllowUnknownDatabase (--allow-unknown-database).");
            }
        }

        return problems;
    }

    public IEnumerable<string> FindLosses(IEnumerable<Migration> pending)
    {
        foreach (var migration in survey.Tables.Count == 0 ? [] : pending)
        {
            var cascaded = migration.Script?.Has(Traits.Cascades) == true ? AlreadyThere : [];
            var lost = Among(migration.Script?.ValuesOf(Traits.Removes) ?? []).Union(cascaded).Select(table => $"'{table}'").ToList();
            if (lost.Count > 0)
            {
                yield return $"'{migration.Name}' may drop or empty {string.Join(", ", lost.Take(MostNamed))}"
                    + $"{(lost.Count > MostNamed ? " and more" : "")}, which the history does not know. "
                    + "Set Baseline (--baseline) to the last migration that the database has had, "
                    + "or set AllowUnknownDatabase (--allow-unknown-database) to run it all the same.";
                yield break;
            }
        }
    }

    /// <summary>Whether a file names the history table among those that it removes, as a dump of a whole database does.</summary>
    public static bool RemovesHistory(SchemaScript script, TableName history, StringComparer names) =>
        script.ValuesOf(Traits.Removes).Intersect([history.Name, history.ToString(), $"{history.Schema}.*"], names).Any();

    private static IEnumerable<string> Spellings(TableName table, string[] path) =>
        table.Schema is null ? [table.Name, "*"]
        : path.Contains(table.Schema) ? [table.ToString(), $"{table.Schema}.*", table.Name, "*"]
        : [table.ToString(), $"{table.Schema}.*"];

    private List<TableName> Among(IEnumerable<string> named)
    {
        var set = named.ToHashSet(names);
        return [.. survey.Tables.Where(table => Spellings(table, Path).Any(set.Contains))];
    }

    /// <summary>A host, or another tenant, may have a history in a schema of its own. But so may a tool that has made our tables.</summary>
    private bool IsAboutOurs(TableName history) => IsOurs(history)
        || (AlreadyThere.Count > 0 && !survey.Tables.Any(table => table.Schema == history.Schema && table != history));

    private bool IsOurs(TableName table) => table.Schema == survey.History.Schema
        || table.Schema == (survey.SearchPath is [var first, ..] ? first : null)
        || Scripts.Any(script => script.ValuesOf(Traits.Searches).Take(1).Contains(table.Schema)
            || script.ValuesOf(Traits.Creates).Any(name => name.StartsWith($"{table.Schema}.", StringComparison.Ordinal)));
}
