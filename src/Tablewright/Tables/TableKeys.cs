namespace Tablewright;

/// <summary>The keys of a generated table.</summary>
internal sealed record TableKeys(IReadOnlyList<IColumn> PrimaryKey, IReadOnlyList<ForeignKey> ForeignKeys)
{
    /// <summary>
    /// Reads the generated rows. The first has the primary key's columns. Each other is a foreign key: the schema and table that it
    /// refers to, its own columns, and then those referred to.
    /// </summary>
    public static TableKeys Parse(string text, IReadOnlyList<IColumn> columns)
    {
        var rows = Infrastructure.TextRows.Split(text);
        return new(Named(rows[0]), [.. rows.Skip(1).Select(ForeignKeyOf)]);

        IColumn[] Named(string[] names) => Array.ConvertAll(names, name => columns.First(column => column.Name == name));

        ForeignKey ForeignKeyOf(string[] fields)
        {
            var targets = (fields.Length / 2) + 1;
            return new(Named(fields[2..targets]), fields[0] is "" ? null : fields[0], fields[1], fields[targets..]);
        }
    }
}

internal sealed record ForeignKey(IReadOnlyList<IColumn> Columns, string? Schema, string Table, IReadOnlyList<string> TargetColumns);
