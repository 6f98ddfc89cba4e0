using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;

namespace Tablewright.Generator.Mapping;

/// <summary>A routine that C# can call, and what it returns.</summary>
/// <param name="Routine">The routine.</param>
/// <param name="RowsName">What the classes of its rows are named after, or null if it returns a value or nothing.</param>
internal sealed record RoutineShape(Routine Routine, QualifiedName? RowsName)
{
    private static readonly HashSet<string> Uncallable =
    [
        "trigger", "event_trigger", "internal", "cstring", "language_handler", "fdw_handler", "index_am_handler", "table_am_handler",
        "tsm_handler", "pg_ddl_command", "record", "unknown",
    ];

    /// <summary>Its rows are those of a table or composite type.</summary>
    public bool ReturnsKnownRows => Routine is { Kind: RoutineKind.Function, ReturnsSet: true, Returns.Kind: TypeKind.Composite };

    public static List<Parameter> Outputs(Routine routine) =>
        [.. routine.Parameters.Where(parameter => parameter.Mode is ParameterMode.Out or ParameterMode.InOut)];

    public static string Signature(Routine routine)
    {
        var inputs = routine.Parameters.Where(parameter => parameter.Mode != ParameterMode.Out);
        return $"({string.Join(", ", inputs.Select(input => input.Type.Spelling))})";
    }

    /// <summary>Leaves out aggregates, trigger functions, and routines whose types are known only at the call.</summary>
    public static List<RoutineShape> Of(Catalog catalog)
    {
        var routines = catalog.Routines.Where(IsCallable).ToList();
        var withRows = routines.Where(ReturnsRows).ToLookup(routine => routine.Name);
        return routines.ConvertAll(routine => new RoutineShape(
            routine,
            !ReturnsRows(routine) ? null
            : withRows[routine.Name].Count() == 1 ? routine.Name
            : routine.Name with { Name = routine.Name.Name + Signature(routine) }));
    }

    private static bool ReturnsRows(Routine routine) =>
        Outputs(routine).Count > (routine.Kind == RoutineKind.Procedure ? 0 : 1)
            || (routine.ReturnsSet && routine.Returns.Name.Name != "void");

    private static bool IsCallable(Routine routine) =>
        routine.Kind != RoutineKind.Aggregate
        && !routine.Parameters.Select(parameter => parameter.Type).Concat(Outputs(routine).Count > 0 ? [] : [routine.Returns])
            .SelectMany(ConverterIndex.WithParts)
            .Any(type => type.Kind == TypeKind.Unknown || (type.Kind == TypeKind.BuiltIn && IsPseudoType(type.Name.Name)));

    private static bool IsPseudoType(string name) => Uncallable.Contains(name) || name.StartsWith("any", StringComparison.Ordinal);
}
