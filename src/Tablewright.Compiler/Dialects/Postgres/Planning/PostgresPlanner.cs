using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

/// <summary>
/// Plans a migration of PostgreSQL. It drops what stands in the way, then makes and alters each object after all that it needs, and
/// last drops what is left over, so that old values are still there while new columns are filled.
/// </summary>
internal sealed partial class PostgresPlanner : Planner<PostgresShapes>
{
    private readonly PostgresNormalForm _forms;

    /// <summary>The ids of the goal's objects whose turn has come in this pass.</summary>
    private readonly HashSet<int> _visited = [];

    /// <summary>The materialized views that have been made, and have no rows yet.</summary>
    private readonly List<RelationObject> _unfilled = [];

    public PostgresPlanner(ISqlReader reader, Checkpoint start, Checkpoint goal, bool isOnline)
        : this(reader, start, goal, new PostgresNormalForm(reader)) => _isOnline = isOnline;

    private PostgresPlanner(ISqlReader reader, Checkpoint start, Checkpoint goal, PostgresNormalForm forms)
        : base(reader, start, goal.Store, store => new(store, forms))
    {
        _forms = forms;
        var schemas = Goal.Writer.SearchedSchemas.Union(Now.Writer.SearchedSchemas).Where(schema => schema != "pg_catalog").ToList();
        if (schemas.Count > 1 || !new PostgresSession(new(CancellationToken.None), start).Path.Schemas.SequenceEqual(SearchPath.Standard))
        {
            Settings.Add($"SET search_path = {string.Join(", ", schemas.Select(Quote))}");
        }
    }

    protected override void Pass()
    {
        _visited.Clear();
        SetTypesAside();
        AddLabels();
        SetCountersAside();
        SetTablesAside();
        DropObstacles();

        var stages = Goal.Items.OrderBy(item => Goal.Writer.StageOf(item))
            .ToLookup(item => Goal.Writer.StageOf(item) < (int)PostgresWriter.Stage.Constraints);
        stages[true].Where(item => !ComesWithColumn(item)).ToList().ForEach(Ensure);
        CopyRows();
        stages[false].ToList().ForEach(Ensure);
        Goal.Items.ToList().ForEach(Settle);
        DropLeftovers();
        Refresh();
        FinishOnline();
    }

    protected override Plan Finish(Plan plan)
    {
        CommitLabels();
        return plan;
    }

    protected override bool KeepsValues(ColumnState before, ColumnState after) =>
        Conversions.KeepsValues(Start.Store, before.Type, Now.Store, after.Type);

    private static string Quote(string name) => Identifiers.Quote(name);

    /// <summary>The words for the kind of an object, as ALTER and DROP take them.</summary>
    private static string KindOf(DbObject item) => item switch
    {
        RelationObject table when PostgresWriter.IsForeign(table) => "FOREIGN TABLE",
        RoutineObject { Kind: RoutineKind.Aggregate } => "AGGREGATE",
        _ => item.Noun.ToUpperInvariant(),
    };

    private string NameOf(DbObject item) => Now.Writer.NameOf(item);

    private void Alter(DbObject item, params IEnumerable<string?> words) => Write(["ALTER", KindOf(item), NameOf(item), .. words]);

    /// <summary>Makes an object of the goal, or alters the one that is there, after all that it needs.</summary>
    private void Ensure(DbObject wanted)
    {
        if (wanted.Id <= 0 || !_visited.Add(wanted.Id))
        {
            return;
        }

        Limits.EnsureStack(default);
        EnsureAll(Goal.Writer.NeedsOf(wanted));
        switch (wanted, Now.Find(Goal, wanted))
        {
            case (SchemaObject, null):
                Write("CREATE SCHEMA", wanted.Location.Path is null ? "IF NOT EXISTS" : null, Quote(wanted.Name));
                break;
            case var _ when !Goal.Counts(wanted):
                break;
            case (RelationObject { Kind: ObjectKind.Table } table, _):
                EnsureTable(table);
                break;
            case (ConstraintObject constraint, null):
                AddConstraint(constraint);
                break;
            case (RelationObject { IsIdentity: true, Owner: { } owner }, _):
                EnsureAll([owner.Relation]);
                break;
            case (_, null):
                Create(wanted);
                break;
            case (_, var item):
                Update(item, wanted);
                break;
        }
    }

    private void EnsureAll(IEnumerable<int> ids) => ids.Where(id => id > 0).Select(Goal.Store.Find).NotNull().ToList().ForEach(Ensure);

    /// <summary>Whether the database has all that some SQL of the goal uses, but for the given table.</summary>
    private bool IsReady(StoredSql? sql, int table = 0) => (sql?.Uses ?? []).All(use => use.Target <= 0 || use.Target == table
        || Goal.Store.Find(use.Target) is not { } used || !Goal.Counts(used)
        || (Now.Find(Goal, used) is { } item && Now.FormOf(item) == Goal.FormOf(used)));

