using Microsoft.CodeAnalysis.Diagnostics;
using Tablewright.Check.Calls;
using Tablewright.Check.Dapper;
using Tablewright.Check.Strings;

namespace Tablewright.Check.Project;

/// <summary>What the checks of all calls in one compilation share. Each part does its work when it is first asked.</summary>
internal sealed class CheckedProject
{
    private readonly Lazy<ProjectSchemas> _schemas;
    private readonly Lazy<List<string>> _namedEngines;

    public CheckedProject(Compilation compilation, AnalyzerOptions options)
    {
        (Compilation, Options) = (compilation, options);
        (Code, Members, Dapper) = (new(compilation), new(compilation), new(this));
        _namedEngines = new(() => Engines.NamedBy(Code));
        _schemas = new(() => new(this));
        ListsUnchecked = IsSet("TablewrightListUnchecked") is true;
    }

    public Compilation Compilation { get; }

    public AnalyzerOptions Options { get; }

    public OwnCode Code { get; }

    public MemberValues Members { get; }

    public DapperSetup Dapper { get; }

    public ProjectSchemas Schemas => _schemas.Value;

    /// <summary>The engines whose drivers the project's own code names.</summary>
    public List<string> NamedEngines => _namedEngines.Value;

    public bool ListsUnchecked { get; }

    public string Property(string name) =>
        Options.AnalyzerConfigOptionsProvider.GlobalOptions.TryGetValue("build_property." + name, out var value) ? value.Trim() : "";

    public bool? IsSet(string property) => bool.TryParse(Property(property), out var value) ? value : null;

    public bool References(string start) =>
        Compilation.ReferencedAssemblyNames.Any(assembly => assembly.Name.StartsWith(start, StringComparison.Ordinal));

    /// <summary>The schemas of the engine that a call's connection is for, or all if its type does not tell.</summary>
    public List<CheckedSchema> SchemasFor(SqlCall call) =>
        Engines.Of(call.Connection) is { } engine ? Schemas.All.FindAll(schema => schema.Dialect == engine) : Schemas.All;

    /// <summary>Whether the call may go to an engine that there is no schema for.</summary>
    public bool MayUseOtherEngine(SqlCall call) =>
        Engines.Of(call.Connection) is null && NamedEngines.Exists(engine => !Schemas.All.Exists(schema => schema.Dialect == engine));
}
