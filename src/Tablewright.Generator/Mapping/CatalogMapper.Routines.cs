using Tablewright.Compiler.Model;
using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;

namespace Tablewright.Generator.Mapping;

// Functions, procedures and sequences.
internal sealed partial class CatalogMapper
{
    private IEnumerable<RoutinesModel> MapRoutines(IEnumerable<RoutineShape> shapes)
    {
        var overloads = shapes.Select(shape => (shape.Routine, Model: MapRoutine(shape))).ToList();

        // Overloads that C# could not tell apart, such as of text and of varchar, get their SQL types in their names.
        var alike = overloads.ToLookup(overload => CSharpSignature(overload.Model));
        var named = overloads.ConvertAll(overload => (
            SqlName: overload.Routine.Name.Name
                + (alike[CSharpSignature(overload.Model)].Count() > 1 ? RoutineShape.Signature(overload.Routine) : "")
                + (IsAlsoFunction(overload.Routine) ? " procedure" : ""),
            overload.Model));
        var members = SchemaNames.Members(named.Select(overload => overload.SqlName), "Routines");
        return named.GroupBy(overload => overload.SqlName, overload => overload.Model)
            .Select(group => new RoutinesModel(_names.NamespaceOf(group.First().SqlName), members[group.Key], group.ToEquatableArray()));
    }

    /// <summary>Where the engine keeps functions and procedures apart, one of each may have the same name and parameters.</summary>
    private bool IsAlsoFunction(Routine routine) => routine.Kind == RoutineKind.Procedure && _catalog.Routines.Any(other =>
        other.Kind == RoutineKind.Function && other.Name == routine.Name
            && RoutineShape.Signature(other) == RoutineShape.Signature(routine));

    private static string CSharpSignature(RoutineModel routine) => routine.SqlName + "\n"
        + string.Join(",", routine.Parameters.Where(parameter => parameter.Mode != ParameterMode.Out).Select(input => input.Type.Name));

    private RoutineModel MapRoutine(RoutineShape shape)
    {
        var routine = shape.Routine;
        var isProcedure = routine.Kind == RoutineKind.Procedure;
        var passed = routine.Parameters.Where(parameter => isProcedure || parameter.Mode != ParameterMode.Out).ToList();
        var sqlNames = passed.Select((parameter, index) => parameter.Name ?? $"arg{index + 1}").ToList();
        var scope = new NameScope(sqlNames, reserved: _ => false);
        var names = sqlNames.ConvertAll(name => char.ToLowerInvariant(scope[name][0]) + scope[name].Substring(1));

        var parameters = passed.Select((parameter, index) =>
        {
            var (type, isValueType) = _types.MapParameter(parameter.Type);
            var name = names.Count(other => other == names[index]) == 1 ? names[index] : $"_arg{index + 1}";
            var isOptional = passed.Skip(index).All(later => later.HasDefault || later.Mode == ParameterMode.Out);
            return new ParameterModel("@" + name, parameter.Name, type, isValueType, parameter.Mode, isOptional);
        });
        var hasResult = !isProcedure && shape.RowsName is null && routine.Returns is not { Kind: TypeKind.BuiltIn, Name.Name: "void" };
        return new(
            routine.Name,
            isProcedure,
            _sql.Of(routine),
            parameters.ToEquatableArray(),
            hasResult ? _types.Map(routine.Returns, isNullable: true) : null,
            shape.RowsName is { } rowsName ? MapRows(shape, rowsName) : null,
            routine.MayWrite);
    }

    private RowsModel MapRows(RoutineShape shape, QualifiedName rowsName)
    {
        var (routine, className) = (shape.Routine, _names.TypeOf(rowsName, "Rows"));
        if (shape.ReturnsKnownRows)
        {
            var name = routine.Returns.Name;
            var composite = _catalog.Composites.FirstOrDefault(type => type.Name == name);
            var known = composite is null ? MapColumns(_rowTypes.First(relation => relation.Name == name)) : MapComposite(composite).Fields;

            // These columns keep the names that their record has, so it is the class that gives way.
            while (known.Any(column => column.Name == className))
            {
                className += "_";
            }

            return new(className, _names.FullTypeOf(name, composite is null ? "Record" : ""), null, known);
        }

        var outputs = RoutineShape.Outputs(routine);
        var columns = outputs.Count == 0
            ? [new Column("value", routine.Returns, IsNullable: true, routine.Location)]
            : outputs.Select(
                (output, index) => new Column(output.Name ?? $"column{index + 1}", output.Type, IsNullable: true, routine.Location));
        var plain = PlainName.Of(rowsName.Name);
        return new(
            className,
            _names.FullTypeOf(rowsName, "Row"),
            _names.TypeOf(rowsName, "Row"),
            MapColumns(rowsName with { Name = rowsName.Name + "()" }, columns.ToEquatableArray(), null, plain + "Rows", plain + "Row"));
    }

    private SequencesModel MapSequences(IEnumerable<Sequence> sequences)
    {
        var members = SchemaNames.Members(sequences.Select(sequence => sequence.Name.Name), "Sequences");
        return new(
            _names.NamespaceOf(sequences.First().Name),
            sequences.Select(sequence => new SequenceModel(members[sequence.Name.Name], sequence.Name, _sql.Of(sequence)))
                .ToEquatableArray());
    }
}
