namespace Tablewright.Analyzers.Facts;

/// <summary>Decodes the attributes that the generator writes. Their own documentation has the formats.</summary>
internal static class FactRows
{
    public static List<string[]> Read(ISymbol symbol, string attributeName) =>
    [
        .. from attribute in symbol.Attributes(attributeName)
           where attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string }]
           from row in ((string)attribute.ConstructorArguments[0].Value!).Split(';')
           select Array.ConvertAll(row.Split(','), Uri.UnescapeDataString),
    ];
}
