namespace QuerySuite;

/// <summary>Features that must work together as each does alone.</summary>
public sealed class CombinationTests : LibraryTest
{
    [Fact]
    public async Task A_null_never_becomes_a_default()
    {
        var thick = Case(Book.Pages > 200, Book.Pages).Else(null);
        await AssertRows(Select(Avg(thick), Count(thick)).From(Book), (400, 2));
        await AssertRows(Update(Book).Set(Book.Rating, thick).Where(Book.Id == 3).Returning(Book.Rating), [null]);
        await Assert.ThrowsAsync<ValueException>(() => Select(thick).From(Book).ToListAsync(Db));
        var one = Select(Value<int?>(1)).As("one");
        await AssertRows(Select(one.Column).From(Editor).LeftJoin(one).On(Editor.Id == one.Column).OrderBy(Editor.Id), 1, null);
        await AssertRows(Select(Value<int?>(1)).UnionAll(Select(Book.Rating).From(Book).Where(Book.Id == 2)), 1, null);
    }

    [Fact]
    public async Task A_null_in_a_row_matches_null()
    {
        var row = Row(Book.AuthorId, Book.Rating);
        await AssertBooks(row.In((1, null), (2, 3)), 2, 4);
        await AssertBooks(row != (2, null), 1, 2, 3, 4);
    }

    [Fact]
    public async Task Equal_expressions_are_one_key()
    {
        static Expr<long?> Colleagues()
        {
            var other = Book.As("other");
            return Scalar(Select(Count()).From(other).Where(other.AuthorId == Book.AuthorId && other.Pages > 0));
        }

        async Task AssertGroups<T>(Func<Expr<T>> key, params (T, long)[] expected)
        {
            await AssertRows(Select(key(), Count()).From(Book).GroupBy(key()).Having(key().IsNotNull()).OrderBy(key()), expected);
            await AssertRows(Select(key()).From(Book).Distinct().OrderBy(key()), [.. expected.Select(group => group.Item1)]);
        }

        await AssertGroups(() => Fragment<long>($"{Book.AuthorId} + {10}"), (11, 3), (12, 2));
        await AssertGroups(() => Book.Pages.In(60, 120).IsTrue(), (false, 2), (true, 3));
        await AssertGroups(() => Book.Title.StartsWith("A").IsTrue(), (false, 4), (true, 1));
        await AssertGroups(() => Value(7), (7, 5));
        await AssertGroups(() => Book.Price / 2 * 0m, (0m, 5));
        await AssertRows(Select((Book.Price * 2) + 1).From(Book).GroupBy(Book.Price * 2).OrderBy(Book.Price * 2).Limit(1), 3.5m);
        await AssertGroups(Colleagues, (2, 2), (3, 3));
        await AssertRows(Select(Book.Id, Book.Pages).From(Book).OrderBy(Value(2), -Value(1), Book.Id).Limit(1), (1, 300));
    }

    [Fact]
    public async Task Tables_with_one_alias_stay_apart()
    {
        var (outer, inner) = (Author.As("a"), Author.As("a"));
        var pupils = Scalar(Select(Count()).From(inner).Where(inner.MentorId == outer.Id));
        await AssertRows(Select(pupils).From(outer).OrderBy(outer.Id), 1, 1, 0);

        var named = Author.As("author");
        await AssertRows(Select(named.Id).From(named).Where(!Exists(SelectFrom(Author).Where(Author.MentorId == named.Id))), 3);
        await AssertRows(Select(Author.As("a").Name).From(Author.As("a")).Where(Author.As("a").Id == 2), "Bob");
    }

