namespace Tablewright.Analyzers.Tests;

public sealed class ComparisonTests
{
    [Theory]
    [InlineData("_ = [|Book.EditorId != null|];")]
    [InlineData("_ = [|Book.Pages == null|];")]
    [InlineData("_ = [|Lower(Author.Country) == null|];")]
    [InlineData("int? none = null; _ = Book.EditorId == none;")]
    [InlineData("bool IsSet(Expr<int>? value, Condition? test) => value is not null && test != null;")]
    public Task Only_a_literal_null_is_reported(string code) => Code.AssertAsync("TW3102", code);

    [Theory]
    [InlineData("var b = Book; _ = [|b.Id < Book.Id|];")]
    [InlineData("""_ = [|Book.As("b").Id == Book.As("b").Id|];""")]
    [InlineData("""_ = Book.As("b").Id == Book.Id;""")]
    [InlineData("_ = Book.Pages == Book.Sheets;")]
    [InlineData("Condition Same(BookTable a, BookTable b) => a.Id == b.Id;")]
    [InlineData("_ = Book.Pages + Book.Pages;")]
    public Task Only_one_column_of_one_source_on_both_sides_is_reported(string code) => Code.AssertAsync("TW3103", code);

    [Theory]
    [InlineData("var used = Select(Book.EditorId).From(Book).Where(Book.Pages > 1); _ = Editor.Id.NotIn([|used|]);")]
    [InlineData("_ = Editor.Name.NotIn([|Select(Author.Country).From(Author)|]);")]
    [InlineData("_ = Book.Id.NotIn([|Select(Editor.Id.OrNull()).From(Book).LeftJoin(Editor).On(Editor.Id == Book.EditorId)|]);")]
    public Task NotIn_over_a_column_that_can_be_null_is_reported(string code) => Code.AssertAsync("TW3104", code);

    [Theory]
    [InlineData("_ = Author.Id.NotIn(Select(Book.AuthorId.OrNull()).From(Book));")]
    [InlineData("_ = Editor.Id.In(Select(Book.EditorId).From(Book));")]
    [InlineData("_ = Editor.Id.NotIn(Select(Book.EditorId).From(Book).Where(Book.EditorId > 0));")]
    [InlineData("_ = Editor.Id.NotIn(Select(Book.EditorId).From(Book).Join(Editor).OnKey());")]
    [InlineData("Condition Idle(Condition test) => Editor.Id.NotIn(Select(Book.EditorId).From(Book).Where(test));")]
    [InlineData("_ = Book.EditorId.NotIn(1, null);")]
    public Task NotIn_whose_nulls_may_be_left_out_is_not(string code) => Code.AssertAsync("TW3104", code);

    [Theory]
    [InlineData("_ = [|Book.Pages % 2 != 1|];")]
    [InlineData("_ = [|(Book.Pages - 9) % 2 == 1|];")]
    [InlineData("_ = [|Cast<long>(Book.Pages) % 2 == 1|];")]
    [InlineData("_ = Book.Pages % 2 == 0 || Book.Pages % 3 == 1;")]
    [InlineData("_ = Abs(Book.Pages) % 2 == 1 || RowNumber().Over() % 2 == 1;")]
    [InlineData("bool IsOdd(int number) => number % 2 == 1;")]
    public Task Only_an_odd_test_of_what_can_be_negative_is_reported(string code) => Code.AssertAsync("TW3105", code);

    [Theory]
    [InlineData("""_ = SelectFrom(Book).Join(Author).On(([|Book.Title + Author.Name|]).In("ab", "cd"));""")]
    [InlineData("""_ = SelectFrom(Book).Where(Book.Title + "!" == "a!" && Book.Id + Book.Pages == 3);""")]
    [InlineData("""_ = SelectFrom(Book).Where((Book.Title + Author.Name).Contains("a"));""")]
    [InlineData("_ = Select(Book.Title + Author.Name);")]
    public Task Only_columns_joined_for_an_exact_match_in_a_filter_are_reported(string code) => Code.AssertAsync("TW3106", code);
}
