using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Printing;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.MySql.Planning;

/// <summary>
/// Plans a migration of MySQL or MariaDB. Foreign keys stay checked throughout: those that a change would upset are dropped before it,
/// and added again after.
/// </summary>
internal sealed partial class MySqlPlanner : Planner<MySqlShapes>
{
    private static readonly string[] ServerCollations = ["utf8mb4_general_ci", "utf8mb4_0900_ai_ci", "utf8mb4_uca1400_ai_ci"];

    public MySqlPlanner(ISqlReader reader, Checkpoint start, Checkpoint goal)
        : base(reader, start, goal.Store, ShapesFor(new(reader), start.Store, goal.Store))
    {
    }

    protected override void Rename()
    {
        // Whether these are two tables depends on the server.
        foreach (var wanted in Goal.Tables.Where(table => Now.Find(Goal, table) is null))
        {
            if (Now.Store.Named<RelationObject>(wanted.Name) is [{ Kind: ObjectKind.Table } table] && Goal.Find(Now, table) is null)
            {
                TryWrite(Renaming(table, wanted));
            }
        }

        base.Rename();
    }

    protected override IEnumerable<string> Renaming(DbObject item, DbObject wanted) =>
        item is RelationObject { IsView: false } ? [$"RENAME TABLE {Quote(item.Name)} TO {Quote(wanted.Name)}"] : [];

    protected override void RenameColumn(RelationObject table, ColumnState column, string name) =>
        Write("ALTER TABLE", Quote(table.Name), "RENAME COLUMN", Quote(column.Name), "TO", Quote(name));

    protected override void Pass()
    {
        DropAll(item => item switch
        {
            ConstraintObject => false,
            RelationObject { IsView: false } => Goal.Find(Now, item) is null && IsNameWanted(item),
            RelationObject => Goal.Find(Now, item) is null,
            TriggerObject trigger => MustBeRemade(trigger),
            _ => !IsAsWanted(item),
        });
        foreach (var table in Living(Now.Tables))
        {
            Alter(table, Now.Store.ConstraintsOf(table.Id).Where(key => key.Target is not null && MustLetGo(key)).Select(DropClauseOf));
        }

        CreateAll(item => item is RoutineObject or RelationObject { Kind: ObjectKind.Sequence });
        foreach (var wanted in Goal.Tables)
        {
            EnsureTable(wanted);
        }

        DropAll(item => item is RelationObject && Goal.Find(Now, item) is null);
        AddForeignKeys();
        HashSet<int> visited = [];
        Goal.Items.OfType<RelationObject>().Where(view => view.IsView).ToList().ForEach(view => EnsureView(view, visited));
        CreateAll(item => item is DetailObject);
    }

    protected override bool KeepsValues(ColumnState before, ColumnState after) => MySqlWidths.KeepsValues(before, after);

    private static string Quote(string name) => MySqlParser.Quote(name);

    /// <summary>The default collation of utf8mb4 depends on the server. Where the schemas name only one of those, it is that.</summary>
    private static Func<ObjectStore, MySqlShapes> ShapesFor(NormalForm forms, params ObjectStore[] stores)
    {
        var named = stores.SelectMany(store => store.All).OfType<RelationObject>()
            .SelectMany(table => table.Columns.Select(column => column.Collation).Append(table.Options.ValueOf("collate")))
            .NotNull().Intersect(ServerCollations).ToList();
        HashSet<string> usual = ["utf8mb3_general_ci", "latin1_swedish_ci", "ascii_general_ci", .. named.Count == 1 ? named : []];
        return store => new(store, forms, usual);
    }

    private bool IsNameWanted(DbObject item) => Goal.Store.Named<RelationObject>(item.Name).Exists(other => other.Name == item.Name);

    /// <summary>A new trigger fires last, so those after one that changes are made again too.</summary>
    private bool MustBeRemade(TriggerObject trigger)
    {
        var isAsWanted = Now.PeersOf(trigger).TakeWhile(peer => peer.Id <= trigger.Id).All(IsAsWanted);
        return Now.Store.Find(trigger.Owner) is not RelationObject table ? !isAsWanted
            : Goal.Find(Now, table) is { } wanted ? !isAsWanted || ColumnsToStore(table, wanted).Any()
            : Goal.Find(Now, trigger) is not null;
    }

    private void DropAll(Func<DbObject, bool> goes)
    {
        foreach (var item in Living(Now.Items.Reverse()).Where(goes))
        {
            var users = item is RelationObject ? Now.Store.Mentioning<ConstraintObject>(item.Name) : [];
            foreach (var key in users.Where(key => key.Table != item.Id && ((NamedTarget)key.Target!).Table == item.Name))
            {
                Alter(Now.Store.Relation(key.Table), [DropClauseOf(key)]);
            }

            Write("DROP", item.Noun.ToUpperInvariant(), Quote(item.Name));
        }
    }

