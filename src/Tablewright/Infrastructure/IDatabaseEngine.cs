using System.ComponentModel;
using Tablewright.Rendering;

namespace Tablewright.Infrastructure;

/// <summary>Lets the class of a database stand for its dialect, where there is no database.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IDatabaseEngine
{
    internal static abstract Dialect EngineDialect { get; }
}
