using Tablewright.Judge.Model;

namespace Tablewright.Judge.Evaluating;

/// <summary>What a write must do.</summary>
/// <param name="Table">The rows of its table afterwards.</param>
/// <param name="Returned">One row for each that it counts.</param>
/// <param name="BreaksKey">It must fail instead, on a unique key.</param>
internal sealed record Effect(Answer Table, Answer Returned, bool BreaksKey = false);

// Writes. Every expression of one sees the tables as they were before it.
internal sealed partial class Evaluator
{
    public Effect Effect(Write write)
    {
        var table = write.Target.Table;
        List<object?[]> rows = [.. tables[table]];
        var written = write is Insert insert ? Insert(insert, rows) : Change((Change)write, rows);
        if (written is null)
        {
            rows.AddRange(Proposed((Insert)write));
        }

        var (items, owners) = (table == engine.Item ? rows : tables[engine.Item], table == engine.Owner ? rows : tables[engine.Owner]);
        var references = items.Select(item => item[engine.Item.IndexOf("OwnerId")]).OfType<object>();
        if (references.Except(owners.Select(owner => owner[0])).Any())
        {
            throw new UndecidedException("A foreign key breaks.");
        }

        if (written is null)
        {
            return new(Evaluating.Answer.InAnyOrder(tables[table]), new([]), BreaksKey: true);
        }

        var returned = written.Select(row => Selected(write.Returning, Place.Nowhere.With(write.Target, row)));
        return new(Evaluating.Answer.InAnyOrder(rows), Evaluating.Answer.InAnyOrder(returned));
    }

    private static IEnumerable<object?[]> Colliding(TableModel table, List<UniqueKey> keys, object?[] row, IEnumerable<object?[]> rows) =>
        rows.Where(other => keys.Any(key => Constraints.Collide(table, key, row, other)));

    private object?[] Assigned(object?[] row, TableModel table, Assignment[] assignments, Place place)
    {
        var changed = (object?[])row.Clone();
        foreach (var (column, value) in assignments)
        {
            changed[column] = Constraints.Storable(value is null ? table.Columns[column].Default : Value(value, place));
        }

        return changed;
    }

    private List<object?[]> Change(Change change, List<object?[]> rows)
    {
        var table = change.Target.Table;
        List<object?[]> written = [];
        foreach (var row in tables[table])
        {
            var own = Place.Nowhere.With(change.Target, row);
            var matches = Joined(change.Other is null ? [] : [new("From", change.Other)], own).Where(place => Hold(change.Where, place));
            var outcomes = Values.Distinct(matches.Select(place => Assigned(row, table, change.Set, place)));
            if (outcomes.Count == 0)
            {
                continue;
            }

            var changed = outcomes is [var only] ? only : throw new UndecidedException("A row is matched twice.");
            rows.Remove(row);
            written.Add(changed);
            if (change.Set.Length > 0)
            {
                if (Colliding(table, table.Keys, changed, rows.Concat(tables[table].Where(other => other != row))).Any())
                {
                    throw new UndecidedException("An update may break a key on its way.");
                }

                rows.Add(changed);
            }
        }

        return written;
    }

    private List<object?[]> Proposed(Insert insert)
    {
        var table = insert.Target.Table;
        object?[] Filled(IReadOnlyDictionary<int, object?> given) =>
            [.. table.Columns.Select((column, index) => Constraints.Storable(given.GetValueOrDefault(index, column.Default)))];
        return insert switch
        {
            { Query: { } query } => Answer(query).Rows.ConvertAll(row => Filled(insert.Columns.Zip(row).ToDictionary())),
            { Set: [_, ..] } => [Assigned(Filled(new Dictionary<int, object?>()), table, insert.Set, Place.Nowhere)],
            _ => insert.Records.ConvertAll(Filled),
        };
    }

    /// <summary>Gives the rows that it writes, or null if it breaks a key.</summary>
    private List<object?[]>? Insert(Insert insert, List<object?[]> rows)
    {
        var (table, conflict) = (insert.Target.Table, insert.Conflict);
        if (conflict is { Key: { } named } && !table.Keys.Contains(named))
        {
            throw new MustBeRefusedException("no unique key has those columns");
        }

        var watched = conflict switch { null => [], { Key: { } key } => [key], _ => table.Keys };
        List<object?[]> written = [];
        List<object?[]> touched = [];
        var proposed = Proposed(insert);
        foreach (var row in proposed)
        {
            List<object?[]> met = [.. Colliding(table, table.Keys, row, rows)];
            var existing = Colliding(table, watched, row, rows).FirstOrDefault();
            var dependsOnOrder = conflict is not null && (insert.Query is not null || conflict.Set.Length > 0);
            if ((dependsOnOrder && Colliding(table, table.Keys, row, touched).Any())
                || (engine.MeetsAnyKeyFirst && existing is not null && conflict!.Key is not null && met.Count > 1))
            {
                throw new UndecidedException("An upsert meets a row twice, or two rows.");
            }

            touched.Add(row);
            if (existing is null && met.Count > 0)
            {
                var mayFailOtherwise = conflict is { Set: [_, ..] } && insert.Query is not null && proposed.Count > 2;
                return mayFailOtherwise ? throw new UndecidedException("An upsert may meet a row twice before it breaks a key.") : null;
            }

            if ((existing is null ? row : Updated(conflict!, existing, row)) is not { } stored)
            {
                continue;
            }

            rows.Remove(existing!);
            if (Colliding(table, table.Keys, stored, rows).Any())
            {
                throw new UndecidedException("An update may break a key on its way.");
            }

            rows.Add(stored);
            written.Add(stored);
            touched.AddRange(stored, existing ?? stored);
        }

        return written;
    }

    private object?[]? Updated(Conflict conflict, object?[] existing, object?[] proposed)
    {
        var target = conflict.Excluded.Target;
        var place = Place.Nowhere.With(target, existing).With(conflict.Excluded, proposed);
        return conflict.Set.Length > 0 && Hold(conflict.Where, place) ? Assigned(existing, target.Table, conflict.Set, place) : null;
    }
}
