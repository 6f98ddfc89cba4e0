using System.Text;
using System.Transactions;

namespace Tablewright.Engines;

/// <summary>
/// Makes up and runs a program. The model is one rule: a call's rows are stored if it returned normally, and so did every block and scope
/// around it. A read sees the same, but for the blocks that are still open. And nothing fails unless the program has given it cause.
/// </summary>
internal sealed class RandomProgram(Random random)
{
    /// <summary>A row that is there from the start, so that inserting it fails.</summary>
    public const int TakenId = 0;

    private const int MostDepth = 4;

    private readonly StringBuilder _trace = new();
    private readonly List<int> _visible = [];
    private int _lastId;
    private bool _canDisconnect;

    /// <summary>A failure has been caught inside the present transaction, which may have doomed it.</summary>
    private bool _hasCause;

    public IReadOnlyList<int> MustBeStored => _visible;

    public List<string> Faults { get; } = [];

    public int UndoneCount { get; private set; }

    public string Trace => _trace.ToString();

    public static AccountInsert Row(int id) => new() { Id = new(id), Name = $"n{id}" };

    public static Task<List<int>> ReadAsync(Database db) => Select(Account.Id).From(Account)
        .Where(Account.Id != new AccountId(TakenId))
        .OrderBy(Account.Id)
        .Map(id => id.Value)
        .ToListAsync(db);

    public Task RunAsync(Database db, bool canDisconnect)
    {
        _canDisconnect = canDisconnect && ThisEngine.Disconnect is not null;
        return RunStepsAsync(new(db, Depth: 0, IsInBlock: false, IsInScope: false));
    }

    private async Task RunStepsAsync(Place place)
    {
        for (var count = random.Next(1, 6); count > 0; count--)
        {
            var (name, mayFail, run) = Choose(place);
            var (before, isCaught) = (_visible.Count, place.Depth == 0 || random.Next(3) > 0);
            _trace.Append(' ', 2 * place.Depth).AppendLine(name);
            try
            {
                await run();
            }
            catch (Exception error)
            {
                _trace.Append(' ', 2 * place.Depth).Append("threw ").Append(error.GetType().Name).Append(": ").AppendLine(error.Message);
                if (!mayFail && !_hasCause)
                {
                    Faults.Add($"'{name}' failed without cause");
                }

                UndoneCount += _visible.Count - before;
                _visible.RemoveRange(before, _visible.Count - before);
                _hasCause = true;
                if (!isCaught)
                {
                    throw;
                }
            }

            _hasCause &= place.Depth > 0;
        }
    }

    private (string Name, bool MayFail, Func<Task> Run) Choose(Place place)
    {
        var (db, inner) = (place.Db, place with { Depth = place.Depth + 1 });
        var (canNest, isGivenUp) = (place.Depth < MostDepth, random.Next(4) == 0);
        return random.Next(place.Depth == 0 ? 12 : 20) switch
        {
            <= 3 when canNest => ($"block, given up: {isGivenUp}", isGivenUp, () => RunBlockAsync(inner, isGivenUp)),
            >= 4 and <= 6 when canNest && !place.IsInBlock =>
                ($"scope, given up: {isGivenUp}", isGivenUp, () => RunScopeAsync(inner, isGivenUp)),
            7 => ("read", false, () => CheckVisibleAsync(db)),
            8 => ("leave a stream", false, async () => await SelectFrom(Account).StreamAsync(db).FirstAsync()),
            9 => ("delete several for one", true, () => DeleteSeveralAsync(db)),
            12 when random.Next(2) == 0 => ("engine rolls back", true, () => ProvokeAsync(ThisEngine.RollBack, db)),
            13 when _canDisconnect && random.Next(2) == 0 => ("disconnect", true, () => ProvokeAsync(ThisEngine.Disconnect!, db)),
            _ => ChooseWrite(db),
        };
    }

    private Task RunBlockAsync(Place place, bool isGivenUp) => place.Db.TransactAsync(async tx =>
    {
        // Inside a scope the database itself is as good as the block's.
        var usesOuter = place.IsInScope && !place.IsInBlock && random.Next(2) == 0;
        await RunStepsAsync(place with { Db = usesOuter ? place.Db : tx, IsInBlock = true });
        if (isGivenUp)
        {
            throw new TimeoutException();
        }
    });

    private async Task RunScopeAsync(Place place, bool isGivenUp)
    {
        using var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled);
        await RunStepsAsync(place with { IsInScope = true });
        if (isGivenUp)
        {
            throw new TimeoutException();
        }

        scope.Complete();
    }

    private (string Name, bool MayFail, Func<Task> Run) ChooseWrite(Database db)
    {
        var kind = random.Pick("insert", "returning", "record", "upsert", "plain", "bulk", "batch", "stream", "two shapes", "single");
        var ids = Enumerable.Range(_lastId + 1, kind is "record" or "single" or "plain" ? 1 : random.Next(2, 5)).ToList();
        _lastId = ids[^1];
        var fails = kind != "upsert" && random.Next(5) == 0;
        List<AccountInsert> rows = [.. ids.Select(Row)];
        if (fails)
        {
            rows[random.Next(rows.Count)] = Row(TakenId);
        }

        return ($"{kind} {string.Join(' ', rows.Select(row => row.Id.Value))}", fails, RunAsync);

        async Task RunAsync()
        {
            await WriteAsync(kind, rows, db);
            _visible.AddRange(ids);
        }
    }

    private static Task WriteAsync(string kind, List<AccountInsert> rows, Database db)
    {
        var insert = InsertInto(Account).Values(rows);
        var batch = new Batch();
        rows.ForEach(row => batch.Add(InsertInto(Account).Values(row).Returning(Account.Id)));
        return kind switch
        {
            "insert" => insert.ExecuteAsync(db),
            "returning" => insert.Returning(Account).ToListAsync(db),
            "record" => db.InsertAsync(Account, rows[0]),
            "upsert" => InsertInto(Account).Values(rows.Append(Row(TakenId))).OnConflict(Account.Id).DoNothing().ExecuteAsync(db),
            "plain" => Statement($"INSERT INTO account (id, name) VALUES ({rows[0].Id.Value}, {rows[0].Name})").ExecuteAsync(db),
            "bulk" => db.BulkInsertAsync(Account, rows),
            "batch" => batch.ExecuteAsync(db),
            "stream" => insert.Returning(Account.Id).StreamAsync(db).FirstAsync().AsTask(),
            "two shapes" => InsertInto(Account).Values(rows.Select((row, index) => index % 2 == 0 ? row : row with { Balance = 1 }))
                .ExecuteAsync(db),
            _ => insert.Returning(Account.Name).SingleAsync(db),
        };
    }

    private async Task CheckVisibleAsync(Database db)
    {
        if (!(await ReadAsync(db)).SequenceEqual(_visible.Order()))
        {
            Faults.Add("a read saw other rows");
        }
    }

    /// <summary>With only the first row there, it is an update that changes nothing.</summary>
    private Task<AccountId> DeleteSeveralAsync(Database db) => _visible.Count > 0
        ? DeleteFrom(Account).AllRows().Returning(Account.Id).SingleAsync(db)
        : Update(Account).Set(Account.Balance, 100).AllRows().Returning(Account.Id).SingleAsync(db);

    private Task<WriteResult> ProvokeAsync(Command fault, Database db)
    {
        _hasCause = true;
        return fault.ExecuteAsync(db);
    }

    private sealed record Place(Database Db, int Depth, bool IsInBlock, bool IsInScope);
}
