using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Binding;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>Stored functions and procedures, which may share a name.</summary>
internal sealed class RoutineEditor(MySqlSession session)
{
    public void Create(CreateRoutine create)
    {
        var name = create.Routine.Name.Last;
        var existing = session.FindRoutine(name.Text, create.Kind == RoutineKind.Procedure);
        if (existing is not null && !create.Routine.OrReplace)
        {
            if (create.Routine.IfNotExists)
            {
                return;
            }

            throw SchemaException.Duplicate(existing.Noun, name, existing.Location);
        }

        var returns = create.Returns is null ? TypeRef.Of(MySqlTypes.Named("void")) : TypeOf(create.Returns);
        var routine = new RoutineObject(create.Kind, [.. create.Parameters.Select(Define)], returns)
        {
            Id = existing?.Id ?? 0,
            Name = name.Text,
            Location = session.Log.Locate(name.Span),
            Body = create.Body,
            Definition = session.Keep(create.Definition),
        };
        SetOptions(routine, create.Options);
    }

    /// <summary>Changes the options of a routine or a sequence.</summary>
    public void Alter(SetObjectOptions set)
    {
        var (kind, name, _) = set.Object;
        DbObject? item = kind == ObjectKind.Sequence
            ? session.FindRelation(name)
            : session.FindRoutine(name.Last.Text, kind == ObjectKind.Procedure);
        if (item is not null)
        {
            SetOptions(item, set.Options);
        }
    }

    public void Drop(ObjectReference reference, bool ifExists)
    {
        var (name, isProcedure) = (reference.Name, reference.Kind == ObjectKind.Procedure);
        if (session.FindRoutine(name.Last.Text, isProcedure) is { } routine)
        {
            session.Remove(routine);
        }
        else if (!ifExists)
        {
            var known = session.Store.All.OfType<RoutineObject>().Select(other => other.Name.ToLowerInvariant());
            var problem = $"The {(isProcedure ? "procedure" : "function")} '{name}' does not exist";
            throw SchemaException.NotFound(SchemaRules.UnknownObject, problem, name.Last, known, "undefined_function");
        }
    }

    private static TypeRef TypeOf(TypeName type)
    {
        var characterSet = type.CharacterSet ?? TableEditor.DefaultCharacterSet;
        var collation = ColumnTypes.CollationOf(type, characterSet) is { } name ? $" COLLATE {name}" : "";
        var hasOwnText = ColumnTypes.HoldsText(type) && characterSet != "binary" && (type.CharacterSet ?? type.Collation) is not null;
        return TypeRef.Of(ColumnTypes.Resolve(type, characterSet)) with
        {
            Modifier = hasOwnText ? $" CHARACTER SET {characterSet}{collation}" : null,
        };
    }

    private RoutineParameter Define(ParameterDefinition parameter) => new(TypeOf(parameter.Type), parameter.Mode, parameter.Name!.Text)
    {
        Default = parameter.Default is { } value ? (value, session.Keep(value.Span)) : null,
    };

    private void SetOptions(DbObject item, IReadOnlyList<Option> changes)
    {
        var options = item.Options.Apply(changes);
        session.Put(item with { Options = options, Comment = options.ValueOf("comment") });
    }
}
