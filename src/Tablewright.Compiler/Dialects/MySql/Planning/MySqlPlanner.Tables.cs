using Tablewright.Compiler.Dialects.MySql.Objects;
using Tablewright.Compiler.Dialects.MySql.Printing;
using Tablewright.Compiler.Dialects.MySql.Replay;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.MySql.Planning;

// Tables. Each gets one ALTER TABLE where it can, since every statement commits by itself and may copy the table.
internal sealed partial class MySqlPlanner
{
    private static string DropClauseOf(ConstraintObject key) => key.Kind switch
    {
        ConstraintKind.PrimaryKey => "DROP PRIMARY KEY",
        ConstraintKind.ForeignKey => $"DROP FOREIGN KEY {Quote(key.Name)}",
        ConstraintKind.Check => $"DROP CONSTRAINT {Quote(key.Name)}",
        _ => $"DROP INDEX {Quote(key.Name)}",
    };

    private static bool IsVirtual(ColumnState column) => column.IsComputed && column.Options.Clause("generated") is null;

    /// <summary>The virtual columns that become plain ones, and so need their values written down.</summary>
    private static IEnumerable<ColumnState> ColumnsToStore(RelationObject table, RelationObject wanted) =>
        table.Columns.Where(column => IsVirtual(column) && wanted.Find(column.Name) is { IsComputed: false });

    /// <summary>No MODIFY makes a column virtual, or ends that.</summary>
    private static bool Stays(ColumnState column, RelationObject wanted) =>
        wanted.Find(column.Name) is { } other && IsVirtual(column) == IsVirtual(other);

    private void Alter(RelationObject table, IEnumerable<string> clauses)
    {
        if (clauses.ToList() is [_, ..] all)
        {
            Write($"ALTER TABLE {Quote(table.Name)}{string.Join(",", all.Select(clause => (all.Count > 1 ? "\n    " : " ") + clause))}");
        }
    }

    private bool MustBeDropped(ConstraintObject key)
    {
        var table = Now.Store.Relation(key.Table);
        var columns = key.Columns.Concat(key.Texts.SelectMany(sql => sql.Columns).Select(column => column.Number));
        return !IsAsWanted(key) || columns.Select(table.Find).NotNull().Any(column => !Stays(column, Goal.Find(Now, table)!));
    }

    private void EnsureTable(RelationObject wanted)
    {
        if (Now.Find(Goal, wanted) is not { } table)
        {
            // A foreign key can stand in the table if its parent is there, and is as it will be.
            bool IsDue(ConstraintObject key) => key.Target is not NamedTarget target
                || Goal.Store.Named<RelationObject>(target.Table).Exists(parent => parent.Name == target.Table && parent.Id < wanted.Id);
            var later = Goal.Store.ConstraintsOf(wanted.Id).Where(key => !IsDue(key));
            var store = later.Aggregate(Goal.Store, (all, key) => all.Without(key.Id));
            WriteAll(MySqlWriter.For(store).StatementsOf(wanted));
            return;
        }

        var partitioning = Now.OptionsOf(table.Options).Find("partitioning");
        var wantedPartitioning = Goal.OptionsOf(wanted.Options).Find("partitioning");
        Alter(table, partitioning is not null && partitioning != wantedPartitioning ? ["REMOVE PARTITIONING"] : []);
        var stored = StoreVirtualColumns(table, wanted);
        AddRequiredColumns(Now.Store.Relation(table.Id), wanted);
        Alter(table, ChangesOf(Now.Store.Relation(table.Id), wanted, stored));
        Alter(table, wantedPartitioning is not null && partitioning != wantedPartitioning ? [wanted.Options.Clause("partitioning")!] : []);
    }

    /// <summary>Copies each to a spare column, and returns the names of those by the names that they are to get.</summary>
    private Dictionary<string, string> StoreVirtualColumns(RelationObject table, RelationObject wanted)
    {
        var spares = new Dictionary<string, string>(MySqlSession.Names);
        foreach (var column in ColumnsToStore(table, wanted))
        {
            var name = spares[column.Name] = Enumerable.Range(1, int.MaxValue).Select(number => $"stored_{number}")
                .First(free => Now.Store.Relation(table.Id).Find(free) is null && wanted.Find(free) is null);
            var plain = column with { Name = name, Generation = Generation.None, Expression = null, Options = [] };
            Alter(table, [$"ADD COLUMN {Now.Writer.ColumnOf(table, plain)}"]);
            WriteUpdate(table, $"{Quote(name)} = {Quote(column.Name)}");
        }

        return spares;
    }

