using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.MySql.Binding;
using Tablewright.Compiler.Replay;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.MySql.Replay;

/// <summary>Types views against the tables as they are now, and keeps the result until something changes.</summary>
internal sealed class ViewColumns(MySqlDatabase database, ReplayLog log)
{
    /// <summary>Null stands for a view that is being bound.</summary>
    private readonly Dictionary<string, IReadOnlyList<BoundColumn<MySqlValue>>?> _known = [];

    private int _version;

    public IReadOnlyList<BoundColumn<MySqlValue>> Of(ViewState view, Span at)
    {
        if (_version != database.Version)
        {
            _known.Clear();
            _version = database.Version;
        }

        if (_known.TryGetValue(view.Name, out var columns))
        {
            return columns ?? throw SchemaException.Rejected($"The view '{view.Name}' is defined by way of itself.", at);
        }

        _known[view.Name] = null;
        try
        {
            return _known[view.Name] = columns = log.In(view.Source, () => Bind(view));
        }
        finally
        {
            if (columns is null)
            {
                _known.Remove(view.Name);
            }
        }
    }

    private IReadOnlyList<BoundColumn<MySqlValue>> Bind(ViewState view)
    {
        var columns = new MySqlBinder(database, this, view.Source, view.Seen).BindNamed(view.Definition.Query, view.Definition.Columns);
        return columns.Count == view.ColumnCount
            ? columns
            : throw SchemaException.Rejected("A column that its star stood for has been dropped or renamed.", view.Definition.Query.Span);
    }
}
