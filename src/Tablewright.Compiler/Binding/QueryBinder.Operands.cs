using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// Where the values of a checked statement meet: what each must fit, and what that tells of the parameters among them.
internal abstract partial class QueryBinder<TType>
{
    private readonly Dictionary<Expression, Bound<TType>> _values = new(IdentityComparer.Instance);
    private readonly Dictionary<Span, (BoundColumn<TType> Column, Scope<TType> Owner)> _references = [];
    private readonly Dictionary<Query, IReadOnlyList<BoundColumn<TType>>> _subqueries = new(IdentityComparer.Instance);

    /// <summary>The rows and the DEFAULTs that nothing has taken as such so far. They cannot stand where one value must.</summary>
    private readonly HashSet<Expression> _unplaced = new(IdentityComparer.Instance);

    protected static bool IsComparison(string name) => name is "=" or "==" or "<>" or "!=" or "<" or ">" or "<=" or ">=";

    protected static string Count(int number, string noun) => FormattableString.Invariant($"{number} {noun}{(number == 1 ? "" : "s")}");

    /// <summary>Checks an expression whose operands have been bound and checked.</summary>
    protected abstract void Verify(Expression expression, Bound<TType> value);

    protected abstract void RequireCondition(BoundColumn<TType> value, string place);

    /// <summary>Checks the value of LIMIT or OFFSET.</summary>
    protected abstract void RequireCount(BoundColumn<TType> value, string place);

    /// <summary>Checks values that have been given one type, as those of a UNION or a CASE are.</summary>
    protected abstract void RequireCommon(IReadOnlyList<BoundColumn<TType>> values, TType common, string place);

    protected abstract void RequireComparable(string comparison, BoundColumn<TType> left, BoundColumn<TType> right);

    protected abstract void RequireAssignable(BoundColumn<TType> value, BoundColumn<TType> target);

    /// <summary>Checks a value that rows are sorted or told apart by, and returns it with the type that this gives it.</summary>
    protected virtual BoundColumn<TType> RequireSortable(BoundColumn<TType> value) => value;

    /// <summary>The arguments of a call of which it gives one unchanged.</summary>
    protected virtual IEnumerable<Expression> ChoicesOf(Call call) =>
        Ascii.ToLower(call.Name.Last.Text) is "coalesce" or "greatest" or "least" or "nullif"
            ? call.Arguments.Select(argument => argument.Value)
            : [];

    protected Bound<TType> BindExpression(Expression expression, Scope<TType> scope) =>
        expression is Binary ? BindValue(expression, scope) : Verified(expression, BindValue(expression, scope));

    /// <summary>Keeps and checks the value of an expression. Each step of a chain of operators has to be passed through here.</summary>
    protected Bound<TType> Verified(Expression expression, Bound<TType> value)
    {
        if (!IsChecking)
        {
            return value;
        }

        _values[expression] = value;
        switch (expression)
        {
            case Subquery { Kind: not SubqueryKind.Exists } subquery when _subqueries[subquery.Query].Count != 1:
            case RowConstructor when !Rules.HasComposites:
            case DefaultValue:
                _unplaced.Add(expression);
                break;
            case Predicate { Kind: PredicateKind.In, Operands.Count: 1, Words: "in" or "not in" } when !Rules.AllowsEmptyLists:
                throw new SchemaException(QueryRules.Syntax, "IN needs at least one value.", expression.Span);
            case Predicate { Kind: PredicateKind.IsNull } test:
                ExpectNull(test.Operands[0]);
                break;
            case Call { Arguments: [var first, _, ..] } call when Ascii.ToLower(call.Name.Last.Text) is "coalesce" or "ifnull":
                ExpectNull(first.Value);
                break;
        }

        Verify(expression, value);
        return value;
    }

    /// <summary>An expression that has been bound, in the form that a column of a query has.</summary>
    protected BoundColumn<TType> Operand(Expression expression)
    {
        var (type, nulls) = _values.TryGetValue(expression, out var value) ? value : new(UnknownType, Nullness.Maybe);
        var column = expression switch
        {
            ColumnReference reference when _references.TryGetValue(reference.Name.Span, out var found) => found.Column,
            Subquery { Kind: SubqueryKind.Scalar or SubqueryKind.Rows } inner when _subqueries.Find(inner.Query) is [var only] => only,
            Call call => OneColumnAmong(ValuesGivenBy(call), type),
            Case choice => OneColumnAmong(choice.Branches.Select(branch => branch.Then).Append(choice.Else).NotNull(), type),
            _ => null,
        };
        return new(column?.Name ?? "", type, nulls)
        {
            Span = expression.Span,
            Item = expression,
            Values = [expression],
            BaseColumn = column?.BaseColumn,
        };
    }

