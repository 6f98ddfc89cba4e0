using Tablewright.Compiler.Diagnostics;

namespace Tablewright.Generator.Diagnostics;

/// <summary>Every rule of the generator. docs/diagnostics-generator.md explains each.</summary>
internal static class GeneratorRules
{
    public static readonly SchemaRule Crash = new("TW2001", "The generator failed", IsError: true);
    public static readonly SchemaRule Dialect = new("TW2002", "The dialect cannot be chosen", IsError: true);
    public static readonly SchemaRule Namespace = new("TW2003", "Invalid namespace", IsError: true);
    public static readonly SchemaRule Unreadable = new("TW2004", "File cannot be read", IsError: true);
    public static readonly SchemaRule ConverterTarget = new("TW2005", "Converter names nothing in the schema", IsError: true);
    public static readonly SchemaRule ConverterType = new("TW2006", "Converter does not fit the column's type", IsError: true);
    public static readonly SchemaRule ConverterClass = new("TW2007", "Class cannot be used as a converter", IsError: true);
    public static readonly SchemaRule ConverterConflict = new("TW2008", "Converters conflict", IsError: true);
    public static readonly SchemaRule Setting = new("TW2009", "Invalid setting", IsError: true);
    public static readonly SchemaRule TravelsAsText = new("TW2101", "Type has no C# mapping", IsError: false);
    public static readonly SchemaRule MigrationsDisagree = new("TW2102", "Schema file and migrations disagree", IsError: false);
    public static readonly SchemaRule UnusedPattern = new("TW2103", "Table pattern matches nothing", IsError: false);
    public static readonly SchemaRule PassedOver = new("TW2104", "SQL files were passed over", IsError: false);
}
