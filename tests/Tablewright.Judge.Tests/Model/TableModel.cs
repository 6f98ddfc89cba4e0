using System.Reflection;

namespace Tablewright.Judge.Model;

internal sealed record ColumnModel(string Name, Shape Shape, object? Default);

/// <summary>A unique key. One that is partial holds only among the rows whose quantity is above a floor.</summary>
internal sealed record UniqueKey(int[] Columns, int? QuantityAbove = null);

/// <summary>What the judge knows of a generated table. The first column is the primary key.</summary>
internal sealed class TableModel
{
    public const int LongestText = 400;

    private static readonly Dictionary<string, object> Defaults = new() { ["Quantity"] = 3, ["Code"] = "a" };

    public TableModel(ITable table, bool hasPartialIndex = false)
    {
        var type = table.GetType();
        (Generated, Name, InsertType) = (table, type.Name[..^"Table".Length], type.BaseType!.GenericTypeArguments[1]);
        Columns = [.. InOrder(type.GetProperties().Where(property => property.PropertyType.IsAssignableTo(typeof(IColumn)))).Select(Read)];
        Keys = [new([0])];
        if (Name == "Stock")
        {
            Keys.Add(new([IndexOf("Code"), IndexOf("Shelf")]));
        }

        if (hasPartialIndex)
        {
            Keys.Add(new([IndexOf("Slot")], QuantityAbove: 2));
        }
    }

    public ITable Generated { get; }

    public string Name { get; }

    public Type InsertType { get; }

    public ColumnModel[] Columns { get; }

    public List<UniqueKey> Keys { get; }

    /// <summary>The properties of a table or a record, in the order of the model's columns.</summary>
    public static IEnumerable<PropertyInfo> InOrder(IEnumerable<PropertyInfo> properties) =>
        properties.OrderBy(property => property.Name != "Id").ThenBy(property => property.Name, StringComparer.Ordinal);

    public int IndexOf(string column) => Array.FindIndex(Columns, each => each.Name == column);

    private static ColumnModel Read(PropertyInfo property)
    {
        var value = new NullabilityInfoContext().Create(property).GenericTypeArguments[0];
        var kind = Kinds.OfColumn(property.Name, Nullable.GetUnderlyingType(value.Type) ?? value.Type);
        return new(property.Name, new(kind, value.ReadState == NullabilityState.Nullable), Defaults.GetValueOrDefault(property.Name));
    }
}
