using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Printing;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Printing;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Planning;

// Drops, each after all that depends on its object. CASCADE is never written: it would also take what the files do not know of.
internal sealed partial class PostgresPlanner
{
    /// <summary>The ids of the objects whose DROP waits for those that depend on them.</summary>
    private readonly HashSet<int> _dropping = [];

    private void DropObstacles()
    {
        foreach (var item in Living(Now.Items.Reverse()).Where(item => StandsInWay(item) && !RetiresOnline(item)))
        {
            Drop(item);
        }

        foreach (var routine in Living(Now.Items.OfType<RoutineObject>()).Where(routine => Goal.Find(Now, routine) is not null))
        {
            // What an index or a computed column has stored of its results would be stale.
            if (!IsAsWanted(routine))
            {
                Clear(routine, (user, use) => user is ConstraintObject { HasIndex: true } || use is { Column: not 0, IsDefault: false });
            }
        }

        foreach (var (table, wanted) in KeptTables().Where(pair => MustLeaveParents(pair.Table, pair.Wanted)))
        {
            Detach(table);
        }

        foreach (var (table, wanted) in KeptTables())
        {
            PrepareColumns(table, wanted);
        }
    }

    private void DropLeftovers()
    {
        foreach (var (table, wanted) in KeptTables())
        {
            DropColumns(table, column => wanted.Find(column.Name) is null);
        }

        var leftovers = Now.Items.Reverse().Where(item => Goal.Find(Now, item) is null && !GoesWithOwner(item) && !IsRetiring(item))
            .OrderBy(item => item switch { SchemaObject => 3, ExtensionObject => 2, OpaqueObject => 1, _ => 0 });
        foreach (var item in Living(leftovers))
        {
            Drop(item);
        }
    }

    /// <summary>Whether an object has to go before anything is made. What holds values stays for as long as it can.</summary>
    private bool StandsInWay(DbObject item) => (item, Goal.Find(Now, item)) switch
    {
        (_, { } wanted) => !CanUpdate(item, wanted),
        (RelationObject { Kind: ObjectKind.Sequence or ObjectKind.Table }, _) when Copied.Contains(item.Id) => false,
        (RelationObject { Parents.Count: > 0 }, _) when !GoesWithOwner(item) => true,
        _ when IsNameWanted(item) => true,
        (OpaqueObject, _) => Now.Writer.StageOf(item) != (int)PostgresWriter.Stage.Prerequisites && !GoesWithOwner(item),
        _ => item is ConstraintObject or DetailObject or CastObject or RelationObject { IsView: true } && !GoesWithOwner(item),
    };

    /// <summary>A routine counts with any arguments, since a call might otherwise find the old one.</summary>
    private bool IsNameWanted(DbObject item) => Goal.Store.Named<DbObject>(item.Name).Exists(other =>
        Goal.Store.SchemaNameOf(other) == Now.Store.SchemaNameOf(item)
        && ((item.IsRelationOrIndex && other.IsRelationOrIndex) || (item.IsType && other.IsType)
            || (item is Overload && other is Overload)));

    /// <summary>Whether it belongs to a table, a column or a domain that the goal lacks.</summary>
    private bool GoesWithOwner(DbObject item)
    {
        bool IsGone(int id, IEnumerable<int> columns) => Now.Store.Find(id) is { } owner && Goal.Find(Now, owner) is var wanted
            && (wanted is null || columns.Any(number => (owner as RelationObject)?.Find(number) is { } column
                && (wanted as RelationObject)?.Find(column.Name) is null));

        return item switch
        {
            RelationObject { Owner: { } owner } => IsGone(owner.Relation, [owner.Number]),
            RelationObject { IsPartition: true } partition => IsGone(partition.Parents[0], []),
            ConstraintObject constraint => IsGone(constraint.Table, constraint.Kind == ConstraintKind.PrimaryKey ? [] : constraint.Columns),
            DetailObject detail => IsGone(detail.Owner, []),
            _ => false,
        };
    }

    private void Drop(DbObject item)
    {
        if (!_dropping.Add(item.Id))
        {
            return;
        }

        Clear(item, (_, _) => true);
        if (item is ConstraintObject key && key.Options.Clause("replica identity") is not null)
        {
            Alter(Now.Store.Relation(key.Table), "REPLICA IDENTITY DEFAULT");
        }

        if (Now.Store.Find(item.Id) is { } present)
        {
            Write(DropOf(present));
        }

        _dropping.Remove(item.Id);
    }

    private string DropOf(DbObject item) => item switch
    {
        ConstraintObject { IsIndexOnly: false } key => $"ALTER TABLE {Now.Writer.NameOf(key.Table)} DROP CONSTRAINT {Quote(item.Name)}",
        DomainCheckObject check => $"ALTER DOMAIN {Now.Writer.NameOf(check.Owner)} DROP CONSTRAINT {Quote(item.Name)}",
        RoutineObject { Kind: RoutineKind.Aggregate, Parameters: [] } => $"DROP AGGREGATE {NameOf(item)}(*)",
        RoutineObject routine => $"DROP {KindOf(item)} {NameOf(item)}({string.Join(", ", routine.InputTypes.Select(Now.Writer.TypeOf))})",
        CastObject => $"DROP {Now.KeyOf(item)}",
        OpaqueObject opaque => DropOf(opaque),
        _ => $"DROP {Now.Writer.ReferenceTo(item)}",
    };

