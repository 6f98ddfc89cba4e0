using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// The FROM clause: what its sources and joins bring into scope.
internal abstract partial class QueryBinder<TType>
{
    private const int MaxJoinedColumns = 32_767;
    private const int MaxSources = 1000;

    /// <summary>Whether the columns of USING come first, as the standard has it, rather than in their places on the left.</summary>
    protected virtual bool UsingColumnsComeFirst => true;

    /// <summary>Whether a RIGHT JOIN with shared columns lists the right side's columns first.</summary>
    protected virtual bool RightJoinSwapsSides => false;

    /// <summary>Whether a column of USING has a type that fits both sides, rather than being the column of one side.</summary>
    protected virtual bool UsingUnifiesTypes => UsingColumnsComeFirst;

    /// <summary>Whether a column is known not to be null where WHERE or USING would leave out such a row.</summary>
    protected virtual bool ConditionsRuleOutNull => true;

    /// <summary>Whether ON may refer to sources that are joined after it.</summary>
    protected virtual bool ConditionsSeeLaterSources => false;

    protected abstract Source<TType> BindTable(ObjectName name);

    protected abstract Source<TType> BindFunctions(FunctionSource functions, Scope<TType> scope);

    /// <summary>The columns of a subquery in FROM or of a common table, as the query around it sees them.</summary>
    protected virtual IReadOnlyList<BoundColumn<TType>> AsSource(IReadOnlyList<BoundColumn<TType>> columns, Query query) => columns;

    /// <summary>A scope in which the columns of one source are visible.</summary>
    protected Scope<TType> ScopeOf(Source<TType> source) => new(null, Visible<TType>.Of(WithAlias(source, null, default)));

    /// <summary>The scope of a trigger, in which its table's row has the names OLD and NEW.</summary>
    protected Scope<TType> TriggerScopeOf(Source<TType> table)
    {
        Source<TType> Row(string name) => WithAlias(table, new(new(name, default), []), default);
        return new(null, new([Row("old"), Row("new")], []));
    }

    private static Visible<TType> Limit(Visible<TType> visible, Span at) =>
        visible is { Columns.Count: <= MaxJoinedColumns, Sources.Count: <= MaxSources }
            ? visible
            : throw new SchemaException(
                SchemaRules.Limit, $"A query can join at most {MaxSources} tables and {MaxJoinedColumns} columns.", at);

    public static List<BoundColumn<TType>> Rename(IReadOnlyList<BoundColumn<TType>> columns, IReadOnlyList<Name> aliases)
    {
        var count = columns.Count(column => !column.IsHidden);
        if (aliases.Count > count)
        {
            var message = $"{aliases.Count} column names are given, but there are only {count} columns.";
            throw new SchemaException(SchemaRules.Rejected, message, aliases[count].Span);
        }

        return [.. columns.Select((column, i) => i < aliases.Count ? column with { Name = aliases[i].Text } : column)];
    }

    private static IEnumerable<string> NamesIn(Visible<TType> visible) =>
        visible.Columns.Where(column => !column.IsHidden).Select(column => column.Name);

    /// <summary>What a FROM clause brings into scope, and the conditions of its joins that could not be bound yet.</summary>
    private (Visible<TType> Visible, List<JoinStep> LaterConditions) BindSources(Select select, Scope<TType> outer)
    {
        List<JoinStep> laterConditions = [];
        var visible = Visible<TType>.None;
        foreach (var item in select.From)
        {
            visible = Limit(visible.Concat(BindFrom(item, new(select, outer, visible, laterConditions))), select.Span);
        }

        RequireDifferentNames(visible);
        return (visible, laterConditions);
    }

    private void RequireDifferentNames(Visible<TType> visible)
    {
        var named = IsChecking && !Rules.AllowsRepeatedSources
            ? visible.Sources.Where(source => source is { Name: not null, Columns: [_, ..] })
            : [];
        foreach (var same in named.GroupBy(source => source.Name!).Select(same => same.ToList()))
        {
            if (same is [var first, var second, ..] && (first.Schema == second.Schema || first.Schema is null || second.Schema is null))
            {
                var message = $"The query has two tables named '{first.Name}'. Give one an alias.";
                var at = (second.Columns[0].Source ?? first.Columns[0].Source)?.Span ?? default;
                throw new SchemaException(QueryRules.Ambiguous, message, at);
            }
        }
    }

