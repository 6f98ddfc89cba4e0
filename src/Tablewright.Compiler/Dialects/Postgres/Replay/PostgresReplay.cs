using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Procedural;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Hands each statement to the class that replays its kind. Each file runs as if on a connection of its own.</summary>
internal sealed class PostgresReplay : SchemaReplay
{
    private readonly PostgresSession _session;
    private readonly TemporaryRelations _temporary;
    private readonly TableCreator _tables;
    private readonly TableAlterer _alterer;
    private readonly ConstraintEditor _constraints;
    private readonly SequenceEditor _sequences;
    private readonly QueryRelations _queries;
    private readonly TypeEditor _types;
    private readonly RoutineEditor _routines;
    private readonly DetailEditor _details;
    private readonly ObjectEditor _objects;

    public PostgresReplay(PostgresSession session)
        : base(session)
    {
        _session = session;
        var dropper = new ObjectDropper(_session);
        _temporary = new(_session, dropper);
        _sequences = new(_session);
        var columns = new ColumnEditor(_session, _sequences, dropper);
        _constraints = new(_session, columns, dropper);
        _tables = new(_session, columns, _constraints, _sequences);
        _details = new(_session, _constraints);
        _alterer = new(_session, columns, _constraints, _sequences, _details);
        _queries = new(_session);
        _types = new(_session);
        _routines = new(_session);
        _objects = new(_session, dropper, _details);
    }

    protected override IEnumerable<Name> NamesMadeBy(Statement statement) => statement switch
    {
        CreateDomain create => [create.Name.Last],
        CreateComposite create => [create.Name.Last],
        CreateRange create => [create.Name.Last],
        _ => base.NamesMadeBy(statement),
    };

    protected override void EndTransaction()
    {
        _session.Path.EndTransaction();
        _temporary.EndTransaction();
    }

    protected override void EndFile()
    {
        _temporary.DropAll();
        _session.Path.Reconnect();
    }

    protected override void ApplyOwn(Statement statement)
    {
        Action apply = statement switch
        {
            DoBlock or RunQuery => () => new PostgresInterpreter(_session, Apply).Run(statement),
            CreateTable create => () => Create(create),
            AlterTable alter => () => _alterer.Alter(alter),
            CreateFromQuery create => () => Create(create),
            DiscardSession { IsWhole: false } => _temporary.DropAll,
            DiscardSession => EndFile,
            CreateIndex create => () => _constraints.CreateIndex(create),
            AttachIndex attach => () => _constraints.Attach(attach),
            CreateTrigger create => () => _details.Create(create),
            SetPolicy set => () => _details.Set(set),
            CreateSequence create => () => _sequences.Create(create),
            OwnSequence own => () => _sequences.SetOwner(own),
            CreateEnum create => () => _types.Create(create),
            AddEnumLabel add => () => _types.AddLabel(add),
            RenameEnumLabel rename => () => _types.RenameLabel(rename),
            CreateComposite create => () => _types.Create(create),
            CreateRange create => () => _types.Create(create),
            CreateBaseType create => () => _types.Create(create),
            CreateDomain create => () => _types.Create(create),
            AlterDomain alter => () => _types.Alter(alter),
            CreateRoutine create => () => _routines.Create(create),
            SetObjectOptions set => () => _objects.SetOptions(set),
            CreateOperator create => () => _routines.Create(create),
            SetCast cast => () => _routines.SetCast(cast),
            CreateSchema create => () => _objects.CreateSchema(create, Apply),
            CreateExtension create => () => _objects.CreateExtension(create),
            DropObjects drop => () => _objects.Drop(drop),
            RenameObject rename => () => _objects.Rename(rename),
            MoveObject move => () => _objects.Move(move),
            CommentOn comment => () => _objects.Comment(comment),
            SetSearchPath set => () => _session.Path.Set(set.Schemas, set.Scope),
            _ => () => Log.ReportUnfollowed("This statement is not followed in this place.", statement.Span),
        };
        apply();
    }

    private void Create(CreateTable create)
    {
        _temporary.Create(create.Table, () => _tables.Create(create));
        Hypertables.ApplyOptions(new(_session, create.Table.Name.Span, Apply), create);
    }

    private void Create(CreateFromQuery create)
    {
        if (Hypertables.AreAmong(create.Options))
        {
            new ExtensionEffects(_session, create.Span, Apply).AssumeInstalled(Hypertables.Extension);
        }

        _temporary.Create(create.Relation, () => _queries.Create(create));
    }
}
