using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Model;

/// <summary>A name that a table, a type, or with <paramref name="Member"/> one of its columns or labels, once had.</summary>
/// <param name="Owner">The table or type, by its present name.</param>
/// <param name="Member">The column or label, by its present name.</param>
/// <param name="Former">The old name.</param>
/// <param name="File">The file that gave it its present name.</param>
internal sealed record SqlRename(QualifiedName Owner, string? Member, string Former, string File)
{
    /// <summary>Lists the renames of a catalog, latest first.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="files">The files that made it, in the order in which they ran.</param>
    public static EquatableArray<SqlRename> In(Catalog catalog, List<(string Path, string RelativePath)> files)
    {
        IEnumerable<(QualifiedName Owner, string? Member, EquatableArray<FormerName> Names)> histories =
        [
            .. catalog.Relations.Select(table => (table.Name, (string?)null, table.FormerNames)),
            .. catalog.Relations.SelectMany(table => table.Columns, (table, column) => (table.Name, column.Name, column.FormerNames)),
            .. catalog.Composites.SelectMany(type => type.Fields, (type, field) => (type.Name, field.Name, field.FormerNames)),
            .. catalog.Enums.Select(type => (type.Name, (string?)null, type.FormerNames)),
            .. catalog.Enums.SelectMany(type => type.Labels, (type, label) => (type.Name, label.Text, label.FormerNames)),
        ];
        var places = files.Select((file, index) => (file.Path, Index: index)).ToLookup(file => file.Path, file => file.Index);
        int IndexOf(FormerName name) => places[name.File].DefaultIfEmpty(-1).First();

        return (
            from history in histories
            from former in history.Names
            orderby IndexOf(former) descending
            let file = files.ElementAtOrDefault(IndexOf(history.Names[history.Names.Count - 1])).RelativePath
            select new SqlRename(history.Owner, history.Member, former.Name, file ?? former.File)).ToEquatableArray();
    }
}
