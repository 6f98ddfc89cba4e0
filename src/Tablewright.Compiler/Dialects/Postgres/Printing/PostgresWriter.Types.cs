using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Printing;

// Types and routines.
internal sealed partial class PostgresWriter
{
    private void WriteType(TypeObject type)
    {
        switch (type)
        {
            case { Kind: TypeKind.Enum }:
                Add("CREATE TYPE", NameOf(type), "AS ENUM", Parenthesized(type.Labels.Select(label => SqlSpeller.Literal(label.Text))));
                break;
            case { Kind: TypeKind.Domain }:
                var hidesDefault = !type.Base.IsArray && Store.Find(type.Base.Id) is TypeObject { Default: not null };
                Add(
                    $"CREATE DOMAIN {NameOf(type)} AS {TypeOf(type.Base)}",
                    type.Options.Clause("collate"),
                    type.Default is not null ? DefaultOf(type.Default, type.Base) : hidesDefault ? "DEFAULT NULL" : null,
                    type.NotNullName is null ? null : $"CONSTRAINT {Quote(type.NotNullName)} NOT NULL");

                // The engine adds no check once a column holds arrays of the domain.
                Store.DetailsOf<DomainCheckObject>(type.Id).ForEach(WriteWithNeeds);
                break;
            case { Kind: TypeKind.Range }:
                Add("CREATE TYPE", NameOf(type), Spell(type.Definition!));
                break;
            case { IsShell: true }:
                Add("CREATE TYPE", NameOf(type));
                break;
            case { Definition: { } definition }:
                // A base type is made of functions that take it, so it starts as a shell.
                Add("CREATE TYPE", NameOf(type));
                Store.DependentsOf<RoutineObject>(type.Id, IsPartOfBaseType).ForEach(WriteFunction);
                Add("CREATE TYPE", NameOf(type), Spell(definition));
                break;
        }
    }

    private bool IsPartOfBaseType(RoutineObject routine) => routine.Body?.Language is "c" or "internal"
        && routine.InputTypes.Append(routine.Returns)
            .Any(type => Store.Find(type.Id) is TypeObject { Kind: TypeKind.Extension, Definition: not null });

    private void WriteRoutine(RoutineObject routine)
    {
        if (routine.Kind == RoutineKind.Aggregate)
        {
            Add("CREATE AGGREGATE", NameOf(routine), Spell(routine.Definition!));
        }
        else if (!routine.Basis.IsAutomatic && !IsPartOfBaseType(routine))
        {
            WriteFunction(routine);
        }
    }

    private void WriteFunction(RoutineObject routine)
    {
        var parameters = routine.Parameters.ToLookup(parameter => parameter.IsResultColumn, ParameterOf);
        var result = routine.Kind == RoutineKind.Procedure ? null
            : parameters[true].Any() ? $"RETURNS TABLE {Parenthesized(parameters[true])}"
            : Words("RETURNS", routine.ReturnsSet ? "SETOF" : null, TypeOf(routine.Returns));
        var signature = NameOf(routine) + Parenthesized(parameters[false]);
        Add(["CREATE", routine.Noun.ToUpperInvariant(), signature, result, .. routine.Options.ClausesExcept(), Spell(routine.Definition!)]);
    }

    private string ParameterOf(RoutineParameter parameter) => Words(
        parameter.Mode == ParameterMode.In || parameter.IsResultColumn ? null : parameter.Mode.ToString().ToUpperInvariant(),
        parameter.Name is null ? null : Quote(parameter.Name),
        TypeOf(parameter.Type),
        parameter.Default is { } value ? $"DEFAULT {Spell(value.Sql)}" : null);
}
