using Tablewright.Analyzers.Sql;
using Tablewright.Compiler;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Generator.Settings;

namespace Tablewright.Check.Project;

/// <summary>
/// Finds the schemas that a project sees: in its own files, in those of the projects that it references, and in assemblies.
/// </summary>
internal sealed class ProjectSchemas
{
    private const string NoFiles =
        "SQL is not checked, since no schema.sql or migrations folder was found in this project or in one that it "
        + "references. Name the files in the project file: <SqlSchema Include=\"../db/*.sql\" />.";

    private readonly CheckedProject _project;
    private string? _problem;

    public ProjectSchemas(CheckedProject project)
    {
        _project = project;
        var options = project.Options.AnalyzerConfigOptionsProvider;
        var files = project.Options.AdditionalFiles;
        var own = files.SelectMany(file => SchemaSettings.Read(file, options)).ToList();
        foreach (var schema in Load(own))
        {
            All.Add(schema);

            // Where the generator runs, it reports them.
            Errors.AddRange(project.Property("TablewrightProviders").Length == 0 ? schema.Errors : []);
        }

        foreach (var schema in Load(files.SelectMany(ReferencedSettings).Where(other => !own.Exists(each => each.Path == other.Path))))
        {
            if (schema.Errors is [var error, ..])
            {
                _problem ??= $"SQL is not checked against a schema that has an error. {error.Location}: {error.Message}";
            }
            else
            {
                All.Add(schema);
            }
        }

        var described = new ProjectSql(project.Compilation).Schemas;
        All.AddRange(
            described.Where(other => !own.Exists(each => each.Namespace == other.Namespace)).Select(other => new CheckedSchema(other)));
    }

    public List<CheckedSchema> All { get; } = [];

    /// <summary>The errors in the project's own schema files that nothing else reports.</summary>
    public List<SchemaDiagnostic> Errors { get; } = [];

    /// <summary>Why a schema cannot be used, or why there is none.</summary>
    public string? Problem => _problem ?? (All.Count == 0 ? NoFiles : null);

    private IEnumerable<SchemaSettings> ReferencedSettings(AdditionalText file)
    {
        var options = _project.Options.AnalyzerConfigOptionsProvider;
        string Metadata(string name) =>
            options.GetOptions(file).TryGetValue("build_metadata.TablewrightReferencedFile." + name, out var value) ? value : "";
        return SchemaSettings.Read(file, Metadata("Schemas"), Metadata("Folder"), rootNamespace: "", Metadata("Dialect"));
    }

    private IEnumerable<CheckedSchema> Load(IEnumerable<SchemaSettings> files) =>
        files.GroupBy(file => (file.ProjectFolder, file.Namespace), (_, same) => same.ToList()).SelectMany(LoadSchema);

    private List<CheckedSchema> LoadSchema(List<SchemaSettings> files)
    {
        if (files.Select(file => file.Problem).NotNull().FirstOrDefault() is { } problem)
        {
            _problem ??= problem;
            return [];
        }

        var names = files.SelectMany(file => file.Dialects).Distinct().ToList() is [_, ..] stated ? stated : DialectsOfProject();
        var loaded =
            names.Select(SqlDialect.Find).NotNull().Select(dialect => SchemaCache.Load(dialect, files, _project.Options.AdditionalFiles));

        // Among several dialects the files decide: only one reads them without errors, or each has a folder of its own.
        var fitting = loaded.Where(schema => names.Count == 1 || (schema.Errors.Count == 0 && schema.Catalog.Relations.Count > 0)).ToList();
        var origins = fitting.Select(schema => schema.Catalog.Relations is [var first, ..] ? first.Location.Path : "");
        if (fitting.Count > 0 && origins.Distinct().Count() == fitting.Count)
        {
            return fitting;
        }

        var why = names switch
        {
            [] => "is not known",
            [var wrong] => $"cannot be '{wrong}'",
            _ => $"could be {string.Join(" or ", names)}",
        };
        _problem ??= $"SQL is not checked, since the dialect of '{files[0].RelativePath}' {why}. "
            + $"Set the property TablewrightDialect to one of: {string.Join(", ", SqlDialect.All.Select(each => each.Name))}.";
        return [];
    }

    /// <summary>Libraries bring drivers that the program never uses, so among several those count that its code names.</summary>
    private List<string> DialectsOfProject()
    {
        if (_project.Property("TablewrightDialect") is [_, ..] setting)
        {
            return [setting];
        }

        var referenced = Engines.ReferencedBy(_project.Compilation).FindAll(engine => engine != Engines.Other);
        return referenced.Count > 1 && referenced.FindAll(_project.NamedEngines.Contains) is [_, ..] named ? named : referenced;
    }
}
