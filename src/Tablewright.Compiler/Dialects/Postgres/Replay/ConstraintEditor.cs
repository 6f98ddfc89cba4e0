using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Dialects.Postgres.Syntax;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Constraints and indexes, under the names that the engine gives them, since migrations drop them by those.</summary>
internal sealed partial class ConstraintEditor(PostgresSession session, ColumnEditor columns, ObjectDropper dropper)
{
    private ObjectStore Store => session.Store;

    public ConstraintObject? Find(RelationObject table, string name) =>
        Store.NamedIn<ConstraintObject>(table.Id, name).Find(constraint => !constraint.IsIndexOnly);

    public TriggerObject? FindTrigger(int table, string constraint) =>
        Store.DetailsOf<TriggerObject>(table).Find(trigger => trigger.ConstraintName == constraint);

    /// <summary>Adds the constraints of a new table or column in the engine's order, which decides their numbering.</summary>
    public void AddAll(int table, IEnumerable<ConstraintDefinition> definitions)
    {
        List<ConstraintDefinition> distinct = [];
        foreach (var definition in definitions.OrderBy(item => item.Kind == ConstraintKind.Exclusion ? ConstraintKind.Unique : item.Kind))
        {
            // A unique constraint that repeats a key makes no second index, and at most lends it a name.
            var twin = definition.Kind == ConstraintKind.Unique ? distinct.FindIndex(key => IsSameKey(key, definition)) : -1;
            if (twin < 0)
            {
                distinct.Add(definition);
            }
            else
            {
                distinct[twin] = distinct[twin] with { Name = distinct[twin].Name ?? definition.Name };
            }
        }

        // There are no rows yet, so a check or foreign key is valid whatever it says.
        distinct.ForEach(definition => session.Attempt(() =>
            Add(table, definition.Kind == ConstraintKind.NotNull ? definition : definition with { NotValid = false }, only: false)));
    }

    public void Add(int tableId, ConstraintDefinition definition, bool only)
    {
        if (definition.Kind == ConstraintKind.NotNull)
        {
            // What the present children do not get, later ones do not get either.
            var skipsChildren = only && !Store.Relation(tableId).IsPartitioned && Store.ChildrenOf(tableId).Count > 0;
            columns.SetNotNull(tableId, definition with { NoInherit = definition.NoInherit || skipsChildren }, only);
            return;
        }

        var table = Store.Relation(tableId);
        var constraint = definition switch
        {
            { UsingIndex: { } index } => TakeOverIndex(table, index, definition),
            { Kind: ConstraintKind.Check } => DefineCheck(table, definition),
            { Kind: ConstraintKind.ForeignKey } => DefineForeignKey(table, definition),
            _ => DefineIndex(table, definition),
        };
        if (definition.Kind == ConstraintKind.PrimaryKey)
        {
            if (Store.PrimaryKeyOf(tableId) is { } first)
            {
                var message = $"Table '{table.Name}' already has a primary key: see {first.Location}.";
                throw new SchemaException(SchemaRules.Duplicate, message, definition.Span) { Condition = "invalid_table_definition" };
            }

            foreach (var column in constraint.Columns.Select(table.Find).NotNull())
            {
                columns.SetNotNull(tableId, new Name(column.Name, definition.Span), only);
            }
        }

        var options = constraint.Options.Apply(
            Option.Of("inherit", definition.NoInherit ? "no inherit" : null), Option.Of("valid", definition.NotValid ? "not valid" : null));
        constraint = Put(constraint with { Options = options }, definition.Name ?? definition.UsingIndex, definition.Span);
        AdoptInPartitions(constraint, only ? [] : Store.ChildrenOf(tableId));
    }

    public void CreateIndex(CreateIndex create)
    {
        var table = session.RequireRelation(create.Table);
        var name = create.Index.Name;
        if (table.Id > 0 && !(create.IfNotExists && name is not null && session.RelationIn(table.SchemaId, name.Text) is not null))
        {
            var index = Put(DefineIndex(table, create.Index) with { IsIndexOnly = true }, name, create.Table.Span);
            AdoptInPartitions(index, create.Only ? [] : Store.ChildrenOf(table.Id));
        }
    }

