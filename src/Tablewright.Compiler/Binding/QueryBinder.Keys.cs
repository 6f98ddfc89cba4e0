using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// ORDER BY, GROUP BY, DISTINCT and locks in a checked statement.
internal abstract partial class QueryBinder<TType>
{
    /// <summary>The value of the selected column of that name, in the nearest query that the filter lets through.</summary>
    protected Bound<TType>? BindSelected(ObjectName name, IEnumerable<Scope<TType>> scopes)
    {
        foreach (var scope in name.Qualifier is null ? scopes : [])
        {
            if (scope.Selected?.FirstOrDefault(column => names.Equals(column.Name, name.Last.Text)) is { } column)
            {
                if (scope.Clause == "WHERE" && column.Item is { } item && SyntaxWalker.Walk(item).Any(node => IsAggregateOf(node, scope)))
                {
                    throw new SchemaException(QueryRules.Grouping, $"'{name}' is an aggregate, which cannot stand in WHERE.", name.Span);
                }

                _references[name.Span] = (column, scope);
                return new(column.Type, column.Nulls);
            }
        }

        return null;
    }

    private static int? PositionIn(Expression key, int count)
    {
        var position = key is Literal { Kind: LiteralKind.Number } number ? Ascii.ToInteger(number.Text) : null;
        return position is null || (position >= 1 && position <= count)
            ? position - 1
            : throw new SchemaException(QueryRules.UnknownColumn, $"There is no column {position}: the query selects {count}.", key.Span);
    }

    private void CheckKeys(Select select, IReadOnlyList<SortKey> orderBy, List<BoundColumn<TType>> selected, Scope<TType> scope)
    {
        var order = orderBy.Select(key => CheckKey(key.Value, selected, scope, "ORDER BY")).ToList();
        var groups = select.GroupKeys.Select(key => CheckKey(key, selected, scope, "GROUP BY")).ToList();
        var distinct = select.DistinctOn.Select(key => CheckKey(key, selected, scope, "ORDER BY")).ToList();
        groups.ForEach(key => RequireNoAggregate(key, scope));
        select.Windows.ToList().ForEach(named => RequireWindow(named.Window, scope));

        // In a subquery, such a name may mean a column further out instead.
        if (Rules.LimitsHaving && scope.Outward().Skip(1).All(outer => outer.Visible.Sources.Count == 0))
        {
            RequireGrouped(Operands([select.Having]), [.. groups, .. selected], scope, "be selected or in GROUP BY");
        }

        if (!Rules.ChecksGroups)
        {
            return;
        }

        if (select is { IsDistinct: true, DistinctOn: [] })
        {
            for (var i = 0; i < selected.Count; i++)
            {
                selected[i] = RequireSortable(selected[i]);
            }

            if (order.Find(key => !selected.Exists(column => AreSame(column, key))) is { } other)
            {
                throw SchemaException.Rejected("With DISTINCT, ORDER BY can use only what the query selects.", other.Span);
            }
        }

        var leading = order.TakeWhile(key => distinct.Exists(own => AreSame(own, key))).ToList();
        if (leading.Count < order.Count && distinct.Find(key => !leading.Exists(own => AreSame(own, key))) is { } late)
        {
            throw SchemaException.Rejected("The values of DISTINCT ON must come first in ORDER BY.", late.Span);
        }

        if (scope.HasAggregate || select.GroupBy.Count > 0 || select.Having is not null)
        {
            var others = Operands([select.Having, .. select.Windows.SelectMany(named => named.Window.Values)]);
            RequireGrouped([.. selected, .. order, .. distinct, .. others], groups, scope, "be in GROUP BY");
        }
    }

    private BoundColumn<TType> CheckKey(Expression key, List<BoundColumn<TType>> selected, Scope<TType> scope, string clause)
    {
        var prefersSources = clause == "GROUP BY" && !Rules.GroupsBySelectedNames;
        var position = PositionIn(key, selected.Count);
        if (key is ColumnReference { Name.Parts: [var name] } && !(prefersSources && FindAmong(scope.Visible.Columns, name) is not null))
        {
            position = FindSelected(name, selected, scope.Select);
        }

        if (position is { } index)
        {
            return selected[index] = RequireSortable(selected[index]);
        }

        BindIn(clause, key, scope);
        return RequireSortable(Operand(key));
    }

    private int? FindSelected(Name name, List<BoundColumn<TType>> selected, Select? select)
    {
        bool IsAliased(BoundColumn<TType> column) =>
            column.Item is null || select?.Items.Any(item => ReferenceEquals(item.Value, column.Item) && item.Alias is not null) != false;
        var matches = Enumerable.Range(0, selected.Count)
            .Where(i => names.Equals(selected[i].Name, name.Text) && (!Rules.SortsByAliasesOnly || IsAliased(selected[i])))
            .ToList();
        if (matches is not [var first, ..])
        {
            return null;
        }

        if (!Rules.SortsByAliasesOnly && matches.Exists(i => !AreSame(selected[i], selected[first])))
        {
            throw new SchemaException(QueryRules.Ambiguous, $"'{name}' is ambiguous: the query selects it twice.", name.Span);
        }

        NoteColumnName(name, selected[first]);
        return first;
    }

    /// <summary>Checks the ORDER BY of a UNION or of VALUES, which sees only the columns of the result.</summary>
    private void CheckResultKeys(Query query, IReadOnlyList<BoundColumn<TType>> columns, Scope<TType> outer)
    {
        var scope = new Scope<TType>(outer, Visible<TType>.Of(WithAlias(new(null, columns), null, default)));
        foreach (var key in query.OrderBy.Select(key => key.Value).Where(key => PositionIn(key, columns.Count) is null))
        {
            if (Rules.SortsByAliasesOnly && IsSelectedByAnySide(key is Collate collate ? collate.Operand : key, query.Body))
            {
                continue;
            }

            BindIn("ORDER BY", key, scope);
            if (key is not ColumnReference && query.Body is SetOperation && (Rules.ChecksGroups || Rules.SortsByAliasesOnly))
            {
                throw SchemaException.Rejected("After a UNION or the like, ORDER BY takes only the names or numbers of columns.", key.Span);
            }
        }
    }

    private bool IsSelectedByAnySide(Expression key, QueryBody body) =>
        SyntaxWalker.Walk(body, node => node is SetOperation).OfType<Select>().SelectMany(select => select.Items).Any(item =>
            item.Value is Star || (key is ColumnReference { Name.Last.Text: var name }
                ? names.Equals(item.Alias?.Text ?? "", name)
                    || (item.Value is ColumnReference own && names.Equals(own.Name.Last.Text, name))
                : item.Value.GetType() == key.GetType()));

    private void CheckLocks(Query query)
    {
        Facts.MayWrite |= query.Locks.Count > 0;
        if (query is not { Locks: [var first, ..], Body: Select } || _lastSelect is not { Select: { } select } scope)
        {
            return;
        }

        foreach (var name in query.Locks.SelectMany(held => held.Sources))
        {
            RequireSource(name, new(null, scope.Visible));
        }

        if (Rules.ChecksGroups && (scope.HasAggregate || select is { IsDistinct: true } or { GroupBy.Count: > 0 }))
        {
            var message = $"{first.Strength.ToUpperInvariant()} cannot go with DISTINCT, GROUP BY or an aggregate.";
            throw SchemaException.Rejected(message, select.Span);
        }
    }
}
