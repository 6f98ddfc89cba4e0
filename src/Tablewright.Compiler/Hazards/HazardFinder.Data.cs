using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Hazards;

// What is alike on every engine: the steps that lose data, or depend on rows.
internal abstract partial class HazardFinder
{
    protected const string NewColumn = "Add a new column, fill it in batches, and move the program to it";
    protected const string FindOffenders = "Query for such rows first";

    private const string DropLater = "Drop it once no running build uses it and a copy is kept";

    /// <summary>The columns that the file has added, and that still hold only nulls.</summary>
    private readonly HashSet<ColumnId> _empty = [];

    /// <summary>The tables whose rows the file has selected into another.</summary>
    private readonly HashSet<int> _copied = [];

    private readonly List<(int Statement, SourceLocation Place, RelationObject Table)> _dropped = [];

    /// <summary>What happens to the rows when a required column without a default is added.</summary>
    protected virtual string MissingValues => "fails if the table has rows";

    protected bool IsEmpty(TableChange table, Name column) =>
        table.New.Find(column.Text) is { } found && _empty.Contains(new(table.New.Id, found.Number));

    /// <summary>Whether the column's type gives it a default.</summary>
    protected virtual bool HasTypeDefault(ColumnState column) => false;

    /// <summary>Whether a check that has been validated rules out nulls already.</summary>
    protected virtual bool IsProvenNotNull(TableChange table, ColumnState column) => false;

    protected static bool GetsNotNull(ColumnState old, ColumnState now) => old.NotNull is null && now.NotNull is { IsUnchecked: false };

    /// <summary>The constraints that a statement adds, by themselves or with a column.</summary>
    protected static IEnumerable<ConstraintDefinition> ConstraintsOf(AlterTable alter, TableChange table) =>
        ReferenceEquals(table.Before, table.After) ? [] : alter.Actions.SelectMany(action => action switch
        {
            AddConstraint add => [add.Constraint],
            AddColumn add when add.Replaces is not null || table.Old.Find(add.Column.Name.Text) is null =>
                add.Column.Constraints.Select(own => own with { Elements = [KeyElement.Of(add.Column.Name)] }),
            _ => [],
        }).Where(constraint => constraint.Kind != ConstraintKind.NotNull && !IsUnchecked(constraint));

    /// <summary>Reports a new constraint that the rows may break.</summary>
    protected void JudgeRows(ConstraintDefinition constraint, TableChange table)
    {
        var columns = constraint.Columns.Select(name => table.New.Find(name.Text)?.Number ?? 0).ToList();
        var hasNulls = constraint.Columns.Any(name => IsEmpty(table, name)) && !Says("distinct");
        var isUnique = table.Before.ConstraintsOf(table.Old.Id).Exists(key => key.IsKey && key.Columns.All(columns.Contains))
            && !Says("distinct") && constraint.Elements.All(element => element.Suffix.Length == 0);
        var offenders = constraint.Kind switch
        {
            _ when constraint.UsingIndex is not null => null,
            ConstraintKind.PrimaryKey or ConstraintKind.Unique when !isUnique && !hasNulls => "two rows have the same key",
            ConstraintKind.ForeignKey when !hasNulls => "a row refers to nothing",
            ConstraintKind.Check or ConstraintKind.Exclusion => "a row breaks it",
            _ => null,
        };
        if (offenders is not null)
        {
            Report(HazardRules.Rows, $"The new {NounOf(constraint)} of {table} fails if {offenders}", FindOffenders);
        }
    }

    protected static string NounOf(ConstraintDefinition constraint) => constraint.Kind switch
    {
        ConstraintKind.PrimaryKey => "primary key",
        ConstraintKind.Unique => "unique key",
        ConstraintKind.ForeignKey => "foreign key",
        _ => Ascii.ToLower(constraint.Kind.ToString()),
    };

    private static bool IsUnchecked(ConstraintDefinition constraint) =>
        constraint.NotValid || constraint.Options.Clause("enforced")?.StartsWith("NOT", StringComparison.OrdinalIgnoreCase) == true;

    private void JudgeColumns(TableChange table)
    {
        JudgeDroppedColumns(table);
        foreach (var column in table.Added.Where(column => !IsFilled(column)))
        {
            if (column.NotNull is null)
            {
                _empty.Add(new(table.New.Id, column.Number));
                continue;
            }

            Report(
                HazardRules.Rows,
                $"Adding the required column {table.NameOf(column)} {MissingValues}",
                "Give it a default, or let it be null until it is filled");
        }

        foreach (var (old, now) in table.Kept.Where(pair => GetsNotNull(pair.Old, pair.New) && !IsProvenNotNull(table, pair.Old)))
        {
            Report(HazardRules.Rows, $"NOT NULL on {table.NameOf(old)} fails if a row has a null", "Fill those rows first");
        }
    }

