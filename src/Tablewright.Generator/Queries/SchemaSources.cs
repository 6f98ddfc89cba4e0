using Microsoft.CodeAnalysis;
using Tablewright.Compiler;
using Tablewright.Compiler.Description;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Pipeline;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator.Queries;

/// <summary>
/// Adds to a <see cref="SchemaSource"/> what another project needs to map the schema as its own did: the table filter and the converters.
/// </summary>
internal static class SchemaSources
{
    private const string FilterKind = "filter";
    private const string ConverterKind = "converter";

    /// <summary>The entries to add to a description.</summary>
    public static string Of(LoadedSchema schema)
    {
        var (_, catalog, filter, renames) = schema.Compiled;
        return SchemaSource.Write(schema.Compilation(), RenamedInSql.Among(renames, catalog)) + SchemaSource.WriteEntry(
            FilterKind,
            [.. filter.Include.Select(pattern => ("include", pattern)), .. filter.Exclude.Select(pattern => ("exclude", pattern))]);
    }

    /// <summary>The entries to add to a description.</summary>
    public static string Of(IEnumerable<Converter> converters) => string.Concat(converters.Select(converter => SchemaSource.WriteEntry(
        ConverterKind,
        [
            ("class", converter.ClassName),
            (converter.MapsType ? "type" : "column", converter.Target),
            ("value", converter.Value.Name),
            (converter.UsesDriver ? "driver" : converter.Stored.IsResolved ? "stored" : "generated", converter.Stored.Name),
        ])));

    /// <summary>The descriptions on the assemblies that a project references.</summary>
    public static EquatableArray<string> In(Compilation compilation) => (
        from assembly in compilation.SourceModule.ReferencedAssemblySymbols
        where assembly.Modules.Any(module => module.ReferencedAssemblies.Any(reference => reference.Name == "Tablewright"))
        from attribute in assembly.GetAttributes()
        where attribute.AttributeClass?.Name == "SchemaDescriptionAttribute"
        from text in attribute.ConstructorArguments
        select text.Value as string ?? "").ToEquatableArray();

    public static IEnumerable<QuerySchema> Read(IEnumerable<string> descriptions) => SchemaSource.Read(descriptions).Select(source =>
    {
        EquatableArray<string> Patterns(string name) => source.Entries[FilterKind].SelectMany(entry => entry.List(name)).ToEquatableArray();

        var filter = new TableFilter(Patterns("include"), Patterns("exclude"));
        var converters = source.Entries[ConverterKind].Select(ReadConverter).ToEquatableArray();
        return new QuerySchema(source.Namespace, () => source.Compilation, filter, converters, isReferenced: true);
    });

    private static Converter ReadConverter(DescriptionReader.Entry entry) => new(
        entry.Text("class"),
        MapsType: entry.Find("type") is not null,
        Target: entry.Find("type") ?? entry.Text("column"),
        Namespace: null,
        Value: new(entry.Text("value"), IsValueType: false, IsResolved: true),
        Stored: new(entry.Find("driver") ?? entry.Find("stored") ?? entry.Text("generated"), false, entry.Find("generated") is null),
        UsesDriver: entry.Find("driver") is not null);
}
