namespace Tablewright.Analyzers.Tests;

public sealed class GroupingTests
{
    [Theory]
    [InlineData("Select([|Book.Title|], Count()).From(Book).ToSql(db);")]
    [InlineData("Select(Book.AuthorId + [|Book.Pages|]).From(Book).GroupBy(Book.AuthorId).ToSql(db);")]
    [InlineData("Select(Count()).From(Book).GroupBy(Book.AuthorId).Having([|Book.Pages|] > 1).OrderBy([|Book.Title|].Desc()).ToSql(db);")]
    [InlineData("SelectFrom([|Book|]).GroupBy(Book.AuthorId).ToSql(db);")]
    [InlineData("Select([|Book.Title|]).From(Book).GroupBy(Lower(Book.Title)).ToSql(db);")]
    [InlineData("Select(Sum([|Book.Pages|]).Over()).From(Book).GroupBy(Book.AuthorId).ToSql(db);")]
    [InlineData("Select([|Book.Title|]).From(Book).GroupByRollup(Book.Id).ToSql(db);")]
    [InlineData("Select([|Odd.CodePercent41|]).From(Odd).GroupBy(Odd.BookId).ToSql(db);")]
    [InlineData("""var b = Book.As("b"); Select([|b.Title|]).From(Book).CrossJoin(b).GroupBy(Book.Id).ToSql(db);""")]
    public Task A_column_of_single_rows_among_groups_is_reported(string code) => Code.AssertAsync("TW3005", code);

    [Theory]
    [InlineData("""
        Select(Book.AuthorId + 1, Max(Book.Title), Count().Filter(Book.Pages > 1), Value(1)).From(Book).GroupBy(Book.AuthorId).ToSql(db);
        """)]
    [InlineData("Select(Author, Author.Name, Count()).From(Author).Join(Book).OnKey().GroupBy(Author.Id).ToSql(db);")]
    [InlineData("Select(Odd.CodePercent41).From(Odd).GroupBy(Odd.BookId).GroupBy([Odd.Line]).ToSql(db);")]
    [InlineData("Select(Loose).From(Loose).GroupBy(Loose.A, Loose.B).ToSql(db);")]
    [InlineData("""
        var size = Book.Pages / 100; Select(size + 1, Lower(Book.Title)).From(Book).GroupBy(size, Lower(Book.Title)).ToSql(db);
        """)]
    [InlineData("Select(Book.AuthorId.OrNull(), Grouping(Book.AuthorId)).From(Book).GroupByRollup(Book.AuthorId).ToSql(db);")]
    [InlineData("Select(Book.Title, Sum(Book.Pages).Filter(Book.Id > 1).Over(PartitionBy(Book.AuthorId))).From(Book).ToSql(db);")]
    [InlineData("Select(Sum(Count()).Over(), Rank().Over(OrderBy(Sum(Book.Pages)))).From(Book).GroupBy(Book.AuthorId).ToSql(db);")]
    [InlineData("Select(Author.Name, Scalar(Select(Count()).From(Book))).From(Author).ToSql(db);")]
    [InlineData("Select(Scalar(Select(Count() + Cast<long>(Author.Id)).From(Book))).From(Author).ToSql(db);")]
    [InlineData("void Show(IExpr[] keys) => Select(Book.Title, Count()).From(Book).GroupBy(keys).ToSql(db);")]
    [InlineData("void Show(IExpr[] keys) => Select(Book.Title, Count()).From(Book).GroupBy([Book.Pages, .. keys]).ToSql(db);")]
    [InlineData("""Select(Book.Title, Count()).From(Book).GroupBy(Fragment<int>($"1")).ToSql(db);""")]
    [InlineData("var counts = Select(Book.Title, Count()).From(Book); counts.GroupBy(Book.Title).ToSql(db);")]
    [InlineData("var isLong = Book.Pages > 100; Select(isLong, Count()).From(Book).GroupBy(isLong.IsTrue()).ToSql(db);")]
    public Task What_has_one_value_for_a_group_is_not(string code) => Code.AssertAsync("TW3005", code);

    [Theory]
    [InlineData("_ = SelectFrom(Book).Where(Book.Id > 1 && [|Sum(Book.Pages)|] > 2);")]
    [InlineData("var place = [|RowNumber().Over()|]; _ = SelectFrom(Book).WhereIf(flag, () => place == 1);")]
    [InlineData("_ = SelectFrom(Book).Join(Author).On([|Count()|] > 1);")]
    [InlineData("_ = DeleteFrom(Book).Where(Book.Pages == [|Max(Book.Pages)|]);")]
    public Task An_aggregate_or_window_in_a_filter_of_rows_is_reported(string code) => Code.AssertAsync("TW3006", code);

    [Theory]
    [InlineData("_ = SelectFrom(Book).Where(Book.Pages == Scalar(Select(Max(Book.Pages)).From(Book)));")]
    [InlineData("""
        _ = Select(Count()).From(Book).GroupBy(Book.AuthorId).Having(Exists(SelectFrom(Loose).Where(Loose.A == Max(Book.Pages))));
        """)]
    [InlineData("_ = Select(Count()).From(Book).Union(Select(Count()).From(Author)).Where(Count() > 1);")]
    [InlineData("""var t = Select(Count()).From(Book).As("t"); _ = SelectFrom(t).Where(t.ColumnFor(Count()) > 1);""")]
    public Task One_that_belongs_to_another_query_is_not(string code) => Code.AssertAsync("TW3006", code);
}
