using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Emit;
using Tablewright.Generator.Mapping;
using Tablewright.Generator.Model;
using Tablewright.Generator.Naming;
using Tablewright.Generator.Pipeline;
using Tablewright.Generator.Queries;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator;

/// <summary>
/// Generates C# from a project's schema files: each file is parsed, each schema compiled and mapped, and each C# file emitted, in steps
/// that run again only when their input differs. Editing C# runs none of them, unless it changes a converter or checked SQL.
/// </summary>
[Generator(LanguageNames.CSharp)]
public sealed class SchemaGenerator : IIncrementalGenerator
{
    private const int Buckets = 512;

    /// <summary>Roslyn compares the name of each generated file with all before it, so beyond this many, they are shared.</summary>
    private const int MostFiles = 2000;

    private const int ScriptsInSharedFile = 32;

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var sorted = context.AdditionalTextsProvider.Combine(context.AnalyzerConfigOptionsProvider)
            .Select((pair, cancellationToken) => (File: pair.Left, Queries: QueryFileInput.Read(pair.Left, pair.Right, cancellationToken)));
        var others = sorted.Where(each => each.Queries is null).Select((each, _) => each.File);

        var files = context.Report(others
            .Combine(context.AnalyzerConfigOptionsProvider)
            .SelectMany((pair, _) => SchemaSettings.Read(pair.Left, pair.Right).Select(settings => (File: pair.Left, Settings: settings)))
            .Select((input, cancellationToken) => SchemaFile.Parse(input.File, input.Settings, cancellationToken))
            .WithTrackingName(Steps.Parse));

        var nearby = others.Where(file => NearbyFiles.MayMatter(file.Path)).Collect();
        var schemas = context.Report(files.Collect().SelectMany((all, _) => SchemaFiles.Group(all))
            .Combine(nearby)
            .Select((input, cancellationToken) => input.Left.Compile(input.Right, cancellationToken))
            .WithTrackingName(Steps.Compile));
        var compiled = schemas.Select((schema, _) => schema.Compiled);
        PassedOverFiles.Register(context, nearby);

        var declarations = Declarations(context, "MapsColumn").Combine(Declarations(context, "MapsType"))
            .Select((pair, _) => pair.Left.AddRange(pair.Right));
        var converters = declarations.Select((all, _) => all.Select(declared => declared.Converter).OfType<Converter>().ToEquatableArray());

        var mapped = context.Report(compiled
            .Combine(converters)
            .Select(
                (pair, _) => Outcome.Guard($"mapping {pair.Left.Namespace}", default, () => new CatalogMapper(pair.Left, pair.Right).Map()))
            .WithTrackingName(Steps.Map));

        context.RegisterSourceOutput(
            declarations.SelectMany((all, _) => all).Combine(compiled.Collect()).Combine(mapped.Collect())
                .SelectMany((input, _) => ConverterDiagnostics.Of(input.Left.Left, input.Left.Right, input.Right)),
            (output, diagnostic) => output.Report(diagnostic));

        // Roslyn pairs the items of two runs by position, so in one long list a new table would make all later ones look changed.
        Emit(context, mapped.SelectMany((schema, _) => InBuckets(schema.Files)).SelectMany((bucket, _) => bucket));
        Emit(context, schemas.Select(FileModel (schema, _) => schema.Model));
        Emit(context, context.Report(schemas.Select((schema, _) => Describe(schema))));
        Emit(context, context.Report(schemas.SelectMany((schema, _) => InGroups(schema.Scripts)).Select((group, _) => group.ToModel())));

        var queryFiles = sorted.Where(each => each.Queries is not null).Select((each, _) => each.Queries!);
        Emit(context, QueryPipeline.Register(context, queryFiles, schemas, converters));
    }

    private static Outcome<FileModel> Describe(LoadedSchema schema) => Outcome.Guard($"describing {schema.Model.Namespace}", default, () =>
    {
        var description = schema.Compiled.Describe();

        // A schema that cannot be written as DDL still gives its own project all of its code.
        var (source, _) = Outcome.Guard("writing DDL", default, () => new Outcome<string>(SchemaSources.Of(schema)));
        return new Outcome<FileModel>(description with { WithoutClasses = description.WithoutClasses + source });
    });

    private static IncrementalValueProvider<ImmutableArray<ConverterDeclaration>> Declarations(
        IncrementalGeneratorInitializationContext context, string attribute) =>
        context.SyntaxProvider
            .ForAttributeWithMetadataName(
                $"Tablewright.{attribute}Attribute", (node, _) => node is ClassDeclarationSyntax, ConverterReader.Read)
            .SelectMany((declarations, _) => declarations)
            .Collect();

    private static IEnumerable<EquatableArray<FileModel>> InBuckets(EquatableArray<FileModel> files)
    {
        var buckets = files.ToLookup(file => (int)(StableHash.Of(file.Name) % Buckets));
        return Enumerable.Range(0, Buckets)
            .Select(index => (files.Count > MostFiles ? WithTablesTogether(buckets[index], index) : buckets[index]).ToEquatableArray());
    }

    private static IEnumerable<FileModel> WithTablesTogether(IEnumerable<FileModel> bucket, int index) => bucket.OfType<TableModel>()
        .GroupBy(table => table.Namespace, FileModel (name, tables) =>
            new TableGroupModel(name, $"Tables {index}", tables.ToEquatableArray()))
        .Concat(bucket.Where(file => file is not TableModel));

    /// <summary>Neighbours share a file, so that a new migration changes only the last.</summary>
    private static IEnumerable<ScriptGroup> InGroups(EquatableArray<Script> scripts)
    {
        var size = scripts.Count > MostFiles ? ScriptsInSharedFile : 1;
        return scripts.Select((script, index) => (Script: script, Group: index / size))
            .GroupBy(each => each.Group, each => each.Script, (_, some) => new ScriptGroup(some.ToEquatableArray()));
    }

    private static void Emit(IncrementalGeneratorInitializationContext context, IncrementalValuesProvider<FileModel> models)
    {
        var sources = models
            .Select((model, _) => Outcome.Guard($"writing {model.Name}", default, () => new Outcome<SourceFile>(SourceFile.Of(model))))
            .WithTrackingName(Steps.Emit);
        context.RegisterSourceOutput(context.Report(sources), (output, source) => output.AddSource(source.HintName, source.Text));
    }
}