    private void CreateAll(Func<DbObject, bool> isDue)
    {
        foreach (var wanted in Goal.Items.Where(isDue))
        {
            if (Now.Find(Goal, wanted) is not { } item)
            {
                var statements = wanted is OpaqueObject ? Goal.StatementsOf(wanted).Cast<DbObject>() : [wanted];
                WriteAll(statements.SelectMany(Goal.Writer.StatementsOf));
            }
            else if (item is RelationObject && !IsAsWanted(item))
            {
                var defaults = item.Options.Where(option => wanted.Options.Clause(option.Name) is null).Select(option => option.Name switch
                {
                    "increment" => "INCREMENT BY 1",
                    "start" => "START WITH 1",
                    "cache" => "CACHE 1000",
                    var name => $"NO{name.ToUpperInvariant()}",
                });
                Write(["ALTER SEQUENCE", Quote(item.Name), .. defaults, .. wanted.Options.ClausesExcept()]);
            }
        }
    }

    private void EnsureView(RelationObject wanted, HashSet<int> visited)
    {
        if (!wanted.IsView || !visited.Add(wanted.Id))
        {
            return;
        }

        Limits.EnsureStack(default);
        Goal.Writer.NeedsOf(wanted).Select(Goal.Store.Relation).ToList().ForEach(read => EnsureView(read, visited));
        if (Now.Find(Goal, wanted) is not { } view || !IsAsWanted(view))
        {
            var writer = IsBoundAlike(wanted) ? Goal.Writer : MySqlWriter.For(Goal.Store, isExplicit: true);
            var sql = writer.StatementsOf(wanted).FirstOrDefault()
                ?? throw new UnwritableException($"The view {wanted.Name} cannot be read, so the engine would not make it.");
            Write(Now.Find(Goal, wanted) is null ? sql : $"CREATE OR REPLACE {sql["CREATE ".Length..]}");
        }
    }

    /// <summary>Whether a foreign key goes, or either side is about to change its columns or lose an index that may serve it.</summary>
    private bool MustLetGo(ConstraintObject key)
    {
        bool Changes(RelationObject? table, IEnumerable<string> names) => table is not null && Goal.Find(Now, table) is { } wanted && (
            names.Select(table.Find).NotNull().Any(column => wanted.Find(column.Name) is not { } other
                || Now.FormOf(table, column) != Goal.FormOf(wanted, other))
            || Now.OptionsOf(table.Options).Find("engine") != Goal.OptionsOf(wanted.Options).Find("engine")
            || Now.Store.ConstraintsOf(table.Id).Exists(index => index.HasIndex && MustBeDropped(index)
                && table.ColumnNames.Equals(table.Find(index.Columns[0])?.Name ?? "", names.First())));

        var (own, target) = (Now.Store.Relation(key.Table), (NamedTarget)key.Target!);
        var parent = Now.Store.Named<RelationObject>(target.Table).Find(table => table.Name == target.Table);

        // The name of a foreign key is unique in its database.
        var isNameWanted = Goal.Store.Named<ConstraintObject>(key.Name).Exists(other => other.Target is not null);
        var goes = Goal.Find(Now, own) is null ? isNameWanted : !IsAsWanted(key);
        return goes || Changes(own, key.Columns.Select(number => own.Find(number)!.Name)) || Changes(parent, target.Columns);
    }

    private void AddForeignKeys()
    {
        foreach (var wanted in Goal.Tables)
        {
            var missing = Goal.Store.ConstraintsOf(wanted.Id).Where(key => key.Target is not null && Now.Find(Goal, key) is null).ToList();

            // The index that the engine has made for a key without a name would be made again under any name that the key is given.
            missing.RemoveAll(key => key.Name.Contains("_ibfk_") && TryWrite(
                [$"ALTER TABLE {Quote(wanted.Name)} ADD {Goal.Writer.ConstraintOf(key with { Name = "" })}"],
                () => Now.Find(Goal, key) is not null));
            var clauses = missing.ConvertAll(key => $"ADD {Goal.Writer.ConstraintOf(key)}");
            if (missing.TrueForAll(key => Goal.Store.Named<RelationObject>(((NamedTarget)key.Target!).Table).Count > 0))
            {
                Alter(wanted, clauses);
                continue;
            }

            // The schema was made with the checks off, and refers to a table that it lacks.
            Write("SET foreign_key_checks = 0");
            Settings.Add(Steps[^1].Sql);
            Alter(wanted, clauses);
            Settings.Clear();
            Write("SET foreign_key_checks = 1");
        }
    }
}
