using Tablewright.Judge.Building;
using Tablewright.Judge.Evaluating;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Judging;

// The checks of a query.
internal sealed partial class Trial
{
    private async Task<int> CheckAsync(Selection model, Answer expected)
    {
        await LoadAsync();
        _check = "inline";
        var query = (SelectQuery<object?[]>)Build();
        await RequireAsync("inline", async () => Expect(expected, await ReadAsync(query)));
        await RequireAsync("prepared", async () =>
        {
            for (var run = 0; run < engine.RunsToPrepare; run++)
            {
                Expect(expected, await ReadAsync(query));
            }
        });
        await RequireAsync("CountAsync", async () => Expect(expected.Count, await query.CountAsync(db)));
        await RequireAsync("ExistsAsync", async () => Expect(expected.Count > 0, await query.ExistsAsync(db)));
        await AlsoAsync("whole query nested", async () =>
            Expect(Answer.InAnyOrder([[expected]]), await ReadAsync(Sql.Select(Sql.Nested(query)).Map(rows => new object?[] { rows }))));
        if (CanBePaged(model, expected))
        {
            var page = query.Limit(example.PageSize);
            await AlsoAsync("After", () => CheckPagesAsync(model, expected, page, last => page.After(last)));
            if (model.OrderBy.Length <= 2)
            {
                await AlsoAsync("compiled After", () => CheckPagesAsync(model, expected, page, last => CompileAfter(model, page, last)));
            }
        }

        if (_script.Features.Contains("list"))
        {
            await AlsoAsync("In as ==", async () => Expect(expected, await ReadAsync((Query<object?[]>)Build(spellsOutLists: true))));
        }

        if (example.Arguments.Length > 0)
        {
            await AlsoAsync("compiled", async () => Expect(expected, await ReadAsync((Query<object?[]>)Compile())));
        }

        return expected.Count;
    }

    /// <summary>Whether its sort keys are unique, and are among what is read.</summary>
    private static bool CanBePaged(Selection model, Answer expected) =>
        model is { OrderBy: [_, ..], Limit: null, Offset: null }
        && model.OrderBy.All(key => model.Items.Contains(key.Term))
        && expected.Count > 1 && expected.Runs.Count == expected.Count;

    private Task<List<object?[]>> ReadAsync(Query<object?[]> query)
    {
        _sql = () => query.ToSql(db);
        return query.ToListAsync(db);
    }

    private Query<object?[]> CompileAfter(Selection model, SelectQuery<object?[]> page, object?[] last)
    {
        Func<IExpr[], object> build = arguments => page.After([.. arguments]);
        var values = last.Zip(model.OrderBy, (value, key) => Code.Of(value, key.Term.Shape.Type));
        return (Query<object?[]>)_script.Call(nameof(Bridges.CompiledQuery), [new(build, build.GetType(), "page"), .. values]).Value!;
    }

    private async Task CheckPagesAsync(Selection model, Answer expected, Query<object?[]> first, Func<object?[], Query<object?[]>> after)
    {
        List<object?[]> rows = [];
        var page = await ReadAsync(first);
        while (page.Count > 0 && rows.Count <= expected.Count)
        {
            rows.AddRange(page);
            object?[] last = [.. model.OrderBy.Select(key => page[^1][Array.IndexOf(model.Items, key.Term)])];
            page = await ReadAsync(after(last));
        }

        Expect(expected, rows);
    }
}
