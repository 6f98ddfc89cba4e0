using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.BuiltIns;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Adds, changes and drops columns, and carries each change down to the tables that inherit them.</summary>
internal sealed partial class ColumnEditor(PostgresSession session, SequenceEditor sequences, ObjectDropper dropper)
{
    private ObjectStore Store => session.Store;

    /// <summary>The column as a child gets it. An identity is not inherited.</summary>
    public static ColumnState Inherit(ColumnState column) => column with
    {
        IsLocal = false,
        NotNull = column.NotNull is { NoInherit: false } notNull ? notNull with { IsLocal = false } : null,
        Generation = column.IsComputed ? Generation.Computed : Generation.None,
        Comment = null,
        Options = column.Options.Apply(new Option("statistics", null)),
    };

    /// <summary>The column with its name and type. One whose type is not found is reported and kept, so that little else breaks.</summary>
    public ColumnState Define(ColumnDefinition definition)
    {
        TypeRef type = default;
        session.Attempt(() => type = SequenceEditor.SerialTypeOf(definition.Type) ?? session.Types.Resolve(definition.Type!));
        session.Attempt(() => Check(definition, type));
        return new(definition.Name.Text, type, session.Log.Locate(definition.Name.Span))
        {
            Collation = definition.Collation,
            Options = definition.Options.Apply(),
        };
    }

    /// <summary>Gives a column that its table now holds its default, computation or sequence.</summary>
    public void Complete(int tableId, ColumnDefinition definition)
    {
        var table = Store.Relation(tableId);
        if ((definition.Default ?? definition.Computation) is { } value)
        {
            var column = table.Require(definition.Name);
            column = definition.Computation is null ? column : column with { Generation = Generation.Computed };
            session.Put(table.Replace(column with { Expression = ExpressionOf(value, table, column) }));
            return;
        }

        if (definition.Identity is not null)
        {
            sequences.SetIdentity(table, definition.Name, definition.Identity);
        }
        else if (SequenceEditor.SerialTypeOf(definition.Type) is not null)
        {
            sequences.MakeSerial(table, definition.Name);
        }
        else
        {
            return;
        }

        SetNotNull(tableId, definition.Name, only: true);
    }

    /// <summary>Adds the column, and returns whether it was new.</summary>
    public bool Add(RelationObject table, AddColumn add)
    {
        var name = add.Column.Name;
        if (table.Find(name.Text) is { } existing)
        {
            return add.IsOptional ? false : throw SchemaException.Duplicate("column", name, existing.Location, "duplicate_column");
        }

        Limits.EnsureColumns(table.Columns.Count + 1, name.Span);
        session.Put(table.Append(Define(add.Column)));
        Complete(table.Id, add.Column);
        var inherited = Inherit(Store.Relation(table.Id).Require(name));
        foreach (var child in Store.FamilyOf(table).Skip(1))
        {
            if (child.Find(name.Text) is { } own)
            {
                RequireSameType(inherited, own, name);
            }
            else
            {
                session.Put(child.Append(inherited));
            }
        }

        return true;
    }

    public void Drop(RelationObject table, DropColumn drop, bool only)
    {
        if (drop.IsOptional && table.Find(drop.Column.Text) is null)
        {
            return;
        }

        Limits.EnsureStack(drop.Column.Span);
        RequireNotInherited(table, drop.Column, "drop");
        dropper.DropColumn(table, table.Require(drop.Column), drop.Cascade, drop.Column.Span);
        foreach (var (child, column) in InChildren(table, drop.Column))
        {
            if (only)
            {
                session.Put(child.Replace(column with { IsLocal = true }));
            }
            else if (!column.IsLocal && !InheritedColumns(child, column.Name).Any())
            {
                Drop(child, drop, only: false);
            }
        }
    }

    public void Rename(RelationObject table, RenameColumn rename)
    {
        RequireNotInherited(table, rename.Column, "rename");
        Change(table, rename.Column, only: false, (relation, column) => relation.Find(rename.NewName.Text) is { } other
            ? throw SchemaException.Duplicate("column", rename.NewName, other.Location, "duplicate_column")
            : column with { Name = rename.NewName.Text, FormerNames = session.Log.AddFormerName(column.FormerNames, column.Name) });
    }

    public void SetType(RelationObject table, SetColumnType set)
    {
        var type = session.Types.Resolve(set.Type);
        RequireNotInherited(table, set.Column, "change the type of");
        Change(table, set.Column, only: false, (relation, column) =>
        {
            var use = new Dependency(relation.Id, column.Number);
            if (Store.DependentsOf<RelationObject>(relation.Id, other => other.Definition?.Uses.Contains(use) == true) is [var view, ..])
            {
                var message = $"Cannot change the type of '{relation.Name}.{column.Name}', because {view.Noun} '{view.Name}' uses it. "
                    + "Drop that first, and create it again after.";
                throw new SchemaException(SchemaRules.StillInUse, message, set.Column.Span) { Condition = "feature_not_supported" };
            }

            var options = column.Options.Apply(new("storage", null), new("compression", null));
            return column with { Type = type, Collation = set.Collation, Options = options };
        });
    }

