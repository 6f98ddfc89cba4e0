using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Field = Tablewright.Compiler.Binding.BoundColumn<Tablewright.Compiler.Store.TypeRef>;
using Value = Tablewright.Compiler.Binding.Bound<Tablewright.Compiler.Store.TypeRef>;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// What the values of a program's statement must fit. A value whose type could not be inferred fits everything.
internal sealed partial class PostgresBinder
{
    private static readonly CheckRules Checks = new()
    {
        Quote = Identifiers.Quote,
        ChecksGroups = true,
        HasComposites = true,
        FillsMissingValues = true,
        RefusesRepeatsInInsert = true,
        RefusesRepeatsInUpdate = true,
        RefusesRepeatsInUsing = true,
        HasExcluded = true,
        QualifiesInUpserts = true,
        ReturnsAllSources = true,
        FixesRecursiveTypes = true,
        HasDefaultValues = true,
    };

    private readonly Dictionary<ColumnId, bool> _neverNull = [];

    protected override CheckRules Rules => Checks;

    protected override ObjectStore Store => session.Store;

    private static TypeRef Text => PgTypes.Named("text");

    protected override DataType DataTypeOf(TypeRef type) => new DataTypes(Store).Of(type);

    protected override QualifiedName CatalogNameOf(RelationObject relation) => new(Store.SchemaNameOf(relation), relation.Name);

    protected override bool IsComposite(TypeRef type) => !type.IsKnown || type.Is("record") || _types.RelationOf(type) is not null;

    protected override bool IsNeverNull(ColumnId id)
    {
        if (_neverNull.TryGetValue(id, out var known) || Store.Find(id.Relation) is not RelationObject relation
            || relation.Find(id.Number) is not { } column)
        {
            return known;
        }

        // Views may be replaced so that they read each other.
        _neverNull[id] = false;
        return _neverNull[id] = relation.IsView
            ? column.Nulls.IsNeverNull(IsNeverNull)
            : new DataTypes(Store).IsNeverNull(Store.FamilyOf(relation), column);
    }

    protected override bool HoldsNulls(Field column)
    {
        // The column numbered 0 stands for there being a row, which there is wherever an item is made.
        bool MayBeNull(Nullness nulls) => !nulls.IsNeverNull(id => id.Number == 0 || IsNeverNull(id));
        bool AddsNull(Field part) => part.Type.IsArray ? HoldsNulls(part) : MayBeNull(part.Nulls);
        return column.Type.IsArray && OriginsOf(column.Values, throughChoices: true, throughCasts: true).Any(origin => origin switch
        {
            Call { Name.Last.Text: "array_agg", Arguments: [var item] } call => MayBeNull(NullsIfPassed(item.Value, call.Filter)),
            ArrayConstructor array =>
                Operands(array.Items.Where(item => item is not ArrayConstructor)).Exists(item => MayBeNull(item.Nulls)),
            Binary { Operator: "||" } chain when chain.Unchain() is var (first, steps) =>
                Operands([first, .. steps.Select(step => step.Right)]).Exists(AddsNull),
            Call { Name.Last.Text: "array_cat" or "array_append" or "array_prepend" } call => ArgumentsOf(call).Exists(AddsNull),
            Subquery { Kind: SubqueryKind.Array } rows => ColumnsOf(rows).Any(item => MayBeNull(item.Nulls)),
            _ => false,
        });
    }

    protected override bool IsRequired(RelationObject table, ColumnState column) =>
        column is { Expression: null, Generation: Generation.None } && DataTypeOf(column.Type) is { HasDefault: false } type
        && (column.NotNull is not null || type.ForbidsNull);

    protected override void RequireCondition(Field value, string place) => RequireType(value, "bool", $"The condition of {place}");

    protected override void RequireCount(Field value, string place) => RequireType(value, "int8", $"The value of {place}");

    protected override void RequireAssignable(Field value, Field target)
    {
        ImposeType(value, target.Type);
        if (!_coercion.IsAssignable(value.Type, target.Type))
        {
            var message = $"Column '{target.Name}' is of type {Show(target.Type)}, but this value is of type {Show(value.Type)}.";
            throw new SchemaException(QueryRules.WrongType, message, value.Span);
        }
    }

    protected override void RequireCommon(IReadOnlyList<Field> values, TypeRef common, string place)
    {
        if (!common.IsKnown && values.All(value => value.Type.IsKnown)
            && values.Where(value => !value.Type.Is("unknown")).ToList() is [var first, ..] typed)
        {
            var other = typed.Find(value => !Unify([first.Type, value.Type]).IsKnown) ?? typed[^1];
            var message = $"The types {Show(first.Type)} and {Show(other.Type)} in {place} cannot be matched.";
            throw new SchemaException(QueryRules.WrongType, message, other.Span);
        }

        values.ToList().ForEach(value => ImposeType(value, common));
    }

    protected override void RequireComparable(string comparison, Field left, Field right) =>
        RequireOperator(comparison, null, [left, right]);

    /// <summary>Times are an interval apart, and numbers a number of their own type.</summary>
    protected override void RequireDistance(Field offset, Field key)
    {
        var type = _types.BaseOf(key.Type);
        var wider = _types.CategoryOf(type) is 'D' or 'T' ? "interval" : type.Is("float4") ? "float8" : null;
        ImposeType(offset, wider is null ? type : PgTypes.Named(wider));
    }