    protected List<BoundColumn<TType>> Operands(IEnumerable<Expression?> expressions) => [.. expressions.NotNull().Select(Operand)];

    /// <summary>The values of a row or of a subquery, or else the one value.</summary>
    protected IReadOnlyList<BoundColumn<TType>> PartsOf(Expression expression)
    {
        if (expression is Subquery { Kind: not (SubqueryKind.Exists or SubqueryKind.Array) } subquery
            && _subqueries[subquery.Query] is { Count: not 1 } columns)
        {
            _unplaced.Remove(subquery);
            return columns;
        }

        if (expression is RowConstructor)
        {
            _unplaced.Remove(expression);
        }

        return expression is RowConstructor row && !row.Items.Any(item => item is Star) ? Operands(row.Items) : [Operand(expression)];
    }

    /// <summary>Checks a comparison of two values, or of two rows value by value.</summary>
    protected void Compare(string comparison, Expression left, Expression right)
    {
        var (lefts, rights) = (PartsOf(left), PartsOf(right));
        if (lefts.Count != rights.Count)
        {
            if (Rules.HasComposites && Math.Min(lefts.Count, rights.Count) == 1 && (rights.Count == 1 ? left : right) is RowConstructor
                && IsComposite((rights.Count == 1 ? rights : lefts)[0].Type))
            {
                return;
            }

            var message = $"The sides of this comparison have {lefts.Count} and {rights.Count} values.";
            throw new SchemaException(QueryRules.WrongCount, message, right.Span);
        }

        for (var i = 0; i < lefts.Count; i++)
        {
            if (lefts.Count > 1 && (lefts[i].Item, rights[i].Item) is (RowConstructor innerLeft, RowConstructor innerRight))
            {
                Compare(comparison, innerLeft, innerRight);
                continue;
            }

            RequireComparable(comparison, lefts[i], rights[i]);
            NoteColumns([lefts[i], rights[i]]);
        }
    }

    protected virtual bool IsComposite(TType type) => false;

    /// <summary>Tells the parameters among values that meet of the first column among them.</summary>
    protected void NoteColumns(IReadOnlyList<BoundColumn<TType>> values)
    {
        var column = values.FirstOrDefault(value => value.BaseColumn is not null)?.BaseColumn;
        foreach (var parameter in values.SelectMany(value => ParametersIn(value.Values, throughChoices: true)))
        {
            parameter.Column ??= column;
            parameter.MetColumns.AddRange([.. values.Select(value => value.BaseColumn).NotNull().Except(parameter.MetColumns)]);
        }

        SuggestName(values, column?.Name ?? values.FirstOrDefault(value => value.Name.Length > 0)?.Name);
    }

    protected void SuggestName(IEnumerable<BoundColumn<TType>> values, string? name)
    {
        foreach (var parameter in values.SelectMany(value => ParametersIn(value.Values, throughChoices: true)))
        {
            parameter.SuggestedName ??= name;
        }
    }

    /// <summary>The expressions that these values come from unchanged, through subqueries and whatever else is asked for.</summary>
    protected IEnumerable<Expression> OriginsOf(IEnumerable<Expression> values, bool throughChoices, bool throughCasts)
    {
        var seen = new HashSet<Expression>(IdentityComparer.Instance);
        var pending = new Queue<Expression>(values);
        while (pending.Count > 0)
        {
            var value = pending.Dequeue();
            List<Expression> inner = value switch
            {
                Collate collate => [collate.Operand],
                Cast cast when throughCasts => [cast.Operand],
                ColumnReference reference when _references.TryGetValue(reference.Name.Span, out var found) => [.. found.Column.Values],
                Subquery { Kind: SubqueryKind.Scalar or SubqueryKind.Rows } subquery when _subqueries.Find(subquery.Query) is [var only] =>
                    [.. only.Values],
                Case choice when throughChoices => [.. choice.Branches.Select(branch => branch.Then).Append(choice.Else).NotNull()],
                Call call when throughChoices => [.. ChoicesOf(call)],
                _ => [],
            };
            inner.FindAll(seen.Add).ForEach(pending.Enqueue);
            if (inner.Count == 0)
            {
                yield return value;
            }
        }
    }

