using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Generator.Converters;

/// <summary>One <c>[MapsColumn]</c> or <c>[MapsType]</c> attribute. It has no location, so moving the class changes nothing.</summary>
/// <param name="ClassName">The converter class, fully qualified.</param>
/// <param name="MapsType">Whether <paramref name="Target"/> names a SQL type and not a column.</param>
/// <param name="Target">The name in the attribute.</param>
/// <param name="Namespace">The one schema that it applies to, or null for all.</param>
/// <param name="Value">The type that the application sees.</param>
/// <param name="Stored">The type that goes to the database.</param>
/// <param name="UsesDriver">Whether the driver reads and writes <paramref name="Stored"/> by itself.</param>
internal sealed record Converter(
    string ClassName, bool MapsType, string Target, string? Namespace, ConverterType Value, ConverterType Stored, bool UsesDriver)
{
    public string ShortName => ClassName.Substring(ClassName.LastIndexOfAny(['.', ':']) + 1);
}

/// <summary>A type argument of a converter.</summary>
/// <param name="Name">Its C# spelling, fully qualified unless it is generated itself and so not yet known to the compiler.</param>
/// <param name="IsValueType">Whether it is known to be a struct or an enum.</param>
/// <param name="IsResolved">Whether the compiler knows it.</param>
internal sealed record ConverterType(string Name, bool IsValueType, bool IsResolved);

/// <summary>An attribute in the source, with what it declares or else why it cannot be used.</summary>
internal sealed record ConverterDeclaration(SourceLocation Location, Converter? Converter, string? Fault = null);

/// <summary>What is wrong with a converter, given the schema.</summary>
internal sealed record ConverterFault(Converter Converter, SchemaRule Rule, string Message);
