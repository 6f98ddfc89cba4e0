using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

/// <summary>Finds the names, types and nullness of a query's columns. A dialect supplies its types and its expressions.</summary>
internal abstract partial class QueryBinder<TType>(IEqualityComparer<string> names)
{
    private const int MaxQueries = 100_000;

    private int _lastId;
    private int _queries;

    /// <summary>The SELECT bound last gives exactly one row.</summary>
    private bool _gaveOneRow;

    /// <summary>The scope of the SELECT bound last.</summary>
    private Scope<TType>? _lastSelect;

    protected abstract TType UnknownType { get; }

    /// <summary>The name of the column of each subquery in an expression, by its place. It may come from a star.</summary>
    protected Dictionary<Span, string> ScalarQueryNames { get; } = [];

    /// <summary>What the names in all that it has bound stand for.</summary>
    protected List<Mention> Mentions { get; } = [];

    /// <summary>The relations that it has read, where the engine fixes the columns that a stored query sees.</summary>
    protected List<SeenRelation> Seen { get; } = [];

    /// <summary>The objects and columns that the engine would record as needed.</summary>
    protected List<Dependency> Uses { get; } = [];

    /// <summary>The text of what it has bound, with all that is needed to keep its meaning.</summary>
    public StoredSql Keep(SourceText source, Span span) =>
        new(source, span) { Mentions = [.. Mentions], Seen = [.. Seen], Uses = [.. Uses.Where(use => use.Target > 0).Distinct()] };

    public IReadOnlyList<BoundColumn<TType>> BindQuery(Query query, Scope<TType>? outer = null) =>
        FinishColumns(BindUnfinished(query, outer));

    /// <summary>Whether an aggregate always has a row to work on.</summary>
    protected static bool HasRowsToAggregate(Call call, Scope<TType> owner) =>
        call.Filter is null && !call.IsWindowed && owner.Select is { GroupBy.Count: > 0, HasGroupingSets: false };

    protected static Nullness Strict(IEnumerable<Bound<TType>> values) => Nullness.Strict(values.Select(value => value.Nulls));

    protected static Nullness NullnessOf(Predicate test, IEnumerable<Bound<TType>> operands) => test.Kind switch
    {
        PredicateKind.IsNull or PredicateKind.IsTrue or PredicateKind.IsFalse or PredicateKind.IsDistinct => Nullness.Never,
        PredicateKind.Other or PredicateKind.InArray => Nullness.Maybe,
        _ => test.Operands.Any(operand => operand is RowConstructor) ? Nullness.Maybe : Strict(operands),
    };

    protected abstract Bound<TType> BindValue(Expression expression, Scope<TType> scope);

    /// <summary>The type of a column that takes its values from columns or expressions of these types.</summary>
    protected abstract TType Unify(IReadOnlyList<TType> types);

    /// <summary>The name of a selected expression that has no alias.</summary>
    protected abstract string NameOf(Expression expression);

    /// <summary>The name of a selected column that has no alias.</summary>
    protected virtual string NameOf(ColumnReference reference, BoundColumn<TType> column) => column.SelectedName ?? column.Name;

    /// <summary>Gives the columns of a finished query their final names and types.</summary>
    protected abstract IReadOnlyList<BoundColumn<TType>> FinishColumns(IReadOnlyList<BoundColumn<TType>> columns);

    /// <summary>The columns that an item stands for if it is a star of the dialect's own kind.</summary>
    protected virtual IEnumerable<BoundColumn<TType>>? Expand(Expression item, Scope<TType> scope) => null;

    /// <summary>Told of each column that is selected as it is, although the query groups by others.</summary>
    protected virtual void NoteUngrouped(ColumnId column)
    {
    }

    protected List<Bound<TType>> BindAll(IEnumerable<Expression?> expressions, Scope<TType> scope) =>
        [.. expressions.NotNull().Select(expression => BindExpression(expression, scope))];

    /// <summary>A value that is one of these.</summary>
    protected Bound<TType> OneOf(List<Bound<TType>> values) => new(Unify([.. values.Select(value => value.Type)]), Strict(values));

    /// <summary>The value of a subquery in an expression, which is null if it finds no row.</summary>
    protected Bound<TType> BindScalarQuery(Query query, Scope<TType> scope)
    {
        var columns = BindInnerQuery(query, scope);
        var hasRow = _gaveOneRow && query is { Body: Select, Limit: null, Offset: null };
        if (columns is not [var first, ..])
        {
            return new(UnknownType, Nullness.Maybe);
        }

        ScalarQueryNames[query.Span] = first.Name;
        return new(first.Type, hasRow ? first.Nulls : Nullness.Maybe);
    }

    /// <summary>Binds the arguments of a call, and finds the scope whose rows it would aggregate: the nearest that they refer to.</summary>
    protected (List<Bound<TType>> Arguments, Scope<TType> Owner) BindArguments(Call call, Scope<TType> scope)
    {
        var before = scope.Outward().Select(level => (Scope: level, level.References)).ToList();
        var arguments = BindAll(call.Arguments.Select(argument => argument.Value).Concat(call.WithinGroup.Select(key => key.Value)), scope);
        BindAll(call.Clauses, scope);
        return (arguments, before.Find(level => level.Scope.References != level.References).Scope ?? scope);
    }

