using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.Sqlite.Binding;
using Tablewright.Compiler.Dialects.Sqlite.Objects;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Replay;

/// <summary>Creates tables and views. A faulty column or key is reported, and the rest of the table is kept.</summary>
internal sealed class RelationCreator(SqliteSession session)
{
    private static readonly HashSet<string> StrictTypes = Ascii.Words("int integer real text blob any");
    private static readonly HashSet<string> ForeignCounters = Ascii.Words("serial bigserial smallserial auto_increment identity");

    private readonly ReplayLog _log = session.Log;

    /// <summary>The text of a view or trigger, which the engine reads anew at each use.</summary>
    public StoredSql KeepQueries(Span text, IEnumerable<SyntaxNode?> parts) => session.Keep(text) with
    {
        TableNames = [.. parts.NotNull().SelectMany(part => SyntaxWalker.Walk(part)).Select(TableNameIn).NotNull()],
    };

    public void Create(CreateTable create)
    {
        if (NewTable(create.Table, ObjectKind.Table) is not { } table)
        {
            return;
        }

        var columns = create.Elements.OfType<ColumnDefinition>().ToList();
        var constraints = create.Elements.SelectMany(element => element.Declared).ToList();
        Limits.EnsureColumns(columns.Count, create.Table.Name.Span);
        table = table with
        {
            Options = create.Options,
            Module = create.Module?.Name,
            Definition = create.Module is { } module ? session.Keep(module.Span) : null,
        };
        columns.ForEach(column => session.Attempt(() => table = AddColumn(table, column)));
        var id = session.Put(table).Id;
        columns.ForEach(column => BindComputation(id, column));
        constraints.ForEach(constraint => session.Attempt(() => AddConstraint(id, constraint)));
        if (create.Options.Clause("without rowid") is not null && !constraints.Exists(key => key.Kind == ConstraintKind.PrimaryKey))
        {
            _log.Report(SchemaRules.Rejected, "A table WITHOUT ROWID needs a PRIMARY KEY.", create.Table.Name.Span);
        }

        var expressions = columns.Select(column => column.Computation).Concat(constraints.Select(constraint => constraint.Condition));
        var binder = SqliteBinder.For(session);
        session.Attempt(() => binder.BindIn(session.Store.Relation(id), expressions.NotNull().OrderBy(value => value.Span.Start)));
        binder.ReportQuotedStrings(_log.Diagnostics);
    }

    public void Create(CreateFromQuery create)
    {
        if (NewTable(create.Relation, create.Target) is not { } table)
        {
            return;
        }

        if (table.IsView)
        {
            session.Put(table with { View = create, Definition = KeepQueries(create.Query.Span, [create.Query]) });
            return;
        }

        // A column takes the affinity of its expression, which only a column or a cast has.
        session.Put(table.WithColumns(SqliteBinder.For(session).BindQuery(create.Query).Select(column =>
        {
            var affinity = HasAffinity(column.Computation) ? SqliteTypes.AffinityOf(column.Type).Spelling : "blob";
            var type = affinity switch { "integer" => "int", "numeric" => "num", "blob" => "", _ => affinity };
            return new ColumnState(column.Name, TypeRef.Of(SqliteTypes.Named(type)), _log.Locate(column.Span));
        })));
    }

    /// <summary>Ties a computation to the columns that it reads, once the table has them all.</summary>
    public void BindComputation(int tableId, ColumnDefinition definition)
    {
        var table = session.Store.Relation(tableId);
        if (definition.Computation is { } value && table.Find(definition.Name.Text) is { IsComputed: true } column)
        {
            session.Put(table.Replace(column with { Expression = SqliteBinder.Define(session, value, table) }));
        }
    }

    public RelationObject AddColumn(RelationObject table, ColumnDefinition definition)
    {
        var name = definition.Name;
        if (table.Find(name.Text) is { } first)
        {
            throw SchemaException.Duplicate("column", name, first.Location);
        }

        var type = TypeOf(definition.Type);
        var at = definition.Type?.Span ?? name.Span;
        if (table.Options.Clause("strict") is not null && !StrictTypes.Contains(type.Spelling))
        {
            _log.Report(
                SchemaRules.Rejected,
                $"A column of a STRICT table must be INT, INTEGER, REAL, TEXT, BLOB or ANY, and '{name}' is not.",
                at);
        }
        else if (type.Name.Name.Split(' ').FirstOrDefault(ForeignCounters.Contains) is { } word && definition.Default is null)
        {
            var message =
                $"'{word.ToUpperInvariant()}' is from another dialect, and SQLite will not number '{name}' by it. Use INTEGER PRIMARY KEY.";
            _log.Report(SchemaRules.FailsWhenUsed, message, at);
        }

        return table.Append(new(name.Text, TypeRef.Of(type), _log.Locate(name.Span))
        {
            NotNull = definition.NotNull is null ? null : NotNull.Nameless,
            Expression = (definition.Computation ?? definition.Default) is { } value ? session.Keep(value.Span) : null,
            Generation = definition.Computation is null ? Generation.None : Generation.Computed,
            Collation = definition.Collation,
            IsHidden = definition.IsHidden,
            Options = definition.Options,
        });
    }

