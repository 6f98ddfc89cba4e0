using static Tablewright.PostgresSql;

namespace QuerySuite;

/// <summary>Queries read no more rows than hand-written SQL would, when they are prepared too.</summary>
public sealed class PostgresIndexTests : LibraryTest
{
    private static readonly SelectQuery<int> Ids = Select(Letter.Id).From(Letter);

    [Fact]
    public async Task Searches_and_pages_use_their_indexes()
    {
        await Statement($"""
            INSERT INTO letter SELECT i, i % 2, 'z' || i, 'word' || i, CASE WHEN i > 1 THEN 'note' || i END, i
            FROM generate_series(1, 4000) AS i
            """).ExecuteAsync(Db);
        await Statement($"SELECT gin_clean_pending_list(name) FROM unnest(ARRAY['letter_body', 'letter_note']::regclass[]) AS name")
            .ExecuteAsync(Db);
        await Statement($"ANALYZE letter").ExecuteAsync(Db);

        await AssertFoundByIndex(Ids.Where(Letter.Zip.StartsWith("z3999")), 3999);
        await AssertFoundByIndex(Ids.Where(ToTsVector(Letter.Body, "english").Matches(ToTsQuery("word7", "english"))), 7);
        await AssertFoundByIndex(Ids.Where(ToTsVector(Letter.Note, "simple").Matches(ToTsQuery("note7", "simple"))), 7);
        await AssertFoundByIndex(Ids.Where(Letter.Postage > Value(1999.5m) * 2m), 4000);
        await AssertFoundByIndex(Ids.OrderBy(Letter.Tray, Letter.Id.Desc()).After(0, 6).Limit(3), 4, 2, 3999);

        // A NULL has no words, and the padding of a char(n) is no part of its text.
        var first = Ids.Where(Letter.Id < 3).OrderBy(Letter.Id);
        await AssertRows(first.Where(ToTsVector(Letter.Note, "simple").Matches(ToTsQuery("!note2", "simple"))), 1);
        await AssertRows(first.Where(!ToTsVector(Letter.Note, "simple").Matches(ToTsQuery("note2", "simple"))), 1);
        await AssertRows(first.Where(Letter.Zip.StartsWith("z1 ") || Letter.Zip.EndsWith("2")), 2);
    }

    [Fact]
    public async Task A_converted_column_is_looked_up_by_a_computed_value()
    {
        await Statement($"INSERT INTO wallet (id, funds, seen) SELECT i, i, i FROM generate_series(1, 4000) AS i").ExecuteAsync(Db);
        await Statement($"CREATE INDEX ON wallet (funds)").ExecuteAsync(Db);
        await Statement($"CREATE INDEX ON wallet (seen)").ExecuteAsync(Db);
        await Statement($"ANALYZE wallet").ExecuteAsync(Db);
        var ids = Select(Wallet.Id).From(Wallet);

        await AssertFoundByIndex(ids.Join(Book).On(Wallet.Funds == Book.Price).Where(Book.Id == 5), 125);
        await AssertFoundByIndex(ids.Where(Wallet.Funds.Between(Value(0.5m) * 0.25m, Value(0.5m) * 0.26m)), 13);
        await AssertFoundByIndex(ids.Where(Wallet.Seen > DateAdd(DatePart.Second, 3999, Value(DateTimeOffset.UnixEpoch))), 4000);
    }

    [Fact]
    public async Task A_short_search_keeps_its_plan()
    {
        await Statement($"INSERT INTO editor (name) SELECT 'name' || i FROM generate_series(1, 4000) AS i").ExecuteAsync(Db);
        await Statement($"ANALYZE editor").ExecuteAsync(Db);
        var search = Select(Editor.Name).From(Editor).Where(Editor.Name.Contains("1")).OrderBy(Editor.Id).Limit(2);
        await Db.TransactAsync(async tx =>
        {
            for (var run = 0; run < 15; run++)
            {
                Assert.Equal(["name1", "name10"], await search.ToListAsync(tx));
            }

            Assert.True(await Statement<bool>($"SELECT bool_or(generic_plans > 0) FROM pg_prepared_statements").SingleAsync(tx));
        });
    }

    private Task AssertFoundByIndex(SelectQuery<int> query, params int[] expected) => Db.TransactAsync(async tx =>
    {
        var meter = Statement<decimal>($"SELECT sum(idx_tup_fetch + seq_tup_read) FROM pg_stat_xact_user_tables");
        for (var run = 0; run < 12; run++)
        {
            var before = await meter.SingleAsync(tx);
            Assert.Equal(expected, await query.ToListAsync(tx));
            Assert.InRange(await meter.SingleAsync(tx) - before, 0, 100);
        }
    });
}
