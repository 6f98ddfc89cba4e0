namespace Tablewright.Compiler.Replay;

/// <summary>Remembers how to take back changes to a catalog, for failed statements, ROLLBACK and exception handlers.</summary>
internal sealed class UndoLog
{
    private readonly List<Action> _steps = [];

    /// <summary>A point to roll back to. It moves whenever the catalog changes.</summary>
    public int Mark => _steps.Count;

    public void Record(Action undo) => _steps.Add(undo);

    public void RollBackTo(int mark)
    {
        while (_steps.Count > mark)
        {
            _steps[^1]();
            _steps.RemoveAt(_steps.Count - 1);
        }
    }

    public void Forget() => _steps.Clear();
}
