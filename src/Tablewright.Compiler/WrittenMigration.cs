using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler;

/// <summary>The SQL that leads from one schema to another. It has been replayed, and gives just that schema.</summary>
internal sealed class WrittenMigration
{
    public const string NoTransaction = "-- tablewright:no-transaction";

    private const int MostProblems = 20;

    /// <summary>What each file of it holds. There is none if the schemas are the same, or if there are problems.</summary>
    public IReadOnlyList<MigrationPart> Parts { get; private init; } = [];

    public IReadOnlyList<Loss> Losses { get; private init; } = [];

    public IReadOnlyList<string> Decisions { get; private init; } = [];

    /// <summary>What could not be written.</summary>
    public IReadOnlyList<string> Problems { get; private init; } = [];

    /// <inheritdoc cref="Plan.HasOwnTransaction"/>
    public bool HasOwnTransaction { get; private init; }

    /// <inheritdoc cref="Plan.Remade"/>
    public IReadOnlyList<string> Remade { get; private init; } = [];

    /// <summary>Gives the migration that leads back, and takes back the renames.</summary>
    public Func<WrittenMigration> Undoing { get; private init; } = () => new();

    /// <summary>All parts as one file, which begins and commits its own transactions if it needs several.</summary>
    public string Script => Parts switch
    {
        [] => "",
        [{ RunsInTransaction: true } only] => only.Sql,
        _ => $"{NoTransaction}\n"
            + string.Join("\n", Parts.Select(part => part.RunsInTransaction ? $"BEGIN;\n{part.Sql}COMMIT;\n" : part.Sql)),
    };

    /// <param name="dialect">The dialect of both.</param>
    /// <param name="start">The schema that the database has.</param>
    /// <param name="goal">The schema that it is to have.</param>
    /// <param name="isOnline">Whether to keep locks short, where the engine has forms for that.</param>
    public static WrittenMigration Between(SqlDialect dialect, Checkpoint start, Checkpoint goal, bool isOnline = false)
    {
        try
        {
            var planner = dialect.Parts.CreatePlanner(start, goal, isOnline);
            var plan = planner.Make();
            var parts = MigrationPart.AllOf(plan, dialect.Parts);
            var end = Replay(dialect, start, parts);
            return FaultsOf(end, planner) is [_, ..] problems ? new() { Problems = problems } : new()
            {
                Parts = parts,
                Losses = plan.Losses,
                Decisions = [.. plan.Steps.Select(step => step.Decision).NotNull()],
                Remade = plan.Remade,
                Undoing = () => Between(dialect, end, start with { Store = Goals.OfUndoing(start.Store, plan.Renamed) }),
                HasOwnTransaction = plan.HasOwnTransaction,
            };
        }
        catch (Exception error) when (error is UnwritableException or SchemaException)
        {
            return new() { Problems = [error.Message] };
        }
    }

    /// <summary>Reads the parts as any files are read.</summary>
    public static Checkpoint Replay(SqlDialect dialect, Checkpoint start, IEnumerable<MigrationPart> parts)
    {
        var state = start with { Findings = Findings.None };
        foreach (var file in parts.Select(part => dialect.Parse(new SqlFile("migration.sql", part.Sql))))
        {
            state = dialect.Parts.CreateReplay(new(CancellationToken.None) { Findings = state.Findings }, state)
                .Run(file.Source, file.Statements, [.. file.Diagnostics.Where(found => found.Rule != SchemaRules.Undecided)]);
        }

        return state;
    }

    /// <summary>The errors of a replay, and all in which its result is not the goal.</summary>
    public static List<string> FaultsOf(Checkpoint state, IPlanner planner)
    {
        var errors = new ReplayLog(CancellationToken.None) { Findings = state.Findings }.Diagnostics.Items
            .Where(found => found.Rule.IsError);
        var changes = planner.ChangesFrom(state.Store).Select(change => change switch
        {
            { Before: null } => $"No statement is known that makes the {change.Subject}.",
            { After: null } => $"No statement is known that drops the {change.Subject}.",
            _ => $"No statement is known that changes the {change.Subject} from [{Excerpt(change.Before, change.After)}] "
                + $"to [{Excerpt(change.After, change.Before)}].",
        });
        return [.. errors.Select(error => error.Message).Concat(changes).Take(MostProblems)];
    }

    /// <summary>A form, from a little before the place where it parts from another.</summary>
    private static string Excerpt(string form, string other)
    {
        const int Context = 40;
        var start = Math.Max(0, form.Zip(other, (one, two) => one == two).TakeWhile(isSame => isSame).Count() - Context);
        return form.Substring(start, Math.Min(form.Length - start, Context * 3));
    }
}
