using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Sqlite.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Sqlite.Replay;

/// <summary>The tables and views of the database being built. Every change can be undone.</summary>
internal sealed class SqliteDatabase(ReplayLog log, UndoLog undo)
{
    private readonly Dictionary<(bool IsTemporary, string Name), RelationState> _relations = [];

    /// <summary>The tables that have or had an index of a name, and those that refer or referred to a table of a name.</summary>
    private readonly Dictionary<string, HashSet<(bool, string)>> _mentions = new(Ascii.IgnoreCase);

    private readonly Dictionary<int, ViewState> _views = [];

    /// <summary>The columns of the views bound since the last change, with null for those being bound.</summary>
    private readonly Dictionary<int, IReadOnlyList<BoundColumn<DataType>>?> _viewColumns = [];

    private int _lastId;

    public IEnumerable<RelationState> All => _relations.Values;

    public List<ViewState> Views => [.. _views.Values.OrderBy(view => view.Id)];

    public int NewId() => ++_lastId;

    public RelationState? Find(string name, bool isTemporary) => _relations.Find((isTemporary, Ascii.ToLower(name)));

    public RelationState? Find(ObjectName name) => (name.Qualifier is null ? null : Ascii.ToLower(name.Qualifier.Text)) switch
    {
        null => Find(name.Last.Text, isTemporary: true) ?? Find(name.Last.Text, isTemporary: false),
        var schema => Find(name.Last.Text, isTemporary: schema != "main"),
    };

    public RelationState Require(ObjectName name) => Find(name) ?? throw SchemaException.NotFound(
        SchemaRules.UnknownRelation, $"Table or view '{name}' does not exist", name.Last, All.Select(item => item.Name), "undefined_table");

    /// <summary>The tables among which are all with an index of that name or a foreign key to it.</summary>
    public List<TableState> TablesMentioning(string name) => [.. (_mentions.Find(name) ?? []).Select(_relations.Find).OfType<TableState>()];

    public (TableState Table, KeyState Index)? FindIndex(string name, bool? isTemporary = null)
    {
        foreach (var table in TablesMentioning(name).Where(table => isTemporary is null || table.IsTemporary == isTemporary))
        {
            if (table.Keys.FirstOrDefault(key => key.IsIndex && Ascii.IgnoreCase.Equals(key.Name!, name)) is { } index)
            {
                return (table, index);
            }
        }

        return null;
    }

    public IReadOnlyList<BoundColumn<DataType>> ColumnsOf(ViewState view, Span at)
    {
        if (_viewColumns.TryGetValue(view.Id, out var columns))
        {
            return columns ?? throw SchemaException.Rejected($"The view '{view.Name}' is defined by way of itself.", at);
        }

        _viewColumns[view.Id] = null;
        try
        {
            return _viewColumns[view.Id] = columns = log.In(view.Text.Source, () =>
                SqliteBinder.Rename(SqliteBinder.For(view, this).BindQuery(view.Definition.Query), view.Definition.Columns));
        }
        finally
        {
            if (columns is null)
            {
                _viewColumns.Remove(view.Id);
            }
        }
    }

    public void Put(RelationState relation) => Change(relation, relation);

    public void Remove(RelationState relation) => Change(relation, null);

    private void Change(RelationState named, RelationState? state)
    {
        var key = (named.IsTemporary, Ascii.ToLower(named.Name));
        var old = _relations.Find(key);
        undo.Record(() => Swap(key, state, old));
        Swap(key, old, state);
    }

    private void Swap((bool, string) key, RelationState? old, RelationState? state)
    {
        _viewColumns.Clear();
        _relations.Remove(key);
        _views.Remove(old?.Id ?? 0);
        if (state is ViewState view)
        {
            _relations[key] = _views[view.Id] = view;
        }
        else if (state is TableState table)
        {
            _relations[key] = table;
            foreach (var other in table.Keys)
            {
                _mentions.GetOrAdd(other.IsIndex ? other.Name! : other.Target).Add(key);
            }
        }
    }
}
