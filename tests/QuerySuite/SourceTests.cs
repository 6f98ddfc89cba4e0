namespace QuerySuite;

public sealed class SourceTests : LibraryTest
{
    [Fact]
    public async Task Outer_joins_give_nulls_and_null_records()
    {
        var books = Select(Book.Id, Editor.Name.OrNull(), Editor.OrNull()).From(Book).LeftJoin(Editor).OnKey()
            .Where(Book.Id < 3).OrderBy(Book.Id);
        await AssertRows(books.Map((id, name, editor) => (id, name, editor?.Id)), (1, "Eve", 1), (2, null, null));
        await AssertRows(Select(Book.Id.OrNull(), Editor.Name).From(Book).RightJoin(Editor).OnKey().Where(Editor.Id == 2), (null, "Fay"));
#pragma warning disable TW3013 // The engines that lack it must refuse it at run time too.
        await AssertRowsIfItHas("FULL JOIN", Select(Count()).From(Book).FullJoin(Editor).On(Editor.Id == Book.EditorId), 6);
#pragma warning restore TW3013
        Assert.Equal(6, await Select(Author.Id).From(Author).CrossJoin(Editor).CountAsync(Db));
    }

    [Fact]
    public Task A_table_joins_itself_under_an_alias()
    {
        var mentor = Author.As("mentor");
        return AssertRows(
            Select(Author.Name, mentor.Name).From(Author).Join(mentor).On(mentor.Id == Author.MentorId)
                .OrderBy(Author.Id), ("Bob", "Ann"), ("Cy", "Bob"));
    }

    [Fact]
    public async Task Aliases_that_are_too_long_or_clash_are_replaced()
    {
        var (first, second) = (Author.As(new string('ü', 40) + "1"), Author.As(new string('ü', 40) + "2"));
        await AssertRows(
            Select(first.Name, second.Name).From(first).Join(second).On(second.MentorId == first.Id).Where(first.Id == 1), ("Ann", "Bob"));

        var disguised = Editor.As("BOOK");
        await AssertBooks(Exists(SelectFrom(disguised).Where(disguised.Id == Book.EditorId)), 1, 3);
    }

#pragma warning disable TW3002, TW3013 // Mistakes that must be caught at run time too.
    [Fact]
    public async Task Lateral_joins_see_the_row_before_them()
    {
        var longest = Select(Book.Title).From(Book).Where(Book.AuthorId == Author.Id).OrderBy(Book.Pages.Desc()).Limit(1).As("longest");
        await AssertRowsIfItHas("lateral", Select(longest.Column).From(Author).JoinLateral(longest).OrderBy(Author.Id), "Alps", "Dunes");
        await AssertRowsIfItHas(
            "lateral", Select(longest.Column.OrNull()).From(Author).LeftJoinLateral(longest).OrderBy(Author.Id), "Alps", "Dunes", null);
        AssertInvalid("cannot be seen", Select(longest.Column).From(Author).CrossJoin(longest));
    }
#pragma warning restore TW3002, TW3013

    [Fact]
    public async Task Derived_and_common_tables_keep_their_types()
    {
        var sums = Select(Book.AuthorId, Sum(Book.Pages)).From(Book).GroupBy(Book.AuthorId);
        foreach (var totals in new[] { sums.As("totals"), sums.AsCte("totals"), sums.AsCte("book") })
        {
            var (authorId, pages) = totals.Columns;
            await AssertRows(
                Select(Author.Name, pages).From(Author).Join(totals).On(authorId == Author.Id).OrderBy(pages), ("Ann", 540), ("Bob", 560));
        }
    }

    [Fact]
    public async Task Common_tables_build_on_each_other_and_can_be_read_twice()
    {
        var cheap = SelectFrom(Book).Where(Book.Price < 10).AsCte("picked");
        var thin = SelectFrom(cheap).Where(cheap.ColumnFor(Book.Pages) < 200).AsCte("picked");
        await AssertRows(SelectFrom(thin).Map(book => book.Title).OrderBy(thin.ColumnFor(cheap.ColumnFor(Book.Id))), "Caves", "100% eels_");
        Assert.Equal(9, await Select(cheap.ColumnFor(Book.Id)).From(cheap).CrossJoin(cheap.As("again")).CountAsync(Db));
        AssertInvalid("does not select 'author.id'", () => cheap.ColumnFor(Author.Id));
        AssertInvalid("ColumnFor", () => cheap.Column);
    }

