namespace Tablewright.Compiler.Ordering;

/// <summary>Statements of one file that run together.</summary>
internal sealed record Part(int File, List<Node> Nodes);

/// <summary>
/// Puts files in an order that meets their needs, and keeps the given one where it can. A file is cut only where files need each other,
/// and a foreign key leaves its table only where tables do.
/// </summary>
internal sealed class Schedule
{
    private readonly IReadOnlyList<OutlinedFile> _files;
    private readonly List<List<Node>> _waiting;
    private readonly List<int> _unfinished;
    private readonly List<Part> _parts = [];

    /// <summary>For each file, the last need on another file that was found unmet. It saves looking again.</summary>
    private readonly (Node From, Edge Edge)?[] _blocks;

    /// <summary>The first unfinished file that has a step.</summary>
    private int _firstStep;

    private Schedule(IReadOnlyList<OutlinedFile> files, DependencyGraph graph)
    {
        _files = files;
        _waiting = graph.Nodes.ConvertAll(nodes => nodes.ToList());
        _unfinished = [.. Enumerable.Range(0, files.Count)];
        _blocks = new (Node, Edge)?[files.Count];
    }

    /// <summary>The order. Where needs contradict each other, the statements stay as they were given. It uses the graph up.</summary>
    public static List<Part> Of(IReadOnlyList<OutlinedFile> files, DependencyGraph graph, CancellationToken cancellationToken)
    {
        var schedule = new Schedule(files, graph);
        while (schedule._unfinished.Count > 0)
        {
            cancellationToken.ThrowIfCancellationRequested();
            schedule.Advance();
        }

        return schedule._parts;
    }

    private static Edge? UnmetOf(Node node)
    {
        while (node.Edges is [.., { Target.IsDone: true }])
        {
            node.Edges.RemoveAt(node.Edges.Count - 1);
        }

        return node.Edges is [.., var last] ? last : null;
    }

    /// <summary>Takes statements, or else gives up a need.</summary>
    private void Advance()
    {
        _firstStep = _unfinished.Where(file => _files[file].Step is not null).DefaultIfEmpty(-1).First();
        var ready = _unfinished.Where(file => GateOf(file) is null && BlockOf(file) is null).DefaultIfEmpty(-1).First();
        if (ready >= 0)
        {
            _ = Take(ready) || Untangle(_waiting[ready][0]);
            return;
        }

        List<int> path = [];
        var next = _unfinished[0];
        for (; !path.Contains(next); next = GateOf(next) ?? BlockOf(next)!.Value.Edge.Target.File)
        {
            path.Add(next);
        }

        var circle = path.Skip(path.IndexOf(next)).Where(file => GateOf(file) is null).Select(file => BlockOf(file)!.Value).ToList();
        if (circle.Exists(need => need.Edge.Strength <= Strength.Likely)
            || !(circle.Exists(need => !_files[need.From.File].IsFixed && Take(need.From.File)) || Untangle(circle[0].From)))
        {
            GiveUp(Weakest(circle, need => need.Edge.Strength <= Strength.Likely));
        }
    }

    /// <summary>The file of an earlier rank or step that one has to wait for.</summary>
    private int? GateOf(int file) => _files[file].Rank > _files[_unfinished[0]].Rank ? _unfinished[0]
        : _files[file].Step is { } step && step != _files[_firstStep].Step ? _firstStep
        : null;

    private (Node From, Edge Edge)? BlockOf(int file)
    {
        if (_blocks[file] is not { Edge.Target.IsDone: false })
        {
            var unmet =
                from node in _waiting[file]
                from edge in node.Edges
                where !edge.Target.IsDone && edge.Target.File != file
                select ((Node, Edge)?)(node, edge);
            _blocks[file] = unmet.FirstOrDefault();
        }

        return _blocks[file];
    }

    /// <summary>Takes all statements of a file that can run, and says whether that has changed anything.</summary>
    private bool Take(int file)
    {
        var (waiting, count) = (_waiting[file], _waiting[file].Count);
        if (count == 0)
        {
            _parts.Add(new(file, []));
        }

        while (waiting.FindIndex(node => UnmetOf(node) is null) is >= 0 and var index)
        {
            // A setting cannot be taken back, but each part starts afresh.
            var node = waiting[index];
            if (_parts is not [.., { Nodes: [.., var last] }] || last.File != file || last.Settings > node.Settings)
            {
                _parts.Add(new(file, []));
            }

            _parts[^1].Nodes.Add(node);
            node.IsDone = true;
            waiting.RemoveAt(index);
        }

        return waiting.Count == 0 ? _unfinished.Remove(file) : waiting.Count < count;
    }

    /// <summary>Follows unmet needs from a statement to one that can run, or else breaks the circle that they make.</summary>
    private bool Untangle(Node start)
    {
        List<(Node From, Edge Edge)> path = [];
        var seen = new HashSet<Node>();
        var node = start;
        for (; seen.Add(node); node = path[^1].Edge.Target)
        {
            if (UnmetOf(node) is not { } edge)
            {
                return !_files[node.File].IsFixed && GateOf(node.File) is null && Take(node.File);
            }

            path.Add((node, edge));
        }

        bool CanBeCut((Node From, Edge Edge) need) => need.Edge.Key is not null && !_files[need.From.File].IsFixed;
        var circle = path.SkipWhile(step => step.From != node).ToList();
        var weakest = Weakest(circle, need => CanBeCut(need) || need.Edge.Strength <= Strength.Likely);
        if (CanBeCut(weakest))
        {
            Cut(weakest.From, weakest.Edge.Key!);
        }
        else
        {
            GiveUp(weakest);
        }

        return true;
    }

    /// <summary>Every circle has a need that points forward, and without that one things stay as they were given.</summary>
    private static (Node From, Edge Edge) Weakest(List<(Node From, Edge Edge)> circle, Func<(Node From, Edge Edge), bool> isWeak) =>
        circle.OrderBy(need => !isWeak(need)).ThenBy(need => need.Edge.Target.Index < need.From.Index).ThenBy(need => need.From.Index)
            .First();

    private void GiveUp((Node From, Edge Edge) need)
    {
        _blocks[need.From.File] = null;
        need.From.Edges.Remove(need.Edge);
    }

    /// <summary>Makes a statement of its own of a table's foreign key.</summary>
    private void Cut(Node table, InlineKey key)
    {
        var added = new Node(table.File, table.Index, table.Outline, table.Settings) { AddedKey = key };
        added.Edges.Add(new(table, Strength.Must));
        added.Edges.AddRange(table.Edges.Where(edge => edge.Key == key).Select(edge => edge with { Key = null }));
        table.Edges.RemoveAll(edge => edge.Key == key);
        table.CutKeys.Add(key);
        _blocks[table.File] = null;
        _waiting[table.File].Insert(_waiting[table.File].IndexOf(table) + 1, added);
    }
}
