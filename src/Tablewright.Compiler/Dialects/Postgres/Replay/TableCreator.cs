using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Postgres.Binding;
using Tablewright.Compiler.Dialects.Postgres.Objects;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Replay;

/// <summary>Replays CREATE TABLE. A faulty column or constraint is reported, and the rest of the table is kept.</summary>
internal sealed class TableCreator(PostgresSession session, ColumnEditor columns, ConstraintEditor constraints, SequenceEditor sequences)
{
    private ObjectStore Store => session.Store;
    private readonly ReplayLog _log = session.Log;

    public void Create(CreateTable create)
    {
        var name = create.Table.Name;
        var schema = session.SchemaForNew(name, create.Table.IsTemporary);
        if (create.Table.IfNotExists && session.RelationIn(schema, name.Last.Text) is not null)
        {
            return;
        }

        List<RelationObject> parents =
            [.. create.Inherits.Append(create.PartitionOf).Append(create.OfType).NotNull().Select(RequireParent)];
        if (create.PartitionOf is { } parentName && parents is [{ IsPartitioned: false }])
        {
            throw SchemaException.Rejected($"'{parentName}' has no PARTITION BY, so it cannot have partitions.", parentName.Span);
        }

        var table = new RelationObject(ObjectKind.Table)
        {
            Name = name.Last.Text,
            SchemaId = schema,
            Location = _log.Locate(name.Last.Span),
            Parents = [.. parents.Select(parent => parent.Id)],
            PartitionBounds = create.PartitionBounds is { } bounds ? session.Keep(bounds) : null,
            PartitionKey = create.PartitionKey is null ? null : session.Keep(create.PartitionKey.Span),
            Options = create.Options,
            DropsOnCommit = create.Table.DropsOnCommit,
            HasInheritedConstraints = parents.Count > 0,
        };
        session.RequireUnused(table, name.Last);
        Limits.EnsureColumns(create.Elements.OfType<ColumnDefinition>().Count(), name.Span);

        List<ColumnState> states = [];
        foreach (var column in parents.SelectMany(parent => parent.Columns))
        {
            Merge(states, ColumnEditor.Inherit(column), name.Last);
        }

        foreach (var element in create.Elements)
        {
            session.Attempt(() => AddColumns(states, element));
            Limits.EnsureColumns(states.Count, name.Span);
        }

        // A NOT NULL that the table both inherits and declares is named as its own.
        var declared = create.Elements.SelectMany(element => element.Declared)
            .Where(constraint => constraint.Kind is ConstraintKind.NotNull or ConstraintKind.PrimaryKey)
            .SelectMany(constraint => constraint.Columns)
            .ToLookup(column => column.Text);
        states = states.ConvertAll(state => declared.Contains(state.Name) && state.NotNull is { IsLocal: false }
            ? state with { NotNull = null }
            : state);

        var id = session.Put(table.WithColumns(states)).Id;
        foreach (var definition in create.Elements.OfType<ColumnDefinition>())
        {
            session.Attempt(() => columns.Complete(id, definition));
        }

        if (create.PartitionKey is var (span, values))
        {
            session.TryQuietly(() =>
                session.Put(Store.Relation(id) with { PartitionKey = PostgresBinder.Define(session, span, values, Store.Relation(id)) }));
        }

        var byKind = create.Elements.SelectMany(element => element.Declared)
            .ToLookup(constraint => constraint.Kind == ConstraintKind.NotNull);
        columns.SetNotNulls(id, byKind[true]);
        constraints.AddAll(id, byKind[false]);
        foreach (var like in create.Elements.OfType<LikeClause>())
        {
            CopyDependents(id, like);
        }

        parents.ForEach(parent => constraints.Attach(Store.Relation(id), parent));
    }

    private static ColumnState Copy(ColumnState column, LikeOptions options)
    {
        var keepsExpression = options.HasFlag(column.IsComputed ? LikeOptions.Generated : LikeOptions.Defaults);
        return new(column.Name, column.Type, column.Location)
        {
            NotNull = column.NotNull is { } notNull ? new(notNull.Name) : null,
            Expression = keepsExpression ? column.Expression : null,
            Generation = column.IsComputed && keepsExpression ? Generation.Computed : Generation.None,
            Comment = options.HasFlag(LikeOptions.Comments) ? column.Comment : null,
            Collation = column.Collation,
            Options = [.. column.Options.Where(option => Includes(options, option))],
        };
    }

    private static bool Includes(LikeOptions options, Option option) => option.Name switch
    {
        "generated" => options.HasFlag(LikeOptions.Generated),
        "storage" => options.HasFlag(LikeOptions.Storage),
        "compression" => options.HasFlag(LikeOptions.Compression),
        _ => false,
    };

    private RelationObject RequireParent(ObjectName name) =>
        session.RequireRelation(name) is { Id: > 0, Kind: ObjectKind.Table or ObjectKind.Type } parent
            ? parent
            : throw SchemaException.Rejected($"'{name}' is not a table.", name.Span);

    private void AddColumns(List<ColumnState> states, TableElement element)
    {
        if (element is ColumnDefinition { Type: not null } definition)
        {
            Merge(states, columns.Define(definition), definition.Name);
        }
        else if (element is LikeClause like)
        {
            foreach (var column in session.RequireRelation(like.Source).Columns)
            {
                Merge(states, Copy(column, like.Options), like.Source.Last);
            }
        }
    }

    /// <summary>Adds a column, or merges it with an inherited one of its name.</summary>
    private void Merge(List<ColumnState> states, ColumnState column, Name at)
    {
        var index = states.FindIndex(existing => existing.Name == column.Name);
        if (index < 0)
        {
            states.Add(column);
            return;
        }

        var first = states[index];
        if (first.IsLocal)
        {
            throw SchemaException.Duplicate("column", at with { Text = column.Name }, first.Location, "duplicate_column");
        }

        columns.RequireSameType(first, column, at);
        states[index] = first with
        {
            IsLocal = column.IsLocal,
            Location = column.IsLocal ? column.Location : first.Location,
            NotNull = column.IsLocal ? column.NotNull ?? first.NotNull : first.NotNull ?? column.NotNull,
            Expression = column.Expression ?? first.Expression,
        };
    }

    private void CopyDependents(int table, LikeClause like)
    {
        if (session.FindRelation(like.Source) is not { } source || source.Id == table)
        {
            return;
        }

        session.Put(Store.Relation(table).AdoptExpressions(source));
        foreach (var column in source.Columns.Where(column => column.IsIdentity && like.Options.HasFlag(LikeOptions.Identity)))
        {
            var identity = new Identity(column.Generation) { Options = Store.IdentityOf(source, column)?.Options ?? [] };
            sequences.SetIdentity(Store.Relation(table), like.Source.Last with { Text = column.Name }, identity);
        }

        foreach (var constraint in constraints.WithInherited(source).Where(constraint => constraint.Kind != ConstraintKind.ForeignKey
            && like.Options.HasFlag(constraint.HasIndex ? LikeOptions.Indexes : LikeOptions.Constraints)))
        {
            var comment = like.Options.HasFlag(LikeOptions.Comments) && constraint.Table == source.Id ? constraint.Comment : null;
            constraints.Copy(constraint with { Comment = comment }, table, like.Source.Span);
        }
    }
}