    [Fact]
    public async Task A_recursive_common_table_walks_a_tree()
    {
        var line = Select(Author.Id, Value(0)).From(Author).Where(Author.MentorId.IsNull()).AsRecursiveCte("line", found =>
        {
            var (id, depth) = found.Columns;
            return Select(Author.Id, depth + 1).From(Author).Join(found).On(Author.MentorId == id);
        });
        await AssertRows(SelectFrom(line).OrderBy(line.Columns.Item2), (1, 0), (2, 1), (3, 2));

        var cycle = Select(Value(0)).AsRecursiveCte("cycle", found => Select((found.Column + 1) % 3).From(found), distinct: true);
        await AssertRows(SelectFrom(cycle).OrderBy(cycle.Column), 0, 1, 2);
    }

    [Fact]
    public async Task Values_make_a_typed_table()
    {
        var notes = Values<long, string?>("notes", (1, "good"), (4, null));
        var (id, note) = notes.Columns;
        await AssertRows(Select(Book.Title, note).From(Book).Join(notes).On(id == Book.Id).OrderBy(id), ("Alps", "good"), ("Dunes", null));
        await AssertRows(SelectFrom(Values("prices", 1.5m, 2m)), 1.5m, 2m);
        await AssertRows(SelectFrom(Values<int, string>("none")));
    }

#pragma warning disable TW3013 // The engines that lack it must refuse it at run time too.
    [Fact]
    public async Task A_write_can_be_a_common_table()
    {
        var removed = DeleteFrom(Book).Where(Book.AuthorId == 2).Returning(Book.Title).AsCte("removed");
        await AssertRowsIfItHas("writes in common tables", SelectFrom(removed).OrderBy(Length(removed.Column)), "Dunes", "100% eels_");
        var unread = InsertInto(Stock).Set(Stock.Code, "x").Returning(Stock.Code).AsCte("unread");
        await AssertRowsIfItHas("writes in common tables", Select(Value(1)).With(unread), 1);
        var expected = Engine.Lacks.Contains("writes in common tables") ? (5, 0) : (3, 1);
        Assert.Equal(expected, (await SelectFrom(Book).CountAsync(Db), await SelectFrom(Stock).CountAsync(Db)));
    }
#pragma warning restore TW3013

#pragma warning disable TW3002, TW3003, TW3014 // Mistakes that must be caught at run time too.
    [Fact]
    public void Queries_that_cannot_work_say_what_to_change()
    {
        AssertInvalid("'author.name' is used, but 'author' is not in FROM", Select(Author.Name).From(Book));
        AssertInvalid("'b.id' is used, but 'b' is not in FROM", SelectFrom(Book).OrderBy(Book.As("b").Id));
        AssertInvalid("'book' is in the query twice", SelectFrom(Book).CrossJoin(Book));
        AssertInvalid("cannot be seen", SelectFrom(Book).Join(Author).On(Author.Id == Editor.Id).CrossJoin(Editor));
        AssertInvalid("Call From first", () => Select(Book.Id).Join(Book));
        AssertInvalid("No foreign key links 'stock'", () => SelectFrom(Book).Join(Stock).OnKey());
        AssertInvalid("translation.original_id to book.id", () => SelectFrom(Book).Join(Translation).OnKey());
    }
#pragma warning restore TW3002, TW3003, TW3014

#pragma warning disable TW3004, TW3013 // Mistakes that must be caught at run time too.
    [Fact]
    public async Task A_column_of_an_optional_table_needs_OrNull_unless_null_is_dealt_with()
    {
        SelectQuery<T> Joined<T>(Selectable<T> item) => Select(item).From(Book).LeftJoin(Editor).OnKey().Where(Book.Id == 2);

        AssertInvalid("'editor.name' can be NULL here", Joined(Editor.Name));
        AssertInvalid("OrNull()", Joined(Editor));
        AssertInvalid("OrNull()", Joined(Editor.Id + 1));
        AssertInvalid("OrNull()", SelectFrom(Joined(Upper(Editor.Name)).As("inner")));
        AssertInvalid("'book.id' can be NULL here", Select(Book.Id).From(Book).RightJoin(Editor).OnKey());
        AssertInvalid("ROLLUP", Select(Book.AuthorId).From(Book).GroupByRollup(Book.AuthorId));
        await AssertRows(
            Joined(Row(Coalesce(Editor.Name, "none"), Editor.Id.IsNull(), Editor.Id == 1, (Editor.Id + 1).OrNull())),
            ("none", true, false, null));
        await AssertRows(Joined(Row(Count(Editor.Id), Max(Editor.Name))), (0, null));
    }
#pragma warning restore TW3004, TW3013
}
