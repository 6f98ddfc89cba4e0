using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Planning;

/// <summary>Finds the statements that make one schema into another.</summary>
internal interface IPlanner
{
    /// <exception cref="UnwritableException">No statements are known for a change.</exception>
    Plan Make();

    /// <summary>What a store lacks of the goal, or has beyond it.</summary>
    IEnumerable<ObjectChange> ChangesFrom(ObjectStore store);
}

/// <summary>
/// Replays each statement as it writes it, so that the next is chosen by what the database then has. What has to give way to a change
/// is simply dropped: it is then missing, and is made again like anything new.
/// </summary>
internal abstract class Planner<TShapes> : IPlanner
    where TShapes : Shapes
{
    /// <summary>A statement may bring along more than it names, which the next pass sees.</summary>
    private const int MostPasses = 4;

    private readonly ISqlReader _reader;
    private readonly Func<ObjectStore, TShapes> _shapesOf;
    private Checkpoint _state;
    private string? _decision;

    protected Planner(ISqlReader reader, Checkpoint start, ObjectStore goal, Func<ObjectStore, TShapes> shapesOf)
    {
        (_reader, _shapesOf, _state) = (reader, shapesOf, start with { Findings = Findings.None });
        (Goal, Now) = (shapesOf(goal), shapesOf(start.Store));
        Start = Now;
    }

    protected TShapes Goal { get; }

    /// <summary>The database after the statements so far.</summary>
    protected TShapes Now { get; private set; }

    /// <summary>The database after the renames, and before all else.</summary>
    protected TShapes Start { get; private set; }

    protected List<MigrationStep> Steps { get; } = [];

    /// <summary>The statements that all others are replayed after.</summary>
    protected List<string> Settings { get; } = [];

    /// <summary>The ids of the objects whose contents go on in others that have their names.</summary>
    protected HashSet<int> Copied { get; } = [];

    public Plan Make()
    {
        Rename();
        Start = Now;
        for (var pass = 0; pass < MostPasses && Now.ChangesTo(Goal).Any(); pass++)
        {
            Pass();
        }

        Steps.AddRange(_decision is null ? [] : [new("") { Decision = _decision }]);
        var remade = Start.Items.Where(item => item is RelationObject or RoutineObject && (Now.Find(Start, item) ?? item).Id != item.Id);
        return Finish(new(Steps, new LossFinder(Start, Now, Goal, Copied, KeepsValues).Find())
        {
            Settings = Settings,
            Renamed = Start.Store,
            Remade = [.. remade.Select(item => item.Name)],
        });
    }

    public IEnumerable<ObjectChange> ChangesFrom(ObjectStore store) => _shapesOf(store).ChangesTo(Goal);

    protected static string Words(params IEnumerable<string?> parts) => DdlWriter.Words(parts);

    /// <summary>Writes the statements for all that still differs.</summary>
    protected abstract void Pass();

    protected virtual Plan Finish(Plan plan) => plan;

    /// <summary>Whether every value that a column of <see cref="Start"/> can hold stays as it is in one of <see cref="Now"/>.</summary>
    protected abstract bool KeepsValues(ColumnState before, ColumnState after);

    /// <summary>The statements that give an object the name of another, or none if its kind has no rename.</summary>
    protected abstract IEnumerable<string> Renaming(DbObject item, DbObject wanted);

    protected abstract void RenameColumn(RelationObject table, ColumnState column, string name);

    /// <summary>Follows the former names of the goal's objects. One that is applied already finds its new name taken.</summary>
    protected virtual void Rename()
    {
        // A name may have to be given up before another object can take it.
        for (var count = -1; count != Steps.Count;)
        {
            count = Steps.Count;
            foreach (var wanted in Goal.Items.Where(item => item is SchemaObject or TypeObject or RelationObject))
            {
                if (Now.Find(Goal, wanted) is null && FormerOf(wanted) is { } item)
                {
                    TryWrite(Renaming(item, wanted), () => Now.Find(Goal, wanted) is not null);
                }

                if (wanted is RelationObject { IsView: false } relation)
                {
                    RenameColumns(relation);
                }
            }
        }
    }

    protected void Write(params IEnumerable<string?> words) => Write(new MigrationStep(Words(words)));

    protected void Write(MigrationStep step)
    {
        if (Run(step.Sql) is { } fault)
        {
            throw new UnwritableException($"{fault} The statement was: {step.Sql.Split('\n')[0]}");
        }

        Steps.Add(step with { Decision = _decision });
        _decision = null;
    }

    /// <summary>Puts a question to the user before the next statement, or at the end if there is none.</summary>
    protected void Decide(string? question) => _decision = Words(_decision, question) is { Length: > 0 } all ? all : null;

    protected void WriteAll(IEnumerable<string> statements) => statements.ToList().ForEach(sql => Write(sql));

    /// <summary>Writes the statements, unless one is refused or their result is not the one hoped for.</summary>
    protected bool TryWrite(IEnumerable<string> statements, Func<bool>? hasWorked = null)
    {
        var (state, now, all) = (_state, Now, statements.ToList());
        if (all.TrueForAll(sql => Run(sql) is null) && hasWorked?.Invoke() != false)
        {
            Steps.AddRange(all.Select(sql => new MigrationStep(sql)));
            return true;
        }

        (_state, Now) = (state, now);
        return false;
    }

    /// <summary>Whether the goal has the object just as it is.</summary>
    protected bool IsAsWanted(DbObject item) => Goal.Find(Now, item) is { } wanted && Goal.FormOf(wanted) == Now.FormOf(item);

    /// <summary>Whether the stars in an object of the goal would mean the same here, where columns may be in another order.</summary>
    protected bool IsBoundAlike(DbObject wanted) => wanted.Definition is not { } sql
        || !sql.Mentions.Any(mention => mention is StarMention or NaturalMention)
        || sql.Seen.Select(seen => Goal.Store.Find(seen.Id)).OfType<RelationObject>().All(read => Now.Find(Goal, read) is not { } own
            || own.Columns.Select(column => column.Name).SequenceEqual(read.Columns.Select(column => column.Name)));

    /// <summary>Goes through objects as each is when its turn comes, and passes over those that have gone by then.</summary>
    protected IEnumerable<T> Living<T>(IEnumerable<T> items)
        where T : DbObject => items.ToList().Select(item => Now.Store.Find(item.Id)).OfType<T>();

    /// <summary>The tables that the goal has too, each as it is when its turn comes.</summary>
    protected IEnumerable<(RelationObject Table, RelationObject Wanted)> KeptTables() =>
        from table in Living(Now.Tables)
        let wanted = Goal.Find(Now, table)
        where wanted is not null
        select (table, wanted);

    /// <summary>A name for an object that is there only while the migration runs.</summary>
    protected string SpareName(Func<string, string> withSuffix, string suffix) => Enumerable.Range(1, int.MaxValue)
        .Select(number => withSuffix(number == 1 ? suffix : $"{suffix}{number}"))
        .First(name => Now.Store.Named<DbObject>(name).Count + Goal.Store.Named<DbObject>(name).Count == 0);

    /// <summary>Replays a statement, and returns its first error if it has one.</summary>
    private string? Run(string sql)
    {
        var (source, faults) = (new SourceText(new SqlFile("migration", string.Join(";\n", [.. Settings, sql]))), new DiagnosticList());
        var statements = _reader.CreateSplitter(source).Split()
            .SelectMany(statement => _reader.CreateParser(source, statement.Tokens, faults).ParseStatements()).ToList();
        var log = new ReplayLog(CancellationToken.None);
        var next = _reader.CreateReplay(log, _state).Run(source, statements, faults.Items);
        if (log.Diagnostics.Items.FirstOrDefault(found => found.Rule.IsError) is { } error)
        {
            return error.Message;
        }

        (_state, Now) = (next, _shapesOf(next.Store));
        return null;
    }

    /// <summary>The object that had the latest of its former names: in its own schema, or else in one where the goal lacks it.</summary>
    private DbObject? FormerOf(DbObject wanted) => (
        from former in wanted.FormerNames.Reverse()
        from item in Now.Store.Named<DbObject>(former.Name)
        let isBeside = Now.Store.SchemaNameOf(item) == Goal.Store.SchemaNameOf(wanted)
        where item.Noun == wanted.Noun && Now.Counts(item) && (isBeside || Goal.Find(Now, item) is null)
        orderby isBeside descending
        select item).FirstOrDefault();

    private void RenameColumns(RelationObject wanted)
    {
        foreach (var column in wanted.Columns.Where(column => column.FormerNames.Count > 0))
        {
            if (Now.Find(Goal, wanted) is { } table && table.Find(column.Name) is null
                && column.FormerNames.Reverse().Select(former => table.Find(former.Name)).NotNull().FirstOrDefault() is { } old)
            {
                RenameColumn(table, old, column.Name);
            }
        }
    }
}
