using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Syntax;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Postgres.Objects.PgType>;

namespace Tablewright.Compiler.Postgres.Binding;

/// <summary>Types one query or expression, and notes the objects that it needs. This part binds sources.</summary>
internal sealed partial class PostgresBinder(Session session) : QueryBinder<PgType>(StringComparer.Ordinal)
{
    private static readonly (string Name, string Type)[] SystemColumns =
        [("tableoid", "oid"), ("xmin", "xid"), ("cmin", "cid"), ("xmax", "xid"), ("cmax", "cid"), ("ctid", "tid")];

    private readonly TypeSystem _types = session.Types;
    private readonly Coercion _coercion = new(session);
    private readonly OverloadResolver _overloads = new(session);
    private readonly List<Dependency> _uses = [];

    public IReadOnlyList<Dependency> Uses => [.. _uses.Where(use => use.Target > 0).Distinct()];

    protected override PgType UnknownType => default;

    /// <summary>Binds expressions in the definition of a table, where only its columns are visible, and returns what they need.</summary>
    public static IReadOnlyList<Dependency> UsesOf(Session session, IEnumerable<Expression?> expressions, RelationObject? table)
    {
        var needed = expressions.NotNull().Where(expression => expression is not Literal).ToList();
        if (needed.Count == 0)
        {
            return [];
        }

        var binder = new PostgresBinder(session);
        binder.BindAll(needed, binder.ScopeOf(table is null ? new(null, []) : binder.SourceOf(table)));
        return binder.Uses;
    }

    /// <summary>What the queries of a routine need, as far as they can be bound.</summary>
    public static IReadOnlyList<Dependency> UsesOf(Session session, IEnumerable<Query> queries, RoutineObject routine)
    {
        var binder = new PostgresBinder(session);
        var parameters = routine.Parameters.Where(parameter => parameter.IsInput).Select(input => Nullable(input.Name ?? "", input.Type));
        var scope = binder.ScopeOf(new(routine.Name, [.. parameters]));
        foreach (var query in queries)
        {
            try
            {
                binder.BindQuery(query, scope);
            }
            catch (SchemaException error) when (error.Rule != SchemaRules.Limit)
            {
                // No type depends on a body, so one that is understood in part is no reason to refuse the routine.
            }
        }

        return binder.Uses;
    }

    public static bool IsSystemColumn(string name) => Array.Exists(SystemColumns, column => column.Name == name);

    protected override PgType Unify(IReadOnlyList<PgType> types) => _coercion.CommonType(types);

    protected override string NameOf(Expression expression) => expression switch
    {
        Cast { Operand: Subquery { Kind: SubqueryKind.Scalar } subquery } => NameOf(subquery),
        Subquery { Kind: SubqueryKind.Scalar } subquery when ScalarQueryNames.Find(subquery.Query.Span) is { } name => name,
        _ => ColumnNames.Of(expression) ?? ColumnNames.Nameless,
    };

    protected override IReadOnlyList<Field> Settle(IReadOnlyList<Field> columns) =>
        [.. columns.Select(column => column.Type.Is("unknown") ? column with { Type = PgType.Named("text") } : column)];

    protected override void NoteUse(Field column, Name? name)
    {
        if (column.Origin is { } origin)
        {
            _uses.Add(new(origin.Relation, origin.Number));
        }
    }

    /// <summary>Only its table's primary key can make that valid.</summary>
    protected override void NoteUngrouped(ColumnId column) => _uses.AddRange(
        session.Store.ConstraintsOf(column.Relation)
            .Where(key => key.Kind == ConstraintKind.PrimaryKey)
            .Select(key => new Dependency(key.Id)));

    protected override IEnumerable<Field>? Expand(Expression item, Scope<PgType> scope) => item is FieldAccess { Field: null } access
        ? FieldsOf(BindExpression(access.Operand, scope).Type) ?? throw ColumnsNotKnown("this value", item)
        : null;