    /// <summary>Adds a key or a check. NOT NULL is part of its column.</summary>
    public void AddConstraint(int tableId, ConstraintDefinition definition)
    {
        if (definition.Kind == ConstraintKind.NotNull)
        {
            return;
        }

        var table = session.Store.Relation(tableId);
        var at = definition.Target?.Span ?? definition.Condition?.Span ?? definition.Columns[0].Span;
        var key = ConstraintObject.Of(table, definition, value => SqliteBinder.Define(session, value, table));
        if (key.Kind == ConstraintKind.PrimaryKey)
        {
            PreparePrimaryKey(table, key, at);
        }

        if (definition.TargetColumns.Count > 0 && definition.TargetColumns.Count != key.Parts.Count)
        {
            var message = $"This foreign key has {key.Parts.Count} columns, but refers to {definition.TargetColumns.Count}.";
            throw new SchemaException(SchemaRules.BrokenForeignKey, message, at);
        }

        session.Put(key with
        {
            Location = _log.Locate(at),
            Parts = key.IsUnique ? [.. key.Parts.GroupBy(part => part.Column, (_, same) => same.First())] : key.Parts,
            Target = definition.Target is { } target
                ? new NamedTarget(target.Last.Text, [.. definition.TargetColumns.Select(name => name.Text)])
                : null,
        });
    }

    private static string? TableNameIn(SyntaxNode node) => (node as TableSource)?.Name.Last.Text;

    private static bool HasAffinity(Expression? value) =>
        value is null or ColumnReference or Cast or Subquery { Kind: SubqueryKind.Scalar }
            || (value is Collate collate && HasAffinity(collate.Operand));

    private static DataType TypeOf(TypeName? name)
    {
        var type = SqliteTypes.Named(name?.Name.Last.Text ?? "");
        if (name is not { Modifiers.Count: > 0 })
        {
            return type;
        }

        var numbers = name.Modifiers.Select(Ascii.ToInteger);
        return type with
        {
            Spelling = $"{type.Spelling}({string.Join(",", name.Modifiers)})",
            Modifiers = numbers.OfType<int>().ToEquatableArray(),
        };
    }

    /// <summary>An INTEGER key is the rowid, unless by an old quirk its column says PRIMARY KEY DESC.</summary>
    private void PreparePrimaryKey(RelationObject table, ConstraintObject key, Span at)
    {
        if (session.Store.PrimaryKeyOf(table.Id) is { } first)
        {
            throw new SchemaException(SchemaRules.Duplicate, $"Table '{table.Name}' already has a primary key: see {first.Location}.", at);
        }

        // A vec0 table numbers its rows too, but RETURNING does not tell the number.
        if (table.Module != VirtualTables.Vectors && key.Parts is [var part]
            && table.Find(part.Column) is { Type.Spelled.Spelling: "integer" } rowid
            && key.Options.Clause("direction") != "DESC" && table.Options.Clause("without rowid") is null)
        {
            session.Put(table.Replace(rowid with { Generation = Generation.ByDefault }));
        }
        else if (key.Options.Clause("autoincrement") is not null)
        {
            _log.Report(SchemaRules.Rejected, "AUTOINCREMENT needs a column of the type INTEGER, in a table that has a rowid.", at);
        }
    }

    /// <summary>An empty table or view of that name, or null if one exists and may.</summary>
    private RelationObject? NewTable(NewObject created, ObjectKind kind)
    {
        var name = created.Name.Last;
        if (session.FindIndex(name.Text, created.IsTemporary) is { } index)
        {
            throw SchemaException.Duplicate("index", name, index.Location);
        }

        var database = created.Name.Qualifier ?? name with { Text = created.IsTemporary ? "temp" : "main" };
        if (session.FindRelation(new([database, name])) is { } existing)
        {
            return created.IfNotExists ? null : throw SchemaException.Duplicate(existing.Noun, name, existing.Location);
        }

        return new(kind)
        {
            Name = name.Text,
            SchemaId = created.IsTemporary ? ObjectStore.TemporarySchema : 0,
            AttachedIn = created.Name.Qualifier?.Text,
            Location = _log.Locate(name.Span),
            ColumnNames = Ascii.IgnoreCase,
        };
    }
}
