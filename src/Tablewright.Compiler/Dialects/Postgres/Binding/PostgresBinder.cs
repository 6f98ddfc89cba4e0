using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Store.TypeRef>;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

/// <summary>Types one query or expression, and notes the objects that it needs. This part binds sources.</summary>
internal sealed partial class PostgresBinder(PostgresSession session) : QueryBinder<TypeRef>(StringComparer.Ordinal)
{
    private static readonly (string Name, string Type)[] SystemColumns =
        [("tableoid", "oid"), ("xmin", "xid"), ("cmin", "cid"), ("xmax", "xid"), ("cmax", "cid"), ("ctid", "tid")];

    private readonly TypeSystem _types = session.Types;
    private readonly Coercion _coercion = new(session);
    private readonly OverloadResolver _overloads = new(session);

    protected override TypeRef UnknownType => default;

    public static bool IsSystemColumn(string name) => Array.Exists(SystemColumns, column => column.Name == name);

    protected override TypeRef Unify(IReadOnlyList<TypeRef> types) => _coercion.CommonType(types);

    protected override string NameOf(Expression expression) => expression switch
    {
        Cast { Operand: Subquery { Kind: SubqueryKind.Scalar } subquery } => NameOf(subquery),
        Subquery { Kind: SubqueryKind.Scalar } subquery when ScalarQueryNames.Find(subquery.Query.Span) is { } name => name,
        _ => ColumnNames.Of(expression) ?? ColumnNames.Nameless,
    };

    protected override IReadOnlyList<Field> FinishColumns(IReadOnlyList<Field> columns)
    {
        columns.ToList().ForEach(column => ImposeType(column, Text));
        return [.. columns.Select(column => column.Type.Is("unknown") ? column with { Type = Text } : column)];
    }

    protected override void NoteUse(Field column)
    {
        if (column.Origin is { } origin)
        {
            Uses.Add(new(origin.Relation, origin.Number));
        }
    }

    /// <summary>Only its table's primary key can make that valid.</summary>
    protected override void NoteUngrouped(ColumnId column) => Uses.AddRange(
        session.Store.ConstraintsOf(column.Relation)
            .Where(key => key.Kind == ConstraintKind.PrimaryKey)
            .Select(key => new Dependency(key.Id)));

    protected override IEnumerable<Field>? Expand(Expression item, Scope<TypeRef> scope) => item is FieldAccess { Field: null } access
        ? FieldsOf(BindExpression(access.Operand, scope).Type) ?? throw ColumnsNotKnown("this value", item)
        : null;

    protected override Source<TypeRef> BindTable(ObjectName name)
    {
        if (IsChecking && name.Qualifier is { } schema && session.FindSchema(schema.Text) is null && !HasPartlyKnownExtension)
        {
            var schemas = Store.All.OfType<SchemaObject>().Select(other => other.Name);
            var message = $"Schema '{schema}' does not exist.{Suggestions.For(schema.Text, schemas)}";
            throw new SchemaException(QueryRules.UnknownTable, message, schema.Span);
        }

        var relation = session.RequireRelation(name);
        Uses.Add(new(relation.Id));
        NoteName(name, relation.Id);
        if (relation.Id > 0)
        {
            Seen.Add(new(relation.Id, relation.Name, [.. relation.Columns.Select(column => column.Name)]));
        }

        return SourceOf(relation);
    }

    protected override Source<TypeRef> BindFunctions(FunctionSource functions, Scope<TypeRef> scope)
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
            BindAll(call.DeclaredValues, scope);
            var fields = call.Columns.Count > 0 ? [.. call.Columns.Select(column => Nullable(column.Name.Text, ResolveType(column.Type)))]
                : routine is null && !value.Type.IsKnown ? NamedByAlias(functions, call)
                : FieldsOf(value.Type);
            if (IsChecking && fields is null && value.Type.Is("record"))
            {
                throw SchemaException.Rejected("This gives a record, so its columns have to be listed: AS t (a integer).", call.Call.Span);
            }

            isScalar = fields is null && calls.Count == 1;
            var name = routine?.Parameters.FirstOrDefault(parameter => parameter.IsOutput)?.Name
                ?? (isScalar ? functions.Alias?.Name.Text : null);
            var isSeries = isScalar && routine is { Id: < 0, Name: "generate_series" or "generate_subscripts" or "regexp_split_to_table" };
            columns.AddRange(fields ?? [new(name ?? NameOf(call.Call), value.Type, Nullness.NeverIf(isSeries))]);
        }

        if (functions.WithOrdinality)
        {
            columns.Add(new("ordinality", PgTypes.Named("int8"), Nullness.Never));
        }

        return new(NameOf(calls[0].Call), columns) { IsScalar = isScalar && !functions.WithOrdinality };
    }

    private static Field Nullable(string name, TypeRef type) => new(name, type, Nullness.Maybe);

    private static SchemaException ColumnsNotKnown(string what, Expression at) => new(
        SchemaRules.TypeNotInferred,
        $"The columns of {what} are not known, so what this statement creates is left out. Name them, as in 'AS t (a, b)', and cast each.",
        at.Span);

    /// <summary>All that can be known of the columns of an unknown function.</summary>
    private List<Field> NamedByAlias(FunctionSource functions, TableCall call) =>
        functions is { Calls.Count: 1, WithOrdinality: false, Alias.Columns: [_, ..] names }
            ? [.. names.Select(name => Nullable(name.Text, default))]
            : throw ColumnsNotKnown($"'{NameOf(call.Call)}'", call.Call);

    private Source<TypeRef> SourceOf(RelationObject relation)
    {
        var columns =
            from column in relation.Columns
            let id = new ColumnId(relation.Id, column.Number)
            select new Field(column.Name, column.Type, relation.IsDeclared ? Nullness.Of(id) : Nullness.Maybe) { Origin = id };
        var system = (relation.Kind == ObjectKind.View ? [] : SystemColumns)
            .Select(column => new Field(column.Name, PgTypes.Named(column.Type), Nullness.Never) { IsHidden = true });
        return new(relation.Name, [.. columns, .. system])
        {
            Relation = relation.Id,
            Table = relation,
            Schema = session.Store.SchemaNameOf(relation),
        };
    }

    /// <summary>The fields of a composite value. NOT NULL binds a table's rows, but not other values of its type.</summary>
    private List<Field>? FieldsOf(TypeRef type) =>
        _types.RelationOf(type) is { } relation
            ? [.. relation.Columns.Select(column => Nullable(column.Name, column.Type) with { Origin = new(relation.Id, column.Number) })]
            : type is { IsArray: false, Fields: { } fields } ? [.. fields.Select(field => Nullable(field.Name, field.Type))] : null;

    private TypeRef ResolveType(TypeName name)
    {
        var type = _types.Resolve(name);
        Uses.Add(new(type.Id));
        NoteName(name.Name, type.Id);
        return type;
    }
}
