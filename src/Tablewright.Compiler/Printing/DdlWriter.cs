using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Printing;

/// <summary>Writes the statements that make an empty database into the one that a store describes.</summary>
internal abstract class DdlWriter(ObjectStore store, SqlSpeller speller)
{
    private readonly List<string> _statements = [];
    private readonly HashSet<int> _started = [];
    private readonly HashSet<int> _written = [];
    private bool _writesOne;

    protected ObjectStore Store { get; } = store;

    public IReadOnlyList<string> WriteAll()
    {
        Start();
        foreach (var item in Store.All.OrderBy(StageOf))
        {
            WriteWithNeeds(item);
        }

        Finish();
        return _statements;
    }

    /// <summary>The statements that make one object, where all that it needs is there. A writer does either this or the whole.</summary>
    public List<string> StatementsOf(DbObject item)
    {
        _writesOne = true;
        _statements.Clear();
        Write(item);
        return [.. _statements];
    }

    /// <summary>The parts that are there, with spaces between them.</summary>
    public static string Words(params IEnumerable<string?> parts) => string.Join(" ", parts.Where(part => part is not (null or "")));

    public static string Parenthesized(IEnumerable<string> items) => $"({string.Join(", ", items)})";

    /// <summary>The elements of a table, one on each line.</summary>
    public static string Indented(IEnumerable<string> items) => $"({string.Join(",", items.Select(item => $"\n    {item}"))}\n)";

    protected static string KeywordsOf(ConstraintKind kind) => kind switch
    {
        ConstraintKind.PrimaryKey => "PRIMARY KEY",
        ConstraintKind.ForeignKey => "FOREIGN KEY",
        ConstraintKind.Exclusion => "EXCLUDE",
        _ => kind.ToString().ToUpperInvariant(),
    };

    public abstract string Quote(string name);

    /// <summary>Objects are written by stage, and within one in the order of their making, unless another needs them sooner.</summary>
    public abstract int StageOf(DbObject item);

    /// <summary>The ids of the objects that have to be written before it.</summary>
    public virtual IEnumerable<int> NeedsOf(DbObject item) => [];

    protected abstract void Write(DbObject item);

    protected virtual void Start()
    {
    }

    protected virtual void Finish()
    {
    }

    protected void Add(params IEnumerable<string?> words) => _statements.Add(Words(words));

    protected bool IsWritten(int id) => id <= 0 || _writesOne || _written.Contains(id);

    public string Spell(StoredSql sql) => speller.Spell(sql);

    public string NameList(IEnumerable<string> names) => Parenthesized(names.Select(Quote));

    protected string ColumnList(int table, IEnumerable<int> columns) =>
        NameList(columns.Select(Store.Relation(table).Find).NotNull().Select(column => column.Name));

    public string PartsOf(ConstraintObject key) => Parenthesized(
        from part in key.Parts
        let column = Store.Relation(key.Table).Find(part.Column)
        select Words(part.Expression is { } value ? Spell(value) : Quote(column?.Name ?? ""), part.Suffix));

    protected string? NameClauseOf(ConstraintObject constraint) => constraint.Name is "" ? null : $"CONSTRAINT {Quote(constraint.Name)}";

    protected string? WhereClauseOf(ConstraintObject index) => index.Condition is null ? null : $"WHERE {Spell(index.Condition)}";

    protected string ReferenceTo(NamedTarget target) =>
        Words("REFERENCES", Quote(target.Table), target.Columns.Count == 0 ? null : NameList(target.Columns));

    /// <summary>Writes an object now, unless that has been done. It keeps its own stack, since views may nest deeply.</summary>
    protected void WriteWithNeeds(DbObject first)
    {
        var pending = new Stack<(DbObject Item, bool IsReady)>(_writesOne ? [] : [(first, false)]);
        while (pending.Count > 0)
        {
            var (item, isReady) = pending.Pop();
            if (isReady)
            {
                if (item.IsDeclared && !Store.IsTemporary(item))
                {
                    Write(item);
                }

                _written.Add(item.Id);
            }
            else if (_started.Add(item.Id))
            {
                pending.Push((item, true));
                foreach (var need in NeedsOf(item).Where(id => id > 0).Select(Store.Find).NotNull().Reverse())
                {
                    pending.Push((need, false));
                }
            }
        }
    }
}
