using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>Replays MySQL's statements, itself where they run other statements.</summary>
internal sealed class MySqlReplay : SchemaReplay
{
    private readonly MySqlSession _session;
    private readonly RelationEditor _relations;
    private readonly RoutineEditor _routines;
    private readonly TriggerEditor _triggers;
    private int _depth;
    private int _steps;

    public MySqlReplay(MySqlSession session)
        : base(session)
    {
        _session = session;
        _relations = new(session);
        _routines = new(session);
        _triggers = new(session, isNamedPerTable: false);
    }

    protected override void ApplyOwn(Statement statement)
    {
        Action apply = statement switch
        {
            CreateTable create => () => _relations.Create(create),
            CreateFromQuery create => () => _relations.Create(create),
            CreateSequence create => () => _relations.Create(create),
            CreateRoutine create => () => _routines.Create(create),
            CreateTrigger create => () => _triggers.Create(create, table => DefineTrigger(create, table)),
            SetObjectOptions set => () => _routines.Alter(set),
            AlterTable alter => () => _relations.Alter(alter),
            RenameTables rename => () => _relations.Rename(rename),
            DropObjects { Objects: [{ Kind: ObjectKind.Routine or ObjectKind.Procedure } routine, ..] } drop =>
                () => _routines.Drop(routine, drop.IfExists),
            DropObjects { Objects: [{ Kind: ObjectKind.Trigger } trigger] } => () => _triggers.Drop(trigger),
            DropObjects drop => () => _relations.Drop(drop),
            UseDatabase use => () => _session.Settings = _session.Settings with { Current = use.Name.Text },
            SetVariables set => () => Set(set),
            CallProcedure call => () => Call(call),
            Execute execute => () => Execute(execute),
            _ => () => Run((Block)statement),
        };
        apply();
    }

    protected override IEnumerable<Name> NamesMadeBy(Statement statement) =>
        statement is RenameTables rename ? rename.Pairs.Select(pair => pair.To.Last) : base.NamesMadeBy(statement);

    // Each file may run on a connection of its own.
    protected override void EndFile() => _relations.DropTemporary();

    /// <summary>A trigger goes along with its table, but no rename reaches into its body.</summary>
    private StoredSql DefineTrigger(CreateTrigger create, RelationObject table) =>
        _session.Keep(create.Definition).With(new ObjectMention(create.Table, table.Id));

    private void Set(SetVariables set)
    {
        _session.ChecksForeignKeys = set.ChecksForeignKeys ?? _session.ChecksForeignKeys;
        foreach (var (name, value) in set.Values)
        {
            _session.Settings = _session.Settings with { Variables = _session.Settings.Variables.SetItem(name, Resolve(value)) };
        }
    }

    private HeldSql Resolve(DynamicSql sql)
    {
        var read = sql.Variables.Select(_session.Settings.Variables.Find).NotNull()
            .Where(held => held.Texts.Count > 0).ToList();
        var texts = sql.Candidates.Select(token => new SourceText(token.Value, Log.Locate(token.Span)));
        return new([.. texts.Union(read.SelectMany(held => held.Texts))], sql.IsComputed || read.Exists(held => held.IsComputed));
    }

    private void Call(CallProcedure call)
    {
        if (_session.FindRoutine(call.Name.Last.Text, isProcedure: true) is { Body: { } body })
        {
            RunIn(body.Source, (Block)body.Parsed!, call.Span);
        }
        else if (!MySqlSession.IsSystem(call.Name))
        {
            Log.ReportUnfollowed($"The procedure '{call.Name}' is not in the schema files, so what it does is not followed.", call.Span);
        }
    }

    private void Execute(Execute execute)
    {
        var sql = Resolve(execute.Sql);
        if (sql is { IsComputed: true, Texts.Count: > 0 })
        {
            Log.ReportUnfollowed("This runs DDL that is put together at run time, which is not followed. Write it out.", execute.Span);
            return;
        }

        foreach (var text in sql.Texts)
        {
            var statements = new MySqlSplitter(new(text)).Split()
                .SelectMany(statement => new MySqlParser(text, statement.Tokens, Log.Diagnostics).ParseStatements());
            RunIn(text, new([.. statements.Select(statement => (statement, true))]), execute.Span);
        }
    }

    private void RunIn(SourceText source, Block block, Span at)
    {
        _steps = _depth == 0 ? 0 : _steps + block.Statements.Count + 1;
        if (_depth == Limits.CallDepth || _steps > Limits.ProceduralSteps / Limits.CallDepth)
        {
            throw new SchemaException(SchemaRules.Limit, "These procedures call each other too deeply or too often to be followed.", at);
        }

        _depth++;
        try
        {
            Log.In(source, () => Run(block));
        }
        finally
        {
            _depth--;
        }
    }

    /// <summary>Conditions are not evaluated: a guarded statement is applied where it fits, as its guard nearly always asks.</summary>
    private void Run(Block block)
    {
        var failedFast = Log.FailsFast;
        foreach (var (statement, isGuarded) in block.Statements)
        {
            var before = _session.Store;
            Log.FailsFast = failedFast || isGuarded;
            try
            {
                Apply(statement);
            }
            catch (SchemaException error) when (error.Rule != SchemaRules.Limit && (isGuarded || !failedFast))
            {
                _session.Store = before;
                Report(error, statement, isGuarded);
            }
            finally
            {
                Log.FailsFast = failedFast;
            }
        }
    }

    private void Report(SchemaException error, Statement statement, bool isGuarded)
    {
        // A name that is no column's may be one of the procedure's variables.
        if (statement is CreateTable { Query: not null, Table: var table } && error.Rule == SchemaRules.UnknownColumn)
        {
            Log.ForgiveMissing([table.Name.Last.Text]);
            if (!table.IsTemporary)
            {
                Log.ReportUnfollowed($"The table '{table.Name}' is left out: variables are not followed. {error.Message}", statement.Span);
            }
        }
        else if (!isGuarded)
        {
            Log.Report(error);
        }
    }
}
