using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Enums, domains, composite, range and base types.</summary>
internal sealed class TypeEditor(Session session)
{
    private const int MaxTypeDepth = 100;

    private readonly ObjectStore _store = session.Store;
    private readonly TypeSystem _types = session.Types;

    public void Create(CreateEnum create)
    {
        var seen = new HashSet<string>();
        var labels = create.Labels.Select(label => seen.Add(label.Text) ? NewLabel(label) : throw DuplicateLabel(label));
        Put(new TypeObject(TypeKind.Enum, 'E') { Labels = [.. labels] }, create.Name);
    }

    public void AddLabel(AddEnumLabel add)
    {
        var type = Require(add.Type, TypeKind.Enum);
        List<EnumLabel> labels = [.. type.Labels];
        if (!labels.Exists(label => label.Text == add.Label.Text))
        {
            labels.Insert(
                add.Neighbour is null ? labels.Count : IndexOf(type, add.Neighbour) + (add.IsBefore ? 0 : 1), NewLabel(add.Label));
            _store.Put(type with { Labels = labels });
        }
        else if (!add.IfNotExists)
        {
            throw DuplicateLabel(add.Label);
        }
    }

    public void RenameLabel(RenameEnumLabel rename)
    {
        var type = Require(rename.Type, TypeKind.Enum);
        var index = IndexOf(type, rename.Label);
        var renamed = type.Labels.Any(label => label.Text == rename.NewLabel.Text)
            ? throw DuplicateLabel(rename.NewLabel)
            : NewLabel(rename.NewLabel) with { FormerNames = session.Log.AddFormerName(type.Labels[index].FormerNames, rename.Label.Text) };
        _store.Put(type with { Labels = type.Labels.With(index, renamed) });
    }

    public void Create(CreateComposite create)
    {
        Limits.EnsureColumns(create.Fields.Count, create.Name.Span);
        var type = create.Fields.Aggregate(new RelationObject(ObjectKind.Type), (fields, field) => fields.Find(field.Name.Text) is { } first
            ? throw SchemaException.Duplicate("field", field.Name, first.Location, "duplicate_column")
            : fields.Append(new(field.Name.Text, _types.Resolve(field.Type!), session.Log.Locate(field.Name.Span))));
        Put(type, create.Name);
    }

    public void Create(CreateRange create)
    {
        var subtype = ResolveBase(create.Subtype).Plain;
        var range = Put(new TypeObject(TypeKind.Range, 'R') { Base = subtype }, create.Name);
        var word = range.Name.IndexOf("range", StringComparison.Ordinal);
        var derived = Identifiers.Truncate(word >= 0 ? range.Name.Insert(word, "multi") : $"{range.Name}_multirange");
        var multirange = Put(
            new TypeObject(TypeKind.Multirange, 'R') { Base = new(range.Id) }, create.Multirange ?? create.Name.WithLast(derived));

        PutConstructor(range, [new(subtype), new(subtype)]);
        PutConstructor(range, [new(subtype), new(subtype), new(PgType.Named("text"))]);
        PutConstructor(multirange, []);
        PutConstructor(multirange, [new(new(range.Id, IsArray: true), ParameterMode.Variadic)]);
    }

    public void Create(CreateBaseType create) => Put(new TypeObject(TypeKind.Extension, 'U') { IsShell = create.IsShell }, create.Name);

    public void Create(CreateDomain create)
    {
        var definition = create.Definition;
        var type = ResolveBase(definition.Type!);
        var notNull = definition.Constraints.FirstOrDefault(constraint => constraint.Kind == ConstraintKind.NotNull);
        var domain = new TypeObject(TypeKind.Domain, _types.CategoryOf(type))
        {
            Base = type,
            NotNullName = notNull is null ? null : notNull.Name?.Text ?? NotNullNameFor(create.Name),
            HasDefault = definition.Default is null
                ? _types.DefinitionOf(type)?.HasDefault == true
                : definition.Default is not Literal { Kind: LiteralKind.Null },
        };
        Put(domain, create.Name);
    }

    public void Alter(AlterDomain alter)
    {
        var domain = Require(alter.Name, TypeKind.Domain);
        _store.Put(domain with
        {
            HasDefault = alter.HasDefault ?? domain.HasDefault,
            NotNullName = alter.NotNull switch
            {
                true => domain.NotNullName ?? alter.Constraint?.Text ?? NotNullNameFor(alter.Name),
                false when alter.Constraint is null || alter.Constraint.Text == domain.NotNullName => null,
                _ => domain.NotNullName,
            },
        });
    }

    private static string NotNullNameFor(ObjectName domain) => Identifiers.Choose(domain.Last.Text, [], "not_null", _ => false);

    private static SchemaException DuplicateLabel(Name label) => SchemaException.Duplicate("label", label, default);

    private static EnumLabel NewLabel(Name label) => Identifiers.Truncate(label.Text) == label.Text
        ? new(label.Text)
        : throw SchemaException.Rejected($"A label can be at most {Identifiers.MaxBytes} bytes long.", label.Span);

    private static int IndexOf(TypeObject type, Name label)
    {
        var texts = type.Labels.Select(known => known.Text).ToList();
        var problem = $"The enum '{type.Name}' has no label '{label}'";
        return texts.IndexOf(label.Text) is >= 0 and var index
            ? index
            : throw SchemaException.NotFound(SchemaRules.UnknownObject, problem, label, texts, "invalid_parameter_value");
    }

    /// <summary>Resolves the type that another is made from. No shell can be, so types cannot form a cycle.</summary>
    private PgType ResolveBase(TypeName name)
    {
        var type = _types.Resolve(name);
        var depth = 0;
        for (var under = _store.Find(type.Id) as TypeObject; under is not null; under = _store.Find(under.Base.Id) as TypeObject)
        {
            if (under.IsShell)
            {
                throw SchemaException.Rejected($"The type '{under.Name}' is only a shell.", name.Span);
            }

            if (++depth > MaxTypeDepth)
            {
                throw new SchemaException(SchemaRules.Limit, $"Types can be stacked at most {MaxTypeDepth} deep.", name.Span);
            }
        }

        return type;
    }

    private TypeObject Require(ObjectName name, TypeKind kind) =>
        (session.FindType(name) ?? throw session.TypeNotFound(name)) is TypeObject { Id: > 0 } type && type.Kind == kind
            ? type
            : throw SchemaException.Rejected($"'{name}' is not {(kind == TypeKind.Enum ? "an enum" : "a domain")}.", name.Span);

    private DbObject Put(DbObject type, ObjectName name)
    {
        var schema = session.SchemaForNew(name);
        var shell = session.TypeIn(schema, name.Last.Text) is TypeObject { IsShell: true } found ? found.Id : 0;
        type = type with { Id = shell, Name = name.Last.Text, SchemaId = schema, Location = session.Log.Locate(name.Last.Span) };
        session.RequireUnused(type, name.Last);
        return _store.Put(type);
    }

    private void PutConstructor(DbObject type, RoutineParameter[] parameters) =>
        _store.Put(new RoutineObject(RoutineKind.Function, parameters, new(type.Id))
        {
            Name = type.Name,
            SchemaId = type.SchemaId,
            Basis = new(type.Id) { IsAutomatic = true },
        });
}
