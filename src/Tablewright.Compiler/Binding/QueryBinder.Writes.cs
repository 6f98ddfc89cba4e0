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
        var table = WithAlias(BindStoredTable(write.Table.Name), write.Table.Alias, write.Table.Span);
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
        if (IsChecking)
        {
            RequireWritable(table, write.Table.Name.Span);
            RequireDifferentNames(visible);
        }

        BindRowChoice(write, laterConditions, scope);
        switch (write)
        {
            case Insert insert:
                BindConflicts(insert, table, scope, BindRows(insert.Rows, table, outer, write.Table.Name.Span));
                break;
            case Update update:
                BindCondition(update.Where, scope, "WHERE");
                BindChanges(update.Changes, table, scope);
                break;
            case Delete delete:
                BindCondition(delete.Where, scope, "WHERE");
                break;
            case Merge merge:
                BindMerge(merge, table, scope, new(outer, others));
                break;
        }

        var returned = IsChecking ? ReturningScope(write, table, scope) : scope;
        if (IsChecking)
        {
            Facts.MayWriteSeveral |= !WritesOneRow(write, table);
        }

        return [.. write.Returning.SelectMany(item => BindItem(item, returned).Select(column => column with { Span = item.Value.Span }))];
    }

    private void BindRowChoice(Write write, List<JoinStep> laterConditions, Scope<TType> scope)
    {
        BindLaterConditions(laterConditions, scope);
        BindAll(write.OrderBy.Select(key => key.Value), scope);
        BindCount(write.Limit, scope, "LIMIT");
        BindCount(write.Offset, scope, "OFFSET");
    }

    private Scope<TType> ReturningScope(TableWrite write, Source<TType> table, Scope<TType> scope)
    {
        var visible = Rules.ReturnsAllSources ? scope.Visible : Visible<TType>.Of(table with { Name = write.Table.Name.Last.Text });

        // What is written through a view need not be among the rows that the view shows.
        visible = table.Table is { IsView: true } ? visible.AsOptional() : visible;
        Source<TType> Row(string age) =>
            WithAlias(table, new(write.ReturningNames.Named($"{age} as")?.Names[0].Last ?? new(age, default), []), default);
        var rows = Rules.ReturnsAllSources ? new Visible<TType>([Row("old"), Row("new")], []).AsOptional() : Visible<TType>.None;
        return new(new(scope.Outer, rows), visible) { Clause = "RETURNING" };
    }

    private List<BoundColumn<TType>> BindJoinedWrite(Write write, Scope<TType> outer)
    {
        var (sources, changes, where) = write as JoinedUpdate ?? new(((JoinedDelete)write).Sources, [], ((JoinedDelete)write).Where);
        var (visible, laterConditions) = BindSources(new Select([], sources) { Span = write.Span }, outer);
        var scope = new Scope<TType>(outer, visible);
        if (IsChecking)
        {
            Facts.MayWrite = Facts.MayWriteSeveral = true;
            (write as JoinedDelete)?.Targets.ToList().ForEach(name => RequireSource(name, scope));
            BindRowChoice(write, laterConditions, scope);
            BindCondition(where, scope, "WHERE");
            CheckChanges(changes, target => TableOf(target, scope), scope);
            return [];
        }

        foreach (var target in changes.SelectMany(change => change.Targets))
        {
            BindTargets([target], target.Table is null ? new(null, visible.Columns) : RequireSource(target.Table, scope).Source);
        }

        BindLaterConditions(laterConditions, scope);
        BindAll([.. changes.Select(change => change.Value), where, .. write.OrderBy.Select(key => key.Value)], scope);
        return [];
    }

    private void BindTargets(IEnumerable<WriteTarget> targets, Source<TType> table)
    {
        foreach (var target in targets)
        {
            RequireTarget(target.Column, table);
        }
    }

    private BoundColumn<TType> RequireTarget(Name name, Source<TType> table)
    {
        var column = FindAmong(table.Columns, name) ?? UnknownColumnOf([table], name)
            ?? throw SchemaException.NoColumn($"'{table.Name}' has no column '{name}'", name, table.Columns.Select(own => own.Name));
        NoteUse(column);
        NoteColumnName(name, column);
        Mentions.Add(new ColumnMention(name.Span, column.Use, ColumnRole.Qualified));
        return column;
    }

    /// <summary>The one of several tables that a target is a column of.</summary>
    private Source<TType> TableOf(WriteTarget target, Scope<TType> scope)
    {
        if (target.Table is not null)
        {
            return RequireSource(target.Table, new(null, scope.Visible)).Source;
        }

        var column = FindAmong(scope.Visible.Columns, target.Column) ?? throw ColumnNotFound(new(target.Column), scope);
        return scope.Visible.Sources.FirstOrDefault(source => source.Columns.Any(own => own.Slot == SlotOf(column))) ?? new(null, [column]);
    }

    private Scope<TType>? BindRows(NewRows rows, Source<TType> table, Scope<TType> scope, Span at)
    {
        if (IsChecking)
        {
            return CheckRows(rows, table, scope, at);
        }

        BindTargets(rows.Columns, table);
        if (rows.Query is { } query)
        {
            BindQuery(query, scope);
        }

        return null;
    }

    private void BindChanges(IReadOnlyList<SetClause> changes, Source<TType> table, Scope<TType> scope)
    {
        if (IsChecking)
        {
            CheckChanges(changes, _ => table, scope);
            return;
        }

        BindTargets(changes.SelectMany(change => change.Targets), table);
        BindAll(changes.Select(change => change.Value), scope);
    }

    /// <param name="insert">The insert.</param>
    /// <param name="table">Its table.</param>
    /// <param name="scope">The scope in which that is visible.</param>
    /// <param name="selected">The scope of the SELECT that gives its rows, if one does.</param>
    private void BindConflicts(Insert insert, Source<TType> table, Scope<TType> scope, Scope<TType>? selected)
    {
        foreach (var clause in insert.Conflicts)
        {
            BindTargets(clause.Key.Select(element => element.Column).NotNull().Select(name => new WriteTarget(name)), table);
            BindAll([.. clause.Key.Where(element => element.Column is null).Select(element => element.Value), clause.KeyCondition], scope);
            var alias = insert.RowAlias ?? (Rules.HasExcluded ? new(new("excluded", default), []) : null);
            var listed = alias is { Columns: [_, ..] } && insert.Rows.Columns.Count > 0;
            var row = listed ? table with { Columns = TargetsOf(insert.Rows.Columns, table, refusesRepeats: false) } : table;
            var added = alias is null ? Visible<TType>.None : Visible<TType>.Of(WithAlias(row, alias, default));
            var upsert = IsChecking && Rules.QualifiesInUpserts
                ? new(scope.Outer, scope.Visible.Concat(added))
                : new Scope<TType>(new(Rules.SharesScopeInInserts ? selected ?? scope.Outer : scope.Outer, added), scope.Visible);
            if (IsChecking)
            {
                CheckConflict(clause, table, insert.Table.Name.Span);
            }

            BindChanges(clause.Changes, table, upsert);
            BindCondition(clause.Where, upsert, "WHERE");
        }
    }

    /// <summary>A branch for rows that only one side has sees only that side.</summary>
    private void BindMerge(Merge merge, Source<TType> table, Scope<TType> both, Scope<TType> source)
    {
        BindCondition(merge.On, both, "ON");
        foreach (var branch in merge.Branches)
        {
            var scope = branch.Case switch
            {
                MergeCase.Matched => both,
                MergeCase.OnlyInSource => source,
                _ => new(both.Outer, Visible<TType>.Of(table)),
            };
            BindCondition(branch.Condition, scope, "WHEN");
            BindChanges(branch.Changes, table, scope);
            if (branch.Rows is { } rows)
            {
                BindRows(rows, table, scope, merge.Table.Name.Span);
            }
        }
    }
}
