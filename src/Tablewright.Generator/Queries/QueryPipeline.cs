using Microsoft.CodeAnalysis;
using Tablewright.Compiler.Model;
using Tablewright.Generator.Converters;
using Tablewright.Generator.Methods;
using Tablewright.Generator.Model;
using Tablewright.Generator.Pipeline;

namespace Tablewright.Generator.Queries;

/// <summary>The steps of checked SQL. Each query file and each method is bound alone, and again only when it or a schema changes.</summary>
internal static class QueryPipeline
{
    public static IncrementalValuesProvider<FileModel> Register(
        IncrementalGeneratorInitializationContext context,
        IncrementalValuesProvider<QueryFileInput> files,
        IncrementalValuesProvider<LoadedSchema> loaded,
        IncrementalValueProvider<EquatableArray<Converter>> converters)
    {
        var methods = context.SyntaxProvider
            .ForAttributeWithMetadataName("Tablewright.GeneratedSqlAttribute", (_, _) => true, SqlMethodReader.Read)
            .Where(method => method is not null)
            .Select((method, _) => method!);

        // Only a project with checked SQL looks into its references.
        var isUsed = files.Collect().Combine(methods.Collect()).Select((pair, _) => pair.Left.Length + pair.Right.Length > 0);
        var referenced = context.CompilationProvider.Combine(isUsed)
            .Select((pair, _) => pair.Right ? SchemaSources.In(pair.Left) : default)
            .Select((descriptions, _) => SchemaSources.Read(descriptions).ToEquatableArray());
        var schemas = loaded.Combine(converters).Select((pair, _) => Own(pair.Left, pair.Right)).Collect()
            .Combine(referenced)
            .Select((pair, _) => pair.Left.Concat(pair.Right).ToEquatableArray());

        var bound = context.Report(files.Combine(schemas)
            .Select((pair, cancellationToken) => QueryFileMapper.Map(pair.Left, pair.Right, cancellationToken))
            .WithTrackingName(Steps.Bind));
        var bodies = context.Report(methods.Combine(schemas)
            .Select((pair, cancellationToken) => SqlMethodMapper.Map(pair.Left, pair.Right, cancellationToken))
            .WithTrackingName(Steps.Bind));

        // A method that has just been copied is there twice, and two files of one name would make Roslyn discard all output.
        return context.Report(bound.Collect().SelectMany((all, _) => QueryNames.RefuseRepeats(all))).Collect()
            .Combine(bodies.Collect())
            .SelectMany(
                (pair, _) => pair.Left.Concat(pair.Right).GroupBy(model => (model.Namespace, model.Name)).Select(same => same.First()));
    }

    private static QuerySchema Own(LoadedSchema schema, EquatableArray<Converter> converters) =>
        new(schema.Compiled.Namespace, schema.Compilation, schema.Compiled.Filter, converters, isReferenced: false);
}
