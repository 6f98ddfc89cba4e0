using System.Globalization;
using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using Value = Tablewright.Compiler.Binding.Bound<Tablewright.Compiler.Store.TypeRef>;

namespace Tablewright.Compiler.Dialects.Postgres.Binding;

// Expressions other than calls and operators.
internal sealed partial class PostgresBinder
{
    /// <summary>The types that can be subscripted without being arrays, with the type of an element.</summary>
    private static readonly Dictionary<string, string> Containers = new()
    {
        ["jsonb"] = "jsonb",
        ["hstore"] = "text",
        ["point"] = "float8",
        ["line"] = "float8",
        ["box"] = "point",
        ["lseg"] = "point",
        ["name"] = "char",
    };

    private static Value NotInferred => new(default, Nullness.Maybe);

    protected override Value BindValue(Expression expression, Scope<TypeRef> scope)
    {
        Limits.EnsureStack(expression.Span);
        return expression switch
        {
            Literal literal => new(PgTypes.Named(TypeNameOf(literal)), Nullness.NeverIf(literal.Kind != LiteralKind.Null)),
            ColumnReference reference => BindColumn(reference.Name, scope) ?? BindOtherName(reference.Name, scope),
            ParameterReference parameter => BindParameter(parameter),
            Star { Table: { } table } => BindWholeRow(table, RequireSource(table, scope)),
            Unary unary => ApplyOperator(unary.Operator, unary.Schema, [BindExpression(unary.Operand, scope)]),
            Binary binary => BindChain(binary, scope),
            Predicate test => BindPredicate(test, scope),
            Subquery subquery => BindSubquery(subquery, scope),
            Cast cast => BindCast(cast, scope),
            Collate collate => BindExpression(collate.Operand, scope),
            Case choice => BindChoice(choice, scope),
            Call call => BindCall(call, scope).Value,
            ArrayConstructor array => new(OneOf(BindAll(array.Items, scope)).Type.Array, Nullness.Never),
            RowConstructor row => BindRow(row, scope),
            Subscript subscript => BindSubscript(subscript, scope),
            FieldAccess access => BindField(access, scope),
            KeywordFunction function => BindKeywordFunction(function, scope),
            _ => NotInferred,
        };
    }

    private static TypeRef RecordOf(IEnumerable<(string Name, TypeRef Type)> fields) =>
        PgTypes.Named("record") with { Fields = [.. fields] };

    private static string TypeNameOf(Literal literal) => literal.Kind switch
    {
        LiteralKind.Boolean => "bool",
        LiteralKind.Binary => "bit",
        LiteralKind.Number => IntegerOf(literal.Text) switch
        {
            >= int.MinValue and <= int.MaxValue => "int4",
            >= long.MinValue and <= long.MaxValue => "int8",
            _ => "numeric",
        },
        _ => "unknown",
    };

    /// <summary>The value of an integer literal in any base, or null for a fraction or one too long to matter.</summary>
    private static decimal? IntegerOf(string literal)
    {
        var digits = literal.Replace("_", "").TrimStart('-').ToUpperInvariant();
        var radix = digits switch { ['0', 'X', ..] => 16, ['0', 'O', ..] => 8, ['0', 'B', ..] => 2, _ => 10 };
        decimal value = 0;
        foreach (var digit in radix == 10 ? digits : digits[2..])
        {
            if (!int.TryParse(digit.ToString(), NumberStyles.AllowHexSpecifier, null, out var next) || next >= radix
                || value > ulong.MaxValue)
            {
                return null;
            }

            value = (value * radix) + next;
        }

        return literal[0] == '-' ? -value : value;
    }

    private static Value RowOf(Source<TypeRef> source) => source switch
    {
        { IsScalar: true } => new(source.Columns[0].Type, Nullness.Maybe),
        { Relation: not 0 } => new(new(source.Relation), Nullness.Maybe),
        _ => new(RecordOf(source.Columns.Select(column => (column.Name, column.Type))), Nullness.Maybe),
    };

    private Value BindWholeRow(ObjectName name, (Source<TypeRef> Source, Scope<TypeRef> Owner) found)
    {
        NoteWholeRow(name, found.Source, found.Owner);
        return RowOf(found.Source);
    }

    private Value BindRow(RowConstructor row, Scope<TypeRef> scope)
    {
        var fields = BindAll(row.Items, scope).Select((item, i) => ($"f{i + 1}", item.Type));
        return new(row.Items.Any(item => item is Star) ? PgTypes.Named("record") : RecordOf(fields), Nullness.Never);
    }

    /// <summary>A name that is no column's may be a whole row, <c>row.function</c>, or a variable.</summary>
    private Value BindOtherName(ObjectName name, Scope<TypeRef> scope)
    {
        if (FindSource(name, scope) is ({ } source, { } owner))
        {
            return BindWholeRow(name, (source, owner));
        }

        var row = name.Qualifier is null ? null : FindSource(name.WithoutLast(), scope).Source;
        return (row is null ? null : CallOn(name.Last, RowOf(row).Type))
            ?? (session.HasVariable(name.Parts[0].Text) ? NotInferred : throw ColumnNotFound(name, scope));
    }

    private Value? CallOn(Name function, TypeRef row) =>
        _overloads.ResolveFunction(new(function), [row]) is { Overload.Id: > 0 } chosen ? new(ResultOf(chosen), Nullness.Maybe) : null;

