using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// INSERT, UPDATE, DELETE and MERGE: the names in them, and the columns of RETURNING.
internal abstract partial class QueryBinder<TType>
{
    /// <summary>Binds the name of a column of one table, as in the column list of an insert.</summary>
    protected void BindTarget(Name column, Source<TType> table) => BindTargets([new(column)], WithAlias(table, null, default));

    private List<BoundColumn<TType>> BindWrite(TableWrite write, Scope<TType> outer)
    {
        var table = WithAlias(BindTable(write.Table.Name), write.Table.Alias, write.Table.Span);
        IEnumerable<FromItem> from = write switch
        {
            Update update => update.From,
            Delete delete => delete.Using,
            Merge merge => [merge.Source],
            _ => [],
        };
        var (others, laterConditions) = BindSources(new Select([], [.. from]) { Span = write.Span }, outer);

        // MERGE returns the source before the table, and may have no row of it.
        var visible = write is Merge ? others.AsOptional().Concat(Visible<TType>.Of(table)) : Visible<TType>.Of(table).Concat(others);
        var scope = new Scope<TType>(outer, visible);
        BindAll([.. laterConditions, .. write.OrderBy.Select(key => key.Value), write.Limit, write.Offset], scope);
        switch (write)
        {
            case Insert insert:
                BindRows(insert.Rows, table, outer);
                BindConflicts(insert.Conflicts, table, scope);
                break;
            case Update update:
                BindChanges(update.Changes, update.Where, table, scope);
                break;
            case Delete delete:
                BindAll([delete.Where], scope);
                break;
            case Merge merge:
                BindMerge(merge, table, scope, new(outer, others));
                break;
        }

        return [.. write.Returning.SelectMany(item => BindItem(item, scope).Select(column => column with { Span = item.Value.Span }))];
    }

    private List<BoundColumn<TType>> BindJoinedWrite(Write write, Scope<TType> outer)
    {
        var (sources, changes, where) = write as JoinedUpdate ?? new(((JoinedDelete)write).Sources, [], ((JoinedDelete)write).Where);
        var (visible, laterConditions) = BindSources(new Select([], sources) { Span = write.Span }, outer);
        var scope = new Scope<TType>(outer, visible);
        foreach (var target in changes.SelectMany(change => change.Targets))
        {
            BindTargets([target], target.Table is null ? new(null, visible.Columns) : RequireSource(target.Table, scope).Source);
        }

        BindAll([.. laterConditions, .. changes.Select(change => change.Value), where, .. write.OrderBy.Select(key => key.Value)], scope);
        return [];
    }

    private void BindTargets(IEnumerable<WriteTarget> targets, Source<TType> table)
    {
        foreach (var name in targets.Select(target => target.Column))
        {
            var column = FindAmong(table.Columns, name)
                ?? throw SchemaException.NoColumn($"'{table.Name}' has no column '{name}'", name, table.Columns.Select(own => own.Name));
            NoteUse(column);
            Mentions.Add(new ColumnMention(name.Span, column.Use, ColumnRole.Qualified));
        }
    }

    private void BindRows(NewRows rows, Source<TType> table, Scope<TType> scope)
    {
        BindTargets(rows.Columns, table);
        if (rows.Query is { } query)
        {
            BindQuery(query, scope);
        }
    }

    private void BindChanges(IReadOnlyList<SetClause> changes, Expression? condition, Source<TType> table, Scope<TType> scope)
    {
        BindTargets(changes.SelectMany(change => change.Targets), table);
        BindAll([.. changes.Select(change => change.Value), condition], scope);
    }

    private void BindConflicts(IReadOnlyList<ConflictClause> clauses, Source<TType> table, Scope<TType> scope)
    {
        foreach (var clause in clauses)
        {
            BindTargets(clause.Key.Select(element => element.Column).NotNull().Select(name => new WriteTarget(name)), table);
            BindAll([.. clause.Key.Where(element => element.Column is null).Select(element => element.Value), clause.KeyCondition], scope);
            var excluded = WithAlias(table, new(new("excluded", default), []), default);
            BindChanges(clause.Changes, clause.Where, table, new(scope, new([excluded], [])));
        }
    }

    /// <summary>A branch for rows that only one side has sees only that side.</summary>
    private void BindMerge(Merge merge, Source<TType> table, Scope<TType> both, Scope<TType> source)
    {
        BindExpression(merge.On, both);
        foreach (var branch in merge.Branches)
        {
            var scope = branch.Case switch
            {
                MergeCase.Matched => both,
                MergeCase.OnlyInSource => source,
                _ => new(both.Outer, Visible<TType>.Of(table)),
            };
            BindChanges(branch.Changes, branch.Condition, table, scope);
            if (branch.Rows is { } rows)
            {
                BindRows(rows, table, scope);
            }
        }
    }
}
