using Microsoft.CodeAnalysis;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Scripts;
using Tablewright.Compiler.Text;
using Tablewright.Generator.Diagnostics;
using Tablewright.Generator.Mapping;
using Tablewright.Generator.Model;
using Tablewright.Generator.Settings;

namespace Tablewright.Generator.Pipeline;

/// <summary>The files that form one schema.</summary>
internal sealed record SchemaFiles(string Namespace, EquatableArray<SchemaFile> Files)
{
    public static IEnumerable<SchemaFiles> Group(IEnumerable<SchemaFile> files) => files
        .GroupBy(file => file.Settings.Namespace)
        .OrderBy(group => group.Key, StringComparer.Ordinal)
        .Select(group => new SchemaFiles(group.Key, group.OrderBy(file => file.Settings.Path, StringComparer.Ordinal).ToEquatableArray()));

    public Outcome<LoadedSchema> Compile(IEnumerable<AdditionalText> nearby, CancellationToken cancellationToken)
    {
        var first = Files[0];
        var start = SourceLocation.StartOf(first.File.Path);
        return Outcome.Guard($"compiling the schema of {Namespace}", start, () =>
        {
            if (Files.FirstOrDefault(file => file.Dialect != first.Dialect) is { } other)
            {
                var message = $"'{first.Settings.RelativePath}' and '{other.Settings.RelativePath}' have different dialects, but both "
                    + $"belong to {Namespace}. Give each schema a Namespace of its own.";
                return Outcome.Failure<LoadedSchema>(GeneratorRules.Dialect, message, start);
            }

            var read = Files.ToLookup(file => file.Settings.Path, file => file.File);
            var project = SchemaProject.Load(
                first.Dialect,
                [.. Files.Select(file => new SchemaInput(file.Settings.Path, file.Settings.File, file.Parsed))],
                NearbyFiles.TreeOf(first.Settings.ProjectFolder, path => read[path].FirstOrDefault(), nearby, cancellationToken),
                cancellationToken);
            var (catalog, diagnostics) = (project.Declared.Catalog, project.Diagnostics.ToList());

            // A file with an error lacks parts, and listing those would bury the error.
            if (project.HasBoth && !diagnostics.Exists(diagnostic => diagnostic.Rule.IsError))
            {
                diagnostics.AddRange(CatalogComparison.Differences(catalog, project.Migrated.Catalog));
            }

            if (!diagnostics.Exists(diagnostic => diagnostic.Rule.IsError))
            {
                diagnostics.AddRange(MigrationHazards.InNewest(project, cancellationToken));
            }

            var filter = new TableFilter(Patterns(settings => settings.IncludeTables), Patterns(settings => settings.ExcludeTables));
            diagnostics.AddRange(filter.UnusedPatterns(catalog.Relations).Select(pattern => new SchemaDiagnostic(
                GeneratorRules.UnusedPattern, $"The pattern '{pattern}' in IncludeTables or ExcludeTables matches no table or view.",
                start)));
            return new(Describe(project, filter), diagnostics.ToEquatableArray());
        });
    }

    private LoadedSchema Describe(SchemaProject project, TableFilter filter)
    {
        var (name, scripts) = (SchemaNames.Escape(Namespace), project.Scripts);
        var paths = scripts.Select(script => script.Path).ToEquatableArray();
        return new(
            new(Namespace, project.Declared.Catalog, filter, project.Renames),
            new(name, Files[0].Dialect.Name, paths, project.FormerScripts.ToEquatableArray()),
            scripts.Select(script => new Script(name, script)).ToEquatableArray(),
            () => project.Declared);
    }

    private EquatableArray<string> Patterns(Func<SchemaSettings, EquatableArray<string>> setting) =>
        Files.SelectMany(file => setting(file.Settings)).Distinct().ToEquatableArray();
}

/// <summary>What the files of a schema come to: its types, and what is run on a database.</summary>
/// <remarks>No two are equal, since a statement that is checked against one can depend on more than its catalog has.</remarks>
internal sealed record LoadedSchema(
    CompiledSchema Compiled, SchemaModel Model, EquatableArray<Script> Scripts, Func<SchemaCompilation> Compilation);

/// <summary>The scripts of one generated file.</summary>
internal sealed record ScriptGroup(EquatableArray<Script> Scripts)
{
    public Outcome<FileModel> ToModel()
    {
        var outcomes = Scripts.Select(script => script.ToModel()).ToList();
        var models = outcomes.Select(outcome => outcome.Value).OfType<ScriptModel>().ToEquatableArray();
        return new(
            models.Count > 0 ? new ScriptGroupModel(models[0].Namespace, models[0].Name, models) : null,
            outcomes.SelectMany(outcome => outcome.Diagnostics).ToEquatableArray());
    }
}

internal sealed record Script(string Namespace, PlannedScript Planned)
{
    public Outcome<FileModel> ToModel() => Outcome.Guard("splitting this file", SourceLocation.StartOf(Planned.File.File.Path), () =>
    {
        var (checksum, statements) = (MigrationScript.Checksum(Planned.Content), MigrationScript.Pack(Planned.File, Planned));
        var optsOut = MigrationScript.OptsOutOfTransaction(Planned);
        return new Outcome<FileModel>(new ScriptModel(Namespace, Planned.Path, checksum, optsOut, statements) { Kind = Planned.Kind });
    });
}

/// <summary>A schema as the database sees it, and where its code goes.</summary>
internal sealed record CompiledSchema(string Namespace, Catalog Catalog, TableFilter Filter, EquatableArray<SqlRename> Renames)
{
    public DescriptionModel Describe() => new Descriptions(Namespace, Catalog).OfSchema(Filter);
}
