namespace Tablewright.Migrations;

/// <summary>What a look at a database has found, before anything is changed.</summary>
/// <param name="Survey">Its tables.</param>
/// <param name="History">Its history table, which may not exist yet.</param>
/// <param name="Plan">Where each migration stands.</param>
internal sealed record Inspection(Survey Survey, History History, MigrationPlan Plan)
{
    public bool HasHistoryTable { get; private init; }

    /// <summary>What is to be recorded without being run, since the database had it before it had a history.</summary>
    public List<Migration> Adopted { get; private init; } = [];

    /// <summary>All that stands in the way of migrating.</summary>
    public List<string> Problems { get; private init; } = [];

    public static async Task<Inspection> OfAsync(
        Database db, MigrationSet set, MigrationOptions options, CancellationToken cancellationToken)
    {
        var engine = db.Driver.Schemas;
        var baselined = options.Baseline is { } baseline ? set.All[..(set.IndexOf(baseline, "The baseline is") + 1)] : null;

        // The tables are listed before the rows are read, so a rival's first table is never seen without its row.
        var survey = await engine.SurveyAsync(db, options.HistoryTable, set.All, cancellationToken).ConfigureAwait(false);
        var history = new History(engine, survey.History);
        var others = survey.Tables.Where(table => !IsHistory(table)).ToList();
        var hasTable = others.Count < survey.Tables.Count;
        var rows = hasTable ? await history.ReadAsync(db, cancellationToken).ConfigureAwait(false) : [];
        var unknown = new UnknownDatabase(survey with { Tables = others }, engine.Names, set.All);

        var isNew = rows.Count == 0;
        var adopted = !isNew ? null
            : options.AdoptHistory is { } name && unknown.Find(name) is { } foreign
                ? await Adoption.ReadAsync(db, foreign, set.All, baselined, cancellationToken).ConfigureAwait(false)
                : others.Exists(table => survey.IsInScope(table)) ? baselined : null;
        rows.AddRange(adopted?.Select(migration => new HistoryRow(migration.Name, migration.Checksum, History.Baselined)) ?? []);

        var plan = new MigrationPlan(set, rows, options);
        List<string> problems = [.. plan.Problems];
        if (!options.AllowUnknownDatabase)
        {
            var isUnknown = isNew && adopted is null;
            problems.AddRange(isUnknown ? await unknown.FindOtherToolsAsync(db, cancellationToken).ConfigureAwait(false) : []);
            problems.AddRange(isUnknown ? unknown.FindAbsent(options.AdoptHistory) : []);
            problems.AddRange(unknown.FindLosses(plan.Pending.Where(
                migration => rows.Count == 0 || MigrationVersion.IsFlywayBaseline(migration.Name))));
        }

        // The first of all files takes no row with it but its own, which is written again.
        problems.AddRange(
            from migration in plan.Pending.Skip(rows.Count == 0 ? 1 : 0)
            where migration.Script is { } script && UnknownDatabase.RemovesHistory(script, survey.History, engine.Names)
            select $"'{migration.Name}' removes '{survey.History}', and the files before it would run again. Leave that table out of it.");
        return new(survey, history, plan) { HasHistoryTable = hasTable, Adopted = adopted ?? [], Problems = problems };

        bool IsHistory(TableName table) => table.Schema == survey.History.Schema && engine.Names.Equals(table.Name, survey.History.Name);
    }
}
