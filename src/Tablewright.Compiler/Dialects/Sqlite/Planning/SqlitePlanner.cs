using System.Text.RegularExpressions;
using Tablewright.Compiler.Dialects.Sqlite.Binding;
using Tablewright.Compiler.Dialects.Sqlite.Syntax;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Sqlite.Planning;

/// <summary>Plans a migration of SQLite. A table that ALTER TABLE cannot change is made anew, and gets the rows of the old one.</summary>
internal sealed partial class SqlitePlanner : Planner<SqliteShapes>
{
    /// <summary>With it, a rename or a dropped column neither rewrites nor checks the views and the triggers of other tables.</summary>
    private const string LegacyAltering = "PRAGMA legacy_alter_table";

    private readonly NormalForm _forms;

    /// <summary>How many steps are renames, which have to reach into views and triggers.</summary>
    private int _renames;

    public SqlitePlanner(ISqlReader reader, Checkpoint start, Checkpoint goal)
        : this(reader, start, goal, new NormalForm(reader))
    {
    }

    private SqlitePlanner(ISqlReader reader, Checkpoint start, Checkpoint goal, NormalForm forms)
        : base(reader, start, goal.Store, store => new(store, forms)) => _forms = forms;

    protected override void Rename()
    {
        // A trigger that names a missing table would make every rename fail.
        DropAll(item => item is TriggerObject && Goal.Find(Now, item) is null);
        base.Rename();
        _renames = Steps.Count;
        Settings.AddRange(["PRAGMA foreign_keys = OFF", $"{LegacyAltering} = ON"]);
    }

    protected override IEnumerable<string> Renaming(DbObject item, DbObject wanted) =>
        item is RelationObject { IsView: false } ? [$"ALTER TABLE {Quote(item.Name)} RENAME TO {Quote(wanted.Name)}"] : [];

    /// <summary>The engine refuses a rename that breaks a view or a trigger, as it does one that reads the column through a star.</summary>
    protected override void RenameColumn(RelationObject table, ColumnState column, string name)
    {
        List<DbObject> users = [table];
        for (var i = 0; i < users.Count; i++)
        {
            users.AddRange([.. Now.Store.Mentioning<DbObject>(users[i].Name).Where(user => user.Definition is not null).Except(users)]);
        }

        if (users.Exists(user => user is RelationObject { IsView: true } || HasStar(user)))
        {
            DropAll(item => item.Id != table.Id && users.Exists(user => user.Id == item.Id));
        }

        Write("ALTER TABLE", Quote(table.Name), "RENAME COLUMN", Quote(column.Name), "TO", Quote(name));
    }

    protected override void Pass()
    {
        var firstNew = Now.Store.NextId;

        // A table stays for as long as it can, so that its rows can fill others.
        DropAll(item => item switch
        {
            RelationObject { IsView: false } => Goal.Find(Now, item) is null && IsNameWanted(item),
            ConstraintObject index when Goal.Find(Now, Now.Store.Relation(index.Table)) is null => IsNameWanted(item),
            _ => !IsAsWanted(item),
        });
        CreateAll(item => item is RelationObject { IsView: false });
        foreach (var (table, wanted) in KeptTables().Where(pair => Now.ChangesTo(Goal, pair.Wanted).Any()))
        {
            if (!TryAlter(table, wanted))
            {
                Rebuild(table, wanted);
            }
        }

        DropAll(item => item is RelationObject && Goal.Find(Now, item) is null);
        CreateAll(_ => true);
        foreach (var index in Goal.Tables.Where(table => IsIndexOfTable(table) && Start.Tables.Any()))
        {
            if (Now.Find(Goal, index)!.Id >= firstNew)
            {
                Write($"INSERT INTO {Quote(index.Name)} ({Quote(index.Name)}) VALUES ('rebuild')");
            }
        }
    }

    /// <summary>
    /// DROP TABLE fires the cascades of foreign keys, which can only be turned off outside a transaction. Within that of a tool that
    /// does not know this, the file's BEGIN fails before anything is lost.
    /// </summary>
    protected override Plan Finish(Plan plan)
    {
        bool Has(string words) => Steps.Exists(step => step.Sql.StartsWith(words, StringComparison.Ordinal));
        var hasTexts = Start.Items.Concat(Goal.Items).Any(item => item is TriggerObject or RelationObject { IsView: true });
        if (hasTexts && Steps.Skip(_renames).Any(step => Regex.IsMatch(step.Sql, "^ALTER TABLE .* (RENAME TO|DROP COLUMN) ")))
        {
            Steps.Insert(_renames, new($"{LegacyAltering} = ON"));
            Steps.Add(new($"{LegacyAltering} = OFF"));
        }

        if (!Has("DROP TABLE"))
        {
            return plan with { Settings = [] };
        }

        // The check fails on a key that refers to no key, whatever the rows are.
        string[] ending = Goal.Store.All.OfType<ConstraintObject>().All(Goal.IsSound) ? ["PRAGMA foreign_key_check"] : [];
        Steps.InsertRange(0, [new("PRAGMA foreign_keys = OFF"), new("BEGIN")]);
        Steps.AddRange(ending.Concat(["COMMIT", "PRAGMA foreign_keys = ON"]).Select(sql => new MigrationStep(sql)));
        return plan with { Settings = [], HasOwnTransaction = true };
    }

    /// <summary>A column converts what it is given to its affinity, and an integer may be too long for a real.</summary>
    protected override bool KeepsValues(ColumnState before, ColumnState after)
    {
        var (from, to) = (SqliteTypes.AffinityOf(before.Type.Spelled), SqliteTypes.AffinityOf(after.Type.Spelled));
        return from == to || to == SqliteTypes.Blob || to == SqliteTypes.Any
            || (from == SqliteTypes.Integer && to != SqliteTypes.Real) || (from == SqliteTypes.Numeric && to == SqliteTypes.Integer);
    }

    private static string Quote(string name) => SqliteParser.Quote(name);

    private bool HasStar(DbObject item) => item.Definition is { } sql && _forms.WordsOf(Now.Writer.Spell(sql)).Contains("*");

    private bool IsNameWanted(DbObject item) => Goal.Store.Named<DbObject>(item.Name).Exists(Goal.Counts);

    private void DropAll(Func<DbObject, bool> goes)
    {
        foreach (var item in Living(Now.Items.Reverse()).Where(goes))
        {
            Write("DROP", item.Noun.ToUpperInvariant(), Quote(item.Name));
        }
    }

    private void CreateAll(Func<DbObject, bool> isDue)
    {
        foreach (var wanted in Goal.Items.OrderBy(Goal.Writer.StageOf).Where(item => isDue(item) && Now.Find(Goal, item) is null))
        {
            WriteAll(Goal.Writer.StatementsOf(wanted));
        }
    }

    /// <summary>The value of the option by which a full-text table says where its text is, or null if it holds that itself.</summary>
    private string? ContentOf(SqliteShapes shapes, RelationObject table) => table.Module is ['f', 't', 's', ..]
        && _forms.WordsOf(shapes.Writer.Spell(table.Definition!)).SkipWhile(word => word != "(").ToList() is var words
            ? words.Where((_, i) => i > 1 && words[i - 2] == "content" && words[i - 1] == "=").FirstOrDefault()
            : null;

    private bool IsIndexOfTable(RelationObject wanted) => ContentOf(Goal, wanted) is not (null or "''" or "");
}
