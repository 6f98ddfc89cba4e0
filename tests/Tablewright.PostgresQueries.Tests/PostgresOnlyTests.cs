using Npgsql;
using NpgsqlTypes;
using static Tablewright.PostgresSql;

namespace QuerySuite;

public sealed class PostgresOnlyTests : LibraryTest
{
    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        var empty = NpgsqlRange<int>.Empty;
        await InsertInto(Note).Values(
            new()
            {
                Id = 1,
                Body = "The bees are swarming",
                Urgency = Urgency.High,
                Tags = ["bees", "it's"],
                Scores = [3, 1],
                Doc = """{"hive": {"frames": [8, 10]}, "keeper": "Ann"}""",
                Span = new(1, 5),
                Stay = new(new(2024, 1, 1), new(2024, 1, 9)),
            },
            new() { Id = 2, Body = "A bee, a swarm of wasps", Urgency = Urgency.Critical, Tags = ["wasps"], Doc = "{}", Span = empty },
            new() { Id = 3, Body = "Nothing", Urgency = Urgency.Low, Tags = [], Doc = "[1]", Span = new(5, 9) }).ExecuteAsync(Db);
    }

    [Fact]
    public async Task One_value_is_the_key_of_groups_and_of_distinct_on() =>
        await AssertRows(Select(Value(1)).From(Book).GroupBy(Value(1)).DistinctOn(Value(1)).OrderBy(Value(1)), 1);

    [Fact]
    public void A_distinct_recursion_over_money_is_refused()
    {
        var dues = Select(Member.Dues).From(Member).AsRecursiveCte("dues", found => SelectFrom(found), distinct: true);
        AssertInvalid("no distinct recursive query of money", SelectFrom(dues));
    }

    [Fact]
    public async Task A_window_takes_arrays_and_filters_by_grouping()
    {
        var scores = Select(LastNonNull(Note.Scores).Over(OrderBy(Note.Id))).From(Note).Where(Note.Id < 3);
        Assert.Equal([[3, 1], [3, 1]], await scores.ToListAsync(Db));

        var authors = Count().Filter(!Grouping(Book.AuthorId)).Over();
        await AssertRows(Select(authors).From(Book).GroupByRollup(Book.AuthorId), 2, 2, 2);
    }

    [Fact]
    public async Task Enums_compare_and_sort_in_their_own_order_wherever_they_stand()
    {
        var urgencies = Select(Note.Urgency).From(Note);
        Urgency[] sorted = [Urgency.Low, Urgency.High, Urgency.Critical];
        await AssertRows(urgencies.OrderBy(Note.Urgency), sorted);
        await AssertRows(urgencies.Distinct().OrderBy(Note.Urgency), sorted);
        await AssertRows(urgencies.Union(urgencies).OrderBy(Note.Urgency), sorted);
        await AssertRows(urgencies.GroupBy(Note.Urgency).OrderBy(Note.Urgency), sorted);
        Assert.Equal(sorted, await Select(Nested(urgencies.OrderBy(Note.Urgency))).SingleAsync(Db));
        Assert.Equal(sorted, await Select(ArrayAgg(Note.Urgency).OrderBy(Note.Urgency)).From(Note).SingleAsync(Db));
        await AssertRows(Select(Max(Note.Urgency)).From(Note), Urgency.Critical);
        await AssertRows(
            Select(Case(Note.Id > 1, Urgency.Low).Else(Note.Urgency)).From(Note).Where(Note.Id < 3).OrderBy(Note.Id),
            Urgency.High,
            Urgency.Low);
        await AssertNotes(Note.Urgency > Urgency.Low && Note.Urgency.In(Urgency.High, Urgency.Low), 1);
        await AssertNotes(Note.Urgency.Between(Urgency.High, Urgency.Critical), 1, 2);
        await AssertRows(
            Compile((Expr<Urgency> urgency) => Select(Note.Id).From(Note).Where(urgency == Note.Urgency)).With(Urgency.Low), 3);
        await AssertValue(Urgency.Low, Value(Urgency.Low));
    }

    [Fact]
    public async Task Arrays()
    {
        await AssertNotes(Note.Tags.Contains("it's") && Note.Scores.Contains(3), 1);
        await AssertNotes(Note.Tags.ContainsAll([]), 1, 2, 3);
        await AssertNotes(Note.Tags.Overlaps(["wasps", "bees"]), 1, 2);
        await AssertNotes(Note.Id.EqualsAny(Note.Scores), 1);
        await AssertRows(
            Select(Note.Tags.At(2), Note.Scores.At(1), Cardinality(Note.Tags)).From(Note).OrderBy(Note.Id).Limit(2),
            ("it's", 3, 2),
            (null, null, 1));
        Assert.Equal(
            ["wasps", "x"],
            await Update(Note).Set(Note.Tags, Note.Tags.Append(["x"])).Where(Note.Id == 2).Returning(Note.Tags).SingleAsync(Db));

        var tags = Unnest(Note.Tags, "tag");
        await AssertRows(
            Select(Note.Id, tags.Item).From(Note).CrossJoin(tags).Where(Note.Id == 1).OrderBy(tags.Item), (1, "bees"), (1, "it's"));
        await AssertRows(Compile((Expr<long[]> ids) => Select(Book.Title).From(Book).Where(Book.Id.EqualsAny(ids))).With([4, 9]), "Dunes");
    }

    [Fact]
    public async Task Jsonb()
    {
        await AssertNotes(Note.Doc.JsonContains("""{"keeper": "Ann"}""") && Note.Doc.JsonHasKey("hive"), 1);
        await AssertNotes(Note.Doc.JsonPathExists("$.hive.frames[*] ? (@ > 9)"), 1);
        await AssertNotes(Note.Doc.JsonText("keeper") == "Ann" || Note.Doc.JsonAt("0") == "1", 1, 3);
        await AssertRows(
            Select(Note.Doc.JsonAt("hive", "frames"), Cast<int?>(Note.Doc.JsonText("hive", "frames", "1"))).From(Note).Where(Note.Id == 1),
            ("[8, 10]", 10));
        var changed = Note.Doc.JsonRemove("hive").JsonSet(["keeper"], "\"Bob\"").JsonMerge("""{"a": 1}""");
        await AssertRows(Update(Note).Set(Note.Doc, changed).Where(Note.Id == 1).Returning(Note.Doc), """{"a": 1, "keeper": "Bob"}""");
    }

    [Fact]
    public async Task Ranges()
    {
        await AssertNotes(Note.Span.Contains(5), 1, 3);
        await AssertNotes(Note.Span.Overlaps(new NpgsqlRange<int>(6, 20)) && Note.Span.ContainsRange(new NpgsqlRange<int>(6, 7)), 3);
        await AssertNotes(Note.Span.IsEmpty() || Note.Stay.Contains(new DateOnly(2024, 1, 5)), 1, 2);
        await AssertRows(
            Select(Note.Span.LowerBound(), Note.Stay.UpperBound()).From(Note).OrderBy(Note.Id).Limit(2),
            (1, new(2024, 1, 10)),
            (null, null));
    }

    [Fact]
    public async Task Text_is_searched_by_pattern_and_by_words()
    {
        await AssertNotes(Note.Body.ILike("THE%") || Note.Body.MatchesRegex("^N.*g$"), 1, 3);
        var search = WebSearchToTsQuery("swarm bee -wasp ' (", "english");
        await AssertNotes(Note.Words.Matches(search), 1);
        await AssertNotes(ToTsVector(Note.Body, "english").Matches(ToTsQuery("swarm:*", "english")), 1, 2);
        await AssertRows(
            Select(TsHeadline(Note.Body, search)).From(Note)
                .OrderBy(TsRank(Note.Words, ToTsQuery("the | swarming", "english")).Desc(), Note.Id).Limit(1),
            "The <b>bees</b> are <b>swarming</b>");
    }

    [Fact]
    public Task The_features_combine()
    {
        // begin-snippet: postgres-search
        var search = WebSearchToTsQuery("swarming bees", "english");

        var query = Select(Note.Id, Note.Doc.JsonText("keeper"))
            .From(Note)
            .Where(Note.Words.Matches(search) && Note.Tags.Contains("bees") && Note.Span.Contains(3))
            .OrderBy(TsRank(Note.Words, search).Desc());
        // end-snippet
        return AssertRows(query, (1, "Ann"));
    }

    [Fact]
    public Task Distinct_on_keeps_the_first_of_each_group() =>
        AssertRows(
            Select(Book.Title).From(Book).DistinctOn(Book.AuthorId + 0).OrderBy(Book.AuthorId + 0, Book.Price), "Caves", "100% eels_");

    [Fact]
    public async Task Merge_takes_the_first_branch_that_fits()
    {
        await InsertInto(Stock).Values(new() { Code = "a", Count = 1 }, new() { Code = "b", Count = 5 }).ExecuteAsync(Db);
        var db = Db;

        // begin-snippet: postgres-merge
        var changes = Values("changes", ("a", -1), ("b", 2), ("c", 3), ("d", -4));
        var (code, change) = changes.Columns;

        var result = await MergeInto(Stock, changes, Stock.Code == code)
            .WhenMatchedDelete(Stock.Count + change == 0)
            .WhenMatchedUpdate().Set(Stock.Count, Stock.Count + change)
            .WhenNotMatchedInsert(change > 0).Set(Stock.Code, code).Set(Stock.Count, change)
            .ExecuteAsync(db);
        // end-snippet

        Assert.Equal(3, result.RowsAffected);
        await AssertRows(Select(Stock.Code, Stock.Count).From(Stock).OrderBy(Stock.Code), ("b", 7), ("c", 3));
    }

    [Fact]
    public async Task A_deferred_key_is_violated_like_any_other()
    {
        var twice = InsertInto(Seat).Values(new SeatInsert { Number = 1 }, new SeatInsert { Number = 1 });
        await Assert.ThrowsAsync<UniqueViolationException>(() => twice.ExecuteAsync(Db));
        await Assert.ThrowsAsync<UniqueViolationException>(() => twice.Returning(Seat.Number).ToListAsync(Db));
        await Assert.ThrowsAsync<UniqueViolationException>(() => Db.TransactAsync(tx => twice.ExecuteAsync(tx)));
        await Assert.ThrowsAsync<UniqueViolationException>(() => Db.BulkInsertAsync(Seat, [new() { Number = 1 }, new() { Number = 1 }]));
        var error = await Assert.ThrowsAsync<InvalidQueryException>(() => twice.OnConflict(Seat.Number).DoNothing().ExecuteAsync(Db));
        Assert.Contains("deferrable key 'seat_number_key' of 'seat'", error.Message, StringComparison.Ordinal);
        await AssertRows(Select(Count()).From(Seat), 0);
    }

