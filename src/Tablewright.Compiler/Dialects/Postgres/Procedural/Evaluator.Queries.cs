using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Dialects.Postgres.Procedural.Values;

namespace Tablewright.Compiler.Dialects.Postgres.Procedural;

/// <summary>A row of a query's result.</summary>
internal sealed record ResultRow(IReadOnlyList<string> Names, IReadOnlyList<object?> Values)
{
    public Row ToRow()
    {
        var row = new Row();
        for (var i = 0; i < Names.Count; i++)
        {
            row[Names[i]] = Values[i];
        }

        return row;
    }
}

// Queries over the system views and over constants. The rows of the users' own tables are never known.
internal sealed partial class Evaluator
{
    private const int MaxSeries = 10_000;

    /// <summary>The one value of a query: null if it has no row.</summary>
    public static object? FirstValueOf(List<ResultRow>? rows) =>
        rows is null ? Unknown : rows is [{ Values: [var value, ..] }, ..] ? value : null;

    /// <summary>The rows of the query, or null if they cannot be known.</summary>
    public List<ResultRow>? Run(Query? query, Frame? outer = null)
    {
        var rows = query switch
        {
            { With: [_, ..] } or { Offset: not null } => null,
            { Body: Select select } => RunSelect(select, query.OrderBy, outer),
            { Body: Query inner, OrderBy: [] } => Run(inner, outer),
            { Body: SetOperation set, OrderBy: [] } when set.Rest.All(part => part.Operator == "union") => RunUnion(set, outer),
            { Body: ValuesList values } =>
                [.. values.Rows.Select(row => new ResultRow([.. row.Select((_, i) => $"column{i + 1}")], EvaluateAll(row, outer)))],
            _ => null,
        };
        return query?.Limit is null ? rows : Evaluate(query.Limit, outer) is decimal count ? rows?.Take((int)count).ToList() : null;
    }

    private static string NameOf(SelectItem item) => item.Alias?.Text ?? ColumnNames.Of(item.Value) ?? "";

    private static string TextOf(ResultRow row) => string.Join("\0", row.Values.Select(ToText));

    private static bool IsAggregate(Expression value) => SyntaxWalker.Walk(value, node => node is not Subquery).OfType<Call>().Any(call =>
        call.HasStar
        || call.Name.Last.Text is "count" or "max" or "min" or "sum" or "string_agg" or "array_agg" or "bool_and" or "bool_or");

    private List<object?> EvaluateAll(IEnumerable<Expression> values, Frame? frame) => [.. values.Select(value => Evaluate(value, frame))];

    private List<ResultRow>? RunUnion(SetOperation set, Frame? outer)
    {
        var rows = Run(new(set.First), outer);
        foreach (var step in set.Rest)
        {
            rows = Run(new(step.Query), outer) is { } more && rows is not null ? [.. rows, .. more] : null;
            rows = step.KeepsRepeats ? rows : WithoutRepeats(rows);
        }

        var names = (set.First as Select)?.Items.Select(NameOf).ToList();
        return rows is null || names is null || rows.Exists(row => row.Values.Count != names.Count)
            ? null
            : rows.ConvertAll(row => row with { Names = names });
    }

    /// <summary>Rows that look alike may differ in what is not known of them, and then their number is not known either.</summary>
    private static List<ResultRow>? WithoutRepeats(List<ResultRow>? rows)
    {
        var alike = rows?.GroupBy(TextOf).ToList();
        return alike?.TrueForAll(same => same.Count() == 1 || IsKnown(same.Key)) == true ? alike.ConvertAll(same => same.First()) : null;
    }

    private List<ResultRow>? RunSelect(Select select, IReadOnlyList<SortKey> orderBy, Frame? outer)
    {
        List<Frame?>? frames = select is { GroupBy: [], Having: null, DistinctOn: [] } ? [outer] : null;
        foreach (var item in select.From)
        {
            var joined = item as JoinedSources ?? new(item, []);
            foreach (var step in joined.Steps.Prepend(new(JoinKind.Inner, joined.First)))
            {
                frames = frames is null ? null : Join(frames, step, select.Where);
            }
        }

        if (Filter(frames, select.Where) is not { } kept)
        {
            // A function that is called for each row may still change the schema.
            var calls = select.Items.Select(item => item.Value).OfType<Call>();
            interpreter.RunUncertain(() => EvaluateAll(calls, new(outer, "", [], _ => true)));
            return null;
        }

        var names = select.Items.Select(NameOf).ToList();
        if (select.Items.Any(item => IsAggregate(item.Value)))
        {
            return [new(names, [.. select.Items.Select(item => Aggregate(item.Value, kept.Count))])];
        }

        foreach (var key in orderBy.Reverse())
        {
            string? KeyOf(Frame? frame) =>
                Evaluate(key.Value, frame) is var value && value is decimal number ? $"{number + int.MaxValue:0000000000}" : ToText(value);
            var order = StringComparer.Ordinal;
            kept = [.. key.IsDescending ? kept.OrderByDescending(KeyOf, order) : kept.OrderBy(KeyOf, order)];
        }

        var takesWholeRows = select is { Items: [{ Value: Star }], From: [not (TableSource or JoinedSources)] };
        var rows = kept.Select(frame => takesWholeRows && frame?.Row is { } row
            ? new ResultRow([.. row.Keys], [.. row.Values])
            : new(names, EvaluateAll(select.Items.Select(item => item.Value), frame))).ToList();
        if (select.Items is [{ Value: Call { Name.Last.Text: "unnest" or "generate_series" } call }])
        {
            return select.From is [] ? Expand(call, outer)?.Select(value => new ResultRow(names, [value])).ToList() : null;
        }

        return select.IsDistinct ? [.. rows.GroupBy(TextOf, (_, same) => same.First())] : rows;
    }

