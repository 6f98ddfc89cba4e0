using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// The forms for a busy database. All quick changes come first, in one transaction, so that no view, trigger or policy is ever missing.
// What has to read a table follows outside it, under locks that let writes go on.
internal sealed partial class PostgresPlanner
{
    private readonly bool _isOnline;

    /// <summary>The goal's indexes and keys that are still to be built, and the foreign keys that wait for one of them.</summary>
    private readonly List<ConstraintObject> _postponed = [];

    /// <summary>The ids of the indexes and keys that go on serving until those are there.</summary>
    private readonly List<int> _retiring = [];

    /// <summary>The ids of the constraints that have been added without looking at the rows.</summary>
    private readonly List<int> _unvalidated = [];

    /// <summary>The checks that stand in for a NOT NULL, which the engine then sets without a scan.</summary>
    private readonly List<(int Check, string Column)> _standIns = [];

    /// <summary>Whether a table may be in use. The engine has no such forms for one that is partitioned.</summary>
    private bool IsBusy(RelationObject? table) => _isOnline && table is { Kind: ObjectKind.Table, IsPartitioned: false }
        && Start.Store.Find(table.Id) is not null && !PostgresWriter.IsForeign(table) && !Copied.Contains(table.Id);

    private bool IsRetiring(DbObject item) => _retiring.Contains(item.Id) || _standIns.Exists(standIn => standIn.Check == item.Id);

    /// <summary>Keeps an index that nothing waits for, or a key that one of its kind replaces, until the new ones are built.</summary>
    private bool RetiresOnline(DbObject item)
    {
        if (item is not ConstraintObject { HasIndex: true } index || !IsBusy(Now.Store.Relation(index.Table))
            || Now.Store.DependentsOf(index.Id).Count > 0 || index.Options.Clause("replica identity") is not null
            || (!index.IsIndexOnly && (index.Kind != ConstraintKind.Unique || Goal.Find(Now, index) is null)))
        {
            return false;
        }

        if (IsNameWanted(index))
        {
            SetAside(index);
        }

        _retiring.Add(index.Id);
        return true;
    }

    private bool AddsOnline(ConstraintObject wanted)
    {
        if (Now.Find(Goal, Goal.Store.Relation(wanted.Table)) is not { } table || !_isOnline)
        {
            return false;
        }

        if (wanted.Target is BoundTarget target && _postponed.Exists(key => key.Id == target.Key))
        {
            _postponed.Add(wanted);
            return true;
        }

        // A view that groups by a key needs it at once.
        if (!IsBusy(table) || wanted.Kind == ConstraintKind.Exclusion || wanted.Parts.Any(part => part.Suffix == "WITHOUT OVERLAPS")
            || Goal.Store.DependentsOf<RelationObject>(wanted.Id, _ => true).Count > 0)
        {
            return false;
        }

        if (wanted.HasIndex)
        {
            _postponed.Add(wanted);
        }
        else
        {
            AddUnvalidated(wanted);
        }

        return true;
    }

    private void AddUnvalidated(ConstraintObject wanted)
    {
        var table = Now.Find(Goal, Goal.Store.Relation(wanted.Table))!;
        var waits = IsBusy(table) && wanted.Options.Clause("valid") is null && wanted.Options.Clause("enforced") is null;
        Alter(table, "ADD", Goal.Writer.ConstraintOf(wanted), waits ? "NOT VALID" : null);
        _unvalidated.AddRange(waits ? [Now.Find(Goal, wanted)!.Id] : []);
    }

    private bool ValidatesOnline(ConstraintObject constraint)
    {
        var isBusy = IsBusy(Now.Store.Relation(constraint.Table));
        _unvalidated.AddRange(isBusy ? [constraint.Id] : []);
        return isBusy;
    }

    private bool RequiresOnline(RelationObject table, ColumnState column)
    {
        if (!IsBusy(table) || column.IsIdentity || table.Parents.Count + Now.Store.ChildrenOf(table.Id).Count > 0
            || Goal.Store.ChildrenOf(Goal.Find(Now, table)!.Id).Count + Goal.Find(Now, table)!.Parents.Count > 0)
        {
            return false;
        }

        var name = SpareName(suffix => Identifiers.Choose(table.Name, [column.Name], suffix, _ => false), "filled");
        Alter(table, "ADD CONSTRAINT", Quote(name), $"CHECK ({Quote(column.Name)} IS NOT NULL) NOT VALID");
        var check = Now.Store.NamedIn<ConstraintObject>(table.Id, name)[0].Id;
        _unvalidated.Add(check);
        _standIns.Add((check, column.Name));
        return true;
    }

    private void FinishOnline()
    {
        foreach (var index in _postponed.Where(key => key.HasIndex))
        {
            var sql = Goal.Writer.StatementsOf(index with { IsIndexOnly = true })[0];
            WriteOutside(sql.Insert(sql.IndexOf(" INDEX", StringComparison.Ordinal) + " INDEX".Length, " CONCURRENTLY"));
        }

        Validate();
        var retiring = Living(_retiring.Select(Now.Store.Find).OfType<ConstraintObject>()).ToLookup(index => index.IsIndexOnly);
        foreach (var index in retiring[true])
        {
            WriteOutside($"DROP INDEX CONCURRENTLY {NameOf(index)}");
        }

        foreach (var (id, column) in _standIns)
        {
            var check = (ConstraintObject)Now.Store.Find(id)!;
            Alter(Now.Store.Relation(check.Table), "ALTER COLUMN", Quote(column), "SET NOT NULL");
            Write(DropOf(check));
        }

        WriteAll(retiring[false].Select(DropOf));
        foreach (var key in _postponed.Where(key => key is { HasIndex: true, IsIndexOnly: false }))
        {
            var kind = key.Kind == ConstraintKind.PrimaryKey ? "PRIMARY KEY" : "UNIQUE";
            Write("ALTER TABLE", Goal.Writer.NameOf(key.Table), "ADD CONSTRAINT", Quote(key.Name), kind, "USING INDEX", Quote(key.Name),
                key.Options.Clause("deferrable"));
        }

        _postponed.FindAll(key => !key.HasIndex).ForEach(AddUnvalidated);
        Validate();
        _postponed.Clear();
        _retiring.Clear();
        _standIns.Clear();
    }

    private void WriteOutside(string sql) => Write(new MigrationStep(sql, Transacting.Outside));

    private void Validate()
    {
        foreach (var constraint in _unvalidated.Distinct().Select(Now.Store.Find).OfType<ConstraintObject>().ToList())
        {
            WriteOutside($"ALTER TABLE {Now.Writer.NameOf(constraint.Table)} VALIDATE CONSTRAINT {Quote(constraint.Name)}");
        }

        _unvalidated.Clear();
    }
}
