using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Procedural;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Replay;

/// <summary>Hands each statement to the class that replays its kind.</summary>
internal sealed class MySqlReplay : SchemaReplay
{
    private readonly MySqlSession _session;
    private readonly RelationEditor _relations;
    private readonly RoutineEditor _routines;
    private readonly TriggerEditor _triggers;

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
            CreateDatabase create => () => _session.NoteDatabase(create.Name.Text, create.MayExist),
            SetForeignKeyChecks checks => () => _session.ChecksForeignKeys = checks.IsOn,
            _ => () => new MySqlInterpreter(_session, Apply).Run((Steps)statement),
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
}
