using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// SELECT: its columns, and the clauses that decide whether they can be null.
internal abstract partial class QueryBinder<TType>
{
    private List<BoundColumn<TType>> BindSelect(Select select, Scope<TType> outer, IReadOnlyList<SortKey> orderBy)
    {
        Limits.EnsureStack(select.Span);
        if (++_queries > MaxQueries)
        {
            throw new SchemaException(SchemaRules.Limit, $"This statement has more than {MaxQueries} queries. Split it up.", select.Span);
        }

        var (visible, laterConditions) = BindSources(select, outer);
        var hasRow = new ColumnId(-NewId(), 0);
        var scope = new Scope<TType>(outer, Narrow(visible, select.Where, visible)) { Select = select, HasRow = hasRow };
        NoteNotNullColumns(ConditionsRuleOutNull ? select.Where : null, scope);

        List<BoundColumn<TType>> columns = [];
        foreach (var item in select.Items)
        {
            var grouping = Nullness.NeverIf(!select.HasGroupingSets || SurvivesGroupingSets(item.Value));
            columns.AddRange(
                BindItem(item, scope).Select(column => column with { Span = item.Value.Span, Nulls = column.Nulls.And(grouping) }));
            Limits.EnsureColumns(columns.Count, item.Value.Span);
        }

        scope.Selected = columns;
        var isGrouped = scope.HasAggregate || select.GroupBy.Count > 0;
        BindCondition(select.Where, scope, "WHERE");
        BindCondition(select.Having, scope, "HAVING");
        BindAll(select.Windows.SelectMany(named => named.Window.Values), scope);
        BindLaterConditions(laterConditions, scope);
        if (IsChecking)
        {
            CheckKeys(select, orderBy, columns, scope);
            if (Rules.GroupsBySelectionOnly && !isGrouped && (select.Having is not null || _aggregates.ContainsValue(scope)))
            {
                const string message = "HAVING, or an aggregate in ORDER BY, needs GROUP BY or a selected aggregate.";
                throw new SchemaException(QueryRules.Grouping, message, select.Having?.Span ?? select.Span);
            }
        }
        else
        {
            foreach (var key in select.GroupKeys.Concat(select.DistinctOn).Concat(orderBy.Select(key => key.Value)))
            {
                BindKey(key, columns, scope);
            }

            NoteUngroupedColumns(select, columns, scope);
        }

        _lastSelect = scope;
        var aggregatesAll = !select.GroupKeys.Any() && (scope.HasAggregate || select.Having is not null);
        _gaveOneRow = (aggregatesAll || select is { From: [], Where: null })
            && select is { Having: null, HasGroupingSets: false }
            && !scope.HasSetFunction;
        if (IsChecking && select.Into.Count > 0)
        {
            Facts.MayWrite = true;
            return [];
        }

        if (IsChecking && select.HasGroupingSets)
        {
            // A row of totals has only some of a table's columns, so a star gives no record.
            columns = columns.ConvertAll(column => column with { Source = null });
        }

        var ifNoRow = Nullness.NeverIf(!aggregatesAll);
        return [.. columns.Select(column => column with { Nulls = column.Nulls.Resolve(hasRow.Relation, _ => ifNoRow) })];
    }

    private IEnumerable<BoundColumn<TType>> BindItem(SelectItem item, Scope<TType> scope)
    {
        if (item.Value is Star star)
        {
            return ExpandStar(star, scope);
        }

        if (Expand(item.Value, scope) is { } expanded)
        {
            return expanded.Select(column => column with { Item = item.Value });
        }

        var value = BindExpression(item.Value, scope);
        var selected = new BoundColumn<TType>("", value.Type, value.Nulls) { Computation = item.Value, Item = item.Value };
        selected = IsChecking ? selected with { Values = [item.Value], BaseColumn = Operand(item.Value).BaseColumn } : selected;
        if (item.Value is not ColumnReference reference || FindColumn(reference.Name, scope) is not ({ } column, _))
        {
            return [item.Alias is null ? Unaliased(selected, NameOf(item.Value), null) : selected with { Name = item.Alias.Text }];
        }

        selected = selected with { Computation = column.Computation };
        return item.Alias is null
            ? [Unaliased(selected with { Origin = column.Origin, Source = column.Source }, NameOf(reference, column), column.Use)]
            : [selected with { Name = item.Alias.Text }];

        BoundColumn<TType> Unaliased(BoundColumn<TType> result, string name, ColumnUse? use)
        {
            Mentions.Add(new SelectedMention(item.Value.Span, name, use));
            return result with { Name = name };
        }
    }

    /// <summary>Binds a key of ORDER BY, GROUP BY or DISTINCT ON, which may be the name of a selected column.</summary>
    private void BindKey(Expression key, List<BoundColumn<TType>> selected, Scope<TType> scope)
    {
        if (key is ColumnReference { Name.Parts: [var name] }
            && selected.Find(column => names.Equals(column.Name, Spell(name))) is { } match)
        {
            NoteUse(match);
            Mentions.Add(new ColumnMention(name.Span, match.Use, ColumnRole.Bare));
        }
        else
        {
            BindExpression(key, scope);
        }
    }

    private void NoteUngroupedColumns(Select select, List<BoundColumn<TType>> selected, Scope<TType> scope)
    {
        ColumnId? OriginOf(Expression key) =>
            key is ColumnReference { Name: var name } && (name.Qualifier is not null || scope.Visible.Sources.Count == 1)
                ? FindColumn(name, scope).Column?.Origin
                : null;

        var keys = select.GroupKeys.Select(OriginOf).OfType<ColumnId>().ToList();
        if (keys.Count == select.GroupKeys.Count())
        {
            var ungrouped = selected.Select(column => column.Origin).OfType<ColumnId>().Except(keys).ToList();
            ungrouped.FindAll(column => keys.Exists(key => key.Relation == column.Relation)).ForEach(NoteUngrouped);
        }
    }

    private void NoteNotNullColumns(Expression? where, Scope<TType> scope)
    {
        foreach (var condition in Binary.Conjuncts(where))
        {
            if (condition is Predicate { Kind: PredicateKind.IsNull, IsNegated: true, Operands: [ColumnReference reference] }
                && FindColumn(reference.Name, scope) is ({ } column, var owner) && owner == scope)
            {
                scope.NotNullSlots.Add(column.Slot);
            }
        }
    }
}
