using Tablewright.Compiler.Description;

namespace Tablewright.Analyzers.Facts;

/// <summary>Finds the parts of schemas' descriptions in the attributes that the generator has written, or that release 1.0 wrote.</summary>
internal static class Descriptions
{
    /// <summary>The part that describes a table's class.</summary>
    public static SchemaDescription? On(INamedTypeSymbol table)
    {
        // A view's base class has no insert record.
        var form = table.BaseType is { Arity: 1 } ? RelationForm.View : RelationForm.Table;
        return Read(table).Concat(TextsOf(table, "TableFactsAttribute").Select(text => FirstReleaseFormats.ReadTable(text, form)))
            .FirstOrDefault();
    }

    /// <summary>The parts that have the types, the excluded tables and the renames of an assembly's schemas.</summary>
    public static IEnumerable<SchemaDescription> On(IAssemblySymbol assembly) =>
        Read(assembly).Concat(TextsOf(assembly, "RenamesAttribute").Select(FirstReleaseFormats.ReadRenames));

    public static IEnumerable<string> TextsOn(IAssemblySymbol assembly) => TextsOf(assembly, "SchemaDescriptionAttribute");

    /// <summary>The analyzers stay silent on a schema whose description is too new for them.</summary>
    private static IEnumerable<SchemaDescription> Read(ISymbol symbol) =>
        TextsOf(symbol, "SchemaDescriptionAttribute").Select(DescriptionReader.TryRead).OfType<SchemaDescription>();

    private static IEnumerable<string> TextsOf(ISymbol symbol, string attributeName) =>
        from attribute in symbol.Attributes(attributeName)
        where attribute.ConstructorArguments is [{ Kind: TypedConstantKind.Primitive, Value: string }]
        select (string)attribute.ConstructorArguments[0].Value!;
}
