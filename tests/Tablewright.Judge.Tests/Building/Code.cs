using Tablewright.Judge.Model;

namespace Tablewright.Judge.Building;

/// <summary>A C# expression that has been run: its value, its static type and its text.</summary>
internal sealed record Code(object? Value, Type Type, string Text)
{
    public static Code Of(object value) => new(value, value.GetType(), Display.Of(value));

    public static Code Of(object? value, Type type) =>
        new(value is Caseless caseless ? caseless.Text : value, type, value is null ? $"({Display.Of(type)})null" : Display.Of(value));

    /// <summary>The items as one argument for a <c>params</c> parameter.</summary>
    public static Code ListOf(Type type, IEnumerable<Code> items)
    {
        Code[] all = [.. items];
        var array = Array.CreateInstance(type, all.Length);
        foreach (var (index, item) in all.Index())
        {
            array.SetValue(item.Value, index);
        }

        return new(array, array.GetType(), $"[{string.Join(", ", all.Select(item => item.Text))}]");
    }

    public static Code TupleOf(params Code[] items)
    {
        var type = typeof(ValueTuple<,>).MakeGenericType([.. items.Select(item => item.Type)]);
        return new(Activator.CreateInstance(type, [.. items.Select(item => item.Value)]), type, $"({items[0].Text}, {items[1].Text})");
    }

    public Code Property(string name)
    {
        var property = Type.GetProperty(name)!;
        var value = property.GetMethod!.Invoke(Value, System.Reflection.BindingFlags.DoNotWrapExceptions, null, null, null);
        return new(value, property.PropertyType, $"{Text}.{name}");
    }
}
