using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Procedural;

/// <summary>A system view, as far as it can be told from the files. A column that its rows lack is unknown.</summary>
/// <param name="Keys">The columns that hold the name or id of the object behind a row, or of one of its constraints.</param>
/// <param name="RowsOf">The rows that an object gives.</param>
internal sealed record CatalogView(string[] Keys, Func<DbObject, IEnumerable<Row>> RowsOf)
{
    public Func<string, bool> HasColumn { get; init; } = _ => false;
}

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
internal abstract partial class Evaluator
{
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

    /// <summary>The system view of that name, if its rows can be told.</summary>
    protected abstract CatalogView? FindView(ObjectName name);

    /// <summary>The objects that can give rows with this value in a key column, or all without one. Null if that is not known.</summary>
    protected abstract IEnumerable<DbObject>? Candidates(object? key);

    /// <summary>The name of a selected value that has no alias.</summary>
    protected abstract string? NameOf(Expression value);

    /// <summary>The values that a function in FROM gives.</summary>
    protected abstract IEnumerable<object?>? Expand(Expression function, Frame? frame);

    /// <summary>Whether the views hold all rows that a query may ask for.</summary>
    protected virtual bool CanTell(Select select) => true;

    /// <summary>A text that sorts, by its code units, as the value does.</summary>
    protected virtual string? SortKeyOf(object? value) => value is decimal number ? $"{number + int.MaxValue:0000000000}" : ToText(value);

    private string NameOf(SelectItem item) => Fold(item.Alias?.Text ?? NameOf(item.Value) ?? "");

    private static string TextOf(ResultRow row) => string.Join("\0", row.Values.Select(ToText));

    protected List<object?> EvaluateAll(IEnumerable<Expression> values, Frame? frame) =>
        [.. values.Select(value => Evaluate(value, frame))];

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
        List<Frame?>? frames = select is { GroupBy: [], Having: null, DistinctOn: [] } && CanTell(select) ? [outer] : null;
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
            Interpreter.RunUncertain(() => EvaluateAll(calls, new(outer, "", [], _ => true)));
            return null;
        }

        var names = select.Items.Select(NameOf).ToList();
        if (select.Items.Any(item => HasAggregate(item.Value)))
        {
            var whole = new Frame(outer, "", [], _ => false) { Group = kept };
            return [new(names, EvaluateAll(select.Items.Select(item => item.Value), whole))];
        }

        kept = Sort(kept, orderBy);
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

    private List<Frame?> Sort(List<Frame?> frames, IReadOnlyList<SortKey> orderBy)
    {
        foreach (var key in orderBy.Reverse())
        {
            string? KeyOf(Frame? frame) => SortKeyOf(Evaluate(key.Value, frame));
            var order = StringComparer.Ordinal;
            frames = [.. key.IsDescending ? frames.OrderByDescending(KeyOf, order) : frames.OrderBy(KeyOf, order)];
        }

        return frames;
    }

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

            Interpreter.Spend(rows.Count);
            joined.AddRange(matches.Count == 0 && step.Kind == JoinKind.Left ? [empty] : matches);
        }

        return joined;
    }

    /// <summary>Whether the row has the same values as the left side in the columns of USING.</summary>
    private object? Shares(Row row, Frame? left, JoinStep step) => step.Using
        .Select(name => AreEqual(Lookup(new(name), left), row.TryGetValue(Fold(name.Text), out var value) ? value : Unknown))
        .Aggregate((object?)true, And);

    /// <summary>The frame of a source without a row, and its rows.</summary>
    private (Frame Empty, List<Row> Rows)? Read(FromItem item, Frame? frame, IEnumerable<Expression> conditions)
    {
        if (item is TableSource table && FindView(table.Name) is { } view)
        {
            var empty = new Frame(frame, Fold((item.Alias?.Name ?? table.Name.Last).Text), null, view.HasColumn);
            var key = conditions.Select(condition => KeyIn(condition, view, empty))
                .FirstOrDefault(value => value is string or Oid && IsKnown(value));
            return Candidates(key) is { } objects ? (empty, [.. objects.SelectMany(view.RowsOf)]) : null;
        }

        var name = Fold(item.Alias?.Name.Text ?? "");
        var results = item switch
        {
            SubquerySource subquery => Run(subquery.Query, frame),
            FunctionSource { Calls: [{ Call: var call }], WithOrdinality: false } =>
                Expand(call, frame)?.Select(value => new ResultRow([item.Alias?.Name.Text ?? NameOf(call) ?? ""], [value])).ToList(),
            _ => null,
        };
        var aliases = item.Alias?.Columns ?? [];
        var rows = results?.ConvertAll(
            row => (row with { Names = [.. row.Names.Select((own, i) => i < aliases.Count ? Fold(aliases[i].Text) : own)] }).ToRow());
        return rows is null ? null : (new(frame, name, null, column => rows is [var first, ..] && first.ContainsKey(column)), rows);
    }

    /// <summary>The value that a condition demands of a key column, which spares reading the whole catalog for each guard.</summary>
    private object? KeyIn(Expression condition, CatalogView view, Frame empty)
    {
        bool IsKey(Expression side) =>
            side is ColumnReference { Name: var name } && Fold(name.Last.Text) is var column
            && view.Keys.Contains(column) && empty.HasColumn(column)
            && (name.Qualifier is null ? !HidesColumn(column) : Fold(name.Qualifier.Text) == empty.Name);

        return condition is not Binary { Operator: "=" } test ? null
            : IsKey(test.Left) ? Evaluate(test.Right, empty with { Row = [] })
            : IsKey(test.Right) ? Evaluate(test.Left, empty with { Row = [] })
            : null;
    }
}