    /// <summary>A column with ON UPDATE keeps its time only if it is set too.</summary>
    private void WriteUpdate(RelationObject table, string assignment)
    {
        var stamps = table.Columns.Where(column => column.Options.Clause("on update") is not null).Select(column => Quote(column.Name));
        Write("UPDATE", Quote(table.Name), "SET", string.Join(", ", stamps.Select(name => $"{name} = {name}").Prepend(assignment)));
    }

    /// <summary>They come first and alone, so that the user can fill them while all old columns are still there.</summary>
    private void AddRequiredColumns(RelationObject table, RelationObject wanted)
    {
        var required = wanted.Columns
            .Where(column => table.Find(column.Name) is null && column is { NotNull: not null, Expression: null, IsIdentity: false })
            .ToList();
        Alter(table, required.Select(column => $"ADD COLUMN {Goal.Writer.ColumnOf(table, column)}{PlaceOf(table, wanted, column)}"));
        foreach (var column in required)
        {
            Decide($"{Decisions.Values(Quote(table.Name), Quote(column.Name))} Until then they have zeros or empty text.");
        }
    }

    /// <summary>Where a new column goes: after the nearest that is there already, unless it is among the last.</summary>
    private static string PlaceOf(RelationObject table, RelationObject wanted, ColumnState column, bool followsNew = false)
    {
        var before = wanted.Columns.TakeWhile(other => other.Number != column.Number).ToList();
        var previous = before.FindLast(other => followsNew || table.Find(other.Name) is not null);
        return wanted.Columns.Skip(before.Count + 1).All(other => table.Find(other.Name) is null) ? ""
            : previous is null ? " FIRST"
            : $" AFTER {Quote(previous.Name)}";
    }

    private List<string> ChangesOf(RelationObject table, RelationObject wanted, Dictionary<string, string> stored)
    {
        var dropped = Now.Store.ConstraintsOf(table.Id).FindAll(key => key.Target is null && Now.Counts(key) && MustBeDropped(key));
        var added = Goal.Store.ConstraintsOf(wanted.Id).FindAll(key => key.Target is null && Goal.Counts(key)
            && (Now.Find(Goal, key) is not { } old || dropped.Exists(gone => gone.Id == old.Id)));
        List<string> clauses =
        [
            .. dropped.Select(DropClauseOf),
            .. table.Columns.Where(column => !Stays(column, wanted) && !stored.ContainsValue(column.Name))
                .Select(column => $"DROP COLUMN {Quote(column.Name)}"),
        ];
        foreach (var column in wanted.Columns)
        {
            var (old, definition) = (table.Find(stored.Find(column.Name) ?? column.Name), Goal.Writer.DefinitionOf(wanted, column));
            if (old is null || IsVirtual(old) != IsVirtual(column))
            {
                clauses.Add($"ADD COLUMN {definition}{PlaceOf(table, wanted, column, followsNew: true)}");
            }
            else if (Now.FormOf(table, old) != Goal.FormOf(wanted, column))
            {
                clauses.Add(old.Name == column.Name ? $"MODIFY COLUMN {definition}" : $"CHANGE COLUMN {Quote(old.Name)} {definition}");
            }
        }

        return [.. clauses, .. added.Select(key => $"ADD {Goal.Writer.ConstraintOf(key)}"), .. OptionChangesOf(table, wanted)];
    }

    private IEnumerable<string> OptionChangesOf(RelationObject table, RelationObject wanted)
    {
        if (Now.TextOf(table) != Goal.TextOf(wanted))
        {
            yield return Words(
                wanted.Options.Clause("charset") ?? $"CHARACTER SET = {TableEditor.DefaultCharacterSet}", wanted.Options.Clause("collate"));
        }

        var (old, options) = (Now.OptionsOf(table.Options), Goal.OptionsOf(wanted.Options));
        foreach (var name in options.Keys.Union(old.Keys).Where(name => name != "partitioning" && old.Find(name) != options.Find(name)))
        {
            var option = options.ContainsKey(name) ? wanted.Options.Last(given => given.Name == name) : null;
            yield return (name, option) switch
            {
                ("versioning", _) => $"{(option is null ? "DROP" : "ADD")} SYSTEM VERSIONING",
                (_, { IsParameter: true }) => $"ADD {option.Sql}",
                (_, not null) => option.Sql!,
                _ when table.Options.Any(given => given.Name == name && given.IsParameter) => $"DROP PERIOD FOR {Quote(name)}",
                ("engine", _) => "ENGINE = InnoDB",
                ("comment", _) => "COMMENT = ''",
                _ => $"{name.ToUpperInvariant()} = {(MySqlShapes.ResetByZero.Contains(name) ? "0" : "DEFAULT")}",
            };
        }
    }
}
