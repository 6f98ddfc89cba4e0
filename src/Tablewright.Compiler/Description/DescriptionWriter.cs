using System.Globalization;
using System.Text;
using static Tablewright.Compiler.Description.DescriptionFormat;

namespace Tablewright.Compiler.Description;

/// <summary>Writes a description in the <see cref="DescriptionFormat"/>.</summary>
internal sealed class DescriptionWriter
{
    private readonly StringBuilder _text = new(Header);

    private DescriptionWriter()
    {
    }

    public static string Write(SchemaDescription schema)
    {
        var writer = new DescriptionWriter();
        writer.WriteSchema(schema);
        return writer._text.ToString();
    }

    private void WriteSchema(SchemaDescription schema)
    {
        Field(Fields.FormatVersion, DescriptionFormat.Version);
        FieldUnlessEmpty(Fields.Dialect, schema.Dialect);
        FieldUnlessEmpty(Fields.Namespace, schema.Namespace);
        foreach (var relation in schema.Relations)
        {
            WriteRelation(relation);
        }

        foreach (var type in schema.Enums)
        {
            Entry(Kinds.Enum);
            WriteName(type.Name);
            List(Fields.Label, type.Labels);
        }

        foreach (var type in schema.Composites)
        {
            Entry(Kinds.Composite);
            WriteName(type.Name);
            WriteColumns(type.Fields);
        }

        foreach (var rename in schema.Renames)
        {
            Entry(Kinds.Rename);
            Field(Fields.Owner, rename.Owner);
            Field(Fields.Former, rename.Former);
            Field(Fields.Name, rename.Present);
            Field(Fields.File, rename.File);
        }
    }

    private void WriteRelation(RelationDescription relation)
    {
        Entry(relation.Form switch { RelationForm.Table => Kinds.Table, RelationForm.View => Kinds.View, _ => Kinds.MaterializedView });
        WriteName(relation.Name);
        FieldUnlessEmpty(Fields.Member, relation.Member);
        Flag(Fields.Excluded, relation.IsExcluded);
        WriteColumns(relation.Columns);
        foreach (var key in relation.Keys)
        {
            Entry(key.Kind switch { KeyKind.Primary => Kinds.PrimaryKey, KeyKind.Unique => Kinds.UniqueKey, _ => Kinds.ForeignKey });
            List(Fields.Column, key.Columns);
            if (key.Target is not null)
            {
                WriteName(key.Target);
                List(Fields.TargetColumn, key.TargetColumns);
            }
        }
    }

    private void WriteColumns(IReadOnlyList<ColumnDescription> columns)
    {
        foreach (var column in columns)
        {
            Entry(Kinds.Column);
            Field(Fields.Name, column.Name);
            FieldUnlessEmpty(Fields.Member, column.Member);
            FieldUnlessEmpty(Fields.Type, column.Type);
            Field(Fields.Length, column.MaxLength?.ToString(CultureInfo.InvariantCulture));
            Flag(Fields.Nullable, column.IsNullable);
            Field(Fields.Default, column.Default);
            Flag(Fields.Identity, column.Filling == Filling.Identity);
            Flag(Fields.AlwaysIdentity, column.Filling == Filling.AlwaysIdentity);
            Flag(Fields.Computed, column.Filling == Filling.Computed);
            FieldUnlessEmpty(Fields.BaseType, column.BaseType);
            Flag(Fields.TypeForbidsNull, column.TypeForbidsNull);
            Flag(Fields.TypeHasDefault, column.TypeHasDefault);
        }
    }

    private void WriteName(FullName name)
    {
        FieldUnlessEmpty(Fields.Schema, name.Schema);
        FieldUnlessEmpty(Fields.Name, name.Name);
    }

    private void Entry(string kind) => _text.Append(';').Append(kind);

    private void Field(string name, string? value)
    {
        if (value is not null)
        {
            _text.Append(',').Append(name).Append('=').Append(Encode(value));
        }
    }

    private void FieldUnlessEmpty(string name, string value) => Field(name, value.Length == 0 ? null : value);

    private void Flag(string name, bool isSet)
    {
        if (isSet)
        {
            _text.Append(',').Append(name);
        }
    }

    private void List(string name, IReadOnlyList<string> values)
    {
        foreach (var value in values)
        {
            Field(name, value);
        }
    }
}
