namespace Tablewright.Compiler.Replay;

/// <summary>What one file made of the checkpoints that it last ran on. A replay depends on nothing else.</summary>
internal sealed class ReplayCache
{
    /// <summary>A file may be in two histories: that of the schema file, and that of the migrations.</summary>
    private const int Capacity = 2;

    /// <summary>The newest first. It is replaced whole, so that threads need no lock.</summary>
    private volatile (Checkpoint Before, Checkpoint After)[] _replays = [];

    public Checkpoint? Find(Checkpoint before) => Array.Find(_replays, replay => ReferenceEquals(replay.Before, before)).After;

    public Checkpoint Keep(Checkpoint before, Checkpoint after)
    {
        _replays = [(before, after), .. _replays.Take(Capacity - 1)];
        return after;
    }
}
