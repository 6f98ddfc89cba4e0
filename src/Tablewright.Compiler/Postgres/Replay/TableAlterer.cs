using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Replays ALTER TABLE: orders its actions as the engine does, and links and unlinks parents and partitions.</summary>
internal sealed class TableAlterer(Session session, ColumnEditor columns, ConstraintEditor constraints, SequenceEditor sequences)
{
    private readonly ObjectStore _store = session.Store;

    public void Alter(AlterTable alter)
    {
        if ((alter.IfExists && session.FindRelation(alter.Name) is null)
            || session.RequireRelation(alter.Name) is not { Id: > 0, Id: var id })
        {
            return;
        }

        foreach (var action in alter.Actions.OrderBy(PassOf).TakeWhile(_ => _store.Find(id) is not null))
        {
            Apply(_store.Relation(id), action, alter);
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

    private void Apply(RelationObject table, TableAction action, AlterTable alter)
    {
        if (table.Kind is not (ObjectKind.Table or ObjectKind.Type) && action is not (RenameColumn or SetDefault))
        {
            throw SchemaException.Rejected($"'{table.Name}' is a {table.Noun}, which cannot be altered this way.", alter.Name.Span);
        }

        Action apply = action switch
        {
            AddColumn add => () => constraints.AddAll(table.Id, columns.Add(table, add) ? add.Column.Constraints : []),
            DropColumn drop => () => columns.Drop(table, drop, alter.Only),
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
            SetParent { Inherits: true, Parent: { } parent } => () => Link(table, session.RequireRelation(parent), false, parent.Last),
            SetParent set => () => Unlink(table, set.Parent is null ? table.Parents : [session.RequireRelation(set.Parent).Id]),
            SetPartition { Attaches: true } set => () => Link(session.RequireRelation(set.Partition), table, true, set.Partition.Last),
            _ => () => Detach(table, ((SetPartition)action).Partition),
        };
        apply();
    }

    private void Link(RelationObject child, RelationObject parent, bool isPartition, Name at)
    {
        if (child.Id < 0 || parent.Id < 0 || child.IsPartition || (isPartition && (child.Parents.Count > 0 || !parent.IsPartitioned))
            || _store.FamilyOf(child).Exists(member => member.Id == parent.Id))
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

        _store.Put(child with { Parents = [.. child.Parents, parent.Id], IsPartition = isPartition, HasInheritedConstraints = true });
    }

    /// <summary>What the child had only from these parents becomes its own.</summary>
    private void Unlink(RelationObject child, IReadOnlyList<int> parents)
    {
        child = parents.Select(_store.Relation).Aggregate(child, (table, parent) => table.AdoptComputations(parent));
        child = child with { Parents = [.. child.Parents.Except(parents)], IsPartition = false };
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
        _store.Put(child with { Columns = [.. own] });
    }

    private void Detach(RelationObject parent, ObjectName name)
    {
        var partition = session.RequireRelation(name);
        if (!partition.Parents.Contains(parent.Id))
        {
            throw SchemaException.Rejected($"'{name}' is not a partition of '{parent.Name}'.", name.Span);
        }

        foreach (var constraint in constraints.WithInherited(partition).Where(constraint => constraint.Table != partition.Id))
        {
            constraints.Copy(constraint, partition.Id, name.Span);
        }

        Unlink(partition, [parent.Id]);
    }
}
