using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// What the writes of a checked statement store, and where.
internal abstract partial class QueryBinder<TType>
{
    /// <summary>Whether an insert has to give the column a value.</summary>
    protected virtual bool IsRequired(RelationObject table, ColumnState column) =>
        column is { NotNull: not null, Expression: null, Generation: Generation.None };

    private List<BoundColumn<TType>> TargetsOf(IEnumerable<WriteTarget> targets, Source<TType> table, bool refusesRepeats)
    {
        List<BoundColumn<TType>> columns = [];
        foreach (var target in targets)
        {
            var owner = target.Table is null ? table : RequireSource(target.Table, new(null, Visible<TType>.Of(table))).Source;
            var column = RequireTarget(target.Column, owner) with { Span = target.Column.Span, Item = target.Part };
            if (refusesRepeats && target.Part is null && column.Slot != 0 && columns.Exists(other => other.Slot == column.Slot))
            {
                throw SchemaException.Rejected($"Column '{column.Name}' is given two values.", column.Span);
            }

            columns.Add(column);
        }

        return columns;
    }

    /// <summary>Checks the rows of an insert, and returns the scope of their query if that is a SELECT.</summary>
    private Scope<TType>? CheckRows(NewRows rows, Source<TType> table, Scope<TType> outer, Span at)
    {
        var isListed = rows.Columns.Count > 0;
        bool IsSkipped(BoundColumn<TType> column) => Rules.SkipsComputedColumns && StateOf(column, table)?.IsComputed == true;
        var targets = isListed
            ? TargetsOf(rows.Columns, table, Rules.RefusesRepeatsInInsert)
            : [.. table.Columns.Where(column => !column.IsHidden && !IsSkipped(column))];
        var given = 0;
        void StoreRow(IReadOnlyList<BoundColumn<TType>> values, Span place)
        {
            given = values.Count;
            var mayBeFewer = !isListed && (Rules.FillsMissingValues || given == 0);
            if (!table.IsOpen && (given > targets.Count || (given < targets.Count && !mayBeFewer)))
            {
                var message = $"The insert has {Count(targets.Count, "column")}, but {Count(given, "value")}.";
                var extra = given > targets.Count ? values[targets.Count].Span : isListed ? targets[given].Span : place;
                throw new SchemaException(QueryRules.WrongCount, message, extra);
            }

            for (var i = 0; i < Math.Min(given, targets.Count); i++)
            {
                CheckStore(values[i], targets[i], table, outer, overrides: rows.Overriding is not null);
            }
        }

        if (rows.Query is { Body: ValuesList list, With: [], OrderBy: [], Limit: null, Offset: null })
        {
            RequireEvenRows(list, QueryRules.WrongCount);
            var scope = new Scope<TType>(outer, Rules.SharesScopeInInserts ? Visible<TType>.Of(table) : Visible<TType>.None);
            foreach (var row in list.Rows)
            {
                row.ToList().ForEach(value => BindIn("VALUES", value, scope));
                StoreRow(Operands(row), list.Span);
            }
        }
        else if (rows.Query is { } query)
        {
            StoreRow(BindUnfinished(query, outer), query.Span);
        }

        WarnOfOmitted(table, targets.Take(given), at);
        return rows.Query?.Body is Select ? _lastSelect : null;
    }

    private void CheckChanges(IReadOnlyList<SetClause> changes, Func<WriteTarget, Source<TType>> tableOf, Scope<TType> scope)
    {
        changes.ToList().ForEach(change => BindIn("SET", change.Value, scope));
        if (Rules.RefusesRepeatsInUpdate && changes is [{ Targets: [var any, ..] }, ..])
        {
            TargetsOf(changes.SelectMany(change => change.Targets), tableOf(any), refusesRepeats: true);
        }

        foreach (var (targets, value) in changes)
        {
            var values = targets.Count == 1 && !IsInParentheses(targets[0]) ? [Operand(value)] : PartsOf(value);
            if (values.Count != targets.Count)
            {
                var message = $"{Count(targets.Count, "column")} are set to {Count(values.Count, "value")}.";
                throw new SchemaException(QueryRules.WrongCount, message, value.Span);
            }

            for (var i = 0; i < values.Count; i++)
            {
                var table = tableOf(targets[i]);
                CheckStore(values[i], TargetsOf([targets[i]], table, refusesRepeats: false)[0], table, scope, overrides: false);
            }
        }
    }

    private bool IsInParentheses(WriteTarget target) => Facts.Source[new(0, target.Column.Span.Start)].TrimEnd() is [.., '('];

    private static ColumnState? StateOf(BoundColumn<TType> column, Source<TType> table) =>
        table.Table is { IsView: false } stored ? stored.Find(column.Name) : null;

    private void CheckStore(BoundColumn<TType> value, BoundColumn<TType> target, Source<TType> table, Scope<TType> scope, bool overrides)
    {
        if (value.Item is DefaultValue && Rules.HasDefaultValues)
        {
            _unplaced.Remove(value.Item);
            return;
        }

        var state = StateOf(target, table);
        if (state is { IsComputed: true } || (state is { Generation: Generation.Always } && !overrides))
        {
            var message = $"Column '{target.Name}' is generated by the database, so it cannot be written.";
            Refuse(!Rules.PreparesWritesToComputed, QueryRules.NotWritable, message, target.Span.Length > 0 ? target.Span : value.Span);
        }

        if (target.Item is { } part)
        {
            RequireAssignable(
                value, target with { Type = BindExpression(part, new(scope, Visible<TType>.Of(table))).Type, BaseColumn = null });
            return;
        }

        RequireAssignable(value, target);
        NoteColumns([target with { Values = [] }, value]);
        var isNotNull = (target.NullsIfJoined ?? target.Nulls).IsNeverNull(IsNeverNull);
        foreach (var parameter in ParametersIn(value.Values, throughChoices: false))
        {
            parameter.FillsNotNull |= isNotNull;
            parameter.FillsNullable |= !isNotNull && target.BaseColumn is not null;
        }

        if (value.Item is Literal { Kind: LiteralKind.Null } && state is not null && IsRequired(table.Table!, state)
            && !HasTrigger(table.Table!, "before"))
        {
            Facts.Warn(QueryRules.FailsWhenRun, $"Column '{target.Name}' cannot be NULL.", value.Span);
        }
    }

