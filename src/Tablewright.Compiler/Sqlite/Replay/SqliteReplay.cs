using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Sqlite.Syntax;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Sqlite.Replay;

/// <summary>Replays SQLite's statements, itself where they are about indexes or drops. All files run on one connection.</summary>
internal sealed class SqliteReplay : SchemaReplay
{
    private readonly SqliteDatabase _database;
    private readonly RelationCreator _creator;
    private readonly TableAlterer _alterer;

    public SqliteReplay(ReplayLog log)
        : base(log)
    {
        _database = new(log, Undo);
        _creator = new(_database, log);
        _alterer = new(_database, log, _creator);
    }

    public override Catalog Finish() => new CatalogSnapshot(_database, Log).Take();

    protected override void Apply(Statement statement)
    {
        Action apply = statement switch
        {
            CreateTable create => () => _creator.Create(create),
            CreateFromQuery create => () => _creator.Create(create),
            CreateIndex create => () => CreateIndex(create),
            DropIndex drop => () => DropIndex(drop),
            DropRelation drop => () => DropRelation(drop),
            AlterTable alter => () => _alterer.Alter(alter),
            SetPragma pragma => () => _alterer.Set(pragma),
            EmbeddedStatement embedded => () => Log.In(embedded.Source, () => ApplyEmbedded(embedded.Statement)),
            _ => () => Log.ReportUnfollowed(
                (statement as UnfollowedStatement)?.Message ?? "This statement is not followed.", statement.Span),
        };
        apply();
    }

    protected override IEnumerable<Name> NamesMadeBy(Statement statement) => statement switch
    {
        CreateTable create => [create.Table.Name],
        CreateFromQuery create => [create.Relation.Name],
        CreateIndex create => [create.Index.Name],
        RenameTable rename => [rename.NewName],
        RenameColumn rename => [rename.NewName],
        AddColumn add => [add.Column.Name],
        _ => [],
    };

    private bool ApplyEmbedded(Statement statement)
    {
        Apply(statement);
        return true;
    }

    private void CreateIndex(CreateIndex create)
    {
        var name = create.Index.Name;
        var target = create.Index.IsTemporary ? _database.Find(create.Table.Last.Text, isTemporary: true) : _database.Find(create.Table);
        if (_database.FindIndex(name.Text, target?.IsTemporary) is var (_, existing))
        {
            if (create.Index.IfNotExists)
            {
                return;
            }

            throw SchemaException.Duplicate("index", name, existing.Location);
        }

        var table = (target ?? _database.Require(create.Table)) as TableState
            ?? throw SchemaException.Rejected("A view cannot have an index.", create.Table.Span);

        if (_database.Find(name.Text, table.IsTemporary) is { } other)
        {
            throw SchemaException.Duplicate(other is ViewState ? "view" : "table", name, other.Location);
        }

        // A name in double quotes that is no column's counts as a string.
        int NumberOf(Name? column) => column is null || (table.Find(column.Text) is null && Log.Source.Text[column.Span.Start] == '"')
            ? 0
            : table.Require(column).Number;
        List<int> columns = [.. create.Columns.Select(NumberOf)];
        var index = new KeyState(create.IsUnique ? KeyKind.Unique : null, name.Text, columns, Log.Locate(name.Span))
        {
            IsIndex = true,
            Predicate = create.Where is { } where ? Log.Source[where] : null,
        };
        _database.Put(table with { Keys = [.. table.Keys, index] });
    }

    private void DropIndex(DropIndex drop)
    {
        if (_database.FindIndex(drop.Name.Text) is var (table, index))
        {
            _database.Put(table with { Keys = [.. table.Keys.Where(key => !ReferenceEquals(key, index))] });
        }
        else if (!drop.IfExists)
        {
            var known = _database.All.OfType<TableState>()
                .SelectMany(other => other.Keys)
                .Where(key => key.IsIndex)
                .Select(key => key.Name!);
            throw SchemaException.NotFound(
                SchemaRules.UnknownObject, $"Index '{drop.Name}' does not exist", drop.Name, known, "undefined_object");
        }
    }

    private void DropRelation(DropRelation drop)
    {
        if (_database.Find(drop.Name) is null && (drop.IfExists || SqliteParser.IsInternal(drop.Name.Last.Text)))
        {
            return;
        }

        var relation = _database.Require(drop.Name);
        _database.Remove(relation is ViewState == drop.IsView
            ? relation
            : throw SchemaException.Rejected($"Use DROP {(drop.IsView ? "TABLE" : "VIEW")} to drop '{relation.Name}'.", drop.Name.Span));
    }
}
