using Tablewright.Infrastructure;
using Tablewright.MySql.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.MySql.Values;
using Tablewright.Tree;

namespace Tablewright.MySql.Writes;

/// <summary>How many rows of an upsert met an existing row, and how many of those left it as it was.</summary>
internal readonly record struct Upserted(long Met, long Skipped)
{
    public static Upserted operator +(Upserted a, Upserted b) => new(a.Met + b.Met, a.Skipped + b.Skipped);
}

/// <summary>
/// Sends the rows of an upsert. ON DUPLICATE KEY UPDATE fires the update triggers for each row that it meets, so it must not stand for
/// a row that is to be left alone.
/// </summary>
internal static class UpsertSteps
{
    /// <summary>The server keeps this many warnings of a statement, unless it is set up otherwise.</summary>
    private const int KeptWarnings = 64;

    private const int DuplicateKey = 1062;

    public static async Task<Upserted> RunAsync(StepRunner steps, InsertNode insert)
    {
        if (insert.Conflict is not { Updates: false })
        {
            return await UpdateOrInsertAsync(steps, insert, isTrial: false).ConfigureAwait(false);
        }

        Upserted total = default;
        foreach (var rows in insert.Rows.Chunk(KeptWarnings))
        {
            total += await InsertNewAsync(steps, insert with { Rows = rows }).ConfigureAwait(false);
        }

        return total;
    }

    private static PlainStatement Plain(string sql) => new(new SqlParts().Add(sql).ToNode());

    private static long Number(object value) => new MySqlValue(value).ToInteger<long>();

    /// <summary>IGNORE passes over every error, so its result is kept only where each was a duplicate of the key that is meant.</summary>
    private static async Task<Upserted> InsertNewAsync(StepRunner steps, InsertNode insert)
    {
        var ignoring = WriteStatements.Ignoring(insert);
        var start = Plain("DO LAST_INSERT_ID(0); SAVEPOINT tablewright_new");
        var report = await steps.QueryAsync(start, ignoring, Plain("SHOW WARNINGS"), Plain("SHOW COUNT(*) WARNINGS")).ConfigureAwait(false);
        var duplicates = report.SkipLast(1).Count(warning => Number(warning[1]) == DuplicateKey);
        var warnings = Number(report[^1][0]);
        if (warnings == 0 || (warnings == duplicates && CanMeetOnlyTarget(insert)))
        {
            return new(duplicates, duplicates);
        }

        // A trial without IGNORE throws whatever else is wrong.
        var undo = Plain("ROLLBACK TO SAVEPOINT tablewright_new");
        await steps.ExecuteAsync(undo).ConfigureAwait(false);
        var trial = await UpdateOrInsertAsync(steps, insert, isTrial: true).ConfigureAwait(false);
        if (trial.Met > 0)
        {
            await steps.ExecuteAsync(undo, ignoring).ConfigureAwait(false);
        }

        return trial;
    }

    private static bool CanMeetOnlyTarget(InsertNode insert)
    {
        bool IsNumbered(IColumn column) => column.Traits.HasFlag(ColumnTraits.Counter)
            && insert.Columns.Index().All(given => given.Item.Name != column.Name || insert.Rows.All(row => row[given.Index] is null));

        var target = insert.Conflict!.Target;
        return target is [] || (insert.Table.Table?.Keys.UniqueKeys is { } keys
            && keys.All(key => ConflictTargets.IsKey(target, key) || Array.Exists(key, IsNumbered)));
    }

    private static async Task<Upserted> UpdateOrInsertAsync(StepRunner steps, InsertNode insert, bool isTrial)
    {
        // A trigger may set the counter's column, and then the last number must not be an older row's.
        var counters = WriteStatements.Counters;
        var reset = Plain(
            $"SET {string.Join(", ", counters.Select(counter => $"{counter} = LAST_INSERT_ID(0)"))}; SAVEPOINT tablewright_rows");
        var read = await steps.QueryAsync(reset, insert, Plain($"SELECT {string.Join(", ", counters)}")).ConfigureAwait(false);
        var (result, strayed) = (new Upserted(Number(read[0][0]), Number(read[0][1])), Number(read[0][2]));
        var isAllSkipped = result.Skipped == insert.Rows.Count;
        if (strayed == 0 && (result.Skipped == 0 || isTrial
            || (!isAllSkipped && !await HasUpdateTriggerAsync(steps, insert.Table).ConfigureAwait(false))))
        {
            return result;
        }

        await steps.ExecuteAsync(Plain("ROLLBACK TO SAVEPOINT tablewright_rows")).ConfigureAwait(false);
        if (strayed == 0 && isAllSkipped)
        {
            return result;
        }

        // Sent alone, a skipped row can be undone. One that breaks another key makes the engine say which, without the upsert's clause.
        Upserted total = default;
        foreach (var row in insert.Rows)
        {
            var alone = insert with { Rows = [row], Conflict = insert.Rows.Count > 1 ? insert.Conflict : null };
            total += await UpdateOrInsertAsync(steps, alone, isTrial).ConfigureAwait(false);
        }

        return total;
    }

    private static async Task<bool> HasUpdateTriggerAsync(StepRunner steps, TableNode table)
    {
        var query = new SqlParts().Add("SELECT 1 FROM information_schema.triggers WHERE event_manipulation = 'UPDATE'")
            .Add(" AND event_object_schema = database() AND event_object_table = ").Add(Sql.Value(table.TableName).Node);
        return (await steps.QueryAsync(new PlainStatement(query.ToNode())).ConfigureAwait(false)).Count > 0;
    }
}
