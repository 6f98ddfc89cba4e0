using System.Collections.Immutable;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Testing;

namespace Tablewright.Analyzers.Tests;

/// <summary>Runs the analyzers on a few statements, which have a database <c>db</c> and a <c>flag</c> at hand.</summary>
internal static class Code
{
    public const string Usings = """
        using System; using System.Collections.Generic; using System.Linq; using System.Threading.Tasks;
        using Tablewright; using Shop.Db; using static Shop.Db.Tables; using static Tablewright.Sql; using static Tablewright.PostgresSql;

        """;

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } = [new QueryAnalyzer(), new RenameAnalyzer(), new SqlAnalyzer()];

    public static string InMethod(string statements) =>
        $"{Usings}class Queries\n{{\nasync Task Run(Database db, bool flag)\n{{\n{statements}\n}}\n}}\n";

    /// <summary>
    /// Asserts that the rule is reported exactly at the <c>[|marked|]</c> places, and that nothing else is. So code without marks is a
    /// near miss, and that must also compile.
    /// </summary>
    public static Task<List<string>> AssertAsync(string id, string statements, Schema? schema = null, bool compiles = true) =>
        AssertFileAsync(id, InMethod(statements), schema, compiles);

    /// <inheritdoc cref="AssertAsync"/>
    public static async Task<List<string>> AssertFileAsync(string id, string markup, Schema? schema = null, bool compiles = true)
    {
        TestFileMarkupParser.GetSpans(markup, out var source, out ImmutableArray<Microsoft.CodeAnalysis.Text.TextSpan> marked);
        var (found, errors) = await AnalyzeAsync(source, schema ?? Schema.Postgres);

        Assert.True(compiles == (errors.Count == 0), $"The compiler says: {string.Join('\n', errors)}");
        Assert.Equal(
            marked.Order().Select(span => $"{id} {source[span.Start..span.End]} @{span.Start}"),
            found.Select(each => (each.Id, Span: each.Location.SourceSpan))
                .Select(each => $"{each.Id} {source[each.Span.Start..each.Span.End]} @{each.Span.Start}"));
        return found.ConvertAll(Message);
    }

    public static Task<(List<Diagnostic> Found, List<Diagnostic> Errors)> AnalyzeAsync(string source, Schema schema) =>
        AnalyzeAsync(source, Schema.Empty.WithAssemblyName("App").AddReferences(schema.Library));

    /// <summary>What the analyzers report, in order, and the compiler's own errors. An analyzer that throws fails the test.</summary>
    public static async Task<(List<Diagnostic> Found, List<Diagnostic> Errors)> AnalyzeAsync(string source, Compilation project)
    {
        var tree = CSharpSyntaxTree.ParseText(source, Schema.ParseOptions);
        var isProgram = tree.GetRoot().ChildNodes().Any(node => node.IsKind(SyntaxKind.GlobalStatement));
        project = isProgram ? project.WithOptions(project.Options.WithOutputKind(OutputKind.ConsoleApplication)) : project;
        var all = await project.AddSyntaxTrees(tree).WithAnalyzers(Analyzers).GetAllDiagnosticsAsync();

        Assert.All(all, each => Assert.False(each.Id == "AD0001", $"{each.Descriptor.Description}\n{source}"));
        var isOurs = all.OrderBy(each => each.Location.SourceSpan).ToLookup(each => each.Id.StartsWith("TW", StringComparison.Ordinal));
        return ([.. isOurs[true]], [.. isOurs[false].Where(each => each.Severity == DiagnosticSeverity.Error)]);
    }

    public static string Message(Diagnostic diagnostic) => diagnostic.GetMessage(CultureInfo.InvariantCulture);
}
