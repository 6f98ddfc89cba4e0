using System.Collections.Concurrent;
using System.Data;
using Bank.Db;
using static Bank.Db.Tables;

namespace Tablewright.Operations.Tests.Faults;

public sealed class ContentionTests
{
    private const int Workers = 64;
    private const int Accounts = 40;

    [Theory]
    [InlineData("postgres")]
    [InlineData("sqlite")]
    public async Task Workers_move_money_under_serializable_retry_and_the_total_holds(string dialect)
    {
        const int Transfers = 5;
        await using var space = await Workspace.CreateAsync(dialect);
        await (dialect == "postgres" ? Schema.CreateAsync(space.Db) : Bank.Lite.Schema.CreateAsync(space.Db));
        var account = TableNamed("account");
        var (id, balance) = (account.Column<long>("id"), account.Column<long>("balance"));
        await space.ExecuteAsync(
            $"INSERT INTO account VALUES {string.Join(", ", Enumerable.Range(0, Accounts).Select(n => $"({n}, 1000)"))}");
        var expected = Enumerable.Repeat(1000L, Accounts).ToArray();
        var options = new TransactOptions { IsolationLevel = IsolationLevel.Serializable, MaxAttempts = 200 };

        await OnThreadsAsync(async worker =>
        {
            var random = new Random(worker);
            for (var transfer = 0; transfer < Transfers; transfer++)
            {
                // In the order of the keys, since the server takes a second to find each deadlock.
                var first = random.Next(Accounts - 1);
                var (second, amount) = (random.Next(first + 1, Accounts), random.Next(-50, 50));
                await space.Db.TransactAsync(options, async tx =>
                {
                    await AddAsync(tx, first, amount);
                    await AddAsync(tx, second, -amount);
                });
                Interlocked.Add(ref expected[first], amount);
                Interlocked.Add(ref expected[second], -amount);
            }
        });

        Assert.Equal(expected, await Select(balance).From(account).OrderBy(id).ToListAsync(space.Db));

        // Reading first and writing a value is what loses updates without isolation.
        async Task AddAsync(Database tx, long key, long amount)
        {
            var before = await Select(balance).From(account).Where(id == key).SingleAsync(tx);
            await Statement($"UPDATE account SET balance = {before + amount} WHERE id = {key}").ExecuteAsync(tx);
        }
    }

    [Fact]
    public async Task A_queue_drained_with_SKIP_LOCKED_hands_out_each_job_once()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await Schema.CreateAsync(space.Db);
        var jobs = Enumerable.Range(1, 500).Select(number => (long)number).ToList();
        await space.Db.BulkInsertAsync(Entry, jobs.Select(job => new EntryInsert { Number = job }));
        var next = Select(Entry.Number).From(Entry).OrderBy(Entry.Number).Limit(3).ForUpdate(LockWait.SkipLocked);
        ConcurrentBag<long> handedOut = [];

        await Task.WhenAll(Enumerable.Range(0, 16).Select(async _ =>
        {
            for (var round = 0; round < jobs.Count && await space.Db.TransactAsync(TakeAsync); round++)
            {
                await Task.Yield();
            }
        }));

        Assert.Equal(jobs, handedOut.Order());

        async Task<bool> TakeAsync(Database tx)
        {
            var taken = await next.ToListAsync(tx);
            taken.ForEach(handedOut.Add);
            return (await DeleteFrom(Entry).Where(Entry.Number.In(taken)).ExecuteAsync(tx)).RowsAffected > 0;
        }
    }

    [Theory]
    [InlineData("postgres")]
    [InlineData("sqlite")]
    public async Task Threads_share_static_and_compiled_queries_and_get_their_own_rows(string dialect)
    {
        await using var space = await Workspace.CreateAsync(dialect);
        var numbers = Sql.Values("numbers", Enumerable.Range(0, Workers).Select(number => (long)number));
        var number = numbers.Column;
        var all = Select(number).From(numbers);
        var compiled = Compile((Expr<long> wanted, Expr<string?> tag) => Select(number, tag).From(numbers).Where(number == wanted));

        await OnThreadsAsync(async worker =>
        {
            for (var round = 0; round < 20; round++)
            {
                var tag = round % 2 == 0 ? null : $"{worker}.{round}";
                Assert.Equal((worker, tag), await compiled.With(worker, tag).SingleAsync(space.Db));
                Assert.Equal(worker, await all.Where(number < worker).CountAsync(space.Db));
            }
        });
    }

    /// <summary>SQLite's calls block, so each worker starts on a thread of its own.</summary>
    private static Task OnThreadsAsync(Func<int, Task> work) => Task.WhenAll(Enumerable.Range(0, Workers).Select(worker =>
        Task.Factory.StartNew(() => work(worker), default, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap()));
}