    private void WarnOfOmitted(Source<TType> table, IEnumerable<BoundColumn<TType>> given, Span at)
    {
        if (table.Table is not { IsView: false, Module: null } stored)
        {
            return;
        }

        var omitted = stored.Columns.Where(column => IsRequired(stored, column)).Select(column => column.Name)
            .Except(given.Select(column => column.Name), names).ToList();
        if (omitted.Count > 0 && !HasTrigger(stored, @"before\b[^;]*?\binsert"))
        {
            var list = string.Join(", ", omitted.Select(name => $"'{name}'"));
            Facts.Warn(QueryRules.FailsWhenRun, $"The insert leaves out {list}, which cannot be NULL and has no default.", at);
        }
    }

    /// <summary>Whether the table has a trigger whose definition starts with these words, and which may so fill in a value.</summary>
    private bool HasTrigger(RelationObject table, string pattern) => Store.DetailsOf<TriggerObject>(table.Id).Exists(trigger =>
        trigger.Definition is not { } text
        || Regex.IsMatch(text.Source[text.Span], $@"^\s*{pattern}\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant));

    private void CheckConflict(ConflictClause clause, Source<TType> table, Span at)
    {
        if (Rules.QualifiesInUpserts && clause is { Key: [], Constraint: null, Changes: [_, ..] })
        {
            throw SchemaException.Rejected("ON CONFLICT DO UPDATE needs the columns of a key, or ON CONSTRAINT.", at);
        }

        if (table.Table is not { IsView: false } stored)
        {
            return;
        }

        var constraints = Store.ConstraintsOf(stored.Id);
        if (clause.Constraint is { } name && !stored.HasInheritedConstraints && !constraints.Exists(key => key.Name == name.Text))
        {
            var suggestion = Suggestions.For(name.Text, constraints.Select(key => key.Name));
            throw new SchemaException(QueryRules.UnknownObject, $"'{stored.Name}' has no constraint '{name}'.{suggestion}", name.Span);
        }

        var numbers = clause.Key.Select(element => element.Column is { } column ? stored.Find(column.Text)?.Number ?? 0 : 0).ToList();
        bool Serves(ConstraintObject key) => key.IsUnique && (key.Condition is null || clause.KeyCondition is not null)
            && new HashSet<int>(key.Columns).SetEquals(numbers) && (key.Parts.Count == numbers.Count || !Rules.PlansAtPrepare);
        if (numbers.Count > 0 && !numbers.Contains(0) && !stored.HasInheritedConstraints && !constraints.Exists(Serves))
        {
            var message = $"'{stored.Name}' has no primary key or unique index on just these columns.";
            Refuse(Rules.PlansAtPrepare, QueryRules.Rejected, message, clause.Key[0].Value.Span.To(clause.Key[^1].Value.Span));
        }
    }

    private bool WritesOneRow(TableWrite write, Source<TType> table)
    {
        if (write is Insert insert)
        {
            return insert.Rows.Query is null or { Body: ValuesList { Rows.Count: 1 } };
        }

        // SQLite and MySQL compare text with a number as numbers, so that '1' and '01' may both be equal to it.
        static bool IsFixed(Expression value) => value is ParameterReference or Cast { Operand: ParameterReference };
        var condition = write switch { Update update => update.Where, Delete delete => delete.Where, _ => null };
        var slots = Binary.Conjuncts(condition).OfType<Binary>().Where(test => test.Operator == "=")
            .Select(test => IsFixed(test.Right) ? test.Left : IsFixed(test.Left) ? test.Right : null).OfType<ColumnReference>()
            .Select(reference => _references.TryGetValue(reference.Name.Span, out var found) ? found.Column.Slot : 0).ToList();
        var numbers = table.Columns.Where(column => slots.Contains(column.Slot)).Select(column => StateOf(column, table)?.Number).ToList();
        return table.Table is { } stored && (stored.IsPartitioned || Store.ChildrenOf(stored.Id) is [])
            && Store.ConstraintsOf(stored.Id).Exists(key => key.IsKey && key.Columns.All(number => numbers.Contains(number)));
    }

    private void RequireWritable(Source<TType> table, Span at)
    {
        Facts.MayWrite = true;
        if (table.Table is { IsView: true } view
            && (view.Kind == ObjectKind.MaterializedView || (Rules.PlansAtPrepare && Store.DetailsOf<TriggerObject>(view.Id) is [])))
        {
            Refuse(Rules.PlansAtPrepare, QueryRules.NotWritable, $"'{view.Name}' is a {view.Noun}, so it cannot be written.", at);
        }
    }

    /// <summary>An error where the engine refuses to prepare the statement, and a warning where it only fails to run it.</summary>
    private void Refuse(bool atPrepare, SchemaRule rule, string message, Span at)
    {
        if (atPrepare)
        {
            throw new SchemaException(rule, message, at);
        }

        Facts.Warn(QueryRules.FailsWhenRun, message, at);
    }
}
