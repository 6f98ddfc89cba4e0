using Tablewright.Compiler.Model;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Procedural;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Hands each statement to the class that replays its kind. Each file runs as if on a connection of its own.</summary>
internal sealed class PostgresReplay : SchemaReplay
{
    private readonly Session _session;
    private readonly TemporaryRelations _temporary;
    private readonly TableCreator _tables;
    private readonly TableAlterer _alterer;
    private readonly ConstraintEditor _constraints;
    private readonly SequenceEditor _sequences;
    private readonly QueryRelations _queries;
    private readonly TypeEditor _types;
    private readonly RoutineEditor _routines;
    private readonly ObjectEditor _objects;

    public PostgresReplay(ReplayLog log)
        : base(log)
    {
        _session = new(log, Undo);
        var dropper = new ObjectDropper(_session);
        _temporary = new(_session, dropper);
        _sequences = new(_session);
        var columns = new ColumnEditor(_session, _sequences, dropper);
        _constraints = new(_session, columns, dropper);
        _tables = new(_session, columns, _constraints, _sequences);
        _alterer = new(_session, columns, _constraints, _sequences);
        _queries = new(_session);
        _types = new(_session);
        _routines = new(_session);
        _objects = new(_session, dropper);
    }

    public override Catalog Finish() => new CatalogSnapshot(_session).Take();

    protected override void Apply(Statement statement)
    {
        if (statement is DoBlock or RunQuery)
        {
            new Interpreter(_session, ApplyDefinition).Run(statement);
        }
        else
        {
            ApplyDefinition(statement);
        }
    }

    protected override IEnumerable<Name> NamesMadeBy(Statement statement) => statement switch
    {
        CreateTable create => [create.Table.Name.Last],
        CreateFromQuery create => [create.Relation.Name.Last],
        CreateDomain create => [create.Name.Last],
        CreateComposite create => [create.Name.Last],
        CreateRange create => [create.Name.Last],
        CreateRoutine create => [create.Name.Last],
        CreateIndex { Name: { } name } => [name],
        RenameObject rename => [rename.NewName],
        AlterTable alter => alter.Actions.Select(NameMadeBy).NotNull(),
        _ => [],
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

    private static Name? NameMadeBy(TableAction action) => action switch
    {
        AddColumn add => add.Column.Name,
        RenameColumn rename => rename.NewName,
        AddConstraint add => add.Constraint.Name,
        _ => null,
    };

    private void ApplyDefinition(Statement statement)
    {
        Action apply = statement switch
        {
            CreateTable create => () => _temporary.Create(create.Table, () => _tables.Create(create)),
            AlterTable alter => () => _alterer.Alter(alter),
            CreateFromQuery create => () => _temporary.Create(create.Relation, () => _queries.Create(create)),
            DiscardSession { IsWhole: false } => _temporary.DropAll,
            DiscardSession => EndFile,
            CreateIndex create => () => _constraints.CreateIndex(create),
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
            SetVolatility set => () => _routines.Alter(set),
            CreateOperator create => () => _routines.Create(create),
            SetImplicitCast cast => () => _routines.SetCast(cast),
            CreateSchema create => () => _objects.CreateSchema(create, ApplyDefinition),
            CreateExtension create => () => _objects.CreateExtension(create),
            DropObjects drop => () => _objects.Drop(drop),
            RenameObject rename => () => _objects.Rename(rename),
            MoveObject move => () => _objects.Move(move),
            CommentOn comment => () => _objects.Comment(comment),
            SetSearchPath set => () => _session.Path.Set(set.Schemas, set.Scope),
            BrokenStatement broken => () => Log.Excuse(broken.Names),
            UnfollowedStatement unfollowed => () => Log.ReportUnfollowed(unfollowed.Message, statement.Span),
            _ => () => Log.ReportUnfollowed("This statement is not followed in this place.", statement.Span),
        };
        apply();
    }
}
