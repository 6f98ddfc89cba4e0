using Tablewright.Compiler.Description;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Model;

namespace Tablewright.Generator.Mapping;

/// <summary>A name that a table, a type, or with <paramref name="Member"/> one of its columns or labels, once had.</summary>
/// <param name="Owner">The table or type, by its present name.</param>
/// <param name="Member">The column or label, by its present name.</param>
/// <param name="Former">The old name.</param>
/// <param name="File">The file that gave it its present name.</param>
internal sealed record SqlRename(QualifiedName Owner, string? Member, string Former, string File);

/// <summary>Works out which C# names the migrations have changed.</summary>
internal static class Renames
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

    /// <summary>What the renames have made of the names in the generated files.</summary>
    public static List<RenameDescription> Map(EquatableArray<SqlRename> renames, IEnumerable<FileModel> files)
    {
        var byOwner = renames.ToLookup(rename => rename.Owner);
        return files.SelectMany(file => file switch
        {
            TableModel table => byOwner[table.SqlName].SelectMany(rename => Of(rename, table)),
            EnumModel type => byOwner[type.SqlName].Select(rename => rename.Member is null
                ? Change(rename, type.Namespace, type.Name)
                : Change(rename, $"{type.Namespace}.{type.Name}", type.Members.FirstOrDefault(each => each.Label == rename.Member)?.Name)),
            CompositeModel { DeclaresRecord: true } type => byOwner[type.SqlName].Select(rename =>
                Change(rename, $"{type.Namespace}.{type.Name}", type.Fields.FirstOrDefault(each => each.SqlName == rename.Member)?.Name)),
            _ => [],
        }).OfType<RenameDescription>().ToList();
    }

    private static IEnumerable<RenameDescription?> Of(SqlRename rename, TableModel table)
    {
        (string? Name, string Suffix)[] types = [(table.Name, "Table"), (table.RecordName, "Record"), (table.InsertName, "Insert")];
        var member = table.Columns.FirstOrDefault(column => column.SqlName == rename.Member)?.Name;
        return rename.Member is null
            ? types.Select(type => Change(rename, table.Namespace, type.Name, type.Suffix))
                .Append(Change(rename, table.Namespace + ".Tables", table.Accessor))
            : types.Where(type => type.Name is not null).Select(type => Change(rename, $"{table.Namespace}.{type.Name}", member));
    }

    private static RenameDescription? Change(SqlRename rename, string owner, string? present, string suffix = "")
    {
        var former = suffix.Length == 0 ? SchemaNames.Members([rename.Former])[rename.Former] : Naming.PlainName.Of(rename.Former) + suffix;
        return present is null || present == former ? null : new(owner, former, present, rename.File);
    }
}
