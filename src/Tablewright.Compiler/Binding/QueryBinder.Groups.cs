using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

// Where aggregates and windows may stand in a checked statement, and what a grouped query may select.
internal abstract partial class QueryBinder<TType>
{
    /// <summary>The slot of what is no column of a known source, such as the alias of a selected value.</summary>
    private const int NoSlot = 0;

    /// <summary>The scope whose rows each aggregate takes; null for a function that may or may not be one.</summary>
    private readonly Dictionary<SyntaxNode, Scope<TType>?> _aggregates = new(IdentityComparer.Instance);

    /// <summary>Checks the clauses and the place of a call.</summary>
    /// <param name="call">The call.</param>
    /// <param name="kind">What its function is.</param>
    /// <param name="scope">Where it stands.</param>
    /// <param name="owner">The scope whose rows it would aggregate.</param>
    protected void RequirePlace(Call call, FunctionKind kind, Scope<TType> scope, Scope<TType> owner)
    {
        var name = call.Name;
        var problem = kind switch
        {
            FunctionKind.Plain when call.IsWindowed || call.Filter is not null || call.WithinGroup.Count > 0 =>
                $"'{name}' is not an aggregate or window function, so it cannot have OVER, FILTER or WITHIN GROUP.",
            FunctionKind.Plain when call.IsDistinct && Rules.ChecksGroups => $"'{name}' is not an aggregate, so it cannot have DISTINCT.",
            FunctionKind.Window when !call.IsWindowed => $"'{name}' is a window function, so it needs OVER.",
            _ when call.IsWindowed && scope.Clause is not (null or "ORDER BY") => $"A window function cannot stand in {scope.Clause}.",
            _ => null,
        };
        if (problem is not null)
        {
            throw new SchemaException(QueryRules.Grouping, problem, call.Span);
        }

        if (call.Filter is { } filter)
        {
            RequireCondition(Operand(filter), "FILTER");
        }

        if (call.Over is { } window)
        {
            RequireWindow(window, scope);
        }
        else if (kind == FunctionKind.Aggregate)
        {
            NoteAggregate(call, owner);
        }
        else if (kind == FunctionKind.Unknown)
        {
            _aggregates[call] = null;
        }
    }

    protected void NoteAggregate(Expression call, Scope<TType> owner)
    {
        if (owner.Clause is not (null or "HAVING" or "ORDER BY"))
        {
            throw new SchemaException(QueryRules.Grouping, $"An aggregate cannot stand in {owner.Clause}.", call.Span);
        }

        var inner = SyntaxWalker.Walk(call, node => node is not Subquery).Skip(1)
            .FirstOrDefault(node => _aggregates.TryGetValue(node, out var other) ? other == owner : node is Call { IsWindowed: true });
        if (inner is not null)
        {
            throw new SchemaException(QueryRules.Grouping, "An aggregate cannot hold another, or a window function.", inner.Span);
        }

        owner.HasAggregate = true;
        _aggregates[call] = owner;
    }

    /// <summary>Notes a name that stands for the whole row of a source, which is grouped if the source's key is.</summary>
    protected void NoteWholeRow(ObjectName name, Source<TType> source, Scope<TType> owner)
    {
        if (IsChecking && source.Columns is [var first, ..])
        {
            owner.References++;
            _references[name.Span] = (first with { Name = name.Last.Text, BaseColumn = null, Values = [] }, owner);
        }
    }

    /// <summary>Checks the offset of a RANGE frame over a value.</summary>
    protected abstract void RequireDistance(BoundColumn<TType> offset, BoundColumn<TType> key);

    private static int SlotOf(BoundColumn<TType> column) => column.SameAs ?? column.Slot;

    private bool IsAggregateOf(SyntaxNode node, Scope<TType> scope) => _aggregates.TryGetValue(node, out var owner) && owner == scope;

    private void RequireWindow(Window window, Scope<TType> scope)
    {
        var known = (scope.Select?.Windows ?? []).Select(named => named.Name.Text).ToList();
        if (window.Basis is { } basis && !known.Contains(basis.Text, names))
        {
            var message = $"Window '{basis}' does not exist.{Suggestions.For(basis.Text, known)}";
            throw new SchemaException(QueryRules.UnknownObject, message, basis.Span);
        }

        Operands(window.PartitionBy.Concat(window.OrderBy.Select(key => key.Value))).ForEach(key => RequireSortable(key));
        if (window.Frame is { Unit: not "range" } frame)
        {
            Operands([frame.Start.Offset, frame.End.Offset]).ForEach(offset => RequireCount(offset, frame.Unit.ToUpperInvariant()));
        }
        else if (window is { Frame: { } range, OrderBy: [var key] })
        {
            Operands([range.Start.Offset, range.End.Offset]).ForEach(offset => RequireDistance(offset, Operand(key.Value)));
        }
    }

