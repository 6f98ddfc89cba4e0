using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Printing;

/// <summary>Writes PostgreSQL's DDL. This part orders the objects, and writes those that need little.</summary>
internal sealed partial class PostgresWriter(ObjectStore store, bool isExplicit = false)
    : DdlWriter(
        store, new(store, Identifiers.Quote, hasSchemas: true) { SearchedSchema = SearchPath.DefaultSchema, IsExplicit = isExplicit })
{
    /// <summary>The id of the schema <c>public</c> that a new database has.</summary>
    public const int FirstSchema = ObjectStore.TemporarySchema + 1;

    /// <summary>What would close a cycle between objects, and so waits until all are there.</summary>
    private readonly List<string> _closing = [];

    public enum Stage
    {
        Schemas,
        Extensions,

        /// <summary>What columns may name without the compiler knowing: collations, servers and the like.</summary>
        Prerequisites,
        Sequences,
        Definitions,
        Others,
        Constraints,
        ForeignKeys,
        Details,
    }

    /// <summary>Whether to leave out <c>public</c> and made-up names, as people do. The SQL then runs in a tenant's schema too.</summary>
    public bool IsBrief { get; init; }

    /// <summary>The search path that its statements count on.</summary>
    public IEnumerable<string> SearchedSchemas => Store.All.Where(item => item is ExtensionObject or OperatorObject)
        .Select(Store.SchemaNameOf).Prepend(SearchPath.DefaultSchema).Distinct();

    public override string Quote(string name) => Identifiers.Quote(name);

    public override int StageOf(DbObject item) => (int)(item switch
    {
        SchemaObject => Stage.Schemas,
        ExtensionObject => Stage.Extensions,
        OpaqueObject { Kind: "collation" or "foreign data wrapper" or "server" } => Stage.Prerequisites,
        OpaqueObject { Kind: "text search configuration" or "text search dictionary" } => Stage.Prerequisites,
        OpaqueObject { Owner: 0, Kind: not "event trigger" } => Stage.Others,
        RelationObject { Kind: ObjectKind.Sequence } => Stage.Sequences,
        ConstraintObject { Kind: ConstraintKind.ForeignKey } => Stage.ForeignKeys,
        ConstraintObject => Stage.Constraints,
        DetailObject => Stage.Details,
        _ => Stage.Definitions,
    });

    public override IEnumerable<int> NeedsOf(DbObject item)
    {
        var needs = item.Dependencies.Where(use => !use.IsDefault).Select(use => use.Target);
        return item switch
        {
            RelationObject { Kind: ObjectKind.Sequence } => [],
            RelationObject table => needs.Concat(UsesOf(table.PartitionKey)),
            ConstraintObject constraint => needs.Where(id => id != constraint.Parent).Concat(PrecedentsOf(constraint)),
            TypeObject type => needs.Concat(UsesOf(type.Default)),
            RoutineObject routine => needs.Concat(routine.Parameters.SelectMany(parameter => UsesOf(parameter.Default?.Sql))),
            _ => needs,
        };
    }

    protected override void Start()
    {
        // A body may name what is made after it, and the operators of extensions are written without their schemas.
        Add("SET check_function_bodies = false");
        Add("SET search_path =", string.Join(", ", SearchedSchemas.Select(Quote)));
        switch (Store.Find(FirstSchema)?.Name)
        {
            case null:
                Add("DROP SCHEMA public");
                break;
            case not SearchPath.DefaultSchema and var name:
                Add("ALTER SCHEMA public RENAME TO", Quote(name));
                break;
        }
    }

    protected override void Finish()
    {
        _closing.ForEach(statement => Add(statement));
        Add("RESET search_path");
        Add("RESET check_function_bodies");
    }

    protected override void Write(DbObject item)
    {
        switch (item)
        {
            case SchemaObject { Id: not FirstSchema }:
                // One without a place in the files is only assumed, and may be the host's.
                Add("CREATE SCHEMA", item.Location.Path is null ? "IF NOT EXISTS" : null, Quote(item.Name));
                break;
            case ExtensionObject:
                Add("CREATE EXTENSION IF NOT EXISTS", Quote(item.Name), "WITH SCHEMA", Quote(Store.SchemaNameOf(item)));
                break;
            case TypeObject type:
                WriteType(type);
                break;
            case RoutineObject routine:
                WriteRoutine(routine);
                break;
            case RelationObject relation:
                WriteRelation(relation);
                break;
            case ConstraintObject constraint:
                WriteConstraint(constraint);
                break;
            case OperatorObject:
                Add("CREATE OPERATOR", OperatorNameOf(item), Spell(item.Definition!));
                break;
            case CastObject cast:
                Add($"CREATE CAST ({TypeOf(cast.Source)} AS {TypeOf(cast.Target)})", Spell(cast.Definition!));
                break;
            case DetailObject detail:
                WriteDetail(detail);
                break;
        }

        if (item.Comment is not null)
        {
            _closing.Add(Words("COMMENT ON", ReferenceTo(item), "IS", SqlSpeller.Literal(item.Comment)));
        }
    }

    private static IEnumerable<int> UsesOf(StoredSql? sql) => sql?.Uses.Select(use => use.Target) ?? [];

    private static string? ListClause(string keyword, List<string> items) => items.Count == 0 ? null : $"{keyword} {Parenthesized(items)}";

    public string NameOf(DbObject item) => IsBare(item) ? Quote(item.Name) : $"{Quote(Store.SchemaNameOf(item))}.{Quote(item.Name)}";

    public string NameOf(int id) => NameOf(Store.Find(id)!);

    private string OperatorNameOf(DbObject item) => $"{Quote(Store.SchemaNameOf(item))}.{item.Name}";

    public string TypeOf(TypeRef type) =>
        PgTypes.Spell(Store, type)[(Store.Find(type.Id) is { } item && IsBare(item) ? SearchPath.DefaultSchema.Length + 1 : 0)..];

    /// <summary>The engine's own objects are found first, so one that shares a name with them keeps its schema.</summary>
    private bool IsBare(DbObject item) => IsBrief && Store.SchemaNameOf(item) == SearchPath.DefaultSchema
        && !BuiltInCatalog.Objects.Named(item.Name).Any(own => own.IsType == item.IsType);

    public string TableOf(TriggerObject trigger) =>
        trigger.Owner == 0 ? trigger.Definition!.Source[trigger.Syntax.Table.Span] : NameOf(trigger.Owner);

    private void WriteDetail(DetailObject item)
    {
        var name = Quote(item.Name);
        switch (item)
        {
            case TriggerObject trigger:
                Add("CREATE", item.Options.Clause("constraint"), "TRIGGER", name, Spell(item.Definition!));
                if (item.Options.Clause("state") is { } state)
                {
                    Add("ALTER TABLE", TableOf(trigger), state, name);
                }

                if (trigger.ConstraintName is { } constraint && constraint != trigger.Name)
                {
                    Add("ALTER TABLE", TableOf(trigger), "RENAME CONSTRAINT", name, "TO", Quote(constraint));
                }

                if (item.Options.Clause("constraint comment") is { } comment)
                {
                    Add("COMMENT ON CONSTRAINT", Quote(trigger.ConstraintName!), "ON", TableOf(trigger), "IS", comment);
                }

                break;
            case PolicyObject policy:
                Add(
                    $"CREATE POLICY {name} ON {Spell(policy.Definition!)}",
                    policy.Options.Clause("as"),
                    policy.Options.Clause("for"),
                    policy.Options.Clause("to"),
                    policy.Using is null ? null : $"USING ({Spell(policy.Using)})",
                    policy.Check is null ? null : $"WITH CHECK ({Spell(policy.Check)})");
                break;
            case DomainCheckObject:
                var condition = $"CHECK ({Spell(item.Definition!)})";
                Add("ALTER DOMAIN", NameOf(item.Owner), "ADD CONSTRAINT", name, condition, item.Options.Clause("valid"));
                break;
            default:
                Add(Spell(item.Definition!));
                break;
        }
    }

    /// <summary>The kind and the name of an object, as COMMENT ON takes them.</summary>
    public string ReferenceTo(DbObject item) => item switch
    {
        SchemaObject or ExtensionObject => $"{item.Noun.ToUpperInvariant()} {Quote(item.Name)}",
        ConstraintObject { IsIndexOnly: false } constraint => $"CONSTRAINT {Quote(item.Name)} ON {NameOf(constraint.Table)}",
        DomainCheckObject check => $"CONSTRAINT {Quote(item.Name)} ON DOMAIN {NameOf(check.Owner)}",
        PolicyObject => $"POLICY {Quote(item.Name)} ON {Spell(item.Definition!)}",
        TriggerObject trigger => $"TRIGGER {Quote(item.Name)} ON {TableOf(trigger)}",
        OperatorObject { Parameters: var operands } =>
            $"OPERATOR {OperatorNameOf(item)} ({(operands.Count == 1 ? "NONE" : TypeOf(operands[0].Type))}, {TypeOf(operands[^1].Type)})",
        RoutineObject routine => $"ROUTINE {NameOf(item)}{Parenthesized(routine.InputTypes.Select(TypeOf))}",
        RelationObject table when IsForeign(table) => $"FOREIGN TABLE {NameOf(item)}",
        _ => $"{item.Noun.ToUpperInvariant()} {NameOf(item)}",
    };
}
