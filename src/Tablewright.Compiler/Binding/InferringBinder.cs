using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

/// <summary>The binder of an engine that lets any value stand anywhere, and so tells no parameter's type. Its context does.</summary>
internal abstract class InferringBinder<TType>(IEqualityComparer<string> names) : QueryBinder<TType>(names)
{
    private readonly Dictionary<StatementParameter, (TType Type, Evidence Evidence)> _inferred = [];

    /// <summary>What a parameter's type rests on. The later outweighs the earlier.</summary>
    private enum Evidence
    {
        Literal,
        Context,
        Column,
        Cast,
        Caller,
    }

    protected abstract IReadOnlyDictionary<string, Signature> Signatures { get; }

    protected abstract TType TypeOf(ValueKind kind);

    protected abstract TType GivenTypeOf(TypeName name);

    /// <summary>The type that a value has in arithmetic.</summary>
    protected abstract TType AsNumber(TType type);

    protected Bound<TType> BindParameter(ParameterReference reference) => BindParameter(reference, InferredTypeOf);

    protected override void StartPass()
    {
        foreach (var parameter in Facts.Parameters.Where(parameter => parameter.GivenType is not null))
        {
            _inferred[parameter] = (GivenTypeOf(parameter.GivenType!), Evidence.Caller);
        }
    }

    protected override DataType TypeSoFar(StatementParameter parameter) => DataTypeOf(InferredTypeOf(parameter));

    protected override void FinishParameters()
    {
        foreach (var parameter in Facts.Parameters)
        {
            parameter.Type = TypeSoFar(parameter);
            if (parameter.Type.Kind == TypeKind.Unknown)
            {
                WarnOfUntyped(parameter);
            }
        }
    }

    protected override IEnumerable<Expression> ChoicesOf(Call call) =>
        Signatures.Find(Ascii.ToLower(call.Name.Last.Text)) is { } signature
            ? call.Arguments.Select(argument => argument.Value).Where((_, i) => signature.KindAt(i) == ValueKind.Choice)
            : [];

    protected override void RequireCondition(BoundColumn<TType> value, string place) => Expect(value.Values, ValueKind.Condition);

    protected override void RequireCount(BoundColumn<TType> value, string place) => Expect(value.Values, ValueKind.Integer);

    protected override void RequireCommon(IReadOnlyList<BoundColumn<TType>> values, TType common, string place) => Meet(values);

    protected override void RequireComparable(string comparison, BoundColumn<TType> left, BoundColumn<TType> right) => Meet([left, right]);

    protected override void RequireAssignable(BoundColumn<TType> value, BoundColumn<TType> target) => ExpectLike(value.Values, target);

    protected override void RequireDistance(BoundColumn<TType> offset, BoundColumn<TType> key) => ExpectNumber(offset.Item!, key);

    protected override void Verify(Expression expression, Bound<TType> value)
    {
        switch (expression)
        {
            case Binary binary:
                VerifyOperator(binary);
                break;
            case Unary { Operator: "not" } unary:
                Expect([unary.Operand], ValueKind.Condition);
                break;
            case Predicate test:
                VerifyTest(test);
                break;
            case Cast cast:
                var origins = OriginsOf([cast.Operand], throughChoices: false, throughCasts: false);
                Expect(origins.OfType<ParameterReference>(), value.Type, Evidence.Cast);
                break;
            case Collate collate:
                Expect([collate.Operand], TypeOf(ValueKind.Text), Evidence.Literal);
                break;
            case Interval interval:
                Expect([interval.Amount], interval.Unit.Contains("_") ? ValueKind.Text : ValueKind.Integer);
                break;
        }
    }

    /// <summary>Checks the arguments of a built-in function.</summary>
    protected void RequireArguments(Call call, Signature signature)
    {
        if (call.HasStar ? signature.Required > 0 && Ascii.ToLower(call.Name.Last.Text) != "count" : !signature.Takes(call.Arguments.Count))
        {
            throw WrongCount(call, signature.DescribeCount());
        }

        for (var i = 0; i < call.Arguments.Count; i++)
        {
            Expect([call.Arguments[i].Value], signature.KindAt(i));
        }

        if (Ascii.ToLower(call.Name.Last.Text) is "json_object" or "jsonb_object")
        {
            Expect(call.Arguments.Where((_, i) => i % 2 == 0).Select(argument => argument.Value), ValueKind.Text);
        }

        var choices = Operands(ChoicesOf(call));
        Meet(choices);
        NoteColumns(choices);
    }

