using System.Data;
using Club.Db;
using Microsoft.Extensions.DependencyInjection;
using Tablewright;
using Tablewright.Testing;
using Tablewright.TestServers;
using static Club.Db.Tables;
using static Tablewright.PostgresSql;
using static Tablewright.Sql;

namespace Club;

/// <summary>Every type is spelled out, so that a change of one does not compile.</summary>
public sealed class ProgramTests : IAsyncLifetime, IDisposable
{
    private static readonly CompiledQuery<string, MemberRecord> ByName = Compile(
        (Expr<string> name) => SelectFrom(Member).Where(Member.Name == name));

    private PostgresDatabase _db = null!;

    public async Task InitializeAsync()
    {
        _db = new(await PostgresServer.CreateDatabaseAsync());
        await Schema.CreateAsync(_db, CancellationToken.None);
        await InsertInto(Member).Values(Rows.OnPostgres("Ann"), new MemberInsert { Name = "Bo", SponsorId = 1 }).ExecuteAsync(_db);
        await _db.BulkInsertAsync(Payment, Enumerable.Range(1, 3).Select(line =>
            new PaymentInsert { MemberId = 1, Line = (short)line, Amount = 2.5m * line, PaidAt = Rows.Instant.AddDays(line) }));
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _db.Dispose();

    [Fact]
    public async Task Generated_names_and_types()
    {
        Db.Audit.OddNamesTable odd = Db.Audit.Tables.OddNames.As("odd");
        (Column<Guid> A, Column<bool?> B, Column<long?> C, Column<DateOnly?> D, Column<TimeOnly?> E, Column<DateTime?> F) first =
            (odd._2ndHolder, odd.QrtzLocks, odd.CustomerID, odd.Equals_, odd.VoucherNo_voucher_no, odd.VoucherNo_voucherNo);
        (Column<TimeSpan?> A, Column<string?> B, Column<byte[]?> C, Column<float?> D, Column<Badge?> E) second =
            (odd.APlus, odd.Doc, odd.Raw, odd.Ratio, odd.Key);
        await _db.InsertAsync(Db.Audit.Tables.OddNames, new Db.Audit.OddNamesInsert { _2ndHolder = Rows.Token, Key = new("k") });

        Assert.Equal((Rows.Token, new Badge("k")), await Select(first.A, second.E).From(odd).SingleAsync(_db));
        Assert.Equal(new TotalRecord { MemberId = 1, Amount = 15m, Payments = 3 }, await SelectFrom(Total).SingleAsync(_db));
        Assert.Equal<(int?, long)>((8, 7), await Select(Routines.Twice(n: 4), Sequences.Badge.NextValue()).SingleAsync(_db));
        Assert.Equal([Level.New, Level.HalfWay, Level.APlus], Enum.GetValues<Level>());
        Assert.Equal("\"half-way\"", System.Text.Json.JsonSerializer.Serialize(Level.HalfWay));
    }

    [Fact]
    public async Task Queries()
    {
        MemberTable sponsor = Member.As("sponsor");
        SelectQuery<(string, MemberRecord?, List<short>)> joined =
            Select(
                Member.Name,
                sponsor.OrNull(),
                Nested(Select(Payment.Line).From(Payment).Where(Payment.MemberId == sponsor.Id).OrderBy(Payment.Line.Desc())))
                .From(Member)
                .LeftJoin(sponsor).On(sponsor.Id == Member.SponsorId)
                .WhereIf(true, () => Member.Name.StartsWith("B") || Member.Tags.Contains("z"));
        Assert.Equal(
            "Bo Ann 3,2,1", await joined.Map((name, other, lines) => $"{name} {other?.Name} {string.Join(',', lines)}").FirstAsync(_db));

        DerivedTable<(int, decimal?, long)> sums = Select(Payment.MemberId, Sum(Payment.Amount), Count().Filter(Payment.Line > 1))
            .From(Payment).Join(Member).OnKey().GroupBy(Payment.MemberId).Having(Count() > 1).AsCte("sums");
        (Expr<int> id, Expr<decimal?> amount, Expr<long> count) = sums.Columns;
        SelectQuery<(decimal?, string)> mean = Select(amount / count, Case(id.In(1, 2), "early").Else("late")).From(sums);
        Assert.Equal((7.5m, "early"), await mean.SingleAsync(_db));

        WindowSpec inOrder = PartitionBy(Payment.MemberId).OrderBy(Payment.Line);
        SelectQuery<(int, long, decimal?, int)> lines =
            Select(Payment.Line * 1000, RowNumber().Over(inOrder), Lag(Payment.Amount).Over(inOrder), Extract(DatePart.Day, Payment.PaidAt))
                .From(Payment).OrderBy(Payment.Line).Limit(2).Offset(1);
        Assert.Equal([(2000, 2, 2.5m, 5), (3000, 3, 5m, 6)], await lines.StreamAsync(_db).ToListAsync());

        SelectQuery<string> names = Select(Member.Name).From(Member).OrderBy(Member.FindColumn("name")!);
        Assert.Equal(["Bo"], await names.After("Ann").ToListAsync(_db));
        Assert.Equal(3, await names.Union(Select(Fragment<string>($"upper({"cy"})"))).CountAsync(_db));
        Assert.Equal(2, (await ByName.With("Bo").SingleOrDefaultAsync(_db))?.Id);
    }

    [Fact]
    public async Task Writes()
    {
        MemberRecord ann = (await _db.FindAsync(Member, 1))!;
        var options = new TransactOptions { IsolationLevel = IsolationLevel.Serializable, MaxAttempts = 3 };
        MemberRecord anne = await _db.TransactAsync(options, tx => tx.UpdateAsync(ann, ann with { Name = "Anne" }, Member.Version));
        await Assert.ThrowsAsync<StaleRecordException>(() => _db.DeleteAsync(ann, Member.Version));
        ConstraintViolationException taken = await Assert.ThrowsAsync<UniqueViolationException>(
            () => _db.InsertAsync(Member, new() { Name = "Bo" }));

        var batch = new Batch();
        BatchResult<List<Level>> upserted = batch.Add(InsertInto(Member).Values(new MemberInsert { Name = "Bo", Level = Level.HalfWay })
            .OnConflict(Member.Name).DoUpdate().Set(Member.Level, Excluded(Member.Level)).Returning(Member.Level));
        BatchResult<WriteResult> raised = batch.Add(Update(Payment).Set(Payment.Amount, Payment.Amount + 1).AllRows());
        await batch.ExecuteAsync(_db);

        Assert.Equal(
            (2, "member_name_key", Level.HalfWay, 3L), (anne.Version, taken.Constraint, upserted.Value[0], raised.Value.RowsAffected));
        Assert.True(await _db.DeleteAsync(Payment, (1, (short)2)));
        Assert.Equal(new WriteResult(1), await DeleteFrom(Payment).Where(Payment.Amount > 5).ExecuteAsync(_db));
    }

    [Fact]
    public async Task Hosting_and_testing()
    {
        var fake = new FakeDatabase<PostgresDatabase>().Returns("Cy");
        var seen = new Recorder();
        await using var services = new ServiceCollection()
            .AddTablewright(
                _ => fake, new DatabaseOptions { Interceptors = [seen], SlowThreshold = TimeSpan.FromSeconds(1), Diagnose = true })
            .BuildServiceProvider();

        string name = await Select(Member.Name).From(Member)
            .SingleAsync(services.GetRequiredService<Database>().WithSchema("public", "north"));

        Assert.Equal(("Cy", StatementKind.Query), (name, seen.Last?.Kind));
        Assert.Contains("north", Assert.Single(fake.Statements).Text);
    }

    private sealed class Recorder : IStatementInterceptor
    {
        public StatementInfo? Last { get; private set; }

        public Task<T> ExecuteAsync<T>(StatementInfo statement, Func<Task<T>> proceed, CancellationToken cancellationToken)
        {
            Last = statement;
            return proceed();
        }
    }
}

public sealed record Badge(string Text);

[MapsColumn("audit.Odd Names.key", Namespace = "Club.Db")]
internal sealed class Badges() : SqlConverter<Badge, string>(badge => badge.Text, text => new(text));