    [Fact]
    public async Task A_union_is_filtered_and_sorted_by_its_own_columns()
    {
        var kind = Value("author");
        var people = Select(kind, Author.Id).From(Author).UnionAll(Select(Value("editor"), Editor.Id).From(Editor));

        await AssertRowsEveryWay(people.Where(kind == "editor").OrderBy(Author.Id.Desc()), ("editor", 2), ("editor", 1));
        await AssertRowsEveryWay(people.Where(kind == "author" && Author.Id == 1), ("author", 1));
        await AssertRowsEveryWay(people.Where(kind.In("editor") && kind.StartsWith("e") && Author.Id == 1), ("editor", 1));
        await AssertRows(people.OrderBy(Value("author").Desc(), Author.Id).Limit(1), ("editor", 1));
        await AssertRows(people.Where(!Exists(SelectFrom(Book).Where(Book.AuthorId == Author.Id))), ("author", 3));
        await AssertRows(people.Where(Author.Id.In(Select(Author.MentorId + 1).From(Author)) && kind == "editor"), ("editor", 2));

        var longest = Max(Book.Pages);
        var sizes = Select(longest).From(Book).Union(Select(Value<int?>(2)));
        await AssertRows(sizes.Where(Exists(SelectFrom(Editor).Where(Editor.Id == longest))), 2);

        var all = people.As("people");
        await AssertRows(Select(all.ColumnFor(kind)).From(all).Distinct().OrderBy(all.ColumnFor(kind)), "author", "editor");
    }

    [Fact]
    public async Task Nesting_counting_and_testing_agree_with_the_rows()
    {
        await InsertInto(Sample).Values(
            new() { Id = 1, A = 0, S = "b", B = 0 }, new() { Id = 2, A = 0, S = "a" }, new() { Id = 3, A = 0, S = "b", B = -5 })
            .ExecuteAsync(Db);
        var texts = Select(Sample.S).From(Sample);

        await AssertRowsEveryWay(Select(Sample.B).From(Sample).OrderBy(Sample.B.Asc().NullsFirst()), null, -5, 0);
        await AssertRowsEveryWay(texts.Distinct().OrderBy(Sample.S).Offset(1), "b");
        await AssertRowsEveryWay(texts.Distinct().OrderBy(Sample.S).Offset(2));
        await AssertRowsEveryWay(texts.GroupBy(Sample.S).OrderBy(Sample.S).Offset(2));
        await AssertRowsEveryWay(texts.OrderBy(Sample.S).Offset(3));
        await AssertRowsEveryWay(texts.Union(Select(Value("c"))).OrderBy(Sample.S.Desc()).Limit(2), "c", "b");
        await AssertBooks(Exists(texts.Where(Sample.Id != Book.Id).Distinct().Offset(1)), 1, 3, 4, 5);
        await AssertRows(Select(StringAgg(Sample.S, "").OrderBy(Sample.B.Asc().NullsFirst())).From(Sample), "abb");
    }

#pragma warning disable TW3005, TW3013 // Mistakes that must be caught at run time too.
    [Fact]
    public async Task What_differs_within_a_group_is_refused_on_every_engine()
    {
        var own = Select(Count()).From(Editor).Where(Editor.Id == Book.EditorId);
        AssertInvalid("'book.title' has no one value in a group", Select(Book.Title, Count()).From(Book));
        AssertInvalid("'book.pages' has no one value", Select(Book.AuthorId).From(Book).GroupBy(Book.AuthorId).OrderBy(Book.Pages));
        AssertInvalid("'book.editor_id' has no one value", Select(Scalar(own)).From(Book).GroupBy(Book.AuthorId));
        AssertInvalid("Distinct merges rows that differ in 'book.id'", Select(Book.InPrint).From(Book).Distinct().OrderBy(Book.Id));

        var writers = Select(Author.Country, Count()).From(Book).Join(Author).OnKey().OrderBy(Count());
        await AssertRows(writers.GroupBy(Author.Id).Having(Author.Name != ""), (null, 2), ("NZ", 3));
        await AssertRows(writers.GroupBy(Author.Name), (null, 2), ("NZ", 3));
        await AssertRows(writers.GroupBy(Book.AuthorId), (null, 2), ("NZ", 3));
        await AssertRows(Select(Book.Pages).From(Book).Distinct().OrderBy(-Book.Pages).Limit(3), 500, 300, 120);
    }