    protected override Source<PgType> BindTable(ObjectName name)
    {
        var relation = session.RequireRelation(name);
        _uses.Add(new(relation.Id));
        return SourceOf(relation);
    }

    protected override Source<PgType> BindFunctions(FunctionSource functions, Scope<PgType> scope)
    {
        // unnest(a, b) is short for ROWS FROM (unnest(a), unnest(b)).
        var calls = functions.Calls.SelectMany(call => call.Call is Call { Name.Last.Text: "unnest", Arguments.Count: > 1 } unnest
            ? unnest.Arguments.Select(array => new TableCall(unnest with { Arguments = [array] }, []))
            : [call]).ToList();
        List<Field> columns = [];
        var isScalar = false;
        foreach (var call in calls)
        {
            var (value, routine) = call.Call is Call plain ? BindCall(plain, scope) : (BindExpression(call.Call, scope), null);
            var fields = call.Columns.Count > 0 ? [.. call.Columns.Select(column => Nullable(column.Name.Text, ResolveType(column.Type)))]
                : routine is null && !value.Type.IsKnown ? NamedByAlias(functions, call)
                : FieldsOf(value.Type);
            isScalar = fields is null && calls.Count == 1;
            var name = routine?.Parameters.FirstOrDefault(parameter => parameter.IsOutput)?.Name
                ?? (isScalar ? functions.Alias?.Name.Text : null);
            var isSeries = isScalar && routine is { Id: < 0, Name: "generate_series" or "generate_subscripts" or "regexp_split_to_table" };
            columns.AddRange(fields ?? [new(name ?? NameOf(call.Call), value.Type, Nullness.NeverIf(isSeries))]);
        }

        if (functions.WithOrdinality)
        {
            columns.Add(new("ordinality", PgType.Named("int8"), Nullness.Never));
        }

        return new(NameOf(calls[0].Call), columns) { IsScalar = isScalar && !functions.WithOrdinality };
    }

    private static Field Nullable(string name, PgType type) => new(name, type, Nullness.Maybe);

    private static SchemaException ColumnsNotKnown(string what, Expression at) => new(
        SchemaRules.TypeNotInferred,
        $"The columns of {what} are not known, so what this statement creates is left out. Name them, as in 'AS t (a, b)', and cast each.",
        at.Span);

    /// <summary>All that can be known of the columns of an unknown function.</summary>
    private List<Field> NamedByAlias(FunctionSource functions, TableCall call) =>
        functions is { Calls.Count: 1, WithOrdinality: false, Alias.Columns: [_, ..] names }
            ? [.. names.Select(name => Nullable(name.Text, default))]
            : throw ColumnsNotKnown($"'{NameOf(call.Call)}'", call.Call);

    private Source<PgType> SourceOf(RelationObject relation)
    {
        var columns =
            from column in relation.Columns
            let id = new ColumnId(relation.Id, column.Number)
            select new Field(column.Name, column.Type, relation.IsDeclared ? Nullness.Of(id) : Nullness.Maybe) { Origin = id };
        var system = (relation.Kind == ObjectKind.View ? [] : SystemColumns)
            .Select(column => new Field(column.Name, PgType.Named(column.Type), Nullness.Never) { IsHidden = true });
        return new(relation.Name, [.. columns, .. system]) { Relation = relation.Id, Schema = session.Store.SchemaNameOf(relation) };
    }

    /// <summary>The fields of a composite value. NOT NULL binds a table's rows, but not other values of its type.</summary>
    private List<Field>? FieldsOf(PgType type) =>
        _types.RelationOf(type) is { } relation
            ? [.. relation.Columns.Select(column => Nullable(column.Name, column.Type) with { Origin = new(relation.Id, column.Number) })]
            : type is { IsArray: false, Fields: { } fields } ? [.. fields.Select(field => Nullable(field.Name, field.Type))] : null;

    private PgType ResolveType(TypeName name)
    {
        var type = _types.Resolve(name);
        _uses.Add(new(type.Id));
        return type;
    }
}
