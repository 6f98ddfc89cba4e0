using Tablewright.CodeFixes;

namespace Tablewright.Analyzers.Tests;

public sealed class FixTests
{
    [Fact]
    public Task OrNull_is_added_where_the_item_is_selected() => new FixTest<OrNullFix>().RunAsync(
        """
        var e = Editor.As("e");
        Select({|TW3004:e|}, {|TW3004:e.Name|}, {|TW3004:e.Id + 1|}).From(Book).LeftJoin(e).OnKey().ToSql(db);
        Sql.SelectFrom({|TW3004:Book|}).RightJoin(e).OnKey().ToSql(db);
        """,
        """
        var e = Editor.As("e");
        Select(e.OrNull(), e.Name.OrNull(), (e.Id + 1).OrNull()).From(Book).LeftJoin(e).OnKey().ToSql(db);
        Sql.Select(Book.OrNull()).From(Book).RightJoin(e).OnKey().ToSql(db);
        """);

    [Fact]
    public Task Where_becomes_Having_only_if_it_has_nothing_but_aggregates() => new FixTest<HavingFix>().RunAsync(
        """
        _ = Select(Count()).From(Book).Where(Book.Id > 1).Where(Abs({|TW3006:Count()|}) > 2 && Max(Book.Pages) > 3);
        _ = Select(Count()).From(Book).Where(Book.Id > 1 && {|TW3006:Count()|} > 2);
        """,
        """
        _ = Select(Count()).From(Book).Where(Book.Id > 1).Having(Abs(Count()) > 2 && Max(Book.Pages) > 3);
        _ = Select(Count()).From(Book).Where(Book.Id > 1 && {|TW3006:Count()|} > 2);
        """,
        leavesSome: true);

    [Fact]
    public Task A_test_of_a_variable_becomes_a_pattern() => new FixTest<IsPatternFix>().RunAsync(
        "Expr<int>? limit = null; if ({|TW3011:limit != null|}) { }",
        "Expr<int>? limit = null; if (limit is not null) { }");

    [Fact]
    public Task Equals_becomes_an_operator() => new FixTest<EqualsFix>().RunAsync(
        """
        _ = SelectFrom(Book).Where({|CS1503:{|TW3012:Book.Title.Equals("a")|}|});
        var other = !{|TW3012:Equals(Book.Id, flag ? 1 : 2)|};
        var text = {|TW3012:Book.Id.Equals(1)|}.ToString();
        """,
        """
        _ = SelectFrom(Book).Where(Book.Title == "a");
        var other = Book.Id != (flag ? 1 : 2);
        var text = (Book.Id == 1).ToString();
        """);

    [Theory]
    [InlineData(0, "Translation.OriginalId == b.Id")]
    [InlineData(1, "Translation.CopyId == b.Id")]
    public Task Each_foreign_key_is_offered(int choice, string condition) =>
        new FixTest<ChooseKeyFix> { CodeActionIndex = choice }.RunAsync(
            """var b = Book.As("b"); _ = SelectFrom(b).Join(Translation).{|TW3014:OnKey|}().Distinct();""",
            $"""var b = Book.As("b"); _ = SelectFrom(b).Join(Translation).On({condition}).Distinct();""");

    [Fact]
    public Task A_result_is_kept_only_in_a_variable_of_its_type() => new FixTest<KeepResultFix>().RunAsync(
        """
        var query = SelectFrom(Book);
        if (flag) {|TW3101:query.Where(Book.Id == 1).Distinct()|};
        {|TW3101:query.Map(book => book.Id)|};
        """,
        """
        var query = SelectFrom(Book);
        if (flag) query = query.Where(Book.Id == 1).Distinct();
        {|TW3101:query.Map(book => book.Id)|};
        """,
        leavesSome: true);

    [Fact]
    public Task A_comparison_with_null_becomes_a_call() => new FixTest<IsNullFix>().RunAsync(
        "_ = {|TW3102:Book.EditorId == null|} && {|TW3102:Book.Pages + 1 != null|} && {|TW3102:null == Author.Country|};",
        "_ = Book.EditorId.IsNull() && (Book.Pages + 1).IsNotNull() && Author.Country.IsNull();");

    [Fact]
    public Task The_nulls_are_left_out_of_NotIn() => new FixTest<NotInFix>().RunAsync(
        """var b = Book.As("b"); _ = Editor.Id.NotIn({|TW3104:Select(b.EditorId).From(b)|});""",
        """var b = Book.As("b"); _ = Editor.Id.NotIn(Select(b.EditorId).From(b).Where(b.EditorId.IsNotNull()));""");

    [Fact]
    public Task An_odd_test_compares_with_zero() => new FixTest<OddTestFix>().RunAsync(
        "_ = {|TW3105:Book.Pages % 2 == 1|} || {|TW3105:Book.Id % 2 != 1|};",
        "_ = Book.Pages % 2 != 0 || Book.Id % 2 == 0;");

    [Fact]
    public Task The_nearest_transaction_takes_the_place_of_the_database() => new FixTest<UseTransactionFix>().RunAsync(
        "await db.TransactAsync(async tx => { await Run({|TW3109:db|}, flag); await tx.TransactAsync(t => Run({|TW3109:db|}, flag)); });",
        "await db.TransactAsync(async tx => { await Run(tx, flag); await tx.TransactAsync(t => Run(t, flag)); });");
}