    /// <summary>The method of a sample is written as a call, but is no function.</summary>
    protected override void CheckClauses(TableSource syntax, Source<TypeRef> table, Scope<TypeRef> scope)
    {
        foreach (var clause in syntax.Clauses)
        {
            var isSample = clause is { Words: "tablesample", Value: Call };
            List<Expression> values = isSample ? [.. ((Call)clause.Value!).Arguments.Select(argument => argument.Value)] : [clause.Value!];
            BindAll(values, scope);
            Operands(values).ForEach(value => RequireType(value, isSample ? "float4" : "float8", "The size or seed of a sample"));
        }
    }

    protected override Field RequireSortable(Field value)
    {
        var type = _types.BaseOf(value.Type).Element;
        if (type.Is("json") || type.Is("xml") || type.Is("point"))
        {
            var message = $"Values of type {Show(value.Type)} cannot be sorted or told apart.{(type.Is("json") ? " Use jsonb." : "")}";
            throw new SchemaException(QueryRules.WrongType, message, value.Span);
        }

        return FinishColumns([value])[0];
    }

    protected override void Verify(Expression expression, Value value)
    {
        switch (expression)
        {
            case Binary { Operator: "and" or "or" } binary:
                Operands([binary.Left, binary.Right]).ForEach(side => RequireCondition(side, binary.Operator.ToUpperInvariant()));
                break;
            case Binary { Schema: null } binary when IsComparison(binary.Operator):
                Compare(binary.Operator, binary.Left, binary.Right);
                break;
            case Binary binary:
                var sides = Operands([binary.Left, binary.Right]);
                RequireOperator(binary.Operator, binary.Schema, sides);
                SuggestName(sides, sides.Find(side => side.BaseColumn is not null)?.BaseColumn!.Name);
                break;
            case Unary { Operator: "not" } unary:
                RequireCondition(Operand(unary.Operand), "NOT");
                break;
            case Unary unary:
                RequireOperator(unary.Operator, unary.Schema, [Operand(unary.Operand)]);
                break;
            case Predicate test:
                VerifyTest(test);
                break;
            case Cast cast:
                RequireCastable(Operand(cast.Operand), value.Type);
                break;
            case ArrayConstructor { Items: [] } when !value.Type.IsKnown:
                throw new SchemaException(QueryRules.WrongType, "An empty array needs a cast, as in ARRAY[]::text[].", expression.Span);
            case ArrayConstructor array:
                var items = Operands(array.Items);
                RequireCommon(items, Unify(items.ConvertAll(item => item.Type)), "ARRAY");
                break;
            case Collate when value.Type.IsKnown && _types.CategoryOf(_types.BaseOf(value.Type).Element) is 'N' or 'B' or 'D' or 'E':
                throw new SchemaException(QueryRules.WrongType, $"A value of type {Show(value.Type)} has no collation.", expression.Span);
            case Subscript subscript:
                VerifySubscript(subscript, value.Type);
                break;
            case KeywordFunction function:
                VerifyDocumentFunction(function);
                break;
        }
    }

    private void RequireType(Field value, string type, string subject)
    {
        var expected = PgTypes.Named(type);
        ImposeType(value, expected);
        if (!_coercion.IsAssignable(value.Type, expected))
        {
            throw new SchemaException(QueryRules.WrongType, $"{subject} must be {Show(expected)}, not {Show(value.Type)}.", value.Span);
        }
    }

    private void RequireCastable(Field value, TypeRef type)
    {
        ImposeType(value, type);
        if (!_coercion.IsCastable(value.Type, type))
        {
            throw new SchemaException(QueryRules.WrongType, $"There is no cast from {Show(value.Type)} to {Show(type)}.", value.Span);
        }

        if (value.Item is RowConstructor row && FieldsOf(type) is { } fields && fields.Count == row.Items.Count)
        {
            fields.Zip(Operands(row.Items), (field, item) => (field, item)).ToList()
                .ForEach(pair => RequireCastable(pair.item, pair.field.Type));
        }
    }

    /// <summary>In a cast, the items of an array are cast each by itself, and need no type in common.</summary>
    private Value BindArrayAs(ArrayConstructor array, TypeRef type, Scope<TypeRef> scope)
    {
        foreach (var item in array.Items)
        {
            if (item is ArrayConstructor inner)
            {
                Limits.EnsureStack(array.Span);
                BindArrayAs(inner, type, scope);
            }
            else
            {
                var isArray = BindExpression(item, scope).Type.IsArray;
                RequireCastable(Operand(item), isArray ? type : type.Element);
            }
        }

        return new(type, Nullness.Never);
    }

    /// <summary>The constructors of JSON take values of any type, and so give none to a parameter.</summary>
    private void VerifyDocumentFunction(KeywordFunction function)
    {
        var operands = function.Name is "json_object" or "json_array" ? [] : Operands(function.Operands);
        var hasPath = function.Name is "json_exists" or "json_value" or "json_query" or "json_table";
        for (var i = 0; i < operands.Count; i++)
        {
            ImposeType(operands[i], hasPath && i == 1 ? PgTypes.Named("jsonpath") : Text);
        }
    }

    private void VerifySubscript(Subscript subscript, TypeRef result)
    {
        var container = Operand(subscript.Operand);
        if (container.Type.IsKnown && !result.IsKnown && !IsOfExtension(container.Type))
        {
            throw new SchemaException(QueryRules.WrongType, $"A value of type {Show(container.Type)} has no subscripts.", subscript.Span);
        }

        foreach (var bound in Operands(subscript.Bounds))
        {
            if (_types.BaseOf(container.Type).IsArray)
            {
                RequireType(bound, "int4", "A subscript");
            }
            else
            {
                ImposeType(bound, Text);
            }
        }
    }

    private bool IsOfExtension(TypeRef type) => _types.DefinitionOf(_types.BaseOf(type.Element).Element)?.Kind == TypeKind.Extension;
}
