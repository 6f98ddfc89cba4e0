using System.Text.RegularExpressions;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Planning;

// Changes to a table: by ALTER TABLE where that can do them, and otherwise by a new table.
internal sealed partial class SqlitePlanner
{
    private bool TryAlter(RelationObject table, RelationObject wanted)
    {
        var added = wanted.Columns.Where(column => table.Find(column.Name) is null).ToList();
        var dropped = table.Columns.Where(column => wanted.Find(column.Name) is null).Reverse().ToList();
        IEnumerable<string> statements =
        [
            .. added.Select(column => $"ALTER TABLE {Quote(table.Name)} ADD COLUMN {Goal.Writer.DefinitionOf(wanted, column)}"),
            .. dropped.Select(column => $"ALTER TABLE {Quote(table.Name)} DROP COLUMN {Quote(column.Name)}"),
        ];
        return table.Module is null && wanted.Module is null && added.TrueForAll(column => CanBeAdded(wanted, column))
            && (dropped.Count == 0 || AreAllTextsReadable(table)) && dropped.TrueForAll(column => CanBeDropped(table, column))
            && TryWrite(statements, () => !Now.ChangesTo(Goal, wanted).Any());
    }

    /// <summary>The rows that are there get the default without being written, so it has to be a constant.</summary>
    private bool CanBeAdded(RelationObject wanted, ColumnState column)
    {
        var hasKey = Goal.Store.ConstraintsOf(wanted.Id).Exists(key => key.Target is not null && key.Columns.Contains(column.Number));
        return column.IsComputed ? column.Options.Clause("generated") is null
            : column.Default is null ? column.NotNull is null
            : !hasKey && !Regex.IsMatch(Goal.Writer.Spell(column.Default), @"^(\(|current_)", RegexOptions.IgnoreCase);
    }

    /// <summary>DROP COLUMN reads every view and trigger, which may fail while what they name is changing.</summary>
    private bool AreAllTextsReadable(RelationObject table)
    {
        bool IsSteady(string name) => Start.Store.Named<RelationObject>(name).Exists(
            old => Goal.Find(Start, old) is { } wanted && Now.Find(Start, old) is not null && !Start.ChangesTo(Goal, wanted).Any());

        return Now.Items.All(item => (item.Definition?.TableNames ?? [])
            .All(name => Ascii.IgnoreCase.Equals(name, table.Name) ? !HasStar(item) : IsSteady(name)));
    }

    private bool CanBeDropped(RelationObject table, ColumnState column)
    {
        var keys = Now.Store.ConstraintsOf(table.Id).FindAll(key => !(key.IsInline && key.Columns.Contains(column.Number)));
        var texts = keys.SelectMany(key => key.Texts).Concat(table.Columns.Select(other => other.Expression).NotNull());
        return !keys.Exists(key => key.Columns.Contains(column.Number))
            && !texts.Any(sql => sql.Columns.Contains(new(table.Id, column.Number)));
    }

    private void Rebuild(RelationObject table, RelationObject wanted)
    {
        if (ContentOf(Now, table) is not null || IsIndexOfTable(wanted))
        {
            // It has no rows to give. An index of another table is filled from that.
            Copied.UnionWith(ContentOf(Now, table) is not (null or "''" or "") ? [table.Id] : []);
            Write("DROP TABLE", Quote(table.Name));
            return;
        }

        var (spare, shared) = (SpareName(suffix => $"{wanted.Name}_{suffix}", "new"), SharedColumns(table, wanted));
        var counts = Now.CountsUp(table) && Goal.CountsUp(wanted);

        // A table whose definition has its own name in it can only be made under that name, so its rows wait in a plain one.
        var waits = wanted.Module is not null || Goal.Store.ConstraintsOf(wanted.Id)
            .Exists(key => !key.IsIndexOnly && key.Texts.Any(sql => _forms.WordsOf(Goal.Writer.Spell(sql)).Contains(".")));
        var plain = $"CREATE TABLE {Quote(spare)} ({string.Join(", ", shared.DefaultIfEmpty("unused"))})";
        WriteAll(waits ? [plain] : Goal.Writer.StatementsOf(wanted with { Name = spare }));
        if (counts)
        {
            Write($"INSERT INTO sqlite_sequence (name, seq) SELECT {SqlSpeller.Literal(spare)}, seq FROM sqlite_sequence "
                + $"WHERE name = {SqlSpeller.Literal(table.Name)}");
        }

        Decide(Decisions.ValuesInCopy(
            from column in wanted.Columns
            where table.Find(column.Name) is null && column is { NotNull: not null, Expression: null } && !Goal.IsRowId(wanted, column)
            select column.Name));
        CopyRows(table.Name, spare, shared, wanted);
        Write("DROP TABLE", Quote(table.Name));
        Copied.Add(table.Id);
        if (!waits)
        {
            Write("ALTER TABLE", Quote(spare), "RENAME TO", Quote(wanted.Name));
            return;
        }

        WriteAll(Goal.Writer.StatementsOf(wanted));
        if (counts)
        {
            Write($"UPDATE sqlite_sequence SET name = {SqlSpeller.Literal(wanted.Name)} WHERE name = {SqlSpeller.Literal(spare)}");
        }

        CopyRows(spare, wanted.Name, shared, wanted);
        Write("DROP TABLE", Quote(spare));
    }

    /// <summary>The columns to copy, as SQL. The numbers of the rows are among them, since a full-text index may go by those.</summary>
    private List<string> SharedColumns(RelationObject table, RelationObject wanted)
    {
        var shared = wanted.Columns.Where(column => table.Find(column.Name) is not null)
            .Where(column => !column.IsComputed && !column.IsHidden && !IsOfModule(wanted, column)).ToList();
        var rowId = Array.Find(["rowid", "_rowid_", "oid"], (string word) => table.Find(word) is null && wanted.Find(word) is null);
        var needsRowId = HasPlainRowIds(table) && HasPlainRowIds(wanted) && !shared.Exists(column => Goal.IsRowId(wanted, column));
        return [.. shared.Select(column => Quote(column.Name)).Prepend(needsRowId ? rowId : null).NotNull()];
    }

    private void CopyRows(string source, string target, List<string> columns, RelationObject wanted)
    {
        // A key that says ON CONFLICT REPLACE or IGNORE would lose rows without a word.
        var resolves = Goal.Store.ConstraintsOf(wanted.Id).Select(key => key.Options)
            .Concat(wanted.Columns.Select(column => column.Options))
            .Any(options => options.Clause("on conflict") is not null);
        if (string.Join(", ", columns) is { Length: > 0 } list)
        {
            Write(resolves ? "INSERT OR ABORT" : "INSERT", $"INTO {Quote(target)} ({list})\nSELECT {list} FROM {Quote(source)}");
        }
    }

    /// <summary>A full-text table has columns for its own use.</summary>
    private static bool IsOfModule(RelationObject table, ColumnState column) =>
        table.Module is ['f', 't', 's', ..] && (column.Name is "rank" or "docid" || column.Name == table.Name);

    /// <summary>Other virtual tables number their rows by a column.</summary>
    private static bool HasPlainRowIds(RelationObject table) =>
        SqliteShapes.HasRowIds(table) && table.Module is null or ['f', 't', 's', ..];
}
