using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace Tablewright.Generator.Tests;

/// <summary>A project in memory that can be edited and built again, with the generator's caches kept as an editor keeps them.</summary>
internal sealed class TestProject : AnalyzerConfigOptionsProvider
{
    private const string Folder = "/app/";

    private static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Shop",
        references: ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.') is
                ["System" or "Npgsql", ..] or ["Microsoft", "Data", ..] or ["Tablewright", "dll" or "Postgres" or "Sqlite" or "MySql", ..])
            .Select(path => MetadataReference.CreateFromFile(path)),
        options: new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999));

    private readonly Dictionary<string, SqlText> _files = [];
    private Compilation _compilation = Empty;

    public TestProject(string providers = "postgres", string rootNamespace = "Shop", bool tracksSteps = true)
    {
        GlobalOptions = new Options(new()
        {
            ["build_property.RootNamespace"] = rootNamespace,
            ["build_property.ProjectDir"] = Folder,
            ["build_property.TablewrightProviders"] = providers,
        });
        Driver = CSharpGeneratorDriver.Create(
            [new SchemaGenerator().AsSourceGenerator()], [], ParseOptions, this, new(default, tracksSteps));
    }

    public override AnalyzerConfigOptions GlobalOptions { get; }

    public GeneratorDriver Driver { get; private set; }

    public static TestProject Postgres(string schema) => new TestProject().Sql("schema.sql", schema);

    public static TestProject Sqlite(string schema) => new TestProject("sqlite").Sql("schema.sql", schema);

    /// <summary>Adds or edits a schema file. The settings are what Tablewright.targets writes for its item.</summary>
    public TestProject Sql(string path, string? text, string settings = "|||") => Add(new(Folder + path, settings, () => text));

    /// <summary>Adds or edits a file that is no schema file. The item is what Tablewright.targets writes if SqlQueries names it.</summary>
    public TestProject Queries(string path, string text, string item = "") =>
        Add(new(Path.GetFullPath(Folder + path), "", () => text) { QueryItem = item });

    public TestProject Referencing(MetadataReference library)
    {
        _compilation = _compilation.AddReferences(library).WithAssemblyName("App");
        return this;
    }

    public TestProject Add(SqlText file)
    {
        Driver = _files.TryGetValue(file.Path, out var old) ? Driver.ReplaceAdditionalText(old, file) : Driver.AddAdditionalTexts([file]);
        _files[file.Path] = file;
        return this;
    }

    /// <summary>Adds or edits the project's one C# file, which starts with the usual usings on a line of their own.</summary>
    public TestProject Code(string code) => Plain("using System; using Tablewright; using Shop.Db;\n" + code);

    /// <summary>The same without the usings.</summary>
    public TestProject Plain(string code)
    {
        var tree = CSharpSyntaxTree.ParseText(code, ParseOptions, Folder + "Code.cs");
        _compilation = _compilation.RemoveAllSyntaxTrees().AddSyntaxTrees(tree);
        return this;
    }

    public Build Build()
    {
        Driver = Driver.RunGeneratorsAndUpdateCompilation(_compilation, out var output, out _);
        return new(Driver.GetRunResult().Results.Single(), output);
    }

    public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => new Options([]);

    public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => new Options(new()
    {
        ["build_metadata.TablewrightFile.Schemas"] = ((SqlText)textFile).Settings,
        ["build_metadata.TablewrightQueryFile.Schema"] = ((SqlText)textFile).QueryItem,
    });

    private sealed class Options(Dictionary<string, string> values) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => values.TryGetValue(key, out value);
    }
}

internal sealed class SqlText(string path, string settings, Func<string?> read) : AdditionalText
{
    public override string Path => path;

    public string Settings => settings;

    public string QueryItem { get; init; } = "";

    public override SourceText? GetText(CancellationToken cancellationToken = default) => read() is { } text ? SourceText.From(text) : null;
}

/// <summary>One run of the generator, and the compilation that holds its output.</summary>
internal sealed partial record Build(GeneratorRunResult Run, Compilation Compilation);