    private Source<TType> BindSubquerySource(SubquerySource subquery, FromContext context)
    {
        var columns = BindQuery(subquery.Query, subquery.IsLateral ? context.Lateral() : context.Outer);
        if (IsChecking && Rules.NamesSubqueries)
        {
            var repeated = columns.GroupBy(column => column.Name, names).FirstOrDefault(same => same.Count() > 1)?.Last();
            if (subquery.Alias is null)
            {
                throw SchemaException.Rejected("A subquery in FROM needs an alias.", subquery.Span);
            }

            if (repeated is not null && subquery.Alias.Columns.Count == 0)
            {
                throw new SchemaException(
                    QueryRules.Ambiguous, $"Two columns are named '{repeated.Name}'. Give one an alias.", repeated.Span);
            }
        }

        return new(null, AsSource(columns, subquery.Query));
    }

    private Visible<TType> BindFrom(FromItem item, FromContext context)
    {
        var at = context.Select.Span;
        Limits.EnsureStack(at);
        if (item is JoinedSources joined)
        {
            var visible = joined.Steps.Aggregate(BindFrom(joined.First, context), (left, step) => Limit(BindJoin(left, step, context), at));
            if (item.Alias is null)
            {
                return visible;
            }

            List<BoundColumn<TType>> columns = [.. visible.Columns.Where(column => !column.IsHidden)];
            Mentions.AddRange(columns.Select(column => new ColumnMention(default, column.Use, ColumnRole.Pinned)));
            return Visible<TType>.Of(WithAlias(new(null, columns), item.Alias, item.Span));
        }

        var source = item switch
        {
            TableSource table => FindCommonTable(table.Name, context.Outer) ?? BindStoredTable(table.Name),
            SubquerySource subquery => BindSubquerySource(subquery, context),
            _ => OrUnknownSource(null, item.Span, () => BindFunctions((FunctionSource)item, context.Lateral())),
        };
        if (IsChecking && item is TableSource { Clauses: [_, ..] } limited)
        {
            CheckClauses(limited, source, context.Outer);
        }

        return Visible<TType>.Of(WithAlias(source, item.Alias, item.Span));
    }

    private Source<TType> WithAlias(Source<TType> source, Alias? alias, Span at)
    {
        var use = new SourceUse(at, alias?.Name.Text ?? source.Name, Math.Max(source.Relation, 0), IsAliased: alias is not null);
        var aliases = alias?.Columns ?? [];
        var columns = Rename(source.Columns, source.IsOpen ? [] : aliases).Select((column, i) => column with
        {
            Slot = NewId(),
            Source = i < aliases.Count ? use with { Relation = 0 } : use,
            Item = null,
            SameAs = null,
            NullsIfJoined = null,
        });
        source = source with { Columns = [.. columns] };
        return alias is null ? source : source with { Name = alias.Name.Text, Schema = null, IsAliased = true };
    }

    private Visible<TType> BindJoin(Visible<TType> left, JoinStep step, FromContext context)
    {
        var right = BindFrom(step.Right, context with { Before = context.Before.Concat(left) });
        var both = left.Concat(right);
        BindJoinCondition(step, both, context);
        left = step.Kind is JoinKind.Inner or JoinKind.Right ? Narrow(left, step.On, both) : left;
        right = step.Kind is JoinKind.Inner or JoinKind.Left ? Narrow(right, step.On, both) : right;

        var shared = step.IsNatural ? NamesIn(left).Intersect(NamesIn(right), names).Select(name => new Name(name, default)) : step.Using;
        shared = IsChecking ? WithoutRepeats([.. shared]) : shared;
        var pairs = shared.Select(name => (Left: RequireShared(left, name), Right: RequireShared(right, name))).ToList();
        if (step.Natural is { } word)
        {
            Mentions.Add(new NaturalMention(word, step.Right.Span, pairs.ConvertAll(pair => pair.Left.Name)));
        }

        if (IsChecking)
        {
            var at = step.Right.Span;
            pairs.ForEach(pair => RequireComparable("=", pair.Left with { Span = at }, pair.Right with { Span = at }));
        }

        var merged = pairs.Select(pair => MergeColumns(pair.Left, pair.Right, step.Kind)).ToList();

        left = step.Kind is JoinKind.Right or JoinKind.Full ? left.AsOptional() : left;
        right = step.Kind is JoinKind.Left or JoinKind.Full ? right.AsOptional() : right;
        var joined = left.Concat(right);
        if (pairs.Count == 0)
        {
            return joined;
        }

        int PairOf(BoundColumn<TType> column) => pairs.FindIndex(pair => pair.Left.Slot == column.Slot);
        var ordered = RightJoinSwapsSides && step.Kind == JoinKind.Right ? right.Concat(left) : joined;
        var columns = ordered.Columns.Where(column => !pairs.Exists(pair => pair.Right.Slot == column.Slot));
        return new(
            step.UsingAlias is { } alias ? [.. joined.Sources, new(alias.Text, merged)] : joined.Sources,
            UsingColumnsComeFirst
                ? [.. merged, .. columns.Where(column => PairOf(column) < 0)]
                : [.. columns.Select(column => PairOf(column) is >= 0 and var i ? merged[i] : column)]);
    }