    [Fact]
    public async Task What_is_made_of_a_key_of_a_rollup_sees_the_null_of_the_total()
    {
        var size = Book.Pages / 200;
        var totals = Select(Coalesce(size.OrNull(), -1), Count()).From(Book).GroupByRollup(size);

        await AssertRowsIfItHas("ROLLUP", totals.OrderBy(size.Desc().NullsFirst()), (-1, 5), (2, 1), (1, 1), (0, 3));
        await AssertRowsIfItHas("ROLLUP", totals.Having(size.IsNull() || size == 2).OrderBy(Count()), (2, 1), (-1, 5));
        await AssertRowsIfItHas("ROLLUP", totals.OrderBy(size.Asc().NullsLast()).After(1), (2, 1), (-1, 5));
    }

    [Fact]
    public async Task Windows_and_full_joins_take_what_some_engine_would_not()
    {
        var framed = OrderBy(Book.Id).Rows(FrameBound.CurrentRow, FrameBound.CurrentRow);
        await AssertRows(
            Select(RowNumber().Over(framed), Lag(Book.Id).Over(framed), Rank().Over()).From(Book).OrderBy(Book.Id).Offset(4), (5, 4, 1));
        await AssertRows(Select(Count().Filter(Count() > 2).Over()).From(Book).GroupBy(Book.AuthorId), 1, 1);
        await AssertRowsIfItHas("GROUPS", Select(Count().Over(PartitionBy().Groups(default, default))).From(Editor), 2, 2);
        await AssertRowsIfItHas("FULL JOIN", Select(Count()).From(Author).FullJoin(Editor).On(Author.Id < Editor.Id), 4);
    }
#pragma warning restore TW3005, TW3013

    [Fact]
    public async Task Guids_and_bytes_have_a_least_and_a_greatest()
    {
        var (low, high) = (Guid.Parse("0fffffff-0000-0000-0000-000000000000"), Guid.Parse("a0000000-0000-0000-0000-000000000000"));
        await InsertInto(Sample).Values(
            new() { Id = 1, A = 0, S = "", Token = high, Bytes = [9] }, new() { Id = 2, A = 0, S = "", Token = low, Bytes = [200, 1] })
            .ExecuteAsync(Db);

        var (token, bytes) = await Select(Min(Sample.Token), Max(Sample.Bytes)).From(Sample).SingleAsync(Db);
        Assert.Equal(low, token);
        Assert.Equal([200, 1], bytes);
    }

    [Fact]
    public async Task An_upsert_must_name_a_unique_key()
    {
        var insert = InsertInto(Editor).Values(new EditorInsert { Name = "Eve" });
        AssertInvalid("(name), which is no unique key of 'editor'. Its keys are: (id)", insert.OnConflict(Editor.Name).DoNothing());
        await AssertRows(
            InsertInto(Author).Values(new() { Id = 1, Name = "Ann" }, new() { Id = 8, Name = "Di" }).OnConflict(Author.Name).DoNothing()
                .Returning(Author.Name),
            "Di");
    }

    [Fact]
    public async Task A_subquery_in_an_update_reads_the_old_rows()
    {
        var before = Book.As("before");
        await Update(Book).Set(Book.Rating, Scalar(Select(before.Rating).From(before).Where(before.Id == Book.Id - 1))).AllRows()
            .ExecuteAsync(Db);
        await AssertRows(Select(Book.Rating).From(Book).OrderBy(Book.Id), null, 5, null, 3, 3);
    }

    [Fact]
    public async Task An_insert_can_read_its_own_table()
    {
        var next = Coalesce(Scalar(Select(Max(Sample.Id)).From(Sample)), 0) + 1;
        var insert = InsertInto(Sample).Set(Sample.Id, next).Set(Sample.A, 0).Set(Sample.S, "");
        await insert.ExecuteAsync(Db);
        await AssertRows(insert.Returning(Sample.Id), 2);
    }
}
