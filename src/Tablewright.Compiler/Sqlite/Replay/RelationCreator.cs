
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Sqlite.Binding;
using Tablewright.Compiler.Sqlite.Syntax;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Replay;

/// <summary>Creates tables and views. A faulty column or key is reported, and the rest of the table is kept.</summary>
internal sealed class RelationCreator(SqliteDatabase database, ReplayLog log)
{
    private static readonly HashSet<string> StrictTypes = Ascii.Words("int integer real text blob any");
    private static readonly HashSet<string> ForeignCounters = Ascii.Words("serial bigserial smallserial auto_increment identity");

    public void Create(CreateTable create)
    {
        if (NewTable(create.Table) is not { } table)
        {
            return;
        }

        Limits.EnsureColumns(create.Columns.Count, create.Table.Name.Span);
        table = table with { WithoutRowid = create.WithoutRowid, IsStrict = create.IsStrict, Module = create.Module };
        foreach (var column in create.Columns)
        {
            log.Attempt(() => table = AddColumn(table, column));
        }

        foreach (var key in create.Keys)
        {
            log.Attempt(() => table = AddKey(table, key));
        }

        if (create.WithoutRowid && !create.Keys.Any(key => key.Kind == KeyKind.Primary))
        {
            log.Report(SchemaRules.Rejected, "A table WITHOUT ROWID needs a PRIMARY KEY.", create.Table.Name.Span);
        }

        var binder = new SqliteBinder(database, new(log.Source));
        log.Attempt(() => binder.BindIn(table, create.Expressions));
        binder.ReportQuotedStrings(log.Diagnostics);

        database.Put(table);
    }

    public void Create(CreateFromQuery create)
    {
        if (NewTable(create.Relation) is not { } table)
        {
            return;
        }

        if (create.IsView)
        {
            database.Put(new ViewState(table.Id, table.Name, table.IsTemporary, table.Location, create, new(log.Source)));
            return;
        }

        // A column takes the affinity of its expression, which only a column or a cast has.
        var columns = new SqliteBinder(database, new(log.Source)).BindQuery(create.Query).Select(column =>
        {
            var affinity = HasAffinity(column.Computation) ? SqliteTypes.AffinityOf(column.Type).Spelling : "blob";
            var type = affinity switch { "integer" => "int", "numeric" => "num", "blob" => "", _ => affinity };
            return new ColumnState(database.NewId(), new(column.Name, SqliteTypes.Named(type), IsNullable: true, log.Locate(column.Span)));
        });
        database.Put(table with { Columns = [.. columns] });
    }

    public TableState AddColumn(TableState table, ColumnDefinition definition)
    {
        var name = definition.Name;
        if (table.Find(name.Text) is { } first)
        {
            throw SchemaException.Duplicate("column", name, first.Column.Location);
        }

        var type = TypeOf(definition.Type);
        var at = definition.Type?.Span ?? name.Span;
        if (table.IsStrict && !StrictTypes.Contains(type.Spelling))
        {
            log.Report(
                SchemaRules.Rejected,
                $"A column of a STRICT table must be INT, INTEGER, REAL, TEXT, BLOB or ANY, and '{name}' is not.",
                at);
        }
        else if (type.Name.Name.Split(' ').FirstOrDefault(ForeignCounters.Contains) is { } word && definition.Default is null)
        {
            var message =
                $"'{word.ToUpperInvariant()}' is from another dialect, and SQLite will not number '{name}' by it. Use INTEGER PRIMARY KEY.";
            log.Report(SchemaRules.FailsWhenUsed, message, at);
        }

        var column = new Column(name.Text, type, !definition.NotNull, log.Locate(name.Span))
        {
            Default = definition.Default is { } value ? log.Source[value] : null,
            Computation = definition.Computation is { } computation ? log.Source[computation] : null,
            Generation = definition.Computation is null ? Generation.None : Generation.Computed,
        };
        return table with { Columns = [.. table.Columns, new(database.NewId(), column) { IsHidden = definition.IsHidden }] };
    }

    public TableState AddKey(TableState table, KeyDefinition definition)
    {
        var at = definition.Target?.Span ?? definition.Columns[0].Span;
        var columns = definition.Columns.Select(table.Require).ToList();
        if (definition.Kind == KeyKind.Primary && table.PrimaryKey is { } first)
        {
            throw new SchemaException(SchemaRules.Duplicate, $"Table '{table.Name}' already has a primary key: see {first.Location}.", at);
        }

        if (definition.TargetColumns.Count > 0 && definition.TargetColumns.Count != columns.Count)
        {
            var message = $"This foreign key has {columns.Count} columns, but refers to {definition.TargetColumns.Count}.";
            throw new SchemaException(SchemaRules.BrokenForeignKey, message, at);
        }

        if (definition is { Kind: KeyKind.Primary, IsDescending: false } && !table.WithoutRowid
            && columns is [{ Column.Type.Spelling: "integer" } rowid])
        {
            table = table.Replace(rowid, rowid.Column with { Generation = Generation.ByDefault });
        }
        else if (definition.IsAutoincrement)
        {
            log.Report(SchemaRules.Rejected, "AUTOINCREMENT needs a column of the type INTEGER, in a table that has a rowid.", at);
        }

        var numbers = columns.Select(column => column.Number);
        numbers = definition.Kind == KeyKind.Foreign ? numbers : numbers.Distinct();
        var key = new KeyState(definition.Kind, definition.Name?.Text, [.. numbers], log.Locate(at))
        {
            Target = definition.Target?.Text ?? "",
            TargetColumns = [.. definition.TargetColumns.Select(name => name.Text)],
        };
        return table with { Keys = [.. table.Keys, key] };
    }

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

    /// <summary>An empty table of that name, or null if one exists and may.</summary>
    private TableState? NewTable(NewObject created) =>
        database.FindIndex(created.Name.Text, created.IsTemporary) is var (_, index)
            ? throw SchemaException.Duplicate("index", created.Name, index.Location)
        : database.Find(created.Name.Text, created.IsTemporary) is not { } existing
            ? new(database.NewId(), created.Name.Text, created.IsTemporary, log.Locate(created.Name.Span))
            : created.IfNotExists ? null
            : throw SchemaException.Duplicate(existing is ViewState ? "view" : "table", created.Name, existing.Location);
}
