using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;

namespace Tablewright.Generator.Emit;

/// <summary>One generated file.</summary>
internal sealed record SourceFile(string HintName, string Text)
{
    public static SourceFile Of(FileModel model)
    {
        var onAssembly = (model as RenamesModel)?.Description ?? (model as OwnTypesModel)?.Description
            ?? (model as DescriptionModel)?.WithoutClasses;
        var writer = new SourceWriter(model.Namespace, onAssembly is null ? null : SourceWriter.DescriptionAttribute(onAssembly));
        switch (model)
        {
            case TableModel table:
                TableEmitter.Write(writer, table);
                break;
            case TableGroupModel group:
                foreach (var table in group.Tables)
                {
                    TableEmitter.Write(writer, table);
                }

                break;
            case EnumModel type:
                UserTypeEmitter.Write(writer, type);
                break;
            case CompositeModel type:
                UserTypeEmitter.Write(writer, type);
                break;
            case OwnTypesModel types:
                UserTypeEmitter.Write(writer, types);
                break;
            case RoutinesModel routines:
                RoutineEmitter.Write(writer, routines);
                break;
            case SequencesModel sequences:
                RoutineEmitter.Write(writer, sequences);
                break;
            case SchemaModel schema:
                SchemaEmitter.Write(writer, schema);
                break;
            case DescriptionModel description:
                SchemaEmitter.Write(writer, description);
                break;
            case ScriptGroupModel group:
                foreach (var script in group.Scripts)
                {
                    SchemaEmitter.Write(writer, script);
                }

                break;
            case QueryFileModel queries:
                QueryEmitter.Write(writer, queries);
                break;
            case MethodModel method:
                QueryEmitter.Write(writer, method);
                break;
            case RenamesModel:
                break;
            default:
                throw new NotSupportedException($"There is no emitter for {model.GetType().Name}.");
        }

        // Two hint names that differ only in letter case would make Roslyn discard all output, so a hash tells them apart.
        var readable = string.Concat(model.Name.Take(60).Select(c => char.IsLetterOrDigit(c) ? c : '_'));
        return new($"{readable}.{StableHash.Of($"{model.Namespace} {model.Name}") >> 16:x12}.g.cs", writer.ToString());
    }
}
