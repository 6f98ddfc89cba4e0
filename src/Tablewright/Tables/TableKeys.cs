using Tablewright.Compiler.Description;

namespace Tablewright;

/// <summary>The keys of a generated table.</summary>
/// <param name="PrimaryKey">Its columns, or none.</param>
/// <param name="ForeignKeys">Those that it declares.</param>
/// <param name="UniqueKeys">Those over all rows, the primary key too. Null if the generated code is too old to say.</param>
internal sealed record TableKeys(
    IReadOnlyList<IColumn> PrimaryKey, IReadOnlyList<ForeignKey> ForeignKeys, IReadOnlyList<IColumn[]>? UniqueKeys)
{
    /// <summary>Finds the columns of the keys in a table's description.</summary>
    public static TableKeys Read(string description, List<IColumn> columns)
    {
        var table = DescriptionReader.IsDescription(description)
            ? DescriptionReader.Read(description).Relations[0]
            : FirstReleaseFormats.ReadKeys(description);
        IColumn[] primary = [];
        List<ForeignKey> foreign = [];
        List<IColumn[]> unique = [];
        foreach (var key in table.Keys)
        {
            var named = Named(key.Columns, columns);
            if (key.Target is null)
            {
                primary = key.Kind == KeyKind.Primary ? named : primary;
                unique.Add(named);
            }
            else if (key.IsLink)
            {
                foreign.Add(new(named, key.Target.Schema is "" ? null : key.Target.Schema, key.Target.Name, key.TargetColumns));
            }
        }

        return new(primary, foreign, table.ListsUniqueKeys ? unique : null);
    }

    private static IColumn[] Named(IReadOnlyList<string> names, List<IColumn> columns) =>
        [.. names.Select(name => columns.First(column => column.Name == name))];
}

internal sealed record ForeignKey(IReadOnlyList<IColumn> Columns, string? Schema, string Table, IReadOnlyList<string> TargetColumns);