#pragma warning disable TW3109 // A second connection is what meets the lock.
    [Fact]
    public Task Locked_rows_are_skipped_or_refused() => Db.TransactAsync(async tx =>
    {
        var next = Select(Book.Id).From(Book).OrderBy(Book.Id).Limit(1);
        Assert.Equal(1, await next.ForUpdate().SingleAsync(tx));
        await AssertRows(next.ForUpdate(LockWait.SkipLocked), 2);
        var error = await Assert.ThrowsAsync<PostgresException>(() => next.ForShare(LockWait.NoWait).SingleAsync(Db));
        Assert.Equal(PostgresErrorCodes.LockNotAvailable, error.SqlState);
    });
#pragma warning restore TW3109

    [Fact]
    public async Task Tables_of_one_name_in_two_schemas_can_be_joined()
    {
        var old = QuerySuite.Db.Archive.Tables.Book;
        await InsertInto(old).Columns(old.Id, old.Title)
            .From(Select(Book.Id, Upper(Book.Title)).From(Book).Where(Book.Id == 2)).ExecuteAsync(Db);
        await AssertRows(Select(Book.Title, old.Title).From(Book).Join(old).On(old.Id == Book.Id), ("Bees", "BEES"));
    }

    [Fact]
    public async Task Another_dialect_refuses_these_features()
    {
        await using var sqlite = new SqliteDatabase("Data Source=:memory:");
        var ids = Select(Note.Id).From(Note);
        var one = Select(Value(1));
        AssertInvalid("SQLite has no ILIKE", () => one.Where(Value("a").ILike("A")).ToSql(sqlite));
        AssertInvalid("SQLite has no jsonb", () => one.Where(Value("{}").JsonHasKey("a")).ToSql(sqlite));
        AssertInvalid("SQLite has no arrays", () => Select(ArrayAgg(Value(1))).ToSql(sqlite));
        AssertInvalid("SQLite has no DISTINCT ON", () => ids.DistinctOn(Note.Id).ToSql(sqlite));
        AssertInvalid("SQLite has no MERGE", () => MergeInto(Stock, Book, Stock.Code == Book.Title).WhenMatchedDelete().ToSql(sqlite));
    }

    private Task AssertNotes(Condition condition, params int[] ids) =>
        AssertRows(Select(Note.Id).From(Note).Where(condition).OrderBy(Note.Id), ids);
}
