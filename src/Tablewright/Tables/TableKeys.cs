namespace Tablewright;

/// <summary>The keys of a generated table.</summary>
/// <param name="PrimaryKey">Its columns, or none.</param>
/// <param name="ForeignKeys">Those that it declares.</param>
/// <param name="UniqueKeys">Those over all rows, the primary key too. Null if the generated code is too old to say.</param>
internal sealed record TableKeys(
    IReadOnlyList<IColumn> PrimaryKey, IReadOnlyList<ForeignKey> ForeignKeys, IReadOnlyList<IColumn[]>? UniqueKeys)
{
    /// <summary>
    /// Reads the generated rows. The first has the primary key's columns. A foreign key is the schema and table that it refers to, its
    /// own columns, and then those referred to. After an empty row, each is the columns of a unique key.
    /// </summary>
    public static TableKeys Parse(string text, IReadOnlyList<IColumn> columns)
    {
        var rows = TextRows.Split(text);
        var foreign = rows.Skip(1).TakeWhile(row => row.Length > 0).ToList();
        var unique = rows.Skip(foreign.Count + 2).Prepend(rows[0]).Where(row => row.Length > 0);
        return new(Named(rows[0]), foreign.ConvertAll(ForeignKeyOf), rows.Count > foreign.Count + 1 ? [.. unique.Select(Named)] : null);

        IColumn[] Named(string[] names) => Array.ConvertAll(names, name => columns.First(column => column.Name == name));

        ForeignKey ForeignKeyOf(string[] fields)
        {
            var targets = (fields.Length / 2) + 1;
            return new(Named(fields[2..targets]), fields[0] is "" ? null : fields[0], fields[1], fields[targets..]);
        }
    }
}

internal sealed record ForeignKey(IReadOnlyList<IColumn> Columns, string? Schema, string Table, IReadOnlyList<string> TargetColumns);
