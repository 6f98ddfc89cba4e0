using Tablewright.Judge.Building;
using Tablewright.Judge.Evaluating;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Judging;

// The checks of a write.
internal sealed partial class Trial
{
    private async Task<int> CheckAsync(Write model, Effect expected)
    {
        await LoadAsync();
        _check = "inline";
        var write = Build();
        var source = new TableSource(model.Target.Table, null);
        var contents = new Selection { Items = [new WholeRecord(source, false)], From = [new("From", source)] };
        var table = ((SelectQuery<object?[]>)new Builder(new()).Statement(contents).Value!).Map(row => (object?[])row[0]!);
        await RequireAsync("prepared write", async () =>
        {
            for (var run = 0; run < engine.RunsToPrepare; run++)
            {
                await TryAsync(write, table, expected);
            }
        });
        if (example.Arguments.Length > 0)
        {
            await AlsoAsync("compiled write", () => TryAsync(Compile(), table, expected));
        }

        await RequireAsync("write outside a transaction", async () =>
        {
            await SendAsync(Build(), db, expected);
            Expect(expected.Table, await table.ToListAsync(db));
        });
        return expected.Returned.Count;
    }

    /// <summary>Checks the write and what it leaves, and undoes it.</summary>
    private async Task TryAsync(object write, Query<object?[]> table, Effect expected)
    {
        try
        {
            await db.TransactAsync(async transaction =>
            {
                await SendAsync(write, transaction, expected);
                if (!expected.BreaksKey)
                {
                    Expect(expected.Table, await table.ToListAsync(transaction));
                }

                throw new UndoException();
            });
        }
        catch (UndoException)
        {
            // The table is as it was, for the next run.
        }
    }

    private async Task SendAsync(object write, Database on, Effect expected)
    {
        try
        {
            if (write is Query<object?[]> query)
            {
                _sql = () => query.ToSql(db);
                Expect(expected.Returned, await query.ToListAsync(on));
            }
            else
            {
                _sql = () => ((Command)write).ToSql(db);
                Expect(expected.Returned.Count, (await ((Command)write).ExecuteAsync(on)).RowsAffected);
            }
        }
        catch (UniqueViolationException) when (expected.BreaksKey)
        {
            return;
        }

        if (expected.BreaksKey)
        {
            throw new WrongAnswerException("a violation of a unique key", "none");
        }
    }

    private sealed class UndoException : Exception;
}