    public void SetDefault(RelationObject table, SetDefault set, bool only)
    {
        if (table.Require(set.Column).Generation != Generation.None)
        {
            throw SchemaException.Rejected($"Column '{set.Column}' is generated, so it has no default to change.", set.Column.Span);
        }

        Change(table, set.Column, only, (relation, column) => column.Generation == Generation.None
            ? column with { Expression = set.Value is null ? null : ExpressionOf(set.Value, relation, column) }
            : column);
    }

    public void SetOptions(RelationObject table, SetColumnOptions set, bool only) =>
        Change(table, set.Column, only, (_, column) => column with { Options = column.Options.Apply(set.Options) });

    public void SetComputation(RelationObject table, SetComputation set) => Change(table, set.Column, only: false, (relation, column) =>
        !column.IsComputed ? column
        : set.Value is null ? column with { Generation = Generation.None, Expression = null }
        : column with { Expression = ExpressionOf(set.Value, relation, column) });

    /// <summary>The columns of that name in the table's parents.</summary>
    public IEnumerable<ColumnState> InheritedColumns(RelationObject table, string name) =>
        table.Parents.Select(parent => Store.Relation(parent).Find(name)).NotNull();

    public void RequireSameType(ColumnState inherited, ColumnState own, Name at)
    {
        if (inherited.Type != own.Type && inherited.Type.IsKnown && own.Type.IsKnown)
        {
            var (ownType, inheritedType) = (session.Types.Spell(own.Type), session.Types.Spell(inherited.Type));
            throw SchemaException.Rejected($"Column '{own.Name}' is {ownType}, but the inherited one is {inheritedType}.", at.Span);
        }
    }

    /// <summary>The column in each direct child, as that child is when its turn comes.</summary>
    private IEnumerable<(RelationObject Child, ColumnState Column)> InChildren(RelationObject table, Name name) =>
        from listed in Store.ChildrenOf(table.Id)
        let child = Store.Find(listed.Id) as RelationObject
        let column = child?.Find(name.Text)
        where column is not null
        select (child, column);

    private void Check(ColumnDefinition definition, TypeRef type)
    {
        object?[] fillers = [definition.Default, definition.Computation, definition.Identity, SequenceEditor.SerialTypeOf(definition.Type)];
        var problem = definition switch
        {
            _ when PostgresBinder.IsSystemColumn(definition.Name.Text) => "has the name of a system column",
            _ when session.Types.DefinitionOf(type.Element) is { Category: 'P' } => $"cannot have the pseudo-type {definition.Type!.Name}",
            _ when fillers.NotNull().Count() > 1 => "can have only one of a default, a serial type, an identity and a computation",
            { Identity: not null } when type.IsKnown && !(type.Is("int2") || type.Is("int4") || type.Is("int8")) =>
                "is an identity, so it must be smallint, integer or bigint",
            { IsDeclaredNull: true, NotNull: not null } => "is declared both NULL and NOT NULL",
            _ => null,
        };
        if (problem is not null)
        {
            throw SchemaException.Rejected($"Column '{definition.Name}' {problem}.", definition.Name.Span);
        }
    }

    private void RequireNotInherited(RelationObject table, Name name, string verb)
    {
        if (InheritedColumns(table, name.Text).Any())
        {
            throw SchemaException.Rejected($"Cannot {verb} the inherited column '{name}'. Alter the parent table.", name.Span);
        }
    }

    private void Change(RelationObject table, Name name, bool only, Func<RelationObject, ColumnState, ColumnState> change)
    {
        foreach (var relation in only ? [table] : Store.FamilyOf(table))
        {
            session.Put(relation.Replace(change(relation, relation.Require(name))));
        }
    }

    /// <summary>The engine stores no default for a NULL that needs no conversion to the column's type.</summary>
    private StoredSql? ExpressionOf(Expression value, RelationObject table, ColumnState column)
    {
        var isPlainNull = value switch
        {
            Literal { Kind: LiteralKind.Null } => column.Type.Modifier is null || column.Type.Is("interval"),
            Cast { Operand: Literal { Kind: LiteralKind.Null } } cast =>
                session.Types.Find(cast.Type) == column.Type && column.Type.Modifier is null,
            _ => false,
        };
        if (isPlainNull && !column.IsComputed && session.Types.DefinitionOf(column.Type)?.Kind != TypeKind.Domain)
        {
            return null;
        }

        var sql = PostgresBinder.Define(session, value, column.IsComputed ? table : null, column.Type);
        var type = session.Types.BaseOf(column.Type).Plain;
        return value is Literal { Kind: LiteralKind.String or LiteralKind.Null } && type.IsKnown && !column.IsComputed
            ? sql with { LiteralType = type, Uses = type.Id > 0 ? [new(type.Id)] : [] }
            : sql;
    }
}