    private string DropOf(OpaqueObject item)
    {
        var (statement, _, tokens) = _forms.Parse(Now.Writer.Spell(item.Definition!));
        var schema = (statement as OpaqueStatement)?.Objects[0].Name.Qualifier;
        var method = tokens.SkipWhile(token => token.Key != "using").Skip(1).Select(token => Quote(token.Value)).FirstOrDefault();
        return Words(
            "DROP",
            KindOf(item),
            (schema is null ? "" : $"{Quote(schema.Text)}.") + Quote(item.Name),
            item is { Kind: "rule", Owner: not 0 } ? $"ON {Now.Writer.NameOf(item.Owner)}" : null,
            item.Kind is "operator class" or "operator family" ? $"USING {method}" : null);
    }

    /// <summary>Takes away the uses of an object that match, except those that go with it by themselves.</summary>
    private void Clear(DbObject item, Func<DbObject, Dependency, bool> matches)
    {
        Limits.EnsureStack(default);
        foreach (var (id, use) in UsesOf(item))
        {
            if (Now.Store.Find(id) is { } user && matches(user, use))
            {
                Clear(item, user, use);
            }
        }
    }

    private void Clear(DbObject item, DbObject user, Dependency use)
    {
        switch (user)
        {
            case RelationObject table when use.Column != 0:
                ClearFromColumn(table, table.Find(use.Column), use);
                break;
            case RelationObject { Kind: ObjectKind.Table } child when Goal.Find(Now, child) is not null && child.Parents.Contains(item.Id):
                Detach(child);
                break;
            case RelationObject { Kind: ObjectKind.Sequence, IsIdentity: false } when use.IsAutomatic && Goal.Find(Now, user) is not null:
                Alter(user, "OWNED BY NONE");
                break;
            case TypeObject { Default: not null } domain when use.IsDefault:
                Alter(domain, "DROP DEFAULT");
                break;
            case var _ when !Now.Counts(user) && user is not OpaqueObject:
            case var _ when _dropping.Contains(item.Id) && use.IsAutomatic && user.Owners.Contains(item.Id):
            case ConstraintObject or RelationObject when use.IsAutomatic && use.TargetColumn != 0 && IsLeaving(item, use.TargetColumn):
                // It goes by itself, but what uses it does not. A table's own parts are all that may be left.
                var isNew = _dropping.Add(user.Id);
                Clear(user, (other, _) => isNew && other.Id != item.Id && !(_dropping.Contains(item.Id) && other.Owners.Contains(item.Id)));
                _dropping.ExceptWith(isNew ? [user.Id] : []);
                break;
            case ConstraintObject { Kind: ConstraintKind.ForeignKey } key when _dropping.Contains(key.Table):
                Write(DropOf(key));
                break;
            default:
                Drop(user);
                break;
        }
    }

    private void ClearFromColumn(RelationObject table, ColumnState? column, Dependency use)
    {
        if (column is null || _dropping.Contains(table.Id) || (use.IsDefault && column.Default is null))
        {
            return;
        }

        var wanted = Goal.Find(Now, table);
        if (use.IsDefault)
        {
            AlterColumn(table, column, "DROP DEFAULT", only: true);
        }
        else if (column.IsComputed && wanted?.Find(column.Name) is { IsComputed: false } && column.Type.Id != use.Target)
        {
            StopComputing(table, column);
        }
        else if (wanted is null && !Copied.Contains(table.Id))
        {
            Drop(table);
        }
        else if (column.IsComputed || (wanted is not null && wanted.Find(column.Name) is null))
        {
            DropColumns(table, other => other.Number == column.Number);
        }
        else
        {
            var type = Now.KeyOf(Now.Store.Find(use.Target)!);
            throw new UnwritableException($"The column {column.Name} of {Now.KeyOf(table)} holds values of {type}, which has to go.");
        }
    }

    /// <summary>The objects that use one, the latest first. The few uses that the store keeps no track of are sought here.</summary>
    private List<(int User, Dependency Use)> UsesOf(DbObject item)
    {
        bool Uses(StoredSql? sql) => sql?.Uses.Any(use => use.Target == item.Id) == true;
        bool Names(OpaqueObject opaque) => opaque.Kind is "rule" or "event trigger" && Now.Counts(opaque)
            && _forms.WordsOf(Now.Writer.Spell(opaque.Definition!)).Contains(item.Name);

        var tracked = Now.Store.DependentsOf(item.Id)
            .SelectMany(user => user.Dependencies.Where(use => use.Target == item.Id), (user, use) => (user.Id, use));
        var others = item is not (RelationObject or RoutineObject or TypeObject) ? [] : Now.Store.All.Where(user => user switch
        {
            TypeObject domain => Uses(domain.Default),
            RoutineObject routine => routine.Parameters.Any(parameter => Uses(parameter.Default?.Sql)),
            OpaqueObject opaque => Names(opaque),
            _ => false,
        });
        return [.. tracked.Concat(others.Select(user => (user.Id, new Dependency(item.Id) { IsDefault = true }))).Reverse()];
    }
}
