using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Project;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Mapping;
using Tablewright.Generator.Model;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator.Pipeline;

/// <summary>The files that form one schema, in the order in which they run, and the paths of its undo files.</summary>
internal sealed record SchemaFiles(string Namespace, EquatableArray<SchemaFile> Files, EquatableArray<string> LeftOut)
{
    /// <summary>What is run on a database.</summary>
    public IEnumerable<SchemaFile> Scripts => Layout.Scripts;

    private SchemaLayout<SchemaFile> Layout => SchemaLayout.Of(Files, file => file.Settings.RelativePath);

    public static IEnumerable<SchemaFiles> Group(IEnumerable<SchemaFile> files) => files
        .GroupBy(file => file.Settings.Namespace)
        .OrderBy(group => group.Key, StringComparer.Ordinal)
        .Select(group => Of(group.Key, group))
        .Where(schema => schema.Files.Count > 0);

    public SchemaModel ToModel() => new(
        SchemaNames.Escape(Namespace),
        Files[0].Parsed.Dialect.Name,
        Scripts.Select(file => file.Settings.RelativePath).ToEquatableArray(),
        LeftOut);

    public Outcome<CompiledSchema> Compile(CancellationToken cancellationToken)
    {
        var first = Files[0];
        var start = RoslynDiagnostics.StartOf(first.Parsed.File.Path);
        return Outcome.Guard($"compiling the schema of {Namespace}", start, () =>
        {
            if (Files.FirstOrDefault(file => file.Settings.Dialects != first.Settings.Dialects) is { } other)
            {
                var message = $"'{first.Settings.RelativePath}' and '{other.Settings.RelativePath}' have different dialects, but both "
                    + $"belong to {Namespace}. Give each schema a Namespace of its own.";
                return Outcome.Failure<CompiledSchema>(GeneratorRules.Dialect, message, start);
            }

            var (declarations, scripts, hasBoth) = Layout;
            var dialect = first.Parsed.Dialect;
            var (catalog, diagnostics) = dialect.Compile(declarations.Select(file => file.Parsed), cancellationToken);
            var history = catalog;
            if (hasBoth)
            {
                var migrated = dialect.Compile(scripts.Select(file => file.Parsed), cancellationToken);
                history = migrated.Catalog;
                diagnostics = diagnostics.Union(migrated.Diagnostics).ToEquatableArray();

                // A file with an error lacks parts, and listing those would bury the error.
                if (!diagnostics.Any(diagnostic => diagnostic.Rule.IsError))
                {
                    diagnostics = diagnostics.Concat(CatalogComparison.Differences(catalog, migrated.Catalog)).ToEquatableArray();
                }
            }

            var filter = new TableFilter(Patterns(settings => settings.IncludeTables), Patterns(settings => settings.ExcludeTables));
            var unused = filter.UnusedPatterns(catalog.Relations).Select(pattern => new SchemaDiagnostic(
                GeneratorRules.UnusedPattern, $"The pattern '{pattern}' in IncludeTables or ExcludeTables matches no table or view.",
                start));
            var renames = Renames.In(history, [.. scripts.Select(file => (file.Parsed.File.Path, file.Settings.RelativePath))]);
            return new(new(Namespace, catalog, filter, renames), diagnostics.Concat(unused).ToEquatableArray());
        });
    }

    private static SchemaFiles Of(string name, IEnumerable<SchemaFile> files)
    {
        var (migrations, leftOut) = MigrationFiles.ArrangeHistory(files, file => file.Parsed.File.Path);
        return new(name, migrations.ToEquatableArray(), leftOut.Select(file => file.Settings.RelativePath).ToEquatableArray());
    }

    private EquatableArray<string> Patterns(Func<SchemaSettings, EquatableArray<string>> setting) =>
        Files.SelectMany(file => setting(file.Settings)).Distinct().ToEquatableArray();
}

/// <summary>A schema as the database sees it, and where its code goes.</summary>
internal sealed record CompiledSchema(string Namespace, Catalog Catalog, TableFilter Filter, EquatableArray<SqlRename> Renames)
{
    public DescriptionModel Describe() => new Descriptions(Namespace, Catalog).OfSchema(Filter);
}