    /// <summary>The value of a parameter of this type, or of a variable.</summary>
    protected Bound<TType> BindParameter(ParameterReference reference, Func<StatementParameter, TType> typeOf) =>
        IsChecking && Facts.ParameterOf(reference) is { } parameter
            ? new(typeOf(parameter), Nullness.NeverIf(!parameter.IsNullable))
            : new(UnknownType, Nullness.Maybe);

    /// <summary>The columns of a query in an expression that has been bound.</summary>
    protected IReadOnlyList<BoundColumn<TType>> ColumnsOf(Subquery subquery) => _subqueries[subquery.Query];

    /// <summary>Binds a query that stands in an expression.</summary>
    protected IReadOnlyList<BoundColumn<TType>> BindInnerQuery(Query query, Scope<TType> scope)
    {
        var columns = BindQuery(query, scope);
        return IsChecking ? _subqueries[query] = columns : columns;
    }

    /// <summary>The arguments of a call such as <c>max(a)</c> or <c>coalesce(@a, a)</c> that its value is one of.</summary>
    private static IEnumerable<Expression> ValuesGivenBy(Call call)
    {
        var arguments = call.Arguments.Select(argument => argument.Value);
        return (call.Name.Qualifier is null ? Ascii.ToLower(call.Name.Last.Text) : null) switch
        {
            "min" or "max" or "coalesce" or "ifnull" or "greatest" or "least" or "any_value" => arguments,
            "nullif" or "first_value" or "nth_value" => arguments.Take(1),
            "last_value" when call.IsWindowed => arguments,
            "lag" or "lead" => arguments.Where((_, i) => i != 1),
            _ => [],
        };
    }

    /// <summary>The column that all of these values come from, but for parameters and nulls, if there is just one.</summary>
    private BoundColumn<TType>? OneColumnAmong(IEnumerable<Expression> choices, TType type)
    {
        var values = Operands(choices.Where(value => value is not (ParameterReference or Literal { Kind: LiteralKind.Null })));
        return values is [{ BaseColumn: not null } first, ..] && values.TrueForAll(value => value.BaseColumn == first.BaseColumn)
            && (DataTypeOf(first.Type).Name == DataTypeOf(type).Name
                || StoredColumn.BecomesText(DataTypeOf(first.Type), DataTypeOf(type)))
                ? first
                : null;
    }

    private IEnumerable<StatementParameter> ParametersIn(IEnumerable<Expression> values, bool throughChoices) =>
        OriginsOf(values, throughChoices, throughCasts: true).Select(Facts.ParameterOf).NotNull();

    private void CheckBranches(Case choice)
    {
        if (choice.Operand is { } operand)
        {
            _values[operand] = _values[operand] with { Type = FinishColumns([Operand(operand)])[0].Type };
        }

        foreach (var (when, _) in choice.Branches)
        {
            if (choice.Operand is null)
            {
                RequireCondition(Operand(when), "WHEN");
            }
            else
            {
                Compare("=", choice.Operand, when);
            }
        }
    }

    private void ExpectNull(Expression value)
    {
        foreach (var parameter in ParametersIn([value], throughChoices: false))
        {
            parameter.ExpectsNull = true;
        }
    }

    private void BindCondition(Expression? condition, Scope<TType> scope, string clause)
    {
        if (condition is null)
        {
            return;
        }

        BindIn(clause, condition, scope);
        if (IsChecking)
        {
            RequireCondition(Operand(condition), clause);
        }
    }

    private void BindCount(Expression? count, Scope<TType> scope, string clause)
    {
        if (count is null)
        {
            return;
        }

        BindIn(clause, count, scope);
        if (IsChecking)
        {
            RequireCount(Operand(count), clause);
            SuggestName([Operand(count)], Ascii.ToLower(clause));
        }
    }

    private Bound<TType> BindIn(string clause, Expression expression, Scope<TType> scope)
    {
        var outer = scope.Clause;
        scope.Clause = clause;
        var value = BindExpression(expression, scope);
        scope.Clause = outer;
        return value;
    }

    private void RequireAllPlaced()
    {
        if (_unplaced.OrderBy(value => value.Span.Start).FirstOrDefault() is not { } first)
        {
            return;
        }

        throw first is DefaultValue
            ? SchemaException.Rejected("DEFAULT cannot stand here.", first.Span)
            : new(QueryRules.WrongCount, $"One value must stand here, but this gives {PartsOf(first).Count}.", first.Span);
    }
}
