using Tablewright.Compiler.Diagnostics;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Mapping;
using Tablewright.Generator.Pipeline;

namespace Tablewright.Generator.Converters;

/// <summary>Puts what the schemas made of each converter at the place of its attribute.</summary>
internal static class ConverterDiagnostics
{
    public static IEnumerable<SchemaDiagnostic> Of(
        ConverterDeclaration declaration, IEnumerable<CompiledSchema> compiled, IEnumerable<MappedSchema> mapped)
    {
        if (declaration.Converter is not { } converter)
        {
            return [new(GeneratorRules.ConverterClass, declaration.Fault!, declaration.Location)];
        }

        if (!mapped.Any(schema => schema.Matched.Contains(converter)))
        {
            return [new(GeneratorRules.ConverterTarget, WhyUnmatched(converter, compiled), declaration.Location)];
        }

        return mapped.SelectMany(schema => schema.Faults)
            .Where(fault => fault.Converter == converter)
            .Select(fault => new SchemaDiagnostic(fault.Rule, fault.Message, declaration.Location));
    }

    private static string WhyUnmatched(Converter converter, IEnumerable<CompiledSchema> schemas)
    {
        if (!schemas.Any(schema => (converter.Namespace ?? schema.Namespace) == schema.Namespace))
        {
            var where = converter.Namespace is null ? "" : $" in the namespace '{converter.Namespace}'";
            return $"This project has no schema{where}. A converter must be in the project that has the schema files.";
        }

        if (converter.MapsType)
        {
            return $"Nothing in the schema has the type '{converter.Target}'.";
        }

        return schemas.Select(schema => ConverterIndex.FindRenamed(schema.Catalog, converter.Target))
            .FirstOrDefault(name => name is not null)
            is { } renamed
            ? $"The column '{converter.Target}' is now '{renamed}'."
            : $"The schema has no column '{converter.Target}'. Write its SQL name as table.column or schema.table.column.";
    }
}
