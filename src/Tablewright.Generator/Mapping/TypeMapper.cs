using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Model;

namespace Tablewright.Generator.Mapping;

/// <summary>Gives each column and parameter its C# type: the dialect's, or that of the converter that reaches it.</summary>
internal sealed class TypeMapper(DialectTypes dialect, SchemaNames names, ConverterIndex converters)
{
    public List<SchemaDiagnostic> Warnings { get; } = [];

    /// <summary>The mappings to C# types that are the application's own, and so have no usual SQL type.</summary>
    public List<MappedType> OwnTypes { get; } = [];

    public MappedType Map(QualifiedName owner, Column column, bool isNullable)
    {
        var subject = $"{names.Display(owner)}.{column.Name}";
        var type = converters.ForColumn(owner, column.Name) is { } converter
            ? Convert(column.Type, converter, $"column '{subject}'")
            : Map(column.Type);
        if (type.Unmapped is { } unmapped)
        {
            var message = $"'{subject}' has the type {unmapped.Spelling}, which has no C# mapping, so it is read and written as text. "
                + $"To choose its C# type, put [MapsType(\"{unmapped.Name.Name}\")] on a converter.";
            Warnings.Add(new(GeneratorRules.TravelsAsText, message, column.Location));
        }

        return Finish(type, isNullable);
    }

    public MappedType Map(DataType type, bool isNullable) => Finish(Map(type), isNullable);

    public (MappedType Type, bool IsValueType) MapParameter(DataType type)
    {
        var mapped = Map(type);
        return (Finish(mapped, isNullable: false), mapped.IsValueType);
    }

    public Converter? ConverterOf(QualifiedName owner, Column column)
    {
        Converter? OfType(DataType type) => converters.ForType(type) ?? (type.Kind == TypeKind.Domain ? OfType(type.Element!) : null);
        return converters.ForColumn(owner, column.Name) ?? OfType(column.Type);
    }

    public ClrType Unconverted(DataType type) => dialect.Map(type, Unconverted);

    private static MappedType Finish(ClrType type, bool isNullable) =>
        isNullable ? new MappedType(type.Name, type.Mapping).OrNull() : new(type.Name, type.Mapping);

    private ClrType Map(DataType type)
    {
        if (converters.ForType(type) is { } converter)
        {
            return Convert(type, converter, $"type '{type.Spelling}'");
        }

        var mapped = dialect.Map(type, Map);
        return (type.Kind == TypeKind.Array ? type.Element! : type).Kind is TypeKind.Enum or TypeKind.Composite ? Own(mapped) : mapped;
    }

    private ClrType Own(ClrType type)
    {
        OwnTypes.Add(new(type.Name, type.Mapping));
        return type;
    }

    private ClrType Convert(DataType type, Converter converter, string subject)
    {
        List<ClrType> forms = [Unconverted(type), .. dialect.OtherForms(type)];
        var stored = converter.UsesDriver ? dialect.ThroughDriver(type, converter.Stored) : forms.Find(form => Is(form, converter.Stored));
        if (stored is null)
        {
            var wanted = string.Join(" or ", forms.Select(form => $"'{form.ShortName}'").Distinct());
            var message =
                $"'{converter.ShortName}' stores '{converter.Stored.Name.Replace("global::", "")}', but {subject} needs {wanted}.";
            converters.Faults.Add(new(converter, GeneratorRules.ConverterType, message));
            return forms[0] with { Unmapped = null };
        }

        var mapping = $"global::Tablewright.Infrastructure.SqlTypes.Converted({stored.Mapping}, new {converter.ClassName}())";
        return Own(new(converter.Value.Name, mapping) { IsValueType = converter.Value.IsValueType });
    }

    // A generated type is not yet known where the converter is read, so there it has only the name that was written.
    private static bool Is(ClrType form, ConverterType stored) => stored.IsResolved
        ? form.Name == stored.Name
        : ("." + form.ShortName).EndsWith("." + stored.Name.Replace("global::", ""), StringComparison.Ordinal);
}
