namespace Tablewright.Check;

/// <summary>Counts the places where a project sends SQL, by how far each was checked. Several threads add to it.</summary>
internal sealed class Tally
{
    private readonly object _gate = new();
    private int _whole, _partly, _not;

    /// <summary>The first of the places, so that what is said of all of them stands at the same one in each build.</summary>
    public Location? First { get; private set; }

    public void Add(Verdict verdict, Location place)
    {
        lock (_gate)
        {
            ref var count = ref verdict.Gap is null ? ref _whole : ref verdict.IsBound ? ref _partly : ref _not;
            count++;
            First = First is null || IsBefore(place, First) ? place : First;
        }
    }

    public override string ToString() =>
        $"Places that send SQL: {_whole + _partly + _not}. Checked in full: {_whole}. In part: {_partly}. Not at all: {_not}.";

    private static bool IsBefore(Location one, Location other) =>
        string.CompareOrdinal(one.SourceTree?.FilePath, other.SourceTree?.FilePath) is var order && order != 0
            ? order < 0
            : one.SourceSpan.Start < other.SourceSpan.Start;
}
