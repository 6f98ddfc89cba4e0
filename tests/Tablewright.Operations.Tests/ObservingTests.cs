using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using Microsoft.Extensions.Caching.Memory;
using Microsoft.Extensions.Logging;
using Shop.Db;
using static Shop.Db.Tables;

namespace Tablewright.Operations.Tests;

// Listeners are the whole process's, and one for the driver's spans turns ours off.
[Collection(nameof(ObservingTests))]
public sealed class ObservingTests : IAsyncLifetime, IDisposable
{
    private static readonly SelectQuery<string> Names = Select(Item.Name).From(Item);

    private readonly List<QueryDiagnostic> _found = [];
    private readonly ListLogger _log = new();
    private PostgresDatabase _db = null!;

    private Database Diagnosed => field ??= _db.WithOptions(new() { Diagnose = true, OnDiagnostic = _found.Add });

    // begin-snippet: test-database
    public async Task InitializeAsync()
    {
        _db = new PostgresDatabase(await PostgresServer.CreateDatabaseAsync());
        await Schema.MigrateAsync(_db);
        await _db.BulkInsertAsync(Item, Enumerable.Range(1, 300).Select(id => new ItemInsert { Id = id, Name = $"n{id}" }));
    }

    public void Dispose() => _db.Dispose();
    // end-snippet

    public Task DisposeAsync() => Task.CompletedTask;

    [Fact]
    public async Task The_log_hides_values_unless_asked_and_marks_slow_and_failed_statements()
    {
        var query = Names.Where(Item.Name == "secret");
        await query.ToListAsync(_db.WithOptions(new() { Logger = _log }));
        await query.StreamAsync(_db.WithOptions(new() { Logger = _log, LogValues = true, SlowThreshold = TimeSpan.Zero })).ToListAsync();
        await Assert.ThrowsAsync<UniqueViolationException>(() => _db.WithOptions(new() { Logger = _log })
            .TransactAsync(tx => tx.InsertAsync(Item, new ItemInsert { Id = 1, Name = "secret" })));

        Assert.Collection(
            _log.Lines,
            line => Assert.Matches(@"^Debug Ran in .*SELECT .*\$1.* \[values: hidden\]$", line),
            line => Assert.Matches(@"^Warning Slow, .* \[values: 'secret'\]$", line),
            line => Assert.Matches(@"^Error Failed with UniqueViolationException .*INSERT .* \[values: hidden\]$", line));
    }

    [Fact]
    public async Task Spans_and_metrics_follow_the_conventions_and_never_double_the_drivers()
    {
        using var request = new Activity("request").Start();
        ConcurrentQueue<Activity> spans = [];
        ConcurrentQueue<string> measured = [];
        using var meters = new MeterListener
        {
            InstrumentPublished = (instrument, listener) => listener.EnableMeasurementEvents(instrument),
        };
        meters.SetMeasurementEventCallback<double>((instrument, _, tags, _) =>
            measured.Enqueue($"{instrument.Meter.Name} {instrument.Name} {string.Join(' ', tags.ToArray().Select(tag => tag.Value))}"));
        meters.Start();
        using var ours = Listen("Tablewright");

        await Names.FirstAsync(_db);
        await Assert.ThrowsAsync<UniqueViolationException>(() => _db.InsertAsync(Item, new ItemInsert { Id = 1, Name = "" }));
        using (Listen("Npgsql"))
        {
            await Names.FirstAsync(_db);
        }

        var own = spans.Where(span => span.RootId == request.RootId).ToList();
        Assert.Equal(["Tablewright", "Tablewright", "Npgsql"], own.Select(span => span.Source.Name));
        Assert.Equal(("SELECT", ActivityKind.Client, "postgresql"), (own[0].DisplayName, own[0].Kind, own[0].GetTagItem("db.system.name")));
        Assert.Equal(Names.Limit(1).ToSql(_db).Text, own[0].GetTagItem("db.query.text"));
        Assert.Equal((ActivityStatusCode.Error, "23505"), (own[1].Status, own[1].GetTagItem("error.type")));
        Assert.Contains(
            $"Tablewright db.client.operation.duration postgresql INSERT {own[0].GetTagItem("db.namespace")} "
                + $"{own[0].GetTagItem("server.address")} {own[0].GetTagItem("server.port")} 23505 23505",
            measured);

        ActivityListener Listen(string name)
        {
            var listener = new ActivityListener
            {
                ShouldListenTo = source => source.Name == name,
                Sample = (ref _) => ActivitySamplingResult.AllData,
                ActivityStopped = spans.Enqueue,
            };
            ActivitySource.AddActivityListener(listener);
            return listener;
        }
    }

    [Fact]
    public async Task An_interceptor_can_cache_results()
    {
        using var results = new MemoryCache(new MemoryCacheOptions());
        var cached = _db.WithOptions(new() { Interceptors = [new Cache(results)], Logger = _log });
        var first = Names.Where(Item.Id == 1);
        Assert.Equal("n1", await first.SingleAsync(cached));
        await Update(Item).Set(Item.Name, "behind its back").AllRows().ExecuteAsync(_db);

        Assert.Equal("n1", await first.SingleAsync(cached));
        Assert.Single(_log.Lines);
        Assert.Equal("behind its back", await Names.Where(Item.Id == 2).SingleAsync(cached));
        Assert.Equal("behind its back", await cached.TransactAsync(tx => first.SingleAsync(tx)));
    }

