using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Hazards;

/// <summary>
/// Watches the replay of one migration, and judges each statement by the store before and after it. A table that the file has made
/// itself has no readers yet, and so no hazards.
/// </summary>
internal abstract partial class HazardFinder
{
    private readonly List<(int Statement, SchemaDiagnostic Hazard)> _found = [];

    private List<StatementTokens> _statements = [];
    private int _index = -1;
    private SourceLocation _place;
    private bool _isAtomic;
    private bool _hasBegun;
    private ObjectStore _start = null!;
    private Func<SourceText, StatementSplitter> _createSplitter = null!;

    protected Session Session { get; private set; } = null!;

    /// <summary>The tokens of the statement, which have the words that no catalog depends on, such as CONCURRENTLY.</summary>
    protected IReadOnlyList<Token> Tokens { get; private set; } = [];

    /// <summary>The tables whose writers an earlier statement of the open transaction keeps waiting.</summary>
    protected HashSet<int> Held { get; } = [];

    /// <param name="replay">A replay that has not run yet.</param>
    /// <param name="source">The migration.</param>
    /// <param name="parsed">Its statements.</param>
    /// <param name="createSplitter">Reads tokens.</param>
    /// <param name="isAtomic">Whether the migrator runs the whole file in one transaction.</param>
    public List<SchemaDiagnostic> Find(
        SchemaReplay replay,
        SourceText source,
        IEnumerable<Statement> parsed,
        Func<SourceText, StatementSplitter> createSplitter,
        bool isAtomic)
    {
        (Session, _start, _createSplitter, _isAtomic) = (replay.Session, replay.Session.Store, createSplitter, isAtomic);
        _statements = [.. createSplitter(source).Split()];

        // Statements such as TRUNCATE have no tree, so each statement is announced by one that does nothing.
        IEnumerable<Statement> openings = _statements.Select(tokens => new OtherStatement(tokens.Tokens[0].Key) { Span = tokens.Span });
        replay.Applied = Judge;
        replay.Run(source, [.. openings.Concat(parsed.Where(step => step is not RenameHint)).OrderBy(step => step.Span.Start)], []);
        JudgeDroppedTables();

        var accepted = Acceptances.In(source, _statements);
        var open = _found.Where(found => !accepted[found.Statement].Contains(HazardRules.Words[found.Hazard.Rule]));
        return [.. open.OrderBy(found => found.Statement).Select(found => found.Hazard).Distinct()];
    }

    /// <summary>Judges a statement that has no tree by its <see cref="Tokens"/>.</summary>
    protected virtual void JudgeWords()
    {
    }

    /// <summary>Judges a statement other than ALTER TABLE and CREATE INDEX.</summary>
    protected virtual void JudgeOther(Statement statement, ObjectStore before)
    {
    }

    protected abstract void JudgeAlter(AlterTable alter, TableChange table);

    protected abstract void JudgeIndex(CreateIndex create, TableChange table);

    protected void Report(SchemaRule rule, string problem, string safeForm) => _found.Add((_index, new(
        rule, $"{problem}. {safeForm}. To accept it: -- {Acceptances.Accept} {HazardRules.Words[rule]}", _place)));

    protected bool Says(string word) => Tokens.Any(token => token.Key == word);

    protected IReadOnlyList<Token> TokensOf(string sql) =>
        [.. _createSplitter(new(new("", sql))).Split().SelectMany(statement => statement.Tokens)];

    /// <summary>Whether it is a table that may have had rows before the file.</summary>
    protected bool IsOld(DbObject? item) =>
        item is RelationObject { Kind: ObjectKind.Table or ObjectKind.MaterializedView, IsTemporary: false } table
        && table.Id < _start.NextId && table.Options.Clause("server") is null;

    protected RelationObject? FindOld(ObjectName name, ObjectStore store)
    {
        var now = Session.Store;
        Session.Store = store;
        try
        {
            return Session.FindRelation(name) is { } table && IsOld(table) ? table : null;
        }
        catch (SchemaException)
        {
            // A name in a statement without a tree may be no table's at all.
            return null;
        }
        finally
        {
            Session.Store = now;
        }
    }

    /// <summary>The old tables that some tokens name.</summary>
    protected List<RelationObject> TablesIn(IEnumerable<Token> tokens)
    {
        List<List<Name>> names = [];
        var followsDot = false;
        foreach (var token in tokens)
        {
            if (token.Kind is TokenKind.Word or TokenKind.QuotedName)
            {
                var part = new Name(token.Kind == TokenKind.Word && Session.FoldsNames ? token.Key : token.Value, token.Span);
                if (!followsDot || names.Count == 0)
                {
                    names.Add([]);
                }

                names[^1].Add(part);
            }

            followsDot = token.Key == ".";
        }

        return [.. names.Select(parts => FindOld(new(parts), Session.Store)).NotNull().Distinct()];
    }

    private void Judge(Statement statement, ObjectStore before)
    {
        _place = Session.Log.Locate(statement.Span);
        if (statement is OtherStatement)
        {
            Open(_statements[++_index].Tokens);
            return;
        }

        if (ReferenceEquals(before, Session.Store) && statement is not AlterTable)
        {
            return;
        }

        Tokens = TokensOf(Session.Log.Source[statement.Span]);
        switch (statement)
        {
            case AlterTable alter when ChangeOf(alter.Name, before) is { } table:
                JudgeColumns(table);
                JudgeAlter(alter, table);
                break;
            case CreateIndex create when ChangeOf(create.Table, before) is { } table:
                JudgeIndex(create, table);
                JudgeRows(create.Index, table);
                break;
            case DropObjects or CreateTable { Table.OrReplace: true }:
                NoteDrops(before);
                JudgeOther(statement, before);
                break;
            default:
                JudgeOther(statement, before);
                break;
        }
    }

    private void Open(IReadOnlyList<Token> tokens)
    {
        Tokens = tokens;
        if (!_isAtomic && !_hasBegun)
        {
            Held.Clear();
        }

        _hasBegun = tokens[0].Key is "begin" or "start" || (_hasBegun && tokens[0].Key is not ("commit" or "end" or "rollback"));
        JudgeWrites();
        JudgeWords();
    }

    private TableChange? ChangeOf(ObjectName name, ObjectStore before) =>
        FindOld(name, before) is { } old && Session.Store.Find(old.Id) is RelationObject now ? new(before, old, Session.Store, now) : null;
}
