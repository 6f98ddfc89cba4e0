using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.MySql.Rendering;

/// <summary>
/// MariaDB moves a filter of a derived table into its HAVING. There it looks for each column among the keys, by name alone, and knows
/// a key both by its own name and by the one that it is selected under.
/// </summary>
internal static class KeyNames
{
    /// <summary>Whether two keys answer to the name of one of the query's columns.</summary>
    public static bool AreAmbiguous(SelectNode select, SqlWriter sql)
    {
        // No filter moves past a limit, and the order of an insert's rows must stay.
        if (select is not { GroupBy: [_, ..], Limit: null, Offset: null } || !sql.FillsUsualColumns
            || (select.OrderBy is not [] && !sql.IsInSubquery))
        {
            return false;
        }

        var rows = new OwnRows(select, sql);
        (SourceNode Source, string Name) Identity(ColumnNode column) => (rows.SourceOf(column), sql.NameOf(column));
        var keys = select.GroupBy.SelectMany(key => sql.TypedFormsOf(key).Prepend(OrNullNode.Unwrap(key)))
            .OfType<ColumnNode>().Select(Identity).Distinct().ToList();

        bool IsAmbiguous(int index, Node field) => keys.Count(key => SourceScope.SameName(key.Name, DerivedNode.ColumnName(index))
            || (field is ColumnNode selected && Identity(selected) == key)) > 1;

        return select.Fields.Index().Any(field => IsAmbiguous(field.Index, OrNullNode.Unwrap(field.Item.Node))) && !rows.IsCorrelated;
    }
}
