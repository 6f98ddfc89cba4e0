using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Functions, procedures, aggregates, operators and casts.</summary>
internal sealed class RoutineEditor(PostgresSession session)
{
    private ObjectStore Store => session.Store;
    private readonly TypeSystem _types = session.Types;
    private readonly OverloadResolver _overloads = new(session);

    public void Create(CreateRoutine create)
    {
        var (name, orReplace) = (create.Routine.Name, create.Routine.OrReplace);
        List<RoutineParameter> parameters = [.. create.Parameters.Select(Define)];
        var returns = create.Returns is not null ? ResultOf(create) : parameters.FindAll(parameter => parameter.IsOutput) switch
        {
            [] => PgTypes.Named("void"),
            [var only] when create.Kind == RoutineKind.Function => only.Type,
            _ => PgTypes.Named("record"),
        };
        var routine = new RoutineObject(create.Kind, parameters, returns)
        {
            Name = name.Last.Text,
            SchemaId = session.SchemaForNew(name),
            Location = session.Log.Locate(name.Last.Span),
            ReturnsSet = create.ReturnsSet,
            Options = [.. create.Options.Select(session.Path.Resolve)],
            Body = create.Body,
        };
        routine = create.Kind == RoutineKind.Aggregate
            ? CompleteAggregate(routine, create)
            : routine with { Definition = PostgresBinder.DefineBody(session, create, routine) };
        var existing = Store.Named<RoutineObject>(routine.Name)
            .Where(other => other.Id > 0 && other.SchemaId == routine.SchemaId)
            .FirstOrDefault(other => other.InputTypes.SequenceEqual(routine.InputTypes));

        // The files may supply what an older version of an extension lacks.
        var givesWay = Store.Find(existing?.ExtensionId ?? 0) is ExtensionObject owner
            && BuiltInCatalog.FindExtension(owner.Name) is { ShipsWithEngine: false };
        session.Put(existing is null ? routine
            : orReplace || givesWay ? routine with { Id = existing.Id, Comment = existing.Comment }
            : throw SchemaException.Duplicate(existing.Noun, name.Last, existing.Location, "duplicate_function"));
    }

    public void Create(CreateOperator create)
    {
        List<TypeRef> operands = [.. create.Operands.Select(operand => _types.Resolve(operand).Plain)];
        var function = _overloads.ResolveFunction(create.Function, operands);
        var names = create.Operands.Select((operand, i) => ((ObjectName?)operand.Name, operands[i].Id))
            .Append((create.Function, function?.Overload.Id ?? 0));
        session.Put(new OperatorObject([.. operands.Select(operand => new RoutineParameter(operand))], function?.Result ?? default)
        {
            Name = create.Name.Last.Text,
            SchemaId = session.SchemaForNew(create.Name),
            Basis = new(function?.Overload.Id ?? 0),
            Definition = PostgresBinder.DefineClause(session, create.Definition, names),
        });
    }

    public void SetCast(SetCast cast)
    {
        if (_types.Find(cast.Source) is not { } source || _types.Find(cast.Target) is not { } target)
        {
            return;
        }

        Store.Named<CastObject>(CastObject.NameFor(source, target))
            .Where(old => old.Id > 0)
            .ToList()
            .ForEach(session.Remove);
        if (cast.Definition is { } definition)
        {
            session.Put(CastObject.Between(source, target, cast.IsImplicit) with { Definition = session.Keep(definition) });
        }
    }

    /// <summary>An aggregate needs its step function, and has the result of its final function if it has one.</summary>
    private RoutineObject CompleteAggregate(RoutineObject aggregate, CreateRoutine create)
    {
        Candidate? Resolve(ObjectName? name, params IEnumerable<TypeRef> more) =>
            name is null ? null : _overloads.ResolveFunction(name, [aggregate.Returns, .. more]);

        var step = Resolve(create.StepFunction, aggregate.InputTypes)?.Overload.Id ?? 0;
        var final = Resolve(create.FinalFunction) ?? Resolve(create.FinalFunction, aggregate.InputTypes);
        var types = create.Parameters.Select((input, i) => ((ObjectName?)input.Type.Name, aggregate.Parameters[i].Type.Id));
        (ObjectName?, int)[] settings =
            [(create.Returns!.Name, aggregate.Returns.Id), (create.StepFunction, step), (create.FinalFunction, final?.Overload.Id ?? 0)];
        var definition = PostgresBinder.DefineClause(session, create.Definition, types.Concat(settings));
        return aggregate with
        {
            Returns = create.FinalFunction is null ? aggregate.Returns : final?.Result ?? default,
            Basis = new(final?.Overload.Id ?? 0),
            Definition = definition with { Uses = [new(step)] },
        };
    }

    private RoutineParameter Define(ParameterDefinition parameter)
    {
        var type = _types.Resolve(parameter.Type).Plain;
        return new(type, parameter.Mode, parameter.Name?.Text)
        {
            HasDefault = parameter.Default is not null,
            Default = parameter.Default is { } value ? (value, PostgresBinder.DefineQuietly(session, value, null, type)) : null,
            IsResultColumn = parameter.IsResultColumn,
        };
    }

    /// <summary>The input function of a base type may name it before it exists, which makes a shell of it.</summary>
    private TypeRef ResultOf(CreateRoutine create)
    {
        var type = create.Returns!;
        if (create.Body?.Language is "c" or "internal" && _types.Find(type) is null)
        {
            var schema = session.SchemaForNew(type.Name);
            session.Put(new TypeObject(TypeKind.Extension, 'U') { Name = type.Name.Last.Text, SchemaId = schema, IsShell = true });
        }

        return _types.Resolve(type).Plain;
    }
}
