using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Replay;

/// <summary>Drops objects and columns together with what depends on them, or refuses to without CASCADE.</summary>
internal sealed class ObjectDropper(Session session)
{
    private ObjectStore Store => session.Store;

    public void Drop(IEnumerable<DbObject> items, bool cascade, Span at) => Drop([.. items.Select(item => new Part(item.Id))], cascade, at);

    /// <summary>Drops the objects and all that depends on them.</summary>
    public void DropAll(params IEnumerable<DbObject> items) => Drop(items, cascade: true, default);

    public void DropColumn(RelationObject table, ColumnState column, bool cascade, Span at) =>
        Drop([new Part(table.Id, column.Number)], cascade, at);

    private static bool IsCovered(Part part, HashSet<Part> doomed) =>
        doomed.Contains(part) || doomed.Contains(new(part.Object)) || doomed.Contains(new(part.Object, part.Column));

    private void Drop(List<Part> doomed, bool cascade, Span at)
    {
        var seen = new HashSet<Part>(doomed);
        List<(Part Dependent, Part Needed)> blockers = [];
        for (var i = 0; i < doomed.Count; i++)
        {
            foreach (var (dependent, isAutomatic) in DependentsOf(doomed[i]))
            {
                if (!isAutomatic && !cascade)
                {
                    blockers.Add((dependent, doomed[i]));
                }
                else if (seen.Add(dependent))
                {
                    doomed.Add(dependent);
                }
            }
        }

        // What is dropped anyway, such as a table's foreign key to itself, stands in nobody's way.
        if (blockers.FindAll(blocker => !IsCovered(blocker.Dependent, seen)) is [var (user, needed), ..])
        {
            var message = $"Cannot drop {Describe(needed)}, because {Describe(user)} uses it. Drop that first, or add CASCADE.";
            throw new SchemaException(SchemaRules.StillInUse, message, at) { Condition = "dependent_objects_still_exist" };
        }

        foreach (var part in doomed.Where(part => part.Column == 0 || !seen.Contains(new(part.Object))))
        {
            Remove(part);
        }
    }

    private IEnumerable<(Part Dependent, bool IsAutomatic)> DependentsOf(Part needed) =>
        from item in needed.IsDefault ? [] : Store.DependentsOf(needed.Object)
        from dependency in item.Dependencies
        where dependency.Target == needed.Object && (needed.Column == 0 || dependency.TargetColumn == needed.Column)
        select (new Part(item.Id, dependency.Column, dependency.IsDefault), dependency.IsAutomatic);

    private void Remove(Part part)
    {
        if (part.Column == 0)
        {
            session.Store = Store.Without(part.Object);
        }
        else if (Store.Find(part.Object) is RelationObject table && table.Find(part.Column) is { } column)
        {
            session.Put(part.IsDefault ? table.Replace(column with { Expression = null }) : table.Without(column));
        }
    }

    private string Describe(Part part)
    {
        var item = Store.Find(part.Object)!;
        return item is RelationObject table && table.Find(part.Column) is { } column
            ? $"{(part.IsDefault ? "the default of " : "")}column '{table.Name}.{column.Name}'"
            : $"{item.Noun} '{item.Name}'";
    }

    /// <summary>An object, one of its columns, or that column's default.</summary>
    private readonly record struct Part(int Object, int Column = 0, bool IsDefault = false);
}
