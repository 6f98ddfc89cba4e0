using Tablewright.Compiler.Description;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Model;

namespace Tablewright.Generator.Mapping;

/// <summary>Works out which C# names the migrations have changed.</summary>
internal static class Renames
{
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