    private Value BindPredicate(Predicate test, Scope<TypeRef> scope)
    {
        var operands = BindAll(test.Operands, scope);
        NoteLabels(test.Operands, operands.Select(operand => operand.Type));
        var usesOperator = test.Kind is PredicateKind.In or PredicateKind.Between or PredicateKind.Like or PredicateKind.ILike;
        return new(PgTypes.Named("bool"), usesOperator && !operands.TrueForAll(IsOrdinary) ? Nullness.Maybe : NullnessOf(test, operands));
    }

    private Value BindSubquery(Subquery subquery, Scope<TypeRef> scope)
    {
        if (subquery.Kind == SubqueryKind.Scalar)
        {
            return BindScalarQuery(subquery.Query, scope);
        }

        var first = BindInnerQuery(subquery.Query, scope) is [var column, ..] ? new(column.Type, column.Nulls) : NotInferred;
        return subquery.Kind switch
        {
            SubqueryKind.Exists => new(PgTypes.Named("bool"), Nullness.Never),
            SubqueryKind.Array => new(first.Type.Array, Nullness.Never),
            _ => first,
        };
    }

    private Value BindCast(Cast cast, Scope<TypeRef> scope)
    {
        var type = ResolveType(cast.Type);
        if (IsChecking && cast.Operand is ArrayConstructor array && _types.BaseOf(type).IsArray)
        {
            return BindArrayAs(array, _types.BaseOf(type), scope) with { Type = type };
        }

        var operand = BindExpression(cast.Operand, scope);
        NoteConstant(cast.Operand, type);

        // A JSON null becomes NULL, and so does the time of day of an infinite timestamp.
        var (source, target) = (_types.BaseOf(operand.Type), _types.BaseOf(type));
        var keepsValue = source.Plain == target.Plain || source.Is("unknown") || cast.Operand is ArrayConstructor
            || (IsOrdinary(operand) && target.Id < 0 && !target.Is("time") && !target.Is("timetz"))
            || (source.Id < 0 && target.Is("text"));
        return new(type, keepsValue ? operand.Nulls : Nullness.Maybe);
    }

    private Value BindChoice(Case choice, Scope<TypeRef> scope)
    {
        var value = BindCase(choice, scope);
        NoteLabels([choice.Else, .. choice.Branches.Select(branch => branch.Then)], [value.Type]);
        if (choice.Operand is ColumnReference reference && BindColumn(reference.Name, scope) is { } operand)
        {
            NoteLabels(choice.Branches.Select(branch => branch.When), [operand.Type]);
        }

        return value;
    }

    /// <summary>A string may be a label or, as a regclass, tie the expression to a relation, as in <c>nextval('s')</c>.</summary>
    private void NoteConstant(Expression operand, TypeRef type)
    {
        NoteLabels([operand], [type]);
        if (type.Is("regclass") && operand is Literal { Kind: LiteralKind.String } literal
            && PostgresParser.ParseNameText(literal.Text) is { } name && session.FindRelation(name) is { Id: > 0 } relation)
        {
            Uses.Add(new(relation.Id));
            Mentions.Add(new RelationLiteral(literal.Span, name, relation.Id));
        }
    }

    private Value BindSubscript(Subscript subscript, Scope<TypeRef> scope)
    {
        BindAll(subscript.Bounds, scope);
        var container = _types.BaseOf(BindExpression(subscript.Operand, scope).Type);
        var element = _types.ElementOf(container) is { } item ? (subscript.IsSlice ? item.Array : item)
            : _types.DefinitionOf(container) is { } definition && Containers.Find(definition.Name) is { } name ? PgTypes.Named(name)
            : default;
        return new(element, Nullness.Maybe);
    }

    private Value BindField(FieldAccess access, Scope<TypeRef> scope)
    {
        var row = BindExpression(access.Operand, scope).Type;
        if (access.Field is not { } name)
        {
            return new(row, Nullness.Maybe);
        }

        var fields = FieldsOf(row);
        if (fields?.Find(field => field.Name == name.Text) is { } found)
        {
            NoteUse(found);
            var owner = new SourceUse(default, null, found.Origin?.Relation ?? 0, IsAliased: true);
            Mentions.Add(new ColumnMention(name.Span, found.Use with { Source = owner }, ColumnRole.Qualified));
            return new(found.Type, Nullness.Maybe);
        }

        return CallOn(name, row) ?? (fields is null
            ? NotInferred
            : throw SchemaException.NoColumn($"This value has no field '{name}'", name, fields.Select(field => field.Name)));
    }

    private Value BindKeywordFunction(KeywordFunction function, Scope<TypeRef> scope)
    {
        var operands = BindAll(function.Operands, scope);
        BindAll(function.Aggregation?.Clauses ?? [], scope);
        if (IsChecking && function.Aggregation is { IsWindowed: false })
        {
            NoteAggregate(function, scope);
        }

        var isJsonb = PostgresParser.FollowsOperands(function) && operands.Exists(operand => operand.Type.Is("jsonb"));
        return new(isJsonb ? PgTypes.Named("jsonb") : ResolveType(function.Type), Nullness.NeverIf(function.IsNeverNull));
    }
}