    protected static SchemaException WrongCount(Call call, string expected) => new(
        QueryRules.WrongArguments,
        $"'{call.Name}' takes {expected} argument{(expected == "1" ? "" : "s")}, not {call.Arguments.Count}.",
        call.Name.Span.To(call.Span.Length > 0 ? call.Span : call.Name.Span));

    protected void Expect(IEnumerable<Expression> values, ValueKind kind)
    {
        if (kind is not (ValueKind.Any or ValueKind.Choice))
        {
            Expect(values, TypeOf(kind), Evidence.Context);
        }
    }

    /// <summary>Gives the parameters that these values come from the type of another value, and its column.</summary>
    protected void ExpectLike(IEnumerable<Expression> values, BoundColumn<TType> other) => Expect(
        values,
        other.Type,
        other.BaseColumn is not null ? Evidence.Column : other.Item is Literal ? Evidence.Literal : Evidence.Context,
        other.BaseColumn);

    private TType InferredTypeOf(StatementParameter parameter) =>
        _inferred.TryGetValue(parameter, out var known) ? known.Type : UnknownType;

    private void Meet(IReadOnlyList<BoundColumn<TType>> values)
    {
        var known = values.Where(value => DataTypeOf(value.Type).Kind != TypeKind.Unknown)
            .OrderBy(value => value.BaseColumn is not null ? 0 : value.Item is Literal or ParameterReference ? 2 : 1);
        if (known.FirstOrDefault() is { } best)
        {
            ExpectLike(values.Where(value => !ReferenceEquals(value, best)).SelectMany(value => value.Values), best);
        }
    }

    private void Expect(IEnumerable<Expression> values, TType type, Evidence evidence, StoredColumn? column = null)
    {
        if (DataTypeOf(type).Kind == TypeKind.Unknown)
        {
            return;
        }

        foreach (var origin in OriginsOf(values, throughChoices: true, throughCasts: false))
        {
            if (Facts.ParameterOf(origin) is { } parameter && (!_inferred.TryGetValue(parameter, out var old) || old.Evidence < evidence))
            {
                _inferred[parameter] = (type, evidence);
                parameter.HasTypeOfColumn = column is not null;
                parameter.Column = column ?? parameter.Column;
            }
            else if (origin is Unary { Operator: "-" or "+" } or Binary { Operator: "+" or "-" or "*" or "/" or "%" })
            {
                // What a sum is compared with says more of its terms than nothing does, but less than they do of each other.
                var terms = SyntaxWalker.Walk(origin, node => node is Unary or Binary).OfType<ParameterReference>();
                Expect(terms, AsNumber(type), Evidence.Literal);
            }
        }
    }

    private void VerifyOperator(Binary binary)
    {
        Expression[] both = [binary.Left, binary.Right];
        switch (binary.Operator)
        {
            case "and" or "or" or "xor":
                Expect(both.Where(side => side is not Binary), ValueKind.Condition);
                break;
            case "||" or "->" or "->>":
                Expect(both.Where(side => side is not Binary), ValueKind.Text);
                break;
            case "&" or "|" or "^" or "<<" or ">>" or "div":
                Expect(both.Where(side => side is not Binary), ValueKind.Integer);
                break;
            case "+" or "-" when Array.Exists(both, side => side is Interval):
                Expect(both.Where(side => side is not Binary), ValueKind.Moment);
                break;
            case "+" or "-" or "*" or "/" or "%":
                ExpectNumber(binary.Left, Operand(binary.Right));
                ExpectNumber(binary.Right, Operand(binary.Left));
                break;
            case var name when IsComparison(name):
                Compare(name, binary.Left, binary.Right);
                break;
        }
    }

    private void ExpectNumber(Expression term, BoundColumn<TType> other)
    {
        if (term is not Binary && DataTypeOf(other.Type).Kind != TypeKind.Unknown)
        {
            Expect([term], AsNumber(other.Type), other.BaseColumn is null ? Evidence.Literal : Evidence.Context);
            SuggestName([Operand(term)], other.BaseColumn?.Name);
        }
    }

    private void VerifyTest(Predicate test)
    {
        switch (test.Kind)
        {
            case PredicateKind.In or PredicateKind.Between or PredicateKind.IsDistinct:
                test.Operands.Skip(1).ToList().ForEach(other => Compare("=", test.Operands[0], other));
                break;
            case PredicateKind.IsTrue or PredicateKind.IsFalse:
                Expect(test.Operands, ValueKind.Condition);
                break;
            case PredicateKind.Like or PredicateKind.Other when test.Operands[1] is not SourceRows:
                Expect(test.Operands, ValueKind.Text);
                SuggestName(Operands(test.Operands), Operand(test.Operands[0]).BaseColumn?.Name);
                break;
        }
    }
}
