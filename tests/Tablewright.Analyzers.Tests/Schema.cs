using System.Diagnostics.CodeAnalysis;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Tablewright.Generator;

namespace Tablewright.Analyzers.Tests;

/// <summary>The SQL files of a test project. Their code is generated once, and compiled as a library for tests to reference.</summary>
internal sealed class Schema(string dialect, params (string Path, string Sql)[] files)
{
    public static readonly CSharpParseOptions ParseOptions = new(LanguageVersion.CSharp14);

    public static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        "Shop",
        references: ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) is "System.Private.CoreLib" or "System.Runtime" or "System.Collections"
                or "System.Linq" or "System.Linq.Expressions" or "System.Linq.Queryable" or "System.Data.Common" or "System.Memory"
                or "System.Text.Json" or "System.Threading" or "Npgsql" or "Microsoft.Data.Sqlite"
                or "Tablewright" or "Tablewright.Postgres" or "Tablewright.Sqlite" or "Tablewright.MySql" or "MySqlConnector")
            .Select(path => MetadataReference.CreateFromFile(path)),
        options: new(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable));

    /// <summary>The schema that docs/diagnostics-queries.md starts with.</summary>
    public static Schema Books { get; } = new("postgres", ("schema.sql", Manual.Schema));

    /// <summary>The same, and tables with the less usual keys.</summary>
    public static Schema Postgres { get; } = new("postgres", ("schema.sql", Manual.Schema + """
        CREATE TABLE biography (author_id int PRIMARY KEY REFERENCES author, text text);
        CREATE TABLE old_book (id int PRIMARY KEY, title text);
        CREATE TABLE loose (a int, b int);
        CREATE DOMAIN code AS varchar(2);
        CREATE TABLE "odd,;" ("code,;%41" code NOT NULL, book_id int REFERENCES book, line int, PRIMARY KEY (book_id, line));
        CREATE TABLE remark (book_id int, line int, is_public boolean NOT NULL, FOREIGN KEY (book_id, line) REFERENCES "odd,;");
        """));

    public static Schema MySql { get; } = new("mysql", ("schema.sql", """
        CREATE TABLE author (id INT PRIMARY KEY);
        CREATE TABLE book (id INT PRIMARY KEY, title TEXT NOT NULL);
        """));

    public static Schema Sqlite { get; } = new("sqlite", ("schema.sql", """
        CREATE TABLE author (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
        CREATE TABLE book (id INTEGER PRIMARY KEY, author_id INTEGER NOT NULL REFERENCES author, title TEXT NOT NULL, pages INT DEFAULT 1);
        """));

    public MetadataReference Library => LazyInitializer.EnsureInitialized(ref field, Emit);

    /// <summary>A project that holds the files itself.</summary>
    public Compilation Generate()
    {
        var texts = files.Select(file => new SqlFile(file.Path, file.Sql));
        var driver = CSharpGeneratorDriver.Create([new SchemaGenerator().AsSourceGenerator()], texts, ParseOptions, new Settings(dialect));
        driver.RunGeneratorsAndUpdateCompilation(Empty, out var output, out var diagnostics);
        Assert.Empty(diagnostics);
        return output;
    }

    private PortableExecutableReference Emit()
    {
        // As MSBuild passes a referenced project: without method bodies or private members.
        using var image = new MemoryStream();
        var result = Generate().Emit(image, options: new(metadataOnly: true, includePrivateMembers: false));
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        return MetadataReference.CreateFromImage(image.ToArray());
    }

    private sealed class SqlFile(string path, string sql) : AdditionalText
    {
        public override string Path => "/shop/" + path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(sql);
    }

    private sealed class Settings(string dialect) : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Values(dialect);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;
    }

    private sealed class Values(string dialect) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => (value = key switch
        {
            "build_property.RootNamespace" => "Shop",
            "build_property.ProjectDir" => "/shop/",
            "build_property.TablewrightProviders" => dialect,
            "build_metadata.TablewrightFile.Schemas" => "|||",
            _ => null,
        }) is not null;
    }
}
