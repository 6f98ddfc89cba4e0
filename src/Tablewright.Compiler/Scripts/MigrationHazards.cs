using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Project;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;

namespace Tablewright.Compiler.Scripts;

/// <summary>Finds the hazards of a project's migrations. Each is replayed once more, from the checkpoint before it.</summary>
internal static class MigrationHazards
{
    /// <summary>Those of the last migration, which is the one that an editor is likely to be writing.</summary>
    public static List<SchemaDiagnostic> InNewest(SchemaProject project, CancellationToken cancellationToken) => In(
        project,
        project.Scripts.LastOrDefault(script => script.Kind is null && SchemaLayout.IsMigration(script.Path)) is { } last ? [last] : [],
        cancellationToken);

    public static List<SchemaDiagnostic> In(
        SchemaProject project, IReadOnlyList<PlannedScript> scripts, CancellationToken cancellationToken = default)
    {
        var dialect = project.Dialect.Parts;
        var wanted = scripts.ToLookup(script => script.File);
        List<SchemaDiagnostic> hazards = [];
        var state = project.Migrated.Start ?? dialect.Start;
        foreach (var file in scripts.Count > 0 ? project.Migrated.Files : [])
        {
            SchemaReplay Replay() => dialect.CreateReplay(new(cancellationToken) { Findings = state.Findings }, state);

            // The first migration is often the largest, and has no table to harm.
            if (wanted[file].FirstOrDefault() is { } script && state.Store.All.Any(item => item is RelationObject))
            {
                var finder = dialect.CreateHazardFinder();
                hazards.AddRange(finder.Find(Replay(), file.Source, file.Statements, dialect.CreateSplitter, IsAtomic(script)));
            }

            state = file.Replays.Find(state) ?? Replay().Run(file.Source, file.Statements, file.Diagnostics);
        }

        return hazards;
    }

    private static bool IsAtomic(PlannedScript script)
    {
        var (dialect, traits) = (script.File.Dialect, script.File.Dialect.CreateTraits());
        return !MigrationScript.OptsOutOfTransaction(script) && !dialect.CreateSplitter(script.File.Source).Split()
            .Any(statement => traits.Of(statement.Tokens).Contains(Traits.RefusesTransaction));
    }
}