    /// <summary>Binds a CASE. PostgreSQL weighs the type of ELSE first.</summary>
    protected Bound<TType> BindCase(Case choice, Scope<TType> scope)
    {
        BindAll([choice.Operand, .. choice.Branches.Select(branch => branch.When)], scope);
        if (IsChecking)
        {
            CheckBranches(choice);
        }

        List<Expression> results = [choice.Else ?? new Literal(LiteralKind.Null, "null"), .. choice.Branches.Select(branch => branch.Then)];
        var value = OneOf(BindAll(results, scope));
        if (IsChecking)
        {
            RequireCommon(Operands(results), value.Type, "CASE");
            NoteColumns(Operands(results));
        }

        return value;
    }

    private static void RequireEvenRows(ValuesList values, SchemaRule rule)
    {
        if (values.Rows.FirstOrDefault(row => row.Count != values.Rows[0].Count) is { } uneven)
        {
            var at = uneven is [var first, ..] ? first.Span : values.Span;
            throw new SchemaException(rule, "All rows of VALUES need the same number of values.", at);
        }
    }

    private static bool SurvivesGroupingSets(Expression item) =>
        item is Call { Name.Last.Text: var name } && Ascii.ToLower(name) is "count" or "grouping";

    private int NewId() => ++_lastId;

    private IReadOnlyList<BoundColumn<TType>> BindUnfinished(Query query, Scope<TType>? outer)
    {
        var scope = BindCommonTables(query, outer);
        var columns = query.Body is Select select ? BindSelect(select, scope, query.OrderBy) : BindBody(query.Body, scope);
        BindEnding(query, columns, scope);
        return columns;
    }

    /// <summary>Binds what follows the body of a query, but for the ORDER BY of a SELECT.</summary>
    private void BindEnding(Query query, IReadOnlyList<BoundColumn<TType>> columns, Scope<TType> scope)
    {
        var last = _lastSelect;
        if (IsChecking)
        {
            CheckLocks(query);
            if (query.Body is Query { Body: Select } && last is not null)
            {
                query.OrderBy.ToList().ForEach(key => CheckKey(key.Value, [.. columns], last, "ORDER BY"));
            }
            else if (query.Body is not Select)
            {
                CheckResultKeys(query, columns, scope);
            }
        }

        BindCount(query.Offset, scope, "OFFSET");
        BindCount(query.Limit, scope, "LIMIT");
        _lastSelect = last;
    }

    private IReadOnlyList<BoundColumn<TType>> BindBody(QueryBody body, Scope<TType> scope)
    {
        Limits.EnsureStack(body.Span);
        return body switch
        {
            Query query => BindUnfinished(query, scope),
            Select select => BindSelect(select, scope, []),
            SetOperation set => Combine(BindBody(set.First, scope), set, scope),
            TableWrite write => BindWrite(write, scope),
            Write write => BindJoinedWrite(write, scope),
            _ => BindValues((ValuesList)body, scope),
        };
    }

    private IReadOnlyList<BoundColumn<TType>> Combine(IReadOnlyList<BoundColumn<TType>> columns, SetOperation set, Scope<TType> scope)
    {
        foreach (var (name, keepsRepeats, query) in set.Rest)
        {
            var right = BindBody(query, scope);
            if (right.Count != columns.Count)
            {
                var message = $"The sides of this {name.ToUpperInvariant()} have {columns.Count} and {right.Count} columns.";
                throw new SchemaException(RuleFor(QueryRules.WrongCount), message, query.Span);
            }

            columns = [.. columns.Select((left, i) => Combine(left, right[i], name, comparesRows: name != "union" || !keepsRepeats))];
        }

        return columns;
    }

    private BoundColumn<TType> Combine(BoundColumn<TType> left, BoundColumn<TType> right, string operation, bool comparesRows)
    {
        var nulls = operation == "union" ? left.Nulls.And(right.Nulls) : left.Nulls;
        var column = left with { Type = Unify([left.Type, right.Type]), Nulls = nulls };
        if (!IsChecking)
        {
            return column;
        }

        RequireCommon([left, right], column.Type, operation.ToUpperInvariant());
        var keepsColumn = left.BaseColumn == right.BaseColumn || right.Values is [Literal { Kind: LiteralKind.Null }];
        column = column with { BaseColumn = keepsColumn ? left.BaseColumn : null, Values = [.. left.Values, .. right.Values] };
        return comparesRows ? RequireSortable(column) : column;
    }

    private List<BoundColumn<TType>> BindValues(ValuesList values, Scope<TType> scope)
    {
        var rows = values.Rows.Select(row => row.Select(value => BindIn("VALUES", value, scope)).ToList()).ToList();
        RequireEvenRows(values, RuleFor(QueryRules.WrongCount));
        return
        [
            .. values.Rows[0].Select((first, i) =>
            {
                var value = OneOf([.. rows.Select(row => row[i])]);
                var column = new BoundColumn<TType>($"column{i + 1}", value.Type, value.Nulls) { Span = first.Span, Computation = first };
                if (!IsChecking)
                {
                    return column;
                }

                RequireCommon(Operands(values.Rows.Select(row => row[i])), value.Type, "VALUES");
                return column with { Item = first, Values = [.. values.Rows.Select(row => row[i])] };
            }),
        ];
    }
}
