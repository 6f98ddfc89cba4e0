using System.Collections.Immutable;
using System.Data.Common;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Tablewright.Check.Tests;

/// <summary>A small program that is analyzed, fixed and run on a real engine.</summary>
/// <param name="Engine">Its database.</param>
/// <param name="Code">Statements, and after a § the members beside them. What must be reported is between « and ».</param>
internal sealed partial record UserProgram(Engine Engine, string Code)
{
    private static readonly List<PortableExecutableReference> References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Needed().IsMatch(Path.GetFileName(path))).Select(path => MetadataReference.CreateFromFile(path)),
    ];

    /// <summary>The schema's files. Without any, it has the engine's schema and says its dialect.</summary>
    public (string Path, string Text)[]? Files { get; init; }

    public string Properties { get; init; } = "";

    public OutputKind Kind { get; init; } = OutputKind.ConsoleApplication;

    /// <summary>The line of the source on which the code starts.</summary>
    public int FirstLine => Start.Count(letter => letter == '\n');

    private string Start => $$"""
        #nullable enable
        using System; using System.Collections.Generic; using System.Data; using System.Data.Common; using System.Linq; using System.Text;
        using System.Diagnostics.CodeAnalysis; using System.Threading.Tasks; using Dapper; using Microsoft.EntityFrameworkCore;
        using {{Engine.Connection.Namespace}};
        public static class Program
        {
            public static void Main() { }
            public static async Task<object?> Run({{Engine.Connection.Name}} db, int id, string name, bool flag, Guid key, int[] ids)
            {

        """;

    private string Source => Start + Code.Replace("«", "").Replace("»", "")
        .Replace("§", "\nreturn null; }") + (Code.Contains('§') ? "\n}" : "\nreturn null; }}");

    public async Task<List<Diagnostic>> AnalyzeAsync()
    {
        var compilation = Compile();
        var files = Files ?? [("schema.sql", Engine.Schema)];
        var options = new AnalyzerOptions(
            [.. files.Select(file => new SchemaFile("/app/" + file.Path, file.Text))],
            new Settings($"ProjectDir=/app/;{Properties};TablewrightDialect={(Files is null ? Engine.Dialect : "")}"));
        Assert.Empty(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        var found = await compilation.WithAnalyzers([new StringAnalyzer()], options).GetAnalyzerDiagnosticsAsync();
        return [.. found.Distinct().OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start)];
    }

    /// <summary>Asserts that exactly the marked places are reported, all under one rule.</summary>
    public async Task<List<Diagnostic>> AssertReportsAsync(string? id)
    {
        var found = await AnalyzeAsync();
        var marked = Source;
        foreach (var span in found.Select(diagnostic => diagnostic.Location.SourceSpan).Reverse())
        {
            marked = marked.Insert(span.End, "»").Insert(span.Start, "«");
        }

        var isRight = CodeOf(marked) == Code && found.TrueForAll(diagnostic => diagnostic.Id == id);
        Assert.True(isRight, $"Expected {id ?? "nothing"}, but got:\n{CodeOf(marked)}\n{string.Join('\n', found)}");
        return found;
    }

    /// <summary>Asserts that nothing is reported, and that the engine agrees.</summary>
    public async Task AssertRightAsync()
    {
        await AssertReportsAsync(null);
        await RunAsync();
    }

    /// <summary>Asserts that the marked places are reported, and that the program does fail.</summary>
    public async Task AssertWrongAsync(string id)
    {
        Assert.NotEmpty(await AssertReportsAsync(id));
        await Assert.ThrowsAnyAsync<Exception>(() => RunAsync());
    }

    /// <summary>What the program returns, as JSON.</summary>
    public async Task<string> RunAsync(string name = "Emma")
    {
        using var image = new MemoryStream();
        Assert.True(Compile().Emit(image).Success);
        var run = Assembly.Load(image.ToArray()).GetType("Program")!.GetMethod("Run")!
            .CreateDelegate(typeof(Func<,,,,,,>).MakeGenericType(
                Engine.Connection, typeof(int), typeof(string), typeof(bool), typeof(Guid), typeof(int[]), typeof(Task<object>)));
        object?[] Arguments(DbConnection connection) =>
            [connection, 1, name, true, new Guid("00000000-0000-0000-0000-00000000000a"), new[] { 1, 2 }];
        return await Engine.TryAsync(
            async connection => JsonSerializer.Serialize(await (Task<object?>)run.DynamicInvoke(Arguments(connection))!));
    }

    /// <summary>The program after the fix of each diagnostic that has one.</summary>
    public async Task<UserProgram> FixAsync(CodeFixProvider fix)
    {
        using var workspace = new AdhocWorkspace();
        var document = workspace.AddProject("Program", LanguageNames.CSharp).AddDocument("Program.cs", Source);
        var tree = (await document.GetSyntaxTreeAsync())!;
        foreach (var found in (await AnalyzeAsync()).Where(diagnostic => fix.FixableDiagnosticIds.Contains(diagnostic.Id)))
        {
            List<CodeAction> actions = [];
            var diagnostic = Diagnostic.Create(found.Descriptor, tree.GetLocation(found.Location.SourceSpan), found.Properties, "", "", "");
            await fix.RegisterCodeFixesAsync(new(document, diagnostic, (action, _) => actions.Add(action), default));
            if (actions is [var only])
            {
                var changed = (await only.GetOperationsAsync(default)).OfType<ApplyChangesOperation>().Single().ChangedSolution;
                return await (this with { Code = CodeOf($"{await changed.GetDocument(document.Id)!.GetTextAsync()}") }).FixAsync(fix);
            }
        }

        return this;
    }

    [GeneratedRegex(@"^(System\.(Private\.CoreLib|Runtime|Collections|Linq.*|Data\.Common|ComponentModel.*|Console|Memory)|netstandard"
        + @"|Dapper|Npgsql|MySqlConnector|Microsoft\.(Data\.Sqlite|EntityFrameworkCore.*))\.dll$")]
    private static partial Regex Needed();

    private string CodeOf(string source) => Code.Contains('§')
        ? source[Start.Length..^2].Replace("\nreturn null; }", "§")
        : source[Start.Length..source.LastIndexOf("\nreturn null; }}", StringComparison.Ordinal)];

    private CSharpCompilation Compile() =>
        CSharpCompilation.Create(
            $"Program{Guid.NewGuid():N}", [CSharpSyntaxTree.ParseText(Source, path: "Program.cs")], References, new(Kind));

    private sealed class SchemaFile(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }

    /// <summary>What the targets would write: the properties, and for each file that it is one of the schema's.</summary>
    private sealed class Settings(string properties) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } =
            new Values(properties.Split(';', StringSplitOptions.RemoveEmptyEntries)
            .Select(property => property.Split('=')).DistinctBy(pair => pair[0])
            .ToImmutableDictionary(pair => "build_property." + pair[0], pair => pair[1]));

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) =>
            new Values(ImmutableDictionary<string, string>.Empty.Add("build_metadata.TablewrightFile.Schemas", "|"));
    }

    private sealed class Values(ImmutableDictionary<string, string> values) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => values.TryGetValue(key, out value);
    }
}