    /// <summary>Whether two values are the same, however the names in them are qualified.</summary>
    private bool AreSame(BoundColumn<TType> first, BoundColumn<TType> second) => ShapeOf(first).SequenceEqual(ShapeOf(second));

    private IEnumerable<object?> ShapeOf(BoundColumn<TType> value) => value.Item is null ? [SlotOf(value)] : ShapeOf(value.Item);

    private IEnumerable<object?> ShapeOf(SyntaxNode root) => SyntaxWalker.Walk(root).Where(node => !ChangesNothing(node)).Select(node =>
        node switch
        {
            ColumnReference reference when _references.TryGetValue(reference.Name.Span, out var found) => SlotOf(found.Column),
            ParameterReference parameter => Facts.ParameterOf(parameter),
            Literal literal => (literal.Kind, literal.Text),
            Unary unary => (1, unary.Operator),
            Binary binary => (2, binary.Operator),
            Predicate test => (test.Kind, test.IsNegated, test.Operands.Count),
            Cast cast => Operand(cast).Type,
            Call call => (Ascii.ToLower(call.Name.Last.Text), call.Arguments.Count, call.IsDistinct),
            FieldAccess access => access.Field?.Text,
            _ => (object)node.GetType(),
        });

    private bool ChangesNothing(SyntaxNode node) =>
        node is Cast cast && (cast.Operand is Literal or ParameterReference || Equals(Operand(cast).Type, Operand(cast.Operand).Type));

    private void RequireNoAggregate(BoundColumn<TType> key, Scope<TType> scope)
    {
        var inner = key.Item is null ? [] : SyntaxWalker.Walk(key.Item, node => node is not Subquery);
        if (inner.FirstOrDefault(node => IsAggregateOf(node, scope) || node is Call { IsWindowed: true }) is { } call)
        {
            throw new SchemaException(QueryRules.Grouping, "GROUP BY cannot use an aggregate or a window function.", call.Span);
        }
    }

    private void RequireGrouped(IEnumerable<BoundColumn<TType>> values, List<BoundColumn<TType>> keys, Scope<TType> scope, string need)
    {
        var grouped = new HashSet<int>(keys.Select(key => ShapeOf(key).Take(2).ToList() is [int slot] ? slot : NoSlot)) { NoSlot };
        var followsKeys = Rules.ChecksGroups && !scope.Select!.HasGroupingSets;
        foreach (var source in scope.Visible.Sources.Where(source => followsKeys && source.Table is not null))
        {
            // A table's primary key decides all its other columns.
            bool IsGrouped(int number) =>
                grouped.Contains(source.Columns[source.Table!.Columns.IndexWhere(own => own.Number == number)].Slot);
            if (Store.PrimaryKeyOf(source.Table!.Id)?.Columns.All(IsGrouped) == true)
            {
                grouped.UnionWith(source.Columns.Select(column => column.Slot));
            }
        }

        bool IsFree(SyntaxNode node) => (_aggregates.TryGetValue(node, out var owner) && (owner is null || owner == scope))
            || keys.Exists(key => key.Item is not null && ShapeOf(key.Item).SequenceEqual(ShapeOf(node)));
        foreach (var value in values)
        {
            var used = value.Item is null
                ? scope.Visible.Sources.SelectMany(source => source.Columns).Concat(scope.Visible.Columns)
                    .Where(column => column.Slot == value.Slot).Select(column => (Column: column, value.Span))
                : from reference in SyntaxWalker.Walk(value.Item, node => !IsFree(node)).OfType<ColumnReference>()
                  where _references.TryGetValue(reference.Name.Span, out var found) && found.Owner == scope
                  select (_references[reference.Name.Span].Column, reference.Name.Span);
            if (used.FirstOrDefault(use => !grouped.Contains(SlotOf(use.Column))) is ({ } ungrouped, var at))
            {
                var message = $"Column '{ungrouped.Name}' must {need}, or inside an aggregate such as max().";
                throw new SchemaException(QueryRules.Grouping, message, at);
            }
        }
    }
}

internal enum FunctionKind
{
    Plain,
    Aggregate,
    Window,
    Unknown,
}
