using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Binding;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Functions, procedures, aggregates, operators and casts: their signatures, not their bodies.</summary>
internal sealed class RoutineEditor(Session session)
{
    private readonly ObjectStore _store = session.Store;
    private readonly TypeSystem _types = session.Types;
    private readonly OverloadResolver _overloads = new(session);

    public void Create(CreateRoutine create)
    {
        List<RoutineParameter> parameters = [.. create.Parameters.Select(Define)];
        var returns = create.Returns is not null ? ResultOf(create) : parameters.FindAll(parameter => parameter.IsOutput) switch
        {
            [] => PgType.Named("void"),
            [var only] when create.Kind == RoutineKind.Function => only.Type,
            _ => PgType.Named("record"),
        };
        var routine = new RoutineObject(create.Kind, parameters, returns)
        {
            Name = create.Name.Last.Text,
            SchemaId = session.SchemaForNew(create.Name),
            Location = session.Log.Locate(create.Name.Last.Span),
            ReturnsSet = create.ReturnsSet,
            IsVolatile = create.IsVolatile,
            Body = create.Body,
        };
        var step = create.StepFunction is null ? null : _overloads.ResolveFunction(create.StepFunction, [returns, .. routine.InputTypes]);
        routine = routine with { Uses = step is null ? PostgresBinder.UsesOf(session, create.Queries, routine) : [new(step.Overload.Id)] };
        if (create.FinalFunction is { } name)
        {
            var final = _overloads.ResolveFunction(name, [returns]) ?? _overloads.ResolveFunction(name, [returns, .. routine.InputTypes]);
            routine = routine with { Returns = final?.Result ?? default, Basis = new(final?.Overload.Id ?? 0) };
        }

        var existing = _store.Named<RoutineObject>(routine.Name)
            .Where(other => other.Id > 0 && other.SchemaId == routine.SchemaId)
            .FirstOrDefault(other => other.InputTypes.SequenceEqual(routine.InputTypes));
        _store.Put(existing is null ? routine
            : create.OrReplace ? routine with { Id = existing.Id, Comment = existing.Comment }
            : throw SchemaException.Duplicate(existing.Noun, create.Name.Last, existing.Location, "duplicate_function"));
    }

    public void Alter(SetVolatility set)
    {
        if (session.FindOverload<RoutineObject>(set.Routine) is { Id: > 0 } routine)
        {
            _store.Put(routine with { IsVolatile = set.IsVolatile });
        }
    }

    public void Create(CreateOperator create)
    {
        List<PgType> operands = [.. create.Operands.Select(operand => _types.Resolve(operand).Plain)];
        var function = _overloads.ResolveFunction(create.Function, operands);
        _store.Put(new OperatorObject([.. operands.Select(operand => new RoutineParameter(operand))], function?.Result ?? default)
        {
            Name = create.Name.Last.Text,
            SchemaId = session.SchemaForNew(create.Name),
            Basis = new(function?.Overload.Id ?? 0),
        });
    }

    public void SetCast(SetImplicitCast cast)
    {
        if (_types.Find(cast.Source) is not { } source || _types.Find(cast.Target) is not { } target)
        {
            return;
        }

        _store.Named<CastObject>(CastObject.NameFor(source, target))
            .Where(old => old.Id > 0)
            .ToList()
            .ForEach(old => _store.Remove(old.Id));
        if (cast.Exists)
        {
            _store.Put(new CastObject(source, target));
        }
    }

    private RoutineParameter Define(ParameterDefinition parameter) =>
        new(_types.Resolve(parameter.Type).Plain, parameter.Mode, parameter.Name?.Text)
        {
            HasDefault = parameter.Default is not null,
            Default = parameter.Default,
        };

    /// <summary>The input function of a base type may name it before it exists, which makes a shell of it.</summary>
    private PgType ResultOf(CreateRoutine create)
    {
        var type = create.Returns!;
        if (create.Body?.Language is "c" or "internal" && _types.Find(type) is null)
        {
            var schema = session.SchemaForNew(type.Name);
            _store.Put(new TypeObject(TypeKind.Extension, 'U') { Name = type.Name.Last.Text, SchemaId = schema, IsShell = true });
        }

        return _types.Resolve(type).Plain;
    }
}
