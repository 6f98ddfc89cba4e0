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

/// <summary>Enums, domains, composite, range and base types.</summary>
internal sealed class TypeEditor(PostgresSession session)
{
    private const int MaxTypeDepth = 100;

    private ObjectStore Store => session.Store;
    private readonly TypeSystem _types = session.Types;

    public void Create(CreateEnum create)
    {
        var seen = new HashSet<string>();
        var labels = create.Labels.Select((label, i) => seen.Add(label.Text) ? NewLabel(i, label) : throw DuplicateLabel(label));
        Put(new TypeObject(TypeKind.Enum, 'E') { Labels = [.. labels] }, create.Name);
    }

    public void AddLabel(AddEnumLabel add)
    {
        var type = Require(add.Type, TypeKind.Enum);
        List<StoredLabel> labels = [.. type.Labels];
        if (!labels.Exists(label => label.Text == add.Label.Text))
        {
            var place = add.Neighbour is null ? labels.Count : IndexOf(type, add.Neighbour) + (add.IsBefore ? 0 : 1);
            labels.Insert(place, NewLabel(labels.Count, add.Label));
            session.Put(type with { Labels = labels });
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
        var old = type.Labels[index];
        var renamed = type.Labels.Any(label => label.Text == rename.NewLabel.Text)
            ? throw DuplicateLabel(rename.NewLabel)
            : NewLabel(old.Number, rename.NewLabel) with { FormerNames = session.Log.AddFormerName(old.FormerNames, old.Text) };
        session.Put(type with { Labels = type.Labels.With(index, renamed) });
    }

    public void Create(CreateComposite create)
    {
        Limits.EnsureColumns(create.Fields.Count, create.Name.Span);
        var type = create.Fields.Aggregate(new RelationObject(ObjectKind.Type), (fields, field) => fields.Find(field.Name.Text) is { } first
            ? throw SchemaException.Duplicate("field", field.Name, first.Location, "duplicate_column")
            : fields.Append(
                new(field.Name.Text, _types.Resolve(field.Type!), session.Log.Locate(field.Name.Span)) { Collation = field.Collation }));
        Put(type, create.Name);
    }

    public void Create(CreateRange create)
    {
        var subtype = ResolveBase(create.Subtype).Plain;
        var definition = PostgresBinder.DefineClause(session, create.Definition, (create.Subtype.Name, subtype.Id));
        var range = Put(new TypeObject(TypeKind.Range, 'R') { Base = subtype, Definition = definition }, create.Name);
        var word = range.Name.IndexOf("range", StringComparison.Ordinal);
        var derived = Identifiers.Truncate(word >= 0 ? range.Name.Insert(word, "multi") : $"{range.Name}_multirange");
        var multirange = Put(
            new TypeObject(TypeKind.Multirange, 'R') { Base = new(range.Id) }, create.Multirange ?? create.Name.WithLast(derived));

        PutConstructor(range, [new(subtype), new(subtype)]);
        PutConstructor(range, [new(subtype), new(subtype), new(PgTypes.Named("text"))]);
        PutConstructor(multirange, []);
        PutConstructor(multirange, [new(new(range.Id, IsArray: true), ParameterMode.Variadic)]);
    }

    public void Create(CreateBaseType create)
    {
        var definition = create.Definition is { } span ? session.Keep(span) : null;
        Put(new TypeObject(TypeKind.Extension, 'U') { IsShell = definition is null, Definition = definition }, create.Name);
    }

    public void Create(CreateDomain create)
    {
        var definition = create.Definition;
        var type = ResolveBase(definition.Type!);
        var domain = new TypeObject(TypeKind.Domain, _types.CategoryOf(type))
        {
            Base = type,
            NotNullName = definition.NotNull is { } notNull ? notNull.Name?.Text ?? NotNullNameFor(create.Name) : null,
            Default = definition.Default is null ? _types.DefinitionOf(type)?.Default : DefaultOf(definition.Default, type),
            Options = definition.Collation is null ? [] : [new("collate", $"COLLATE {definition.Collation}")],
        };
        domain = (TypeObject)Put(domain, create.Name);
        foreach (var check in definition.Constraints.Where(constraint => constraint.Kind == ConstraintKind.Check))
        {
            AddCheck(domain, check);
        }
    }

    public void Alter(AlterDomain alter)
    {
        var domain = Require(alter.Name, TypeKind.Domain);
        DomainCheckObject? FindCheck(Name name) => Store.DetailsOf<DomainCheckObject>(domain.Id).Find(check => check.Name == name.Text);
        switch (alter.Action)
        {
            case SetDefault set:
                session.Put(domain with { Default = DefaultOf(set.Value, domain.Base) });
                break;
            case AddConstraint { Constraint: { Kind: ConstraintKind.NotNull } notNull }:
                session.Put(domain with { NotNullName = domain.NotNullName ?? notNull.Name?.Text ?? NotNullNameFor(alter.Name) });
                break;
            case AddConstraint { Constraint: { Kind: ConstraintKind.Check } check }:
                AddCheck(domain, check);
                break;
            case DropNotNull:
            case DropConstraint named when named.Name.Text == domain.NotNullName:
                session.Put(domain with { NotNullName = null });
                break;
            case DropConstraint drop when FindCheck(drop.Name) is { } check:
                session.Remove(check);
                break;
            case RenameConstraint rename when rename.Name.Text == domain.NotNullName:
                session.Put(domain with { NotNullName = rename.NewName.Text });
                break;
            case RenameConstraint rename when FindCheck(rename.Name) is { } check:
                session.Rename(check, rename.NewName.Text);
                break;
            case ValidateConstraint validate when FindCheck(validate.Name) is { } check:
                session.Put(check with { Options = [] });
                break;
        }
    }

    private StoredSql? DefaultOf(Expression? value, TypeRef type) =>
        value is null or Literal { Kind: LiteralKind.Null } ? null : PostgresBinder.DefineQuietly(session, value, null, type);

    private void AddCheck(TypeObject domain, ConstraintDefinition check)
    {
        bool IsTaken(string name) => session.HasConstraint(domain.SchemaId, name)
            || Store.Named<DomainCheckObject>(name).Exists(other => Store.Find(other.Owner)?.SchemaId == domain.SchemaId);
        session.Put(new DomainCheckObject(domain.Id)
        {
            Name = check.Name?.Text ?? Identifiers.Choose(domain.Name, [], "check", IsTaken),
            Location = session.Log.Locate(check.Span),
            Definition = PostgresBinder.DefineCheck(session, check.Condition!, domain),
            Options = check.NotValid ? [Option.Of("valid", "not valid")] : [],
        });
    }

    private static string NotNullNameFor(ObjectName domain) => Identifiers.Choose(domain.Last.Text, [], "not_null", _ => false);

    private static SchemaException DuplicateLabel(Name label) => SchemaException.Duplicate("label", label, default);

    private static StoredLabel NewLabel(int number, Name label) => Identifiers.Truncate(label.Text) == label.Text
        ? new(number, label.Text)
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
    private TypeRef ResolveBase(TypeName name)
    {
        var type = _types.Resolve(name);
        var depth = 0;
        for (var under = Store.Find(type.Id) as TypeObject; under is not null; under = Store.Find(under.Base.Id) as TypeObject)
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
        return session.Put(type);
    }

    private void PutConstructor(DbObject type, RoutineParameter[] parameters) =>
        session.Put(new RoutineObject(RoutineKind.Function, parameters, new(type.Id))
        {
            Name = type.Name,
            SchemaId = type.SchemaId,
            Basis = new(type.Id) { IsAutomatic = true },
        });
}
