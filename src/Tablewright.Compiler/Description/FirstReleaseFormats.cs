using System.Globalization;

namespace Tablewright.Compiler.Description;

/// <summary>
/// Makes descriptions of the four texts that release 1.0 compiled into a library. Each is rows between semicolons, of percent-encoded
/// fields between commas, which are known by their places. Nothing writes them any more.
/// </summary>
internal static class FirstReleaseFormats
{
    /// <summary>
    /// Reads a <c>TableFactsAttribute</c>. The first row is <c>dialect,schema,name,member</c>. A column is
    /// <c>member,name,flags,length</c>, with the flags <c>k</c>ey, <c>n</c>ullable, <c>r</c>equired, <c>c</c>omputed and
    /// <c>i</c>dentity. A foreign key is an empty field, and then as in <see cref="ReadKeys"/>. It has no types, and no form.
    /// </summary>
    public static SchemaDescription ReadTable(string text, RelationForm form)
    {
        if (RowsOf(text).FindAll(row => row.Length >= 4) is not [var header, ..] rows)
        {
            return new();
        }

        var columns = rows.Skip(1).Where(row => row[0].Length > 0).ToList();
        var primary = columns.Where(row => HasFlag(row, 'k')).Select(row => row[1]).ToList();
        var foreign = rows.Skip(1).Where(row => row[0].Length == 0).Select(row => ForeignKeyOf([.. row.Skip(1)]));
        var table = new RelationDescription(new(header[1], header[2]), form)
        {
            Member = header[3],
            Columns = columns.ConvertAll(ColumnOfTable),
            Keys = KeysOf(primary, foreign),
            ListsUniqueKeys = false,
        };
        return new() { Dialect = header[0], Relations = [table] };
    }

    /// <summary>Reads a <c>RenamesAttribute</c>, whose rows are <c>owner,old name,new name,file</c>.</summary>
    public static SchemaDescription ReadRenames(string text) => new()
    {
        Renames = [.. RowsOf(text).Where(row => row.Length >= 4).Select(row => new RenameDescription(row[0], row[1], row[2], row[3]))],
    };

    /// <summary>
    /// Reads what a table's constructor is given. The first row has the primary key's columns. Each other is a foreign key: the schema
    /// and table that it refers to, its own columns, and then those referred to.
    /// </summary>
    public static RelationDescription ReadKeys(string text)
    {
        var rows = RowsOf(text);
        return new(new("", ""), RelationForm.Table) { Keys = KeysOf(rows[0], rows.Skip(1).Select(ForeignKeyOf)), ListsUniqueKeys = false };
    }

    /// <summary>Reads what <c>VerifyAsync</c> is given, whose rows are <c>kind,schema,owner,name,type,nulls,fill,default</c>.</summary>
    public static SchemaDescription ReadFacts(string text)
    {
        var facts = RowsOf(text).FindAll(row => row.Length >= 3);
        var byOwner = facts.ToLookup(row => new FullName(row[1], row[2]));
        return new()
        {
            Relations = [.. byOwner.Where(owner => owner.First()[0] != "label").Select(owner => RelationOfFacts(owner.Key, [.. owner]))],
            Enums =
            [
                .. byOwner.Where(owner => owner.First()[0] == "label")
                    .Select(owner => new EnumDescription(owner.Key, [.. owner.Select(row => row[3])])),
            ],
        };
    }

    private static List<string[]> RowsOf(string text) =>
        [.. text.Split(';').Select(row => row.Length == 0 ? [] : Array.ConvertAll(row.Split(','), DescriptionFormat.Decode))];

    private static bool HasFlag(string[] column, char flag) => column[2].Contains(flag);

    private static ColumnDescription ColumnOfTable(string[] row)
    {
        var filling = HasFlag(row, 'c') ? Filling.Computed : HasFlag(row, 'i') ? Filling.AlwaysIdentity : Filling.None;
        var mustHaveDefault = filling == Filling.None && !HasFlag(row, 'n') && !HasFlag(row, 'r');
        return new(row[1], Type: "")
        {
            Member = row[0],
            IsNullable = HasFlag(row, 'n'),
            Default = mustHaveDefault ? "" : null,
            Filling = filling,
            MaxLength = int.TryParse(row[3], NumberStyles.None, CultureInfo.InvariantCulture, out var length) ? length : null,
        };
    }

    private static List<KeyDescription> KeysOf(IReadOnlyList<string> primary, IEnumerable<KeyDescription> foreign) =>
        primary.Count == 0 ? [.. foreign] : [new(KeyKind.Primary, primary), .. foreign];

    private static KeyDescription ForeignKeyOf(string[] row)
    {
        var count = (row.Length - 2) / 2;
        var target = new FullName(row[0], row[1]);
        return new(KeyKind.Foreign, [.. row.Skip(2).Take(count)]) { Target = target, TargetColumns = [.. row.Skip(2 + count)] };
    }

    private static RelationDescription RelationOfFacts(FullName name, List<string[]> facts)
    {
        var columns = facts.Where(row => row[0] == "column").Select(ColumnOfFact).ToList();
        return new(name, facts[0][0] == "view" ? RelationForm.View : RelationForm.Table)
        {
            IsExcluded = facts[0][0] == "ignored",
            Columns = columns,
            Keys = [.. facts.Where(row => row[0] is "primary key" or "unique key" or "foreign key").Select(row => KeyOfFact(row, columns))],
        };
    }

    /// <summary>A "generated" column may be an identity too, which drift does not tell from a computed one.</summary>
    private static ColumnDescription ColumnOfFact(string[] row) => new(row[3], row[4])
    {
        IsNullable = row[5] == "null",
        Default = row[7].Length > 0 ? row[7] : null,
        Filling = row[6] == "generated" ? Filling.Computed : row[6] == "default" && row[7].Length == 0 ? Filling.Identity : Filling.None,
    };

    /// <summary>
    /// Reads <c>(a, b)</c> or <c>(a, b) to t</c>. A name may hold those signs, so the table's columns part it. Where they can in several
    /// ways, each gives the same <see cref="KeyDescription.Title"/>.
    /// </summary>
    private static KeyDescription KeyOfFact(string[] row, List<ColumnDescription> columns)
    {
        const string BeforeTarget = ") to ";
        var kind = row[0] switch { "primary key" => KeyKind.Primary, "unique key" => KeyKind.Unique, _ => KeyKind.Foreign };
        var (names, after) = Part(row[3][1..]) ?? ([], BeforeTarget);
        return new(kind, names) { Target = kind == KeyKind.Foreign ? new("", after[BeforeTarget.Length..]) : null };

        (List<string> Names, string After)? Part(string text)
        {
            foreach (var name in columns.Select(column => column.Name).Where(name => text.StartsWith(name, StringComparison.Ordinal)))
            {
                var rest = text[name.Length..];
                if (kind == KeyKind.Foreign ? rest.StartsWith(BeforeTarget, StringComparison.Ordinal) : rest == ")")
                {
                    return ([name], rest);
                }

                if (rest is [',', ' ', .. var others] && Part(others) is var (later, end))
                {
                    return ([name, .. later], end);
                }
            }

            return null;
        }
    }
}
