namespace QuerySuite;

/// <summary>The examples of docs/sql-to-csharp.md: each must give the rows that its SQL gives.</summary>
public sealed class SideBySideTests : LibraryTest
{
    [Fact]
    public Task Filter_sort_and_page()
    {
        // begin-snippet: csharp-filter
        var query = Select(Book.Title, Book.Pages)
            .From(Book)
            .Where(Book.InPrint && (Book.Pages.Between(100, 400) || Book.Rating.IsNull()))
            .OrderBy(Book.Rating.Desc().NullsLast(), Book.Title)
            .Limit(2).Offset(1);
        // end-snippet
        return AssertSameRows("filter", Row(Book.Title, Book.Pages), query);
    }

    [Fact]
    public Task Inner_and_outer_joins()
    {
        // begin-snippet: csharp-join
        var query = Select(Book.Title, Author.Name, Editor.Name.OrNull())
            .From(Book)
            .Join(Author).OnKey()
            .LeftJoin(Editor).On(Editor.Id == Book.EditorId)
            .OrderBy(Book.Id);
        // end-snippet
        return AssertSameRows("join", Row(Book.Title, Author.Name, Editor.Name.OrNull()), query);
    }

    [Fact]
    public Task Groups()
    {
        // begin-snippet: csharp-group
        var query = Select(Book.AuthorId, Count(Book.Pages).Distinct(), Sum(Book.Pages).Filter(Book.InPrint))
            .From(Book)
            .GroupBy(Book.AuthorId)
            .Having(Count() > 2);
        // end-snippet
        return AssertSameRows("group", Row(Book.AuthorId, Count(), Sum(Book.Pages)), query);
    }

    [Fact]
    public Task Case_coalesce_and_text()
    {
        // begin-snippet: csharp-case
        var query = Select(Upper(Book.Title) + "!", Coalesce(Book.Rating, 0), Case(Book.Pages > 250, "long").Else("short"))
            .From(Book)
            .Where(Book.Id.In(1, 2))
            .OrderBy(Book.Id);
        // end-snippet
        return AssertSameRows("case", Row(Book.Title, Book.Pages, Book.Title), query);
    }

    [Fact]
    public Task Subqueries()
    {
        // begin-snippet: csharp-subquery
        var query = Select(Author.Name, Scalar(Select(Max(Book.Pages)).From(Book).Where(Book.AuthorId == Author.Id)))
            .From(Author)
            .Where(Exists(SelectFrom(Book).Where(Book.AuthorId == Author.Id && Book.Rating == 5)));
        // end-snippet
        return AssertSameRows("subquery", Row(Author.Name, Book.Rating), query);
    }

    [Fact]
    public Task The_top_row_of_each_group()
    {
        // begin-snippet: csharp-top
        var ranked = Select(Book.Title, RowNumber().Over(PartitionBy(Book.AuthorId).OrderBy(Book.Pages.Desc())))
            .From(Book)
            .AsCte("ranked");
        var (title, place) = ranked.Columns;
        var query = Select(title).From(ranked).Where(place == 1).OrderBy(title);
        // end-snippet
        return AssertSameRows("top", Book.Title, query);
    }

    [Fact]
    public Task Set_operations()
    {
        // begin-snippet: csharp-union
        var query = Select(Author.Name).From(Author)
            .Union(Select(Editor.Name).From(Editor))
            .OrderBy(Author.Name.Desc());
        // end-snippet
        return AssertSameRows("union", Author.Name, query);
    }

    [Fact]
    public Task A_recursive_query()
    {
        // begin-snippet: csharp-recursive
        var line = Select(Author.Id, Value(0)).From(Author).Where(Author.MentorId.IsNull()).AsRecursiveCte("line", found =>
        {
            var (id, depth) = found.Columns;
            return Select(Author.Id, depth + 1).From(Author).Join(found).On(Author.MentorId == id);
        });
        var query = SelectFrom(line).OrderBy(line.Columns.Item2);
        // end-snippet
        return AssertSameRows("recursive", Row(Author.Id, Book.Pages), query);
    }

    [Fact]
    public Task An_upsert()
    {
        // begin-snippet: csharp-upsert
        var query = InsertInto(Author).Values(new AuthorInsert { Name = "Bob", Country = "CA" })
            .OnConflict(Author.Name).DoUpdate().Set(Author.Country, Excluded(Author.Country))
            .Returning(Author.Id, Author.Country);
        // end-snippet
        return AssertSameRows("upsert", Row(Author.Id, Author.Country), query);
    }

    [Fact]
    public Task An_update_from_another_table()
    {
        // begin-snippet: csharp-update
        var query = Update(Book).Set(Book.Rating, Book.Pages / 100)
            .From(Author)
            .Where(Author.Id == Book.AuthorId && Author.Name == "Bob" && Book.Pages > 100)
            .Returning(Book.Title, Book.Rating);
        // end-snippet
        return AssertSameRows("update", Row(Book.Title, Book.Rating), query);
    }

    [AllowUnsafeSql]
    private async Task AssertSameRows<T>(string example, Selectable<T> row, Query<T> query)
    {
        // An engine's own spelling, in side-by-side.own.sql, comes first.
        var files = Directory.GetFiles(AppContext.BaseDirectory, "side-by-side*.sql").Order(StringComparer.Ordinal);
        var sql = string.Concat(files.Select(File.ReadAllText)).Split($" sql-{example}\n")[1].Split(';')[0];

        // The C# runs first, so that the SQL of a write cannot do its work for it.
        var actual = await query.ToListAsync(Db);

        Assert.NotEmpty(actual);
        await AssertRows(Statement(row, $"{UnsafeRaw(sql)}"), [.. actual]);
    }
}
