using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Planning;

/// <summary>
/// Follows each stored column through the replay of a migration. It goes by ids and not by what the planner meant, so a table that is
/// dropped and made again counts as lost.
/// </summary>
/// <param name="start">The database before.</param>
/// <param name="end">The database after.</param>
/// <param name="goal">The schema that was asked for, whose objects have the places that hints go to.</param>
/// <param name="copied">The ids of the objects whose contents have been copied to others.</param>
/// <param name="keepsValues">Whether a change of a column leaves every value as it is.</param>
internal sealed class LossFinder(
    Shapes start, Shapes end, Shapes goal, HashSet<int> copied, Func<ColumnState, ColumnState, bool> keepsValues)
{
    public List<Loss> Find() => [.. start.Items.OfType<RelationObject>().Where(HoldsValues).SelectMany(LossesOf)];

    private static bool HoldsValues(RelationObject relation) =>
        !relation.IsView && relation.Owner is null && relation.Options.Clause("server") is null;

    private static string HintFor(string former, string name, SourceLocation place) =>
        $"If '{former}' has become '{name}', write this at the end of its line in {place}: -- {Hints.RenamedFrom} "
        + (Ascii.IsWord(former) ? former : $"\"{former.Replace("\"", "\"\"")}\"");

    private IEnumerable<Loss> LossesOf(RelationObject relation)
    {
        var isCopied = copied.Contains(relation.Id);
        if ((isCopied ? end.Find(start, relation) : end.Store.Find(relation.Id)) is not RelationObject heir)
        {
            // The values of a type are those of the columns that have it.
            var isLost = !isCopied && relation.Kind != ObjectKind.Type;
            return isLost ? [new($"The {start.KeyOf(relation)} is dropped.", RenameOf(relation))] : [];
        }

        // The columns of a partition are those of its table, which is reported.
        var stored = relation.IsPartition && heir.IsPartition ? [] : relation.Columns.Where(column => !column.IsComputed);
        var forgets = relation.Options.Clause("versioning") is not null && heir.Options.Clause("versioning") is null;
        return stored.Select(column => LossOf(relation, column, isCopied ? heir.Find(column.Name) : heir.Find(column.Number)))
            .Append(forgets ? new($"The {start.KeyOf(relation)} loses the earlier versions of its rows.") : null).NotNull();
    }

    private Loss? LossOf(RelationObject relation, ColumnState column, ColumnState? heir)
    {
        var subject = $"The column {column.Name} of {start.KeyOf(relation)}";
        return heir switch
        {
            null => new($"{subject} is dropped.", RenameOf(relation, column)),
            { IsComputed: true } => new($"{subject} is computed from now on, in place of its values."),
            _ when keepsValues(column, heir) => null,
            _ => new($"{subject} gets a type that may not hold its values as they are."),
        };
    }

    /// <summary>A new table looks like a dropped one if they share most of their columns.</summary>
    private string? RenameOf(RelationObject dropped) => (
        from table in goal.Tables
        let shared = table.Columns.Count(column => dropped.Find(column.Name) is not null)
        where shared * 2 > Math.Max(table.Columns.Count, dropped.Columns.Count) && start.Find(goal, table) is null
        orderby shared descending
        select HintFor(dropped.Name, table.Name, table.Location)).FirstOrDefault();

    /// <summary>A new column looks like a dropped one if it has its type, or its place.</summary>
    private string? RenameOf(RelationObject relation, ColumnState dropped)
    {
        var (wanted, made) = (goal.Find(start, relation), end.Find(start, relation));
        var place = relation.Columns.IndexWhere(column => column.Number == dropped.Number);
        return (
            from found in wanted?.Columns.Select((column, index) => (Column: column, IsInPlace: index == place)) ?? []
            where relation.Find(found.Column.Name) is null && !found.Column.IsComputed
            let hasType = made?.Find(found.Column.Name) is { } added && added.Type == dropped.Type
            where hasType || found.IsInPlace
            orderby hasType descending, found.IsInPlace descending
            select HintFor(dropped.Name, found.Column.Name, found.Column.Location)).FirstOrDefault();
    }
}
