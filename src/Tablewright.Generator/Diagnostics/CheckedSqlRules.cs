using Tablewright.Compiler.Diagnostics;

namespace Tablewright.Generator.Diagnostics;

/// <summary>The rules about the C# of checked SQL. docs/checked-sql.md explains each.</summary>
internal static class CheckedSqlRules
{
    public static readonly SchemaRule NoSchema = new("TW4050", "The schema of a query cannot be chosen", IsError: true);
    public static readonly SchemaRule NameTaken = new("TW4051", "A query's C# name is taken", IsError: true);
    public static readonly SchemaRule Method = new("TW4052", "Method cannot have [GeneratedSql]", IsError: true);
    public static readonly SchemaRule Parameter = new("TW4053", "Parameters of the method and the statement differ", IsError: true);
    public static readonly SchemaRule Row = new("TW4054", "Columns do not fit the row's type", IsError: true);
    public static readonly SchemaRule HiddenType = new("TW4055", "Type is private to the schema's project", IsError: true);
    public static readonly SchemaRule TwoConversions = new("TW4056", "Parameter meets columns with different converters", IsError: true);
}
