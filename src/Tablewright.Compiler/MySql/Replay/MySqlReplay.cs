using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>Replays MySQL's statements, itself where they are about routines or run other statements.</summary>
internal sealed class MySqlReplay : SchemaReplay
{
    private readonly MySqlDatabase _database;
    private readonly ViewColumns _views;
    private readonly RelationEditor _relations;

    /// <summary>The DDL that each user variable or prepared statement may hold.</summary>
    private readonly Dictionary<string, HeldSql> _variables = [];

    private int _depth;
    private int _steps;

    public MySqlReplay(ReplayLog log)
        : base(log)
    {
        _database = new(log, Undo);
        _views = new(_database, log);
        _relations = new(_database, log, _views);
    }

    public override Catalog Finish() => new CatalogSnapshot(_database, Log, _views).Take();

    protected override void Apply(Statement statement)
    {
        Action apply = statement switch
        {
            CreateTable create => () => _relations.Create(create),
            CreateView create => () => _relations.Create(create),
            CreateSequence create => () => _relations.Create(create),
            CreateRoutine create => () => CreateRoutine(create),
            AlterRoutine alter => () => AlterRoutine(alter),
            AlterTable alter => () => _relations.Alter(alter),
            RenameTables rename => () => _relations.Rename(rename),
            Drop { Kind: "function" or "procedure" } drop => () => DropRoutine(drop),
            Drop drop => () => _relations.Drop(drop),
            UseDatabase use => () => _database.Current = use.Name.Text,
            SetVariables set => () => Set(set),
            CallProcedure call => () => Call(call),
            Execute execute => () => Execute(execute),
            Block block => () => Run(block),
            BrokenStatement broken => () => Log.Excuse(broken.Names),
            _ => () => Log.ReportUnfollowed(((UnfollowedStatement)statement).Message, statement.Span),
        };
        apply();
    }

    protected override IEnumerable<Name> NamesMadeBy(Statement statement) => statement switch
    {
        CreateTable create => [create.Table.Name.Last],
        CreateView create => [create.View.Name.Last],
        RenameTables rename => rename.Pairs.Select(pair => pair.To.Last),
        AlterTable alter =>
        [
            .. alter.Changes.OfType<ColumnDefinition>().Select(column => column.Name),
            .. alter.Changes.OfType<RenameColumn>().Select(rename => rename.NewName),
            .. alter.Changes.OfType<RenameTable>().Select(rename => rename.NewName.Last),
        ],
        _ => [],
    };

    // Each file may run on a connection of its own.
    protected override void EndFile()
    {
        _database.ChecksForeignKeys = true;
        _database.All.Where(relation => relation.IsTemporary).ToList().ForEach(_database.Remove);
    }

    private static (string, string) KeyOf(string kind, ObjectName name) => (kind, name.Last.Text.ToLowerInvariant());

    private void CreateRoutine(CreateRoutine create)
    {
        var kind = create.Returns is null ? "procedure" : "function";
        var key = KeyOf(kind, create.Routine.Name);
        if (create.Routine.OrReplace || !_database.Routines.TryGetValue(key, out var first))
        {
            // Resolving the types reports what is wrong with them.
            CatalogSnapshot.RoutineOf(create, Log.Source);
            _database.Routines[key] = (create, Log.Source);
        }
        else if (!create.Routine.IfNotExists)
        {
            throw SchemaException.Duplicate(kind, create.Routine.Name.Last, first.Source.Locate(first.Definition.Routine.Name.Span));
        }
    }

    private void AlterRoutine(AlterRoutine alter)
    {
        var key = KeyOf(alter.Kind, alter.Name);
        if (_database.Routines.TryGetValue(key, out var routine))
        {
            _database.Routines[key] = (routine.Definition with { MayWrite = alter.MayWrite }, routine.Source);
        }
    }

    private void DropRoutine(Drop drop)
    {
        if (!_database.Routines.Remove(KeyOf(drop.Kind, drop.Names[0])) && !drop.IfExists)
        {
            var known = _database.Routines.Keys.Select(key => key.Name);
            throw SchemaException.NotFound(
                SchemaRules.UnknownObject,
                $"The {drop.Kind} '{drop.Names[0]}' does not exist",
                drop.Names[0].Last,
                known,
                "undefined_function");
        }
    }

    private void Set(SetVariables set)
    {
        _database.ChecksForeignKeys = set.ChecksForeignKeys ?? _database.ChecksForeignKeys;
        foreach (var (name, value) in set.Values)
        {
            _variables[name] = Resolve(value);
        }
    }

    private HeldSql Resolve(DynamicSql sql)
    {
        var read = sql.Variables.Select(_variables.Find).NotNull().Where(held => held.Texts.Count > 0).ToList();
        var texts = sql.Candidates.Select(token => new SourceText(token.Value, Log.Locate(token.Span)));
        return new([.. texts.Union(read.SelectMany(held => held.Texts))], sql.IsComputed || read.Exists(held => held.IsComputed));
    }

    private void Call(CallProcedure call)
    {
        if (_database.Routines.TryGetValue(KeyOf("procedure", call.Name), out var procedure))
        {
            RunIn(procedure.Source, procedure.Definition.Body, call.Span);
        }
        else if (!MySqlDatabase.IsSystem(call.Name))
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
    private bool Run(Block block)
    {
        var failedFast = Log.FailsFast;
        foreach (var (statement, isGuarded) in block.Statements)
        {
            var mark = Undo.Mark;
            Log.FailsFast = failedFast || isGuarded;
            try
            {
                Apply(statement);
            }
            catch (SchemaException error) when (error.Rule != SchemaRules.Limit && (isGuarded || !failedFast))
            {
                Undo.RollBackTo(mark);
                Report(error, statement, isGuarded);
            }
            finally
            {
                Log.FailsFast = failedFast;
            }
        }

        return true;
    }

    private void Report(SchemaException error, Statement statement, bool isGuarded)
    {
        // A name that is no column's may be one of the procedure's variables.
        if (statement is CreateTable { Query: not null, Table: var table } && error.Rule == SchemaRules.UnknownColumn)
        {
            Log.Excuse([table.Name.Last.Text]);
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

    private sealed record HeldSql(IReadOnlyList<SourceText> Texts, bool IsComputed);
}
