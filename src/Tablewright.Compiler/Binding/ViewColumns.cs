using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Binding;

/// <summary>
/// The columns of views where the engine types them anew at each use. They are kept for as long as the store stays the same.
/// </summary>
internal sealed class ViewColumns<TType>
{
    /// <summary>Null stands for a view that is being bound.</summary>
    private readonly Dictionary<int, IReadOnlyList<BoundColumn<TType>>?> _known = [];
    private ObjectStore? _store;

    /// <param name="store">The objects as they are now.</param>
    /// <param name="view">The view.</param>
    /// <param name="at">Where it is used.</param>
    /// <param name="bind">Binds its query, if that has not been done.</param>
    public IReadOnlyList<BoundColumn<TType>> Of(
        ObjectStore store, RelationObject view, Span at, Func<IReadOnlyList<BoundColumn<TType>>> bind)
    {
        if (_store != store)
        {
            _known.Clear();
            _store = store;
        }

        if (_known.TryGetValue(view.Id, out var columns))
        {
            return columns ?? throw SchemaException.Rejected($"The view '{view.Name}' is defined by way of itself.", at);
        }

        _known[view.Id] = null;
        try
        {
            return _known[view.Id] = columns = bind();
        }
        finally
        {
            if (columns is null)
            {
                _known.Remove(view.Id);
            }
        }
    }
}