    private List<Name> WithoutRepeats(List<Name> shared)
    {
        var seen = new HashSet<string>(names);
        var repeats = shared.FindAll(name => !seen.Add(name.Text));
        return Rules.RefusesRepeatsInUsing && repeats is [var first, ..]
            ? throw SchemaException.Rejected($"USING names '{first}' twice.", first.Span)
            : [.. shared.Except(repeats)];
    }

    /// <summary>Binds the conditions that had to wait for all the sources. That of an outer join still cannot use a later one.</summary>
    private void BindLaterConditions(List<JoinStep> joins, Scope<TType> scope)
    {
        foreach (var join in joins)
        {
            BindCondition(join.On, scope, "ON");
            var references = IsChecking && join.Kind != JoinKind.Inner ? SyntaxWalker.Walk(join.On!).OfType<ColumnReference>() : [];
            foreach (var name in references.Select(reference => reference.Name))
            {
                if (_references.TryGetValue(name.Span, out var found) && found.Owner == scope
                    && found.Column.Source?.Span.Start > name.Span.Start)
                {
                    throw SchemaException.Rejected($"An outer join cannot use '{name}', which is of a table joined after it.", name.Span);
                }
            }
        }
    }

    private void BindJoinCondition(JoinStep step, Visible<TType> both, FromContext context)
    {
        var condition = step.On;
        if (condition is not null && IsChecking && ConditionsSeeLaterSources)
        {
            // A later source can make a name in it ambiguous.
            context.LaterConditions.Add(step);
            return;
        }

        try
        {
            BindCondition(condition, new(context.Outer, both) { Select = context.Select }, "ON");
        }
        catch (SchemaException error) when (ConditionsSeeLaterSources && error.Rule != SchemaRules.Limit)
        {
            context.LaterConditions.Add(step);
        }
    }

    private BoundColumn<TType> RequireShared(Visible<TType> side, Name name)
    {
        var column = (IsChecking && !Rules.AllowsRepeatedSources ? FindAmong(side.Columns, name) : null)
            ?? side.Columns.FirstOrDefault(column => names.Equals(column.Name, Spell(name)))
            ?? UnknownColumnOf(side.Sources, name)
            ?? throw SchemaException.NoColumn($"Column '{name}' is not on both sides of the join", name, NamesIn(side));
        NoteUse(column);
        NoteColumnName(name, column);
        Mentions.Add(new ColumnMention(name.Span, column.Use, ColumnRole.Pinned));
        return column;
    }

    private BoundColumn<TType> MergeColumns(BoundColumn<TType> left, BoundColumn<TType> right, JoinKind kind) => left with
    {
        Slot = NewId(),
        Source = null,
        NullsIfJoined = null,
        SameAs = kind == JoinKind.Full ? null : SlotOf(kind == JoinKind.Right ? right : left),
        BaseColumn = kind is JoinKind.Inner or JoinKind.Left && (!UsingUnifiesTypes || Equals(left.Type, right.Type))
            ? left.BaseColumn
            : null,
        Type = kind switch
        {
            JoinKind.Right when RightJoinSwapsSides => right.Type,
            JoinKind.Inner or JoinKind.Left when !UsingUnifiesTypes => left.Type,
            _ => Unify([left.Type, right.Type]),
        },
        Nulls = kind switch
        {
            JoinKind.Inner when ConditionsRuleOutNull => Nullness.Never,
            JoinKind.Inner or JoinKind.Left => left.Nulls,
            JoinKind.Right => right.Nulls,
            _ => left.Nulls.And(right.Nulls),
        },
    };

    /// <param name="Select">The query whose FROM clause is being bound.</param>
    /// <param name="Outer">The scope around that query.</param>
    /// <param name="Before">The sources to the left, which a lateral source can see.</param>
    /// <param name="LaterConditions">The join conditions that have to wait for all the sources.</param>
    private sealed record FromContext(Select Select, Scope<TType> Outer, Visible<TType> Before, List<JoinStep> LaterConditions)
    {
        public Scope<TType> Lateral() => new(Outer, Before) { Clause = "FROM" };
    }
}
