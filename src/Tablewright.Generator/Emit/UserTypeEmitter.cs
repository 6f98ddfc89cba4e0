using Tablewright.Generator.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Emit;

/// <summary>Writes enums and composite types, each with the member of the internal class <c>Types</c> that reads and writes it.</summary>
internal static class UserTypeEmitter
{
    public static void Write(SourceWriter writer, EnumModel type)
    {
        writer.Documented(type.Documentation);
        writer.Line($"[{Json}JsonConverter(typeof({Json}JsonStringEnumConverter<global::{type.Namespace}.{type.Name}>))]");
        writer.Open($"public enum {type.Name}");
        foreach (var member in type.Members)
        {
            writer.Documented(new($"'{member.Label.Replace("'", "''")}'", Comment: null));

            // System.Text.Json refuses other names, so those members go by their names in C#.
            if (member.Label.Length > 0 && member.Label == member.Label.Trim() && !member.Label.Contains(','))
            {
                writer.Line($"[{Json}JsonStringEnumMemberName({Literal(member.Label)})]");
            }

            writer.Line(member.Name + ",");
        }

        writer.Close();
        if (type.IsInline)
        {
            return;
        }

        WriteMapping(writer, type, MappingOf(type));
    }

    public static string MappingOf(EnumModel type)
    {
        var labels = string.Join(", ", type.Members.Select(member => Literal(member.Label)));
        var names = $"{Literal(type.SqlName.Schema)}, {Literal(type.SqlName.Name)}";
        return $"{Infrastructure}PostgresTypes.Enum<global::{type.Namespace}.{type.Name}>({names}, [{labels}])";
    }

    public static void Write(SourceWriter writer, CompositeModel type)
    {
        var record = $"global::{type.Namespace}.{type.Name}";
        if (type.DeclaresRecord)
        {
            writer.Documented(type.Documentation);
            writer.Open($"public sealed partial record {type.Name}");
            RecordEmitter.WriteProperties(writer, type.Fields);
            writer.Close();
        }

        // To the runtime the fields are the columns of a table that only this file knows.
        writer.Gap();
        writer.Open($"file sealed class _Fields : global::Tablewright.Table<{record}, {record}>");
        TableEmitter.WriteColumns(writer, "_Fields", type.SqlName, type.Fields);
        TableEmitter.WriteReader(writer, record, type.Fields);
        TableEmitter.WriteWriter(writer, record, type.Fields, hasOptionals: false);
        writer.Close();
        WriteMapping(writer, type, $"{Infrastructure}PostgresTypes.Composite(new _Fields(null))");
    }

    /// <summary>A value can be used before any table is, so the runtime learns of its type when the assembly is loaded.</summary>
    public static void Write(SourceWriter writer, OwnTypesModel model)
    {
        writer.Gap();
        writer.Open("file static class _OwnTypes");
        writer.Line("[global::System.Runtime.CompilerServices.ModuleInitializer]");
        writer.Open("internal static void Add()");
        foreach (var type in model.Types)
        {
            writer.Line($"{Infrastructure}SqlTypes.AddUsual({Literal(model.Dialect)}, static () => {type.Mapping});");
        }

        writer.Close();
        writer.Close();
    }

    private static void WriteMapping(SourceWriter writer, FileModel type, string mapping)
    {
        writer.Gap();
        writer.Open("internal static partial class Types");
        writer.Line($"public static {Infrastructure}SqlType<global::{type.Namespace}.{type.Name}> Of{type.Name} =>");
        writer.Line($"    field ??= {mapping};");
        writer.Close();
    }
}
