namespace QuerySuite;

#pragma warning disable TW3005, TW3013, TW3107 // Mistakes that must be caught at run time too.

/// <summary>A column that is no key of a group may be selected only where the keys determine it.</summary>
public sealed class ImpliedGroupTests : LibraryTest
{
    [Fact]
    public async Task An_outer_join_determines_only_the_side_that_it_fills()
    {
        var edited = Select(Editor.Name.OrNull(), Count()).From(Book);
        await AssertRows(
            edited.LeftJoin(Editor).On(Editor.Id == Book.EditorId).GroupBy(Book.EditorId).OrderBy(Count()), ("Eve", 2), (null, 3));

        // Books by one author differ in whether they find an editor.
        AssertInvalid(
            "'editor.name' has no one value",
            edited.LeftJoin(Editor).On(Editor.Id == Book.AuthorId && Book.Pages > 200).GroupBy(Book.AuthorId));

        // All the authors without an editor are one group.
        var paired = Select(Author.Name).From(Author).LeftJoin(Editor).On(Editor.Id == Author.Id);
        AssertInvalid("'author.name' has no one value", paired.GroupBy(Editor.Id));
        AssertInvalid(
            "'book.pages' has no one value", Select(Book.Pages, Count()).From(Book).LeftJoin(Editor).On(Book.Pages == 120));
    }

    [Fact]
    public async Task A_derived_table_has_the_keys_of_its_tables()
    {
        var writers = Select(Author.Id, Author.Name).From(Author).Where(Author.Id < 3).As("writers");
        var (id, name) = writers.Columns;
        var counts = Select(name, Count()).From(writers).Join(Book).On(Book.AuthorId == id);
        await AssertRows(counts.GroupBy(id).OrderBy(id), ("Ann", 3), ("Bob", 2));

        var titles = Select(Book.AuthorId, Book.Title).From(Book).As("titles");
        AssertInvalid("has no one value", Select(titles.Columns.Item2).From(titles).GroupBy(titles.Columns.Item1));
    }
}