    [Fact]
    public async Task A_cache_does_not_answer_for_the_migration_history()
    {
        using var results = new MemoryCache(new MemoryCacheOptions());
        await using var space = await Workspace.CreateAsync("sqlite");
        var cached = space.Db.WithOptions(new() { Interceptors = [new Cache(results)] });
        foreach (var name in new[] { "1.sql", "2.sql", "3.sql" })
        {
            space.Write(name, $"SELECT '{name}';");
            Assert.Equal([name], await space.MigrateAsync(new() { OnStarting = started => Assert.Equal(name, started) }, cached));
        }
    }

    [Fact]
    public async Task A_statement_repeated_in_one_transaction_or_request_is_reported_once()
    {
        static async Task LookUpAsync(Database db, SelectQuery<string> query, int times)
        {
            for (var id = 1; id <= times; id++)
            {
                await query.Where(Item.Id == id).ToListAsync(db);
            }
        }

        await LookUpAsync(Diagnosed, Names, 30);
        await Diagnosed.TransactAsync(tx => LookUpAsync(tx, Names, 9));
        await Diagnosed.TransactAsync(tx => LookUpAsync(tx, Names, 9));
        Assert.Empty(_found);

        await Diagnosed.TransactAsync(tx => LookUpAsync(tx, Names, 30));
        using (new Activity("request").Start())
        {
            await LookUpAsync(Diagnosed, Names.Distinct(), 10);
        }

        Assert.Equal([QueryDiagnosticKind.Repeated, QueryDiagnosticKind.Repeated], _found.Select(found => found.Kind));
        Assert.Equal(Names.Where(Item.Id == 1).ToSql(_db).Text, _found[0].Sql);
    }

    [Fact]
    public async Task Near_duplicates_and_consecutive_aggregates_are_reported()
    {
        await Statement<string>($"SELECT name AS a FROM item WHERE id = 1").ToListAsync(Diagnosed);
        await Statement<string>($"SELECT note AS a FROM item WHERE id = 1").ToListAsync(Diagnosed);
        Assert.Empty(_found);

        await Statement<string>($"select name as b  from item where id=2").ToListAsync(Diagnosed);
        await Diagnosed.TransactAsync(async tx =>
        {
            await Names.CountAsync(tx);
            await Select(Max(Item.Id)).From(Item).SingleAsync(tx);
        });

        Assert.Equal([QueryDiagnosticKind.NearDuplicate, QueryDiagnosticKind.ConsecutiveAggregates], _found.Select(found => found.Kind));
    }

    [Fact]
    public async Task A_stream_is_reported_only_if_many_rows_were_left()
    {
        await Names.Limit(50).StreamAsync(Diagnosed).FirstAsync();
        Assert.Empty(_found);

        await Names.StreamAsync(Diagnosed).FirstAsync();
        Assert.Equal(QueryDiagnosticKind.AbandonedStream, Assert.Single(_found).Kind);
    }

    [Fact]
    public async Task Suspicious_conditions_built_at_run_time_are_reported()
    {
        static Condition Same<T>(Expr<T> left, Expr<T> right) => left == right;
        static Condition Below(Expr<int> left, int? right) => left < right;

        Condition[] sound = [Same(Item.Id % 2, 0), Same(Item.Name + "!", "a"), Same(Item.Note, Item.Code), Below(Item.Id, 1)];
        Condition[] suspect = [Same(Item.Id, Item.Id), Below(Item.Id, null), Same(Item.Id % 2, 1), Same(Item.Note + Item.Code, "ab")];
        await Names.Where(AllOf(sound)).ToListAsync(Diagnosed);
        Assert.Empty(_found);

        await Names.Where(AllOf(suspect)).ToListAsync(Diagnosed);
        Assert.Equal(
            [
                QueryDiagnosticKind.TrivialCondition, QueryDiagnosticKind.ComparisonWithNull,
                QueryDiagnosticKind.SuspiciousModulo, QueryDiagnosticKind.ConcatenationInPredicate,
            ],
            _found.Select(found => found.Kind));
    }

    [Fact]
    public async Task A_failing_listener_never_fails_the_query()
    {
        var db = _db.WithOptions(new() { Diagnose = true, Logger = _log, OnDiagnostic = _ => throw new TimeoutException() });

        Assert.Equal(300, await Names.Where(Value(1) == 1).CountAsync(db));
        Assert.Contains(_log.Lines, line => line.StartsWith("Warning TrivialCondition", StringComparison.Ordinal));
        Assert.Contains("Error The listener for query diagnostics failed.", _log.Lines);
    }

    // begin-snippet: cache
    private sealed class Cache(IMemoryCache results) : IStatementInterceptor
    {
        public Task<T> ExecuteAsync<T>(StatementInfo statement, Func<Task<T>> proceed, CancellationToken cancellationToken) =>
            statement is { Kind: StatementKind.Query, IsWrite: false, IsInTransaction: false }
                ? results.GetOrCreateAsync(
                    (typeof(T), statement.MaxRows, statement.Text, JsonSerializer.Serialize(statement.Values)),
                    _ => proceed(),
                    new() { AbsoluteExpirationRelativeToNow = TimeSpan.FromMinutes(5) })!
                : proceed();
    }
    // end-snippet

    private sealed class ListLogger : ILogger
    {
        public List<string> Lines { get; } = [];

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Lines.Add($"{logLevel} {formatter(state, exception)}");
    }
}
