using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Replays ALTER TABLE: orders its actions as the engine does, and links and unlinks parents and partitions.</summary>
internal sealed class TableAlterer(
    PostgresSession session, ColumnEditor columns, ConstraintEditor constraints, SequenceEditor sequences, DetailEditor details)
{
    private ObjectStore Store => session.Store;

    public void Alter(AlterTable alter)
    {
        if (alter.Actions is [SetTableOptions set] && session.FindRelationOrIndex(alter.Name) is ConstraintObject index)
        {
            session.Put(index with { Options = index.Options.Apply(set.Options) });
            return;
        }

        if ((alter.IfExists && session.FindRelation(alter.Name) is null)
            || session.RequireRelation(alter.Name) is not { Id: > 0, Id: var id })
        {
            return;
        }

        foreach (var action in alter.Actions.OrderBy(PassOf).TakeWhile(_ => Store.Find(id) is not null))
        {
            if (action is DetailAction detail)
            {
                session.TryQuietly(() => ApplyDetail(Store.Relation(id), detail, alter.Only));
            }
            else
            {
                Apply(Store.Relation(id), action, alter);
            }
        }
    }

    /// <summary>The engine does all drops first, whatever the order in the statement.</summary>
    private static int PassOf(TableAction action) => action switch
    {
        DropColumn or DropConstraint or DropNotNull => 0,
        SetDefault { Value: null } or SetComputation { Value: null } or SetIdentity { Identity: null } => 0,
        SetColumnType => 1,
        AddColumn => 2,
        AddConstraint { Constraint.Kind: not (ConstraintKind.ForeignKey or ConstraintKind.Check) } => 3,
        _ => 4,
    };

    private void ApplyDetail(RelationObject table, DetailAction action, bool only)
    {
        Action apply = action switch
        {
            SetTableOptions set => () => session.Put(table with { Options = table.Options.Apply(set.Options) }),
            SetColumnOptions set => () => columns.SetOptions(table, set, only),
            SetIdentityOptions set => () => sequences.SetOptions(table, set),
            SetConstraintOptions set => () => constraints.SetOptions(table, set),
            MarkIndex mark => () => constraints.Mark(table, mark),
            _ => () => details.SetState(table, (SetTriggerState)action),
        };
        apply();
    }

    private void Apply(RelationObject table, TableAction action, AlterTable alter)
    {
        if (table.Kind is not (ObjectKind.Table or ObjectKind.Type) && action is not (RenameColumn or SetDefault))
        {
            throw SchemaException.Rejected($"'{table.Name}' is a {table.Noun}, which cannot be altered this way.", alter.Name.Span);
        }

        Action apply = action switch
        {
            AddColumn add => () => constraints.AddAll(table.Id, columns.Add(table, add) ? add.Column.Constraints : []),
            DropColumn drop => () => Drop(table, drop, alter.Only),
            RenameColumn rename => () => columns.Rename(table, rename),
            SetColumnType set => () => columns.SetType(table, set),
            SetDefault set => () => columns.SetDefault(table, set, alter.Only),
            DropNotNull drop => () => columns.DropNotNull(table, drop.Column, alter.Only),
            SetComputation set => () => columns.SetComputation(table, set),
            SetIdentity set => () => sequences.Alter(table, set),
            AddConstraint add => () => constraints.Add(table.Id, add.Constraint, alter.Only),
            DropConstraint drop => () => constraints.Drop(table, drop, alter.Only),
            RenameConstraint rename => () => constraints.Rename(table, rename),
            SetInheritance set => () => constraints.SetInheritance(table, set),
            ValidateConstraint validate => () => constraints.Validate(table, validate.Name),
            SetParent { Inherits: true, Parent: { } parent } => () => Link(table, session.RequireRelation(parent), null, parent.Last),
            SetParent { Parent: { } parent } => () => Unlink(table, [session.RequireRelation(parent).Id], parent.Span),
            SetParent => () => Unlink(table, table.Parents, alter.Name.Span),
            SetPartition { Bounds: { } bounds } set =>
                () => Link(session.RequireRelation(set.Partition), table, bounds, set.Partition.Last),
            _ => () => Detach(table, ((SetPartition)action).Partition),
        };
        apply();
    }

    /// <summary>A child that keeps the column keeps the checks on it too.</summary>
    private void Drop(RelationObject table, DropColumn drop, bool only)
    {
        var column = new ColumnId(table.Id, table.Find(drop.Column.Text)?.Number ?? 0);
        constraints.HandDown(table, Store.FamilyOf(table).Skip(1), check => check.Condition!.Columns.Contains(column), drop.Column.Span);
        columns.Drop(table, drop, only);
    }

    private void Link(RelationObject child, RelationObject parent, Span? bounds, Name at)
    {
        var isPartition = bounds is not null;
        if (child.Id < 0 || parent.Id < 0 || child.IsPartition || (isPartition && (child.Parents.Count > 0 || !parent.IsPartitioned))
            || Store.FamilyOf(child).Exists(member => member.Id == parent.Id))
        {
            throw SchemaException.Rejected($"'{child.Name}' cannot become a child of '{parent.Name}'.", at.Span);
        }

        foreach (var inherited in parent.Columns)
        {
            var own = child.Require(at with { Text = inherited.Name });
            columns.RequireSameType(inherited, own, at);
            if (isPartition || parent.Kind == ObjectKind.Type)
            {
                child = child.Replace(own with
                {
                    IsLocal = false,
                    NotNull = inherited.NotNull is not null && own.NotNull is { } notNull ? notNull with { IsLocal = false } : own.NotNull,
                });
            }
        }

        var rows = bounds is { } span ? session.Keep(span) : null;
        child = session.Put(child with { Parents = [.. child.Parents, parent.Id], PartitionBounds = rows, HasInheritedConstraints = true });
        constraints.Attach(child, parent);
    }

    /// <summary>What the child had only from these parents becomes its own.</summary>
    private void Unlink(RelationObject child, IReadOnlyList<int> parents, Span at)
    {
        constraints.Detach(child, parents, at);
        child = parents.Select(Store.Relation).Aggregate(child, (table, parent) => table.AdoptExpressions(parent));
        child = child with { Parents = [.. child.Parents.Except(parents)], PartitionBounds = null };
        var own =
            from column in child.Columns
            let inherited = columns.InheritedColumns(child, column.Name).ToList()
            select column with
            {
                IsLocal = column.IsLocal || inherited.Count == 0,
                NotNull = column.NotNull is { } notNull && inherited.TrueForAll(other => other.NotNull is null)
                    ? notNull with { IsLocal = true }
                    : column.NotNull,
            };
        session.Put(child with { Columns = [.. own] });
    }

    private void Detach(RelationObject parent, ObjectName name)
    {
        var partition = session.RequireRelation(name);
        if (!partition.Parents.Contains(parent.Id))
        {
            throw SchemaException.Rejected($"'{name}' is not a partition of '{parent.Name}'.", name.Span);
        }

        Unlink(partition, [parent.Id], name.Span);
    }
}