    private List<string> StatementsOf(DbObject wanted) =>
        (IsBoundAlike(wanted) ? Goal.Writer : new(Goal.Store, isExplicit: true) { IsBrief = true }).StatementsOf(wanted);

    private void Create(DbObject wanted)
    {
        AllowAnyBody(wanted);
        WriteAll(wanted is OpaqueObject opaque ? Goal.StatementsOf(opaque).SelectMany(StatementsOf) : StatementsOf(wanted));
        if (wanted is RelationObject { Kind: ObjectKind.MaterializedView } view)
        {
            _unfilled.Add(view);
        }

        // The engine adds no check once a column holds arrays of the domain.
        Goal.Store.DetailsOf<DomainCheckObject>(wanted.Id).ForEach(Ensure);
    }

    /// <summary>Changes what <see cref="CanUpdate"/> has left in place.</summary>
    private void Update(DbObject item, DbObject wanted)
    {
        switch (item, wanted)
        {
            case (RelationObject { Kind: ObjectKind.Type } type, RelationObject fields):
                AlterFields(type, fields);
                break;
            case (TypeObject { Kind: TypeKind.Domain } domain, TypeObject other):
                AlterDomain(domain, other);
                break;
            case (ExtensionObject, _) when Now.Store.SchemaNameOf(item) != Goal.Store.SchemaNameOf(wanted):
                Write("ALTER EXTENSION", Quote(item.Name), "SET SCHEMA", Quote(Goal.Store.SchemaNameOf(wanted)));
                break;
            case (OpaqueObject opaque, OpaqueObject other):
                WriteAll(Goal.StatementsOf(other).Skip(Now.StatementsOf(opaque).Count).SelectMany(StatementsOf));
                break;
            case (RoutineObject or RelationObject { Kind: ObjectKind.View }, _) when !IsAsWanted(item) && CanUpdate(item, wanted):
                AllowAnyBody(wanted);
                Write("CREATE OR REPLACE", StatementsOf(wanted)[0]["CREATE ".Length..]);
                break;
        }
    }

    /// <summary>Whether an object can become another in place, and so keep its privileges and what depends on it.</summary>
    private bool CanUpdate(DbObject item, DbObject wanted) => (item, wanted) switch
    {
        (RelationObject { IsView: true } view, RelationObject other) => KeepsColumns(view, other)
            && (IsAsWanted(view) || (view.Kind == ObjectKind.View && view.Columns.All(column => column.Type.IsKnown))),
        (RelationObject { Kind: ObjectKind.Table } table, RelationObject other) => Now.StructureOf(table) == Goal.StructureOf(other),
        (RelationObject or TypeObject, _) => true,
        (ConstraintObject or DomainCheckObject, _) =>
            IsAsWanted(item) && (wanted.Options.Clause("valid") is null || item.Options.Clause("valid") is not null),
        _ when IsAsWanted(item) => true,
        (RoutineObject routine, RoutineObject other) => routine.Kind == other.Kind && routine.Kind != RoutineKind.Aggregate
            && Now.ResultOf(routine) == Goal.ResultOf(other)
            && routine.Parameters.Zip(other.Parameters, (old, next) =>
                old.Mode == next.Mode && (old.Name ?? next.Name) == next.Name && (next.HasDefault || !old.HasDefault)).All(fits => fits),
        (OpaqueObject, _) => Goal.FormOf(wanted).StartsWith($"{Now.FormOf(item)};", StringComparison.Ordinal),
        _ => false,
    };

    private bool KeepsColumns(RelationObject view, RelationObject wanted) =>
        view.Columns.Select(column => (column.Name, Now.TypeOf(column)))
            .SequenceEqual(wanted.Columns.Take(view.Columns.Count).Select(column => (column.Name, Goal.TypeOf(column))));

    /// <summary>A body in quotes may name what is made after it, and the engine keeps no track of that.</summary>
    private void AllowAnyBody(DbObject wanted)
    {
        const string Setting = "SET check_function_bodies = false";
        if (wanted is RoutineObject { Body: not null } && !Settings.Contains(Setting))
        {
            Settings.Add(Setting);
        }
    }

    /// <summary>One that the schema makes WITH NO DATA stays empty, unless it was there before.</summary>
    private void Refresh()
    {
        foreach (var view in _unfilled.Where(view => view.Options.Clause("data") is null || Start.Find(Goal, view) is not null))
        {
            Write("REFRESH MATERIALIZED VIEW", Goal.Writer.NameOf(view));
        }

        _unfilled.Clear();
    }
}
