namespace QuerySuite;

/// <summary>Gives each test a database of its own, with three authors, two editors and five books.</summary>
public abstract class LibraryTest : IAsyncLifetime
{
    protected Database Db { get; private set; } = null!;

    public virtual async Task InitializeAsync()
    {
        Db = await Engine.OpenEmptyAsync();
        await Schema.CreateAsync(Db);
        await InsertInto(Author)
            .Values(
                new() { Name = "Ann", Country = "NZ" },
                new() { Name = "Bob", MentorId = 1 },
                new() { Name = "Cy", Country = "IE", MentorId = 2 })
            .ExecuteAsync(Db);
        await InsertInto(Editor).Values(new() { Name = "Eve" }, new() { Name = "Fay" }).ExecuteAsync(Db);
        await InsertInto(Book).Values(
            new() { AuthorId = 1, EditorId = 1, Title = "Alps", Pages = 300, Price = 20.50m, Rating = 5, Published = new(2020, 1, 31) },
            new() { AuthorId = 1, Title = "Bees", Pages = 120, Price = 10m, InPrint = false },
            new() { AuthorId = 1, EditorId = 1, Title = "Caves", Pages = 120, Price = 9m, Rating = 3, Published = new(2021, 6, 1) },
            new() { AuthorId = 2, Title = "Dunes", Pages = 500, Price = 5m, Rating = 3 },
            new() { AuthorId = 2, Title = "100% eels_", Pages = 60, Price = 1.25m }).ExecuteAsync(Db);
    }

    public Task DisposeAsync() => ((IAsyncDisposable)Db).DisposeAsync().AsTask();

    protected static void AssertInvalid(string expected, Func<object> build) =>
        Assert.Contains(expected, Assert.Throws<InvalidQueryException>(build).Message, StringComparison.Ordinal);

    protected void AssertInvalid<T>(string expected, Query<T> query) => AssertInvalid(expected, () => query.ToSql(Db));

    protected void AssertInvalid(string expected, Command command) => AssertInvalid(expected, () => command.ToSql(Db));

    protected async Task AssertRows<T>(Query<T> query, params T[] expected) => Assert.Equal(expected, await query.ToListAsync(Db));

    protected async Task AssertValue<T>(T expected, Selectable<T> value) => Assert.Equal(expected, await Select(value).SingleAsync(Db));

    /// <summary>Asserts the ids of the books for which the condition holds.</summary>
    protected Task AssertBooks(Condition condition, params long[] ids) =>
        AssertRows(Select(Book.Id).From(Book).Where(condition).OrderBy(Book.Id), ids);

    /// <summary>Asserts that the page after each row of a sorted query has exactly the rows that follow it.</summary>
    protected async Task AssertPages<TKey, TId>(SelectQuery<(TKey, TId)> sorted)
    {
        var all = await sorted.ToListAsync(Db);
        Assert.True(all.Count > 1);
        foreach (var (index, (key, id)) in all.Index())
        {
            await AssertRows(sorted.After(key, id), [.. all.Skip(index + 1)]);
            await AssertRows(sorted.Limit(2).After(key, id), [.. all.Skip(index + 1).Take(2)]);
        }
    }

    /// <summary>Asserts that a query has its rows, and has them when it is nested, counted and tested too.</summary>
    protected async Task AssertRowsEveryWay<T>(SelectQuery<T> query, params T[] expected)
    {
        await AssertRows(query, expected);
        Assert.Equal(expected, await Select(Nested(query)).SingleAsync(Db));
        Assert.Equal((expected.Length, expected.Length > 0), (await query.CountAsync(Db), await query.ExistsAsync(Db)));
    }

    protected async Task AssertFails<T>(Query<T> query) =>
        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => query.ToListAsync(Db));

    /// <summary>Asserts the rows or, on an engine that lacks the feature, the error that names it.</summary>
    protected Task AssertRowsIfItHas<T>(string feature, Query<T> query, params T[] expected)
    {
        if (!Engine.Lacks.Contains(feature))
        {
            return AssertRows(query, expected);
        }

        AssertInvalid($"{Engine.Name} has no {feature}", query);
        return Task.CompletedTask;
    }
}
