using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Sqlite.Binding;
using Tablewright.Compiler.Sqlite.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Replay;

/// <summary>Makes the public catalog. SQLite checks views and foreign keys only when they are used, so they are checked here.</summary>
internal sealed class CatalogSnapshot(SqliteDatabase database, ReplayLog log)
{
    public Catalog Take()
    {
        var relations = database.All
            .Where(relation => !relation.IsTemporary && !SqliteParser.IsInternal(relation.Name) && !IsShadow(relation.Name))
            .OrderBy(relation => relation.Id)
            .Select(relation => relation is ViewState view ? RelationOf(view) : RelationOf((TableState)relation));
        return new(SqliteDialect.DialectName, DefaultSchema: null)
        {
            Relations = relations.NotNull().OrderBy(relation => relation.Name.Name, StringComparer.Ordinal).ToEquatableArray(),
        };
    }

    /// <summary>The engine makes no second index for a constraint that the primary key's index serves.</summary>
    private static bool RepeatsPrimaryKey(TableState table, KeyState key) =>
        key is { Kind: KeyKind.Unique, IsIndex: false }
        && table.PrimaryKey?.Columns.SequenceEqual(key.Columns) == true
        && table.Columns.All(column => column.Column.Generation != Generation.ByDefault);

    private bool IsShadow(string name) => name.LastIndexOf('_') is > 0 and var split
        && database.Find(name[..split], isTemporary: false) is TableState owner
        && VirtualTables.ShadowSuffixes(owner.Module).Contains(Ascii.ToLower(name[(split + 1)..]));

    private Relation RelationOf(TableState table)
    {
        var columns = table.Columns.Where(column => !column.IsHidden)
            .Select(column => column.Column with { IsNullable = !table.IsNeverNull(column) });
        var uniqueIndexes =
            from index in table.Keys
            where index is { Kind: KeyKind.Unique, IsPlain: false }
            let names = index.Columns.Select(number => table.Columns.FirstOrDefault(column => column.Number == number)?.Name)
            select new UniqueIndex(index.Name!, names.ToEquatableArray(), index.Predicate);
        var keys = table.Keys.Where(key => key.IsPlain && !RepeatsPrimaryKey(table, key)).ToLookup(key => key.Kind);
        return new(new(null, table.Name), RelationKind.Table, columns.ToEquatableArray(), table.Location)
        {
            PrimaryKey = table.PrimaryKey is { } primary ? new(primary.Name, table.NamesOf(primary)) : null,
            UniqueKeys = keys[KeyKind.Unique].Select(key => new UniqueKey(key.Name, table.NamesOf(key))).ToEquatableArray(),
            UniqueIndexes = uniqueIndexes.ToEquatableArray(),
            ForeignKeys = keys[KeyKind.Foreign].Select(key => ForeignKeyOf(table, key)).ToEquatableArray(),
            FormerNames = table.FormerNames,
        };
    }

    private ForeignKey ForeignKeyOf(TableState table, KeyState key)
    {
        var target = database.Find(key.Target, isTemporary: false) as TableState;
        var columns = key.TargetColumns.Count == 0 && target?.PrimaryKey is { } primary
            ? target.NamesOf(primary)
            : key.TargetColumns.Select(name => target?.Find(name)?.Name ?? name).ToEquatableArray();
        var problem =
            target is null ? $"'{key.Target}', which does not exist.{Suggestions.For(key.Target, database.All.Select(other => other.Name))}"
            : columns.FirstOrDefault(name => target.Find(name) is null) is { } missing
                ? $"'{target.Name}.{missing}', which does not exist.{Suggestions.For(missing, target.Columns.Select(c => c.Name))}"
            : columns.Count != key.Columns.Count ? $"'{target.Name}', which has no primary key of {key.Columns.Count} columns."
            : null;
        if (problem is not null && !log.Diagnostics.HasErrorIn(key.Location.Path))
        {
            log.Diagnostics.Add(
                SchemaRules.FailsWhenUsed, $"Writes to '{table.Name}' will fail: its foreign key refers to {problem}", key.Location);
        }

        return new(key.Name, table.NamesOf(key), new(null, target?.Name ?? key.Target), columns);
    }

    private Relation? RelationOf(ViewState view)
    {
        try
        {
            var columns = database.ColumnsOf(view, view.Definition.Span).Select(column =>
            {
                var type = column.Type == SqliteTypes.Null ? DataType.Unknown : column.Type;
                var location = view.Text.Source.Locate(column.Span);
                if (type.Kind == TypeKind.Unknown)
                {
                    log.ReportNotInferred(view.Name, column.Name, location);
                }

                return new Column(column.Name, type, !column.Nulls.Holds(_ => false), location);
            });
            var binder = SqliteBinder.For(view, database);
            binder.BindQuery(view.Definition.Query);
            binder.ReportQuotedStrings(log.Diagnostics);
            return new(new(null, view.Name), RelationKind.View, columns.ToEquatableArray(), view.Location);
        }
        catch (SchemaException error)
        {
            log.ReportUnreadableView(view.Name, error, view.Text.Source);
            return null;
        }
    }
}
