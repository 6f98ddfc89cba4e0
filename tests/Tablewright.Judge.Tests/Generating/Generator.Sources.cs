using Tablewright.Judge.Model;

namespace Tablewright.Judge.Generating;

// FROM and joins.
internal sealed partial class Generator
{
    /// <summary>So few that they clash, with each other, with a table and with the names that the renderer gives.</summary>
    private static readonly string[] Aliases = ["a", "b", "c", "d", "item", "q", "A"];

    private readonly List<Source> _commonTables = [];

    private static bool IsUnaliased(Term term, TableModel table) =>
        term.AsColumn?.Source is TableSource { Alias: null } source && source.Table == table;

    /// <summary>At run time only a table's column knows that it is a <c>string?</c> and no <c>string</c>.</summary>
    private static Term Optional(Term column) => column is ColumnTerm { Source: not TableSource, Kind.Type.IsValueType: false }
        ? Admitted(column)
        : OrNull(column);

    private string Alias() => dice.Pick(Aliases);

    private Scope From(Selection query, Scope around, Wanted wanted)
    {
        if (dice.Chance(3))
        {
            return around;
        }

        var first = dice.Part(() => Source(around, around, wanted.Shapes?[0].Kind));

        // A table that is read again under its own name hides the one outside.
        if (first is TableSource { Alias: null, Table: var table })
        {
            around = around with { Outer = Array.FindAll(around.Outer, term => !IsUnaliased(term, table)) };
        }

        var scope = around with { Own = first.Terms() };
        query.From = [new("From", first)];
        foreach (var percent in around.Nesting == Deepest ? new[] { 40, 10 } : [15])
        {
            scope = dice.Maybe(percent, () => Join(query, scope, around)) ?? scope;
        }

        return scope;
    }

    private Scope Join(Selection query, Scope before, Scope around)
    {
        var lateral = before.Nesting > 0 ? 1 : 0;
        var method = dice.OneOf(
            (5, () => "Join"),
            (6, () => "LeftJoin"),
            (2, () => "RightJoin"),
            (1, () => "CrossJoin"),
            (Weight("FullJoin", 2), () => "FullJoin"),
            (lateral * Weight("JoinLateral", 2), () => dice.Pick("JoinLateral", "LeftJoinLateral")));
        var isLateral = method.EndsWith("Lateral", StringComparison.Ordinal);
        var source = dice.Part(() => isLateral ? Derived(before.Inner) : Source(before, around, null));
        var join = new Join(method, source);
        var added = source.Terms();
        if (!isLateral && method != "CrossJoin")
        {
            var both = before with { Own = [.. before.Own, .. added], Nesting = dice.Chance(20) ? before.Nesting : 0 };
            var onKey = dice.Chance(50) ? ForeignKey(query, source) : null;
            var link = dice.Chance(20) ? null : Link(added, before.Own);
            var on = link is null ? Condition(both, 1) : dice.Maybe(20, () => Call.Test("&", link, Condition(both, 1))) ?? link;
            join = join with { On = onKey ?? on, IsOnKey = onKey is not null };
        }

        query.From = [.. query.From, join];
        var earlier = join.KeepsRight ? before.Own.Select(Optional) : before.Own;
        return before with { Own = [.. earlier, .. join.KeepsLeft ? added.Select(Optional) : added] };
    }

    /// <summary>The condition of <c>OnKey()</c>, where just one foreign key links the source to those before it.</summary>
    private Call? ForeignKey(Selection query, Source source)
    {
        var links = from earlier in query.From.Select(each => each.Source).OfType<TableSource>()
                    from pair in new[] { (Child: source as TableSource, Parent: earlier), (Child: earlier, Parent: source as TableSource) }
                    where pair.Child?.Table == engine.Item && pair.Parent?.Table == engine.Owner
                    select Call.Test("==", pair.Child["OwnerId"], pair.Parent["Id"]);
        return links.ToList() is [var only] ? only : null;
    }

    /// <summary>A source for a query that has this scope so far. If a kind is wanted, a table has a column of it.</summary>
    private Source Source(Scope scope, Scope around, Kind? wanted)
    {
        var derived = scope.Nesting > 0 && (wanted is null || Everyday.Contains(wanted)) ? 1 : 0;
        return dice.OneOf<Source>(
            (24, () => Table(scope, wanted)),
            (derived * 4, () => Derived(dice.Chance(Weight("outer reference", 30)) ? around.Inner : around.Apart)),
            (derived * 2, () => Common(new DerivedSource(Query(scope.Apart, new(null)), Alias(), isCommon: true))),
            (derived * 3, () => Values(scope)),
            (derived, () => Common(Recursive(scope))),
            (derived * _commonTables.Count * 3, () => new RenamedSource(dice.Pick(_commonTables), Alias())));
    }

    private TableSource Table(Scope scope, Kind? wanted)
    {
        var fitting = Array.FindAll(engine.Tables, table => table.Columns.Any(column => column.Shape.Kind == wanted));
        var table = dice.Pick(fitting.Length > 0 ? fitting : [.. engine.Tables, engine.Item]);

        // The columns of a combined query are spelled as its first side has them, which may be by this table.
        var needsAlias = scope.Outer.Any(term => term.AsColumn?.Source is CombinedSource or ExcludedRow)
            || (scope.Own.Length > 0 && scope.All.Any(term => IsUnaliased(term, table)));
        return new(table, dice.Chance(45) || needsAlias ? Alias() : null);
    }

    private DerivedSource Derived(Scope inside) => new(Query(inside, new(null)), Alias(), isCommon: false);

    private Source Common(Source table)
    {
        _commonTables.Add(table);
        return table;
    }

    private ValuesSource Values(Scope scope)
    {
        Shape Column() => new(KindIn(scope, Traits.Computed), dice.Chance(40));
        Shape[] shapes = dice.Chance(50) ? [Column(), Column()] : [Column()];
        return new(shapes, Alias(), [.. dice.Some([90, 80, 60, 30], () => shapes.Select(Sample).ToArray())]);
    }

    /// <summary>Its last column counts the steps, which end by that count.</summary>
    private RecursiveSource Recursive(Scope scope)
    {
        var start = Table(scope.Apart, null);
        var first = new Scope(start.Terms(), [], 0);
        var carried = dice.Part(() => Term(KindIn(first, Traits.Computed | Traits.Equates), first, 1));
        var anchor = new Selection { From = [new("From", start)], Items = [carried, Number(0)] };
        anchor.Where = dice.Some([60], () => Condition(first, 0));
        var table = new RecursiveSource(anchor, Alias(), dice.Chance(40));

        var found = new Scope(table.Found.Terms(), [], 0);
        var steps = found.Own[1];
        var joined = dice.Maybe(60, () => Table(found, carried.Kind));
        var next = found with { Own = [.. found.Own, .. joined?.Terms() ?? []] };
        table.Step = new()
        {
            From = [new("From", table.Found), .. joined is null ? [] : new Join[] { new("Join", joined, Link(joined.Terms(), found.Own)) }],
            Items = [Term(carried.Shape, next, 1), Call.Strict("+", Kinds.Int, steps, Number(1))],
            Where = [Call.Test("<", steps, Number(1 + dice.Below(2)))],
        };
        return table;
    }
}
