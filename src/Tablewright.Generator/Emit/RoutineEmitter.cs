using Tablewright.Compiler.Model;
using Tablewright.Generator.Model;
using static Tablewright.Generator.Emit.SourceWriter;

namespace Tablewright.Generator.Emit;

/// <summary>Writes functions, procedures and sequences.</summary>
internal static class RoutineEmitter
{
    private const string CallType = Infrastructure + "RoutineCall";

    public static void Write(SourceWriter writer, RoutinesModel routines)
    {
        writer.Summary("The functions and procedures.");
        writer.Open("public static partial class Routines");
        foreach (var routine in routines.Overloads)
        {
            WriteMethod(writer, routines, routine);
        }

        writer.Close();
        foreach (var routine in routines.Overloads.Where(routine => routine.Rows is not null))
        {
            WriteRows(writer, routine, routine.Rows!);
        }
    }

    public static void Write(SourceWriter writer, SequencesModel model)
    {
        writer.Summary("The sequences that belong to no column.");
        writer.Open("public static partial class Sequences");
        foreach (var (name, sqlName, documentation) in model.Sequences)
        {
            writer.Documented(documentation);
            writer.Line($"public static global::Tablewright.Sequence {name} => new({Literal(sqlName.Schema)}, {Literal(sqlName.Name)});");
        }

        writer.Close();
    }

    private static void WriteMethod(SourceWriter writer, RoutinesModel routines, RoutineModel routine)
    {
        var call = $"new {CallType}({Literal(routine.SqlName.Schema)}, {Literal(routine.SqlName.Name)})"
            + (routine.MayWrite ? "" : ".OnlyReads()") + string.Concat(routine.Parameters.Select(Argument));
        var rowsClass = $"global::{routines.Namespace}.{routine.Rows?.ClassName}";
        var (type, body) = routine switch
        {
            { Result: { } result } => ($"global::Tablewright.Expr<{result.Name}>", $"{call}.Scalar({result.Mapping})"),
            { Rows: { } rows, IsProcedure: true } =>
                ($"global::Tablewright.Query<{rows.Record}>",
                    $"{call}.Call(new {rowsClass}(new(null, {Literal(routine.SqlName.Name)}), null))"),
            { Rows: not null } => (rowsClass, $"new({call}, null)"),
            _ => ("global::Tablewright.Command", call + (routine.IsProcedure ? ".Call()" : ".Perform()")),
        };

        var parameters = routine.Parameters.Where(parameter => parameter.Mode != ParameterMode.Out).Select(parameter =>
            $"global::Tablewright.{(parameter.IsValueType ? "ValueArgument" : "Argument")}<{parameter.Type.Name}> {parameter.Name}"
            + (parameter.IsOptional ? " = default" : ""));
        writer.Documented(routine.Documentation);
        writer.Line($"public static {type} {routines.Member}({string.Join(", ", parameters)}) =>");
        writer.Line($"    {body};");
    }

    private static string Argument(ParameterModel parameter) => parameter.Mode switch
    {
        ParameterMode.Out => $".WithOutput({Literal(parameter.SqlName)}, {parameter.Type.Mapping})",
        ParameterMode.Variadic => $".With({Literal(parameter.SqlName)}, {parameter.Name}, {parameter.Type.Mapping}, isVariadic: true)",
        _ => $".With({Literal(parameter.SqlName)}, {parameter.Name}, {parameter.Type.Mapping})",
    };

    private static void WriteRows(SourceWriter writer, RoutineModel routine, RowsModel rows)
    {
        var columns = rows.Columns;
        writer.Documented(routine.Documentation);
        var access = routine.IsProcedure ? "internal" : "public";
        writer.Open($"{access} sealed partial class {rows.ClassName} : global::Tablewright.Table<{rows.Record}>");
        writer.Line($"private readonly {CallType} _call;");
        writer.Gap();
        TableEmitter.WriteColumns(
            writer, $"{rows.ClassName}({CallType} call, string? alias) : base(call, alias)", columns, "_call = call;");
        writer.Summary("The same call under another name, for a query that has two.");
        writer.Line($"public {rows.ClassName} As(string alias) => new(_call, alias);");
        TableEmitter.WriteReader(writer, rows.Record, columns);
        writer.Close();

        if (rows.DeclaredRecord is { } record)
        {
            writer.Summary($"A row that <c>{Xml(routine.SqlName.Name)}</c> returns.");
            writer.Open($"public sealed partial record {record}");
            RecordEmitter.WriteProperties(writer, columns);
            writer.Close();
        }
    }
}