    public void Drop(RelationObject table, DropConstraint drop, bool only)
    {
        if (Find(table, drop.Name.Text) is { } constraint)
        {
            HandDown(table, only ? Store.ChildrenOf(table.Id) : [], check => check.Id == constraint.Id, drop.Name.Span);
            dropper.Drop([constraint], drop.Cascade, drop.Name.Span);
        }
        else if (ColumnWithNotNull(table, drop.Name) is { } column)
        {
            columns.DropNotNull(table, drop.Name with { Text = column.Name }, only);
        }
        else if (!drop.IsOptional)
        {
            RequireUntracked(table, drop.Name);
        }
    }

    public void Rename(RelationObject table, RenameConstraint rename)
    {
        if (Find(table, rename.Name.Text) is { } constraint)
        {
            Put(constraint, rename.NewName, rename.NewName.Span);
        }
        else if (ColumnWithNotNull(table, rename.Name) is { } column)
        {
            session.Put(table.Replace(column with { NotNull = column.NotNull! with { Name = rename.NewName.Text } }));
        }
        else if (FindTrigger(table.Id, rename.Name.Text) is { } trigger)
        {
            session.Put(trigger with { ConstraintName = rename.NewName.Text });
        }
        else
        {
            RequireUntracked(table, rename.Name);
        }
    }

    public void SetInheritance(RelationObject table, SetInheritance set)
    {
        if (ColumnWithNotNull(table, set.Constraint) is not { } column)
        {
            RequireUntracked(table, set.Constraint);
            return;
        }

        // Children keep what they had, as their own.
        var name = set.Constraint with { Text = column.Name };
        if (set.Inherits)
        {
            columns.SetNotNull(table.Id, name, only: false);
        }
        else
        {
            columns.DisownNotNull(table, name);
        }

        session.Put(Store.Relation(table.Id).Replace(column with { NotNull = column.NotNull! with { NoInherit = !set.Inherits } }));
    }

    public void Validate(RelationObject table, Name name)
    {
        if (ColumnWithNotNull(table, name) is { } column)
        {
            columns.SetNotNull(table.Id, name with { Text = column.Name }, only: false);
        }
        else
        {
            SetOptions(table, new(name, [new("valid", null)]));
        }
    }

    public void SetOptions(RelationObject table, SetConstraintOptions set)
    {
        if (Find(table, set.Constraint.Text) is { } constraint)
        {
            session.Put(constraint with { Options = constraint.Options.Apply(set.Options) });
        }
    }

    public void Mark(RelationObject table, MarkIndex mark)
    {
        foreach (var index in Store.ConstraintsOf(table.Id))
        {
            var isMarked = index.HasIndex && index.Name == mark.Index?.Text;
            session.Put(index with { Options = index.Options.Apply(isMarked ? mark.Mark : mark.Mark with { Sql = null }) });
        }
    }

    private static bool IsSameKey(ConstraintDefinition key, ConstraintDefinition other) =>
        key.Kind is ConstraintKind.PrimaryKey or ConstraintKind.Unique && key.Options.Clause("nulls") == other.Options.Clause("nulls")
        && key.Options.Clause("deferrable") == other.Options.Clause("deferrable")
        && key.Columns.Select(name => name.Text).SequenceEqual(other.Columns.Select(name => name.Text))
        && key.Included.Select(name => name.Text).SequenceEqual(other.Included.Select(name => name.Text));

    private static ColumnState? ColumnWithNotNull(RelationObject table, Name name) =>
        table.Columns.FirstOrDefault(column => column.NotNull?.Name == name.Text);

    private void RequireUntracked(RelationObject table, Name name)
    {
        if (!table.HasInheritedConstraints)
        {
            var known = Store.ConstraintsOf(table.Id).Select(constraint => constraint.Name);
            var problem = $"Table '{table.Name}' has no constraint '{name}'";
            throw SchemaException.NotFound(SchemaRules.UnknownObject, problem, name, known, "undefined_object");
        }
    }
}
