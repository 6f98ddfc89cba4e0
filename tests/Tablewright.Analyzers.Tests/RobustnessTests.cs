using Microsoft.CodeAnalysis.CSharp;

namespace Tablewright.Analyzers.Tests;

/// <summary>Code that is half typed, or extreme. <see cref="Code.AnalyzeAsync(string, Schema)"/> fails if an analyzer throws.</summary>
public sealed class RobustnessTests
{
    private static readonly Schema Renamed =
        new("postgres", ("migrations/1.sql", Manual.Schema), ("migrations/2.sql", "ALTER TABLE author RENAME name TO pen_name;"));

    [Fact]
    public async Task No_example_makes_an_analyzer_throw_when_it_is_cut_short_or_lacks_a_token()
    {
        var examples = Manual.Blocks(Manual.Text, "csharp wrong");
        Assert.NotEmpty(examples);
        foreach (var example in examples)
        {
            var tokens = SyntaxFactory.ParseTokens(example).Select(token => token.Span).ToList();
            var broken = tokens.Select(token => example[..token.Start])
                .Concat(tokens.Select(token => example.Remove(token.Start, token.Length)));

            // Each has a file of its own, so that one open bracket cannot swallow all the others.
            var project = Schema.Empty.WithAssemblyName("App").AddReferences(Renamed.Library).AddSyntaxTrees(broken.Select((code, index) =>
                CSharpSyntaxTree.ParseText(Code.InMethod(code).Replace("class Queries", $"class Queries{index}"), Schema.ParseOptions)));

            Assert.NotEmpty((await Code.AnalyzeAsync("", project)).Errors);
        }
    }

    [Theory]
    [InlineData("Condition a = a && a; SelectFrom(Book).Where(a).ToSql(db);")]
    [InlineData("BookTable a = b, b = a; Select(a.Id).From(b).ToSql(db);")]
    [InlineData("SelectQuery<int> q = q.Where(Exists(q)).Union(q).ForUpdate(); q.ToSql(db);")]
    [InlineData("""DerivedTable<int> t = SelectFrom(t).As("t"); SelectFrom(t).ForUpdate().ToSql(db);""")]
    [InlineData("Aggregate<long> a = a.Distinct(); Select(a.Over()).ToSql(db);")]
    [InlineData("UpdateCommand u = u.Where(Book.Id == 1); u = u.Where(Book.Id == 2); u.ToSql(db);")]
    public Task Locals_that_hold_themselves_are_not_followed_for_ever(string code) => Code.AssertAsync("", code, compiles: false);

    [Theory(Timeout = 30_000)]
    [InlineData("var x0 = Book.Id == 1;", "x# && x#", "SelectFrom(Book).Where(x60)")]
    [InlineData("var x0 = SelectFrom(Book);", "x#.Union(x#)", "x60")]
    [InlineData("var x0 = Select(Book.Id).From(Book);", """Select(Value(1)).From(x#.As("a")).CrossJoin(x#.As("b"))""", "x60.ForUpdate()")]
    public Task Locals_that_double_a_query_each_time_are_given_up_on(string first, string step, string query)
    {
        var steps = Enumerable.Range(0, 60).Select(n => $"var x{n + 1} = {step.Replace("#", $"{n}")};");
        return Code.AssertAsync("", $"{first} {string.Concat(steps)} {query}.ToSql(db);");
    }

    [Fact]
    public Task A_very_long_condition_does_not_overflow_the_stack() => Code.AssertAsync(
        "", $"var c = Book.Id == 1; SelectFrom(Book).Where({string.Join(" | ", Enumerable.Repeat("c", 3000))}).ToSql(db);");
}
