namespace Tablewright.Analyzers.Tests;

public sealed class CSharpTests
{
    [Theory]
    [InlineData("if ([|Book.Id == 5|]) { }")]
    [InlineData("var test = Book.Id == 5 || Book.Id == 6; while ([|!test|]) { }")]
    [InlineData("if ([|Remark.IsPublic|]) { }")]
    [InlineData("Expr<int>? limit = null; if ([|limit == null|]) { }")]
    public Task A_condition_that_CSharp_tests_is_reported(string code) => Code.AssertAsync("TW3011", code);

    [Theory]
    [InlineData("_ = new List<BookRecord>().Where(book => [|Book.Id == 5|]);")]
    [InlineData("_ = new List<BookRecord>().AsQueryable().Any(book => [|Book.Id == book.Id|]);")]
    [InlineData("_ = new List<int>().Find(id => [|Book.Id == id|]);")]
    [InlineData("_ = from id in new[] { 1 } where [|Book.Id == id|] select id;")]
    [InlineData("bool test = [|Book.Id == 5|];")]
    public Task So_is_one_in_a_predicate(string code) => Code.AssertAsync("TW3011", code, compiles: false);

    [Theory]
    [InlineData("_ = Book.Id == 5 && (Remark.IsPublic || !Remark.IsPublic);")]
    [InlineData("_ = AnyOf(new[] { 1, 2 }.Select(id => Book.Id == id));")]
    [InlineData("_ = flag ? Book.Id == 5 : Book.Id == 6;")]
    [InlineData("Condition? test = null; if (test == null) { }")]
    public Task Conditions_that_stay_SQL_are_not(string code) => Code.AssertAsync("TW3011", code);

    [Theory]
    [InlineData("_ = [|Equals(Book.Id, 5)|];")]
    [InlineData("_ = [|Count().Equals(Book.Id)|];")]
    [InlineData("_ = [|Row(Book.Id, Book.Pages).Equals((1, 2))|];")]
    [InlineData("""_ = ReferenceEquals(Book.Id, Book.Id) || Book.Id.Name.Equals("id");""")]
    [InlineData("bool Same(BookRecord a, IColumn b) => a.Equals(a) && b.Equals(b);")]
    [InlineData("""_ = [|"Emma".Equals(Book.Title)|];""")]
    [InlineData("""_ = Book.FindColumn("id")!.Equals(Book.Id);""")]
    public Task Only_Equals_on_an_expression_is_reported(string code) => Code.AssertAsync("TW3012", code);

    [Theory]
    [InlineData("[|DeleteFrom(Book).Where(Book.Id == 1)|];")]
    [InlineData("var query = SelectFrom(Book); [|query.Join(Author)|];")]
    [InlineData("""[|Book.Title.Contains("a")|];""")]
    public Task A_query_that_is_thrown_away_is_reported(string code) => Code.AssertAsync("TW3101", code);

    [Theory]
    [InlineData("_ = SelectFrom(Book).Where(Book.Id == 1);")]
    [InlineData("new Batch().Add(SelectFrom(Book));")]
    [InlineData("Action throws = () => SelectFrom(Book).Limit(-1);")]
    public Task One_that_is_used_or_discarded_on_purpose_is_not(string code) => Code.AssertAsync("TW3101", code);

    [Theory]
    [InlineData("""class A { object B => [|UnsafeRaw("a")|]; [AllowUnsafeSql] object C => UnsafeRaw("a"); }""")]
    [InlineData("""class A { object b = [|UnsafeRaw("a")|]; [AllowUnsafeSql] object c = UnsafeRaw("a"); }""")]
    [InlineData("""class A { object B { get; } = [|UnsafeRaw("a")|]; [AllowUnsafeSql] object C { get; } = UnsafeRaw("a"); }""")]
    [InlineData("class A { Func<string, UnsafeSql> b = [|UnsafeRaw|]; }")]
    [InlineData("""[AllowUnsafeSql] class A { class B { Func<object> C() => () => UnsafeRaw("a"); } }""")]
    [InlineData("""[AllowUnsafeSql] class A; class B : A { object C() => [|UnsafeRaw("a")|]; }""")]
    [InlineData("""[assembly: AllowUnsafeSql] _ = UnsafeRaw("a");""")]
    [InlineData("""_ = [|UnsafeRaw("a")|];""")]
    public Task Unsafe_SQL_is_reported_outside_what_is_marked(string file) => Code.AssertFileAsync("TW3015", Code.Usings + file);
}
