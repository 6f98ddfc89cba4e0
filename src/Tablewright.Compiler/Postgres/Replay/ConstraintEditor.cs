using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Postgres.Binding;
using Tablewright.Compiler.Postgres.Objects;
using Tablewright.Compiler.Postgres.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Postgres.Replay;

/// <summary>Constraints and indexes, under the names that the engine gives them, since migrations drop them by those.</summary>
internal sealed class ConstraintEditor(Session session, ColumnEditor columns, ObjectDropper dropper)
{
    private readonly ObjectStore _store = session.Store;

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

        distinct.ForEach(definition => session.Log.Attempt(() => Add(table, definition, only: false)));
    }

    public void Add(int tableId, ConstraintDefinition definition, bool only)
    {
        if (definition.Kind == ConstraintKind.NotNull)
        {
            // What the present children do not get, later ones do not get either.
            var skipsChildren = only && !_store.Relation(tableId).IsPartitioned && _store.ChildrenOf(tableId).Count > 0;
            columns.SetNotNull(tableId, definition with { NoInherit = definition.NoInherit || skipsChildren }, only);
            return;
        }

        var table = _store.Relation(tableId);
        var constraint = definition switch
        {
            { UsingIndex: { } index } => TakeOverIndex(table, index, definition.Kind),
            { Kind: ConstraintKind.Check } => DefineCheck(table, definition),
            { Kind: ConstraintKind.ForeignKey } => DefineForeignKey(table, definition),
            _ => DefineIndex(
                table, definition.Kind, [.. definition.Columns.Select(Reference), .. definition.Expressions], definition.Included),
        };
        if (definition.Kind == ConstraintKind.PrimaryKey)
        {
            if (_store.ConstraintsOf(tableId).Find(other => other.Kind == ConstraintKind.PrimaryKey) is { } first)
            {
                var message = $"Table '{table.Name}' already has a primary key: see {first.Location}.";
                throw new SchemaException(SchemaRules.Duplicate, message, definition.Span) { Condition = "invalid_table_definition" };
            }

            foreach (var column in constraint.Columns.Select(table.Find).NotNull())
            {
                columns.SetNotNull(tableId, new Name(column.Name, definition.Span), only);
            }
        }

        Put(constraint, definition.Name ?? definition.UsingIndex, definition.Span);
    }

    public void CreateIndex(CreateIndex create)
    {
        var table = session.RequireRelation(create.Table);
        if (table.Id > 0 && !(create is { IfNotExists: true, Name: { } name } && session.RelationIn(table.SchemaId, name.Text) is not null))
        {
            var index = DefineIndex(table, create.IsUnique ? ConstraintKind.Unique : null, create.Elements, create.Included, create.Where);
            Put(index with { IsIndexOnly = true }, create.Name, create.Table.Span);
        }
    }

    public void Drop(RelationObject table, DropConstraint drop, bool only)
    {
        if (Find(table, drop.Name.Text) is { } constraint)
        {
            dropper.Drop([constraint], drop.Cascade, drop.Name.Span);
        }
        else if (ColumnWithNotNull(table, drop.Name) is { } column)
        {
            columns.DropNotNull(table, drop.Name with { Text = column.Name }, only);
        }
        else if (!drop.IfExists)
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
            _store.Put(table.Replace(column with { NotNull = column.NotNull! with { Name = rename.NewName.Text } }));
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

        _store.Put(_store.Relation(table.Id).Replace(column with { NotNull = column.NotNull! with { NoInherit = !set.Inherits } }));
    }

    public void Validate(RelationObject table, Name name)
    {
        if (ColumnWithNotNull(table, name) is { } column)
        {
            columns.SetNotNull(table.Id, name with { Text = column.Name }, only: false);
        }
    }

    /// <summary>A table's constraints and indexes, and for a partition those of the tables above it, which hold for it too.</summary>
    public List<ConstraintObject> WithInherited(RelationObject table)
    {
        var all = _store.ConstraintsOf(table.Id);
        while (table.IsPartition)
        {
            table = _store.Relation(table.Parents[0]);
            all.AddRange(_store.ConstraintsOf(table.Id).FindAll(above => !all.Exists(own => IsEquivalent(own, above))));
        }

        return all;
    }

    /// <summary>Gives a table a constraint like one of another table with the same columns.</summary>
    public void Copy(ConstraintObject constraint, int tableId, Span at)
    {
        var (source, table) = (_store.Relation(constraint.Table), _store.Relation(tableId));
        int Map(int number) => source.Find(number) is { } column ? table.Find(column.Name)?.Number ?? 0 : 0;
        var copy = constraint with
        {
            Id = 0,
            Table = tableId,
            Columns = [.. constraint.Columns.Select(Map)],
            Uses = [.. constraint.Uses.Select(use => use.Target == source.Id ? new(tableId, Map(use.TargetColumn)) : use)],
        };
        Put(copy, constraint.HasIndex || Find(table, constraint.Name) is not null ? null : new(constraint.Name, at), at);
    }

    private static ColumnReference Reference(Name column) => new(new(column)) { Span = column.Span };

    private static bool IsSameKey(ConstraintDefinition key, ConstraintDefinition other) =>
        key.Kind is ConstraintKind.PrimaryKey or ConstraintKind.Unique && key.Options == other.Options
        && key.Columns.Select(name => name.Text).SequenceEqual(other.Columns.Select(name => name.Text))
        && key.Included.Select(name => name.Text).SequenceEqual(other.Included.Select(name => name.Text));

    private static ColumnState? ColumnWithNotNull(RelationObject table, Name name) =>
        table.Columns.FirstOrDefault(column => column.NotNull?.Name == name.Text);

    private IEnumerable<string?> NamesOf(ConstraintObject constraint) =>
        constraint.Columns.Select(number => _store.Relation(constraint.Table).Find(number)?.Name);

    private bool IsEquivalent(ConstraintObject a, ConstraintObject b) =>
        (a.Kind, a.Target) == (b.Kind, b.Target)
            && (a.Kind == ConstraintKind.Check ? a.Name == b.Name : NamesOf(a).SequenceEqual(NamesOf(b)));

    private ConstraintObject? Find(RelationObject table, string name) =>
        _store.Named<ConstraintObject>(name).FirstOrDefault(constraint => constraint.Table == table.Id && !constraint.IsIndexOnly);

    private void RequireUntracked(RelationObject table, Name name)
    {
        if (!table.HasInheritedConstraints)
        {
            var known = _store.ConstraintsOf(table.Id).Select(constraint => constraint.Name);
            var problem = $"Table '{table.Name}' has no constraint '{name}'";
            throw SchemaException.NotFound(SchemaRules.UnknownObject, problem, name, known, "undefined_object");
        }
    }

    private ConstraintObject DefineCheck(RelationObject table, ConstraintDefinition definition)
    {
        var uses = PostgresBinder.UsesOf(session, definition.Expressions, table);
        var names = uses.Where(use => use.Target == table.Id).Select(use => table.Find(use.TargetColumn)?.Name).NotNull().ToList();
        return new(table.Id, ConstraintKind.Check, []) { Uses = uses, NameParts = names.Count == 1 ? names : [] };
    }

    private ConstraintObject DefineIndex(
        RelationObject table,
        ConstraintKind? kind,
        IReadOnlyList<Expression> elements,
        IReadOnlyList<Name> included,
        Expression? where = null)
    {
        List<int> numbers =
            [.. elements.Select(element => element is ColumnReference { Name.Parts: [var name] } ? table.Require(name).Number : 0)];
        List<string> parts = [];
        var words = elements.Select(element => ColumnNames.Of(element) ?? "expr").Concat(included.Select(name => name.Text));
        foreach (var word in words.Take(Identifiers.MaxBytes))
        {
            parts.Add(Enumerable.Range(0, parts.Count + 1).Select(n => n == 0 ? word : word + n).First(part => !parts.Contains(part)));
        }

        var uses = PostgresBinder.UsesOf(
            session, [.. elements.Where((_, i) => numbers[i] == 0), .. included.Select(Reference), where], table);
        var predicate = where is null ? null : session.Log.Source[where.Span];
        return new(table.Id, kind, numbers) { Uses = uses, NameParts = parts, Predicate = predicate };
    }

    private ConstraintObject TakeOverIndex(RelationObject table, Name name, ConstraintKind kind) =>
        session.RelationIn(table.SchemaId, name.Text) is ConstraintObject index && index.Table == table.Id
            ? index with { Kind = kind, IsIndexOnly = false }
            : throw session.IndexNotFound(new(name));

    private ConstraintObject DefineForeignKey(RelationObject table, ConstraintDefinition definition)
    {
        List<int> own = [.. definition.Columns.Select(name => table.Require(name).Number)];
        var target = session.RequireRelation(definition.Target!, SchemaRules.BrokenForeignKey);
        var given = definition.TargetColumns.Select(name => target.Require(name).Name).ToList();
        var key = WithInherited(target).Find(key => given.Count == 0
            ? key.Kind == ConstraintKind.PrimaryKey
            : key.IsKey && key.Columns.Count == given.Count && !NamesOf(key).Except(given).Any());
        if (key is null || key.Columns.Count != own.Count)
        {
            var problem = key is not null ? $"has {own.Count} columns, but the key of '{target.Name}' has {key.Columns.Count}"
                : given.Count == 0 ? $"refers to '{target.Name}', which has no primary key"
                : $"refers to ({string.Join(", ", given)}), which is not a primary or unique key of '{target.Name}'";
            throw new SchemaException(SchemaRules.BrokenForeignKey, $"This foreign key {problem}.", definition.Target!.Span)
            {
                MissingName = target.Name,
            };
        }

        return new(table.Id, ConstraintKind.ForeignKey, own)
        {
            NameParts = [.. definition.Columns.Select(name => name.Text)],
            Target = target.Id,
            TargetColumns =
                [.. (given.Count > 0 ? given : NamesOf(key).NotNull()).Select(name => target.Require(new(name, definition.Span)).Number)],
            Uses = [new(key.Id)],
        };
    }

    private void Put(ConstraintObject constraint, Name? name, Span at)
    {
        var table = _store.Relation(constraint.Table);
        constraint = constraint with
        {
            SchemaId = table.SchemaId,
            Name = name?.Text ?? ChooseName(constraint, table),
            Location = session.Log.Locate(at),
        };
        if (name is not null)
        {
            session.RequireUnused(constraint, name);
            if (!constraint.IsIndexOnly && Find(table, name.Text) is { } other && other.Id != constraint.Id)
            {
                throw SchemaException.Duplicate("constraint", name, other.Location);
            }
        }

        _store.Put(constraint);
    }

    private string ChooseName(ConstraintObject constraint, RelationObject table)
    {
        var label = constraint.IsIndexOnly ? "idx" : constraint.Kind switch
        {
            ConstraintKind.PrimaryKey => "pkey",
            ConstraintKind.Unique => "key",
            ConstraintKind.Exclusion => "excl",
            ConstraintKind.ForeignKey => "fkey",
            _ => "check",
        };
        return Identifiers.Choose(table.Name, label == "pkey" ? [] : constraint.NameParts, label, name =>
            (constraint.HasIndex && session.RelationIn(table.SchemaId, name) is not null)
            || (!constraint.IsIndexOnly && _store.HasConstraint(table.SchemaId, name)));
    }
}
