using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Tablewright.Analyzers.Tests;

/// <summary>Holds the analyzers against the checks at run time that they mirror, over each item in each place with each FROM.</summary>
public sealed class RendererAgreementTests
{
    private static readonly string[] Items =
    [
        "Book.Title", "Book.EditorId", "Editor", "Editor.OrNull()", "e.Name", "Editor.Name.OrNull()", "Editor.Id + Book.Pages",
        "Editor.Id + Book.EditorId", "Upper(Editor.Name) + \"!\"", "Length(Editor.Name)", "Cast<long>(Editor.Id)", "Editor.Id > 1",
        "Coalesce(Book.EditorId, Editor.Id)", "Coalesce(Editor.Name, Book.Title)", "Round(Cast<decimal>(Editor.Id))", "Max(Editor.Id)",
        "Lag(Editor.Id).Over()", "t.Column", "Nested(Select(Editor.Id).From(Author))", "Scalar(Select(Editor.Id).From(Author))",
    ];

    private static readonly string[] Sources =
    [
        ".From(Book)", ".From(Book).Join(Editor).OnKey()", ".From(Book).LeftJoin(Editor).OnKey()", ".From(Book).RightJoin(Editor).OnKey()",
        ".From(Editor).FullJoin(Book).OnKey()", ".From(Book).LeftJoin(e).OnKey().CrossJoin(Editor)", ".From(Editor).LeftJoinLateral(t)",
    ];

    private static readonly string[] Places = ["#", "SelectFrom(#.As(\"d\"))", "Select(Exists(#))"];

    [Fact]
    public async Task A_query_is_a_compile_error_exactly_if_the_renderer_refuses_it()
    {
        List<string> queries =
            [.. from place in Places from item in Items from sources in Sources select place.Replace("#", $"Select({item}){sources}")];
        var source = Code.Usings.ReplaceLineEndings(" ") + "public static class Queries { "
            + """public static Func<object>[] All(Database db) { var e = Editor.As("e"); """
            + """var t = Select(Book.Id).From(Book).Where(Book.EditorId == Editor.Id).As("t"); return ["""
            + string.Concat(queries.Select(query => $"\n() => {query}.ToSql(db),")) + "]; } }";
        var project = Schema.Books.Generate();

        var (found, errors) = await Code.AnalyzeAsync(source, project);

        Assert.Empty(errors);
        var reported = found.Select(each => each.Location.GetLineSpan().StartLinePosition.Line - 1).ToHashSet();
        Assert.InRange(reported.Count, 1, queries.Count - 1);
        await using var db = new PostgresDatabase("Host=localhost");
        var renderers = Load(project.AddSyntaxTrees(CSharpSyntaxTree.ParseText(source, Schema.ParseOptions)), db);
        Assert.Empty(queries.Where((_, index) => reported.Contains(index) != Record.Exception(renderers[index]) is InvalidQueryException));
    }

    private static Func<object>[] Load(Compilation project, Database db)
    {
        using var image = new MemoryStream();
        Assert.True(project.Emit(image).Success);
        return (Func<object>[])Assembly.Load(image.ToArray()).GetType("Queries")!.GetMethod("All")!.Invoke(null, [db])!;
    }
}
