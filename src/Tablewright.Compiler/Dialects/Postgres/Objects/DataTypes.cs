using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Objects;

/// <summary>Describes the types of a store as the public catalog has them.</summary>
internal sealed class DataTypes(ObjectStore store)
{
    private readonly Dictionary<TypeRef, DataType> _known = [];

    public DataType Of(TypeRef type) => _known.Find(type) ?? (_known[type] = Describe(type));

    /// <summary>Reading a table reads its children too, and they may have dropped the constraint.</summary>
    public bool IsNeverNull(List<RelationObject> family, ColumnState column) =>
        Of(column.Type).ForbidsNull || family.TrueForAll(member => member.Find(column.Name)?.NotNull is { IsUnchecked: false });

    private DataType Describe(TypeRef type)
    {
        if (store.Find(type.Id) is not { } item)
        {
            return DataType.Unknown;
        }

        var name = new QualifiedName(store.SchemaNameOf(item), item.Name);
        var spelling = PgTypes.Spell(store, type);
        if (type.IsArray)
        {
            return new(TypeKind.Array, name, spelling) { Element = Of(type.Element) };
        }

        if (item is not TypeObject definition)
        {
            // No record is generated for what an extension makes.
            return new(item.ExtensionId == 0 ? TypeKind.Composite : TypeKind.Extension, name, spelling);
        }

        var kind = definition is { Id: < 0, Kind: not TypeKind.Domain } ? TypeKind.BuiltIn : definition.Kind;
        var element = kind is TypeKind.Domain or TypeKind.Range or TypeKind.Multirange ? Of(definition.Base) : null;
        var numbers = (type.Modifier ?? "").Split('(', ',', ')').Select(Ascii.ToInteger);
        return new(kind, name, spelling)
        {
            Modifiers = numbers.OfType<int>().ToEquatableArray(),
            Element = element,
            ForbidsNull = kind == TypeKind.Domain && (definition.NotNullName is not null || element!.ForbidsNull),
            HasDefault = definition.Default is not null,
        };
    }
}