    private object? Aggregate(Expression value, int count) => value switch
    {
        Call { Name.Last.Text: "count", Filter: null, IsDistinct: false }
            and ({ HasStar: true } or { Arguments: [{ Value: Literal }] }) => (decimal)count,
        Binary { Left: Call left, Right: Literal right } test => Apply(test.Operator, Aggregate(left, count), Evaluate(right, null)),
        _ => Unknown,
    };

    private List<Frame?>? Filter(List<Frame?>? frames, Expression? condition)
    {
        if (frames is null || condition is null)
        {
            return frames;
        }

        var truths = frames.ConvertAll(frame => ToTruth(Evaluate(condition, frame)));
        return truths.Contains(Unknown) ? null : [.. frames.Where((_, i) => truths[i] is true)];
    }

    private List<Frame?>? Join(List<Frame?> frames, JoinStep step, Expression? where)
    {
        List<Frame?> joined = [];
        foreach (var frame in frames)
        {
            var conditions = Binary.Conjuncts(step.On).Concat(step.Kind == JoinKind.Inner ? Binary.Conjuncts(where) : []);
            if (step is not { Kind: JoinKind.Inner or JoinKind.Left, IsNatural: false }
                || Read(step.Right, frame, conditions) is not var (empty, rows)
                || rows.Exists(row => Shares(row, frame, step) == Unknown)
                || Filter([.. rows.Where(row => Shares(row, frame, step) is true).Select(row => empty with { Row = row })], step.On)
                    is not { } matches)
            {
                return null;
            }

            interpreter.Spend(rows.Count);
            joined.AddRange(matches.Count == 0 && step.Kind == JoinKind.Left ? [empty] : matches);
        }

        return joined;
    }

    /// <summary>Whether the row has the same values as the left side in the columns of USING.</summary>
    private object? Shares(Row row, Frame? left, JoinStep step) => step.Using
        .Select(name => AreEqual(Lookup(new(name), left), row.TryGetValue(name.Text, out var value) ? value : Unknown))
        .Aggregate((object?)true, And);

    /// <summary>The frame of a source without a row, and its rows.</summary>
    private (Frame Empty, List<Row> Rows)? Read(FromItem item, Frame? frame, IEnumerable<Expression> conditions)
    {
        if (item is TableSource table && session.FindRelation(table.Name) is { } relation && _views.Find(relation) is { } view)
        {
            var empty = new Frame(frame, item.Alias?.Name.Text ?? relation.Name, null, column => relation.Find(column) is not null);
            var key = conditions.Select(condition => KeyIn(condition, view, empty))
                .FirstOrDefault(value => value is string or Oid && IsKnown(value));
            return (empty, [.. _views.Candidates(key).SelectMany(view.RowsOf)]);
        }

        var name = item.Alias?.Name.Text ?? "";
        var results = item switch
        {
            SubquerySource subquery => Run(subquery.Query, frame),
            FunctionSource { Calls: [{ Call: Call call }], WithOrdinality: false } =>
                Expand(call, frame)?.Select(value => new ResultRow([item.Alias?.Name.Text ?? call.Name.Last.Text], [value])).ToList(),
            _ => null,
        };
        var aliases = item.Alias?.Columns ?? [];
        var rows = results?.ConvertAll(
            row => (row with { Names = [.. row.Names.Select((own, i) => i < aliases.Count ? aliases[i].Text : own)] }).ToRow());
        return rows is null ? null : (new(frame, name, null, column => rows is [var first, ..] && first.ContainsKey(column)), rows);
    }

    /// <summary>The value that a condition demands of a key column, which spares reading the whole catalog for each guard.</summary>
    private object? KeyIn(Expression condition, CatalogView view, Frame empty)
    {
        bool IsKey(Expression side) =>
            side is ColumnReference { Name: var name } && view.Keys.Contains(name.Last.Text) && empty.HasColumn(name.Last.Text)
            && (name.Qualifier is null || name.Qualifier.Text == empty.Name);

        return condition is not Binary { Operator: "=" } test ? null
            : IsKey(test.Left) ? Evaluate(test.Right, empty with { Row = [] })
            : IsKey(test.Right) ? Evaluate(test.Left, empty with { Row = [] })
            : null;
    }

    /// <summary>The values that a function in FROM gives.</summary>
    private IEnumerable<object?>? Expand(Call call, Frame? frame)
    {
        object?[] arguments = [.. EvaluateAll(call.Arguments.Select(argument => argument.Value), frame)];
        switch (call.Name.Last.Text, arguments)
        {
            case ("unnest", [object?[] items]) when !items.Any(item => item is object?[]):
                return items;
            case ("generate_series", [decimal first, decimal last, ..])
                when last - first < MaxSeries && (arguments is [_, _, var given] ? given : 1m) is decimal step and > 0:
                var count = Math.Max(0, Math.Floor((last - first) / step) + 1);
                return Enumerable.Range(0, (int)Math.Min(count, MaxSeries)).Select(i => (object?)(first + (i * step)));
            default:
                interpreter.TryCall(call, arguments, out _);
                return null;
        }
    }
}
