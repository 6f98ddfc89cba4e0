using System.Globalization;
using static Tablewright.Compiler.Description.DescriptionFormat;

namespace Tablewright.Compiler.Description;

/// <summary>Reads the <see cref="DescriptionFormat"/>. A program's first query may wait for this, so it does without LINQ.</summary>
internal static class DescriptionReader
{
    /// <summary>False for the texts of release 1.0, which <see cref="FirstReleaseFormats"/> reads.</summary>
    public static bool IsDescription(string text) => text.StartsWith(Header, StringComparison.Ordinal);

    /// <exception cref="NotSupportedException">It is of a later version.</exception>
    public static SchemaDescription Read(string text) => TryRead(text) ?? throw new NotSupportedException(
        "This schema was compiled by a later version of Tablewright, whose description of it this one cannot read. Update the packages.");

    /// <summary>Returns null if it is no description, or one of a later version.</summary>
    public static SchemaDescription? TryRead(string text)
    {
        var entries = text.Split(';');
        var header = new Entry(entries[0]);
        if (header.Kind != Header || header.Text(Fields.FormatVersion) != DescriptionFormat.Version)
        {
            return null;
        }

        List<RelationDescription> relations = [];
        List<EnumDescription> enums = [];
        List<CompositeDescription> composites = [];
        List<RenameDescription> renames = [];

        // The lists of the relation or type that was read last, which the entries after it fill.
        List<ColumnDescription> columns = [];
        List<KeyDescription> keys = [];
        for (var index = 1; index < entries.Length; index++)
        {
            var entry = new Entry(entries[index]);
            switch (entry.Kind)
            {
                case Kinds.Table or Kinds.View or Kinds.MaterializedView:
                    (columns, keys) = ([], []);
                    relations.Add(ReadRelation(entry, columns, keys));
                    break;
                case Kinds.Composite:
                    (columns, keys) = ([], []);
                    composites.Add(new(ReadName(entry), columns));
                    break;
                case Kinds.Column:
                    columns.Add(ReadColumn(entry));
                    break;
                case Kinds.PrimaryKey or Kinds.UniqueKey or Kinds.ForeignKey:
                    keys.Add(ReadKey(entry));
                    break;
                case Kinds.Enum:
                    enums.Add(new(ReadName(entry), entry.List(Fields.Label)));
                    break;
                case Kinds.Rename:
                    renames.Add(new(entry.Text(Fields.Owner), entry.Text(Fields.Former), entry.Text(Fields.Name), entry.Text(Fields.File)));
                    break;
            }
        }

        return new()
        {
            Dialect = header.Text(Fields.Dialect),
            Namespace = header.Text(Fields.Namespace),
            Relations = relations,
            Enums = enums,
            Composites = composites,
            Renames = renames,
        };
    }

    private static FullName ReadName(Entry entry) => new(entry.Text(Fields.Schema), entry.Text(Fields.Name));

    private static RelationDescription ReadRelation(Entry entry, List<ColumnDescription> columns, List<KeyDescription> keys)
    {
        var form = entry.Kind switch
        {
            Kinds.Table => RelationForm.Table,
            Kinds.View => RelationForm.View,
            _ => RelationForm.MaterializedView,
        };
        return new(ReadName(entry), form)
        {
            Member = entry.Text(Fields.Member),
            IsExcluded = entry.Has(Fields.Excluded),
            Columns = columns,
            Keys = keys,
        };
    }

    private static ColumnDescription ReadColumn(Entry entry) => new(entry.Text(Fields.Name), entry.Text(Fields.Type))
    {
        Member = entry.Text(Fields.Member),
        MaxLength = int.TryParse(entry.Find(Fields.Length), NumberStyles.None, CultureInfo.InvariantCulture, out var most) ? most : null,
        IsNullable = entry.Has(Fields.Nullable),
        Default = entry.Find(Fields.Default),
        Filling = entry.Has(Fields.Identity) ? Filling.Identity
            : entry.Has(Fields.AlwaysIdentity) ? Filling.AlwaysIdentity
            : entry.Has(Fields.Computed) ? Filling.Computed
            : Filling.None,
        BaseType = entry.Text(Fields.BaseType),
        TypeForbidsNull = entry.Has(Fields.TypeForbidsNull),
        TypeHasDefault = entry.Has(Fields.TypeHasDefault),
    };

    private static KeyDescription ReadKey(Entry entry) => entry.Kind switch
    {
        Kinds.PrimaryKey => new(KeyKind.Primary, entry.List(Fields.Column)),
        Kinds.UniqueKey => new(KeyKind.Unique, entry.List(Fields.Column)),
        _ => new(KeyKind.Foreign, entry.List(Fields.Column)) { Target = ReadName(entry), TargetColumns = entry.List(Fields.TargetColumn) },
    };

    internal sealed class Entry(string text)
    {
        private readonly string[] _parts = text.Split(',');

        public string Kind => _parts[0];

        public bool Has(string flag) => Array.IndexOf(_parts, flag, 1) > 0;

        public string Text(string name) => Find(name) ?? "";

        public string? Find(string name) => List(name) is [var first, ..] ? first : null;

        public List<string> List(string name)
        {
            List<string> values = [];
            foreach (var part in _parts)
            {
                if (part.Length > name.Length && part[name.Length] == '=' && part.StartsWith(name, StringComparison.Ordinal))
                {
                    values.Add(Decode(part[(name.Length + 1)..]));
                }
            }

            return values;
        }
    }
}