    private bool IsFilled(ColumnState column) => column.IsIdentity || HasTypeDefault(column)
        || (column.Expression is { } value && !Ascii.IgnoreCase.Equals(value.Source[value.Span], "null"));

    private void JudgeDroppedColumns(TableChange table)
    {
        var stored = table.Dropped.Where(column => !column.IsComputed && !_empty.Contains(new(table.Old.Id, column.Number)));
        foreach (var column in stored)
        {
            Report(HazardRules.DataLoss, $"The column {table.NameOf(column)} is dropped with its values", DropLater);
        }
    }

    /// <summary>Goes by the store, and so also sees what a CASCADE takes along.</summary>
    private void NoteDrops(ObjectStore before)
    {
        foreach (var table in before.All.OfType<RelationObject>().Where(table => IsOld(table) && !table.IsView))
        {
            if (Session.Store.Find(table.Id) is not RelationObject now)
            {
                _dropped.Add((_index, _place, table));
            }
            else if (!ReferenceEquals(table, now))
            {
                JudgeDroppedColumns(new(before, table, Session.Store, now));
            }
        }
    }

    /// <summary>Only the end of the file tells a table that is lost from one that is rebuilt.</summary>
    private void JudgeDroppedTables()
    {
        foreach (var (statement, place, table) in _dropped)
        {
            (_index, _place) = (statement, place);
            var first = _start.Relation(table.Id);
            var heir = Session.Store.Named<RelationObject>(first.Name).Find(other => other.SchemaId == first.SchemaId && !other.IsView);
            if (heir is null || !_copied.Contains(table.Id))
            {
                Report(HazardRules.DataLoss, $"The table '{first.Name}' is dropped with its rows", DropLater);
                continue;
            }

            Report(HazardRules.Rewrite, $"The table '{first.Name}' is copied row by row", "Run it when nothing else writes");
            foreach (var column in table.Columns.Where(column => !column.IsComputed))
            {
                var subject = $"'{first.Name}.{column.Name}'";
                if (heir.Find(column.Name) is not { } now)
                {
                    Report(HazardRules.DataLoss, $"The rebuilt table has no column {subject}", DropLater);
                }
                else if (GetsNotNull(column, now))
                {
                    Report(HazardRules.Rows, $"NOT NULL on {subject} fails if a null is copied", "Fill those rows first");
                }
            }

            if (ChecksOf(Session.Store, heir).Except(ChecksOf(_start, first)).Any())
            {
                Report(HazardRules.Rows, $"The rebuilt table '{first.Name}' has a new constraint, which a row may break", FindOffenders);
            }
        }
    }

    /// <summary>What the constraints of a table ask of its rows, in words that are the same for a copy of the table.</summary>
    private IEnumerable<string> ChecksOf(ObjectStore store, RelationObject table) =>
        from constraint in store.ConstraintsOf(table.Id)
        where constraint.Kind != ConstraintKind.Index
        let columns = constraint.Kind == ConstraintKind.Check ? [] : constraint.Columns.Select(number => table.Find(number)?.Name)
        let words = constraint.Texts.SelectMany(text => TokensOf(text.Source[text.Span])).Select(token => Ascii.ToLower(token.Value))
        select $"{constraint.Kind} {string.Join(" ", columns.Concat(words))}";

    private void JudgeWrites()
    {
        var verb = Tokens[0].Key;
        if (verb is "insert" or "replace" or "create" && Says("select") && !Says("view") && !Says("trigger"))
        {
            _copied.UnionWith(TablesIn(Tokens.SkipWhile(token => token.Key != "select")).Select(table => table.Id));
        }

        if (verb is "insert" or "replace" or "update" or "merge" or "with" or "copy" or "do" or "call")
        {
            _empty.Clear();
        }

        var head = Tokens.Skip(1).TakeWhile(token => token.Key is not ("set" or "where" or "using" or "returning" or "join"));
        foreach (var table in verb is "truncate" or "delete" or "update" ? TablesIn(head) : [])
        {
            var isWhole = !HasOuter("where") && !HasOuter("limit") && !HasOuter("join");
            if (verb != "update" && isWhole)
            {
                Report(HazardRules.DataLoss, $"All rows of '{table.Name}' are deleted", "Keep a copy of them first");
            }
            else if (Held.Contains(table.Id))
            {
                Report(
                    HazardRules.Scan,
                    $"Rows of '{table.Name}' are changed under the lock that an earlier statement of the transaction took",
                    "Change them in a later migration, in batches");
            }
            else if (isWhole)
            {
                Report(HazardRules.Lock, $"Every row of '{table.Name}' stays locked until the commit", "Change them in batches");
            }
        }
    }

    /// <summary>Whether the word stands outside all parentheses.</summary>
    private bool HasOuter(string word)
    {
        var depth = 0;
        foreach (var token in Tokens)
        {
            depth += token.Key switch { "(" => 1, ")" => -1, _ => 0 };
            if (depth == 0 && token.Key == word)
            {
                return true;
            }
        }

        return false;
    }
}
