namespace Tablewright.Compiler.Ordering;

/// <summary>A file as the ordering sees it.</summary>
/// <param name="Outlines">Its statements.</param>
/// <param name="Rank">Files never pass one of another rank.</param>
/// <param name="Step">Files of different steps never pass each other.</param>
/// <param name="IsFixed">Its statements stay as they are.</param>
internal sealed record OutlinedFile(IReadOnlyList<Outline> Outlines, int Rank, string? Step, bool IsFixed);

internal sealed record Edge(Node Target, Strength Strength, InlineKey? Key = null);

/// <summary>A statement, and those that have to come before it.</summary>
/// <param name="file">The index of its file.</param>
/// <param name="index">Its place among all statements as they are given.</param>
/// <param name="outline">What it does.</param>
/// <param name="settings">How many statements that change the session stand before it in its file.</param>
internal sealed class Node(int file, int index, Outline outline, int settings)
{
    public int File => file;

    public int Index => index;

    public Outline Outline => outline;

    public int Settings => settings;

    public List<Edge> Edges { get; } = [];

    /// <summary>The foreign keys that have been taken out of this CREATE TABLE.</summary>
    public List<InlineKey> CutKeys { get; } = [];

    /// <summary>The key that it adds to the table of its outline, if it is no statement of the file.</summary>
    public InlineKey? AddedKey { get; init; }

    public bool IsDone { get; set; }
}

/// <summary>
/// Works out which statements have to come before which, for them all to mean what they would on a database that had the rest.
/// </summary>
internal sealed class DependencyGraph
{
    private readonly IReadOnlyList<OutlinedFile> _files;
    private readonly Dictionary<(NameSpace, string), List<Entity>> _entities = [];

    public DependencyGraph(IReadOnlyList<OutlinedFile> files)
    {
        _files = files;
        var count = 0;
        foreach (var file in files)
        {
            List<Node> nodes = [];
            var settings = 0;
            foreach (var outline in file.Outlines)
            {
                settings += outline.Role == Role.Sets ? 1 : 0;
                nodes.AddRange(outline.Role < Role.Sets ? [new Node(Nodes.Count, count++, outline, settings)] : []);
            }

            Nodes.Add(nodes);
        }

        var all = Nodes.SelectMany(nodes => nodes).ToList();
        all.ForEach(Register);
        all.ForEach(NoteChange);
        all.ForEach(Link);
        Nodes.ForEach(KeepOrderWithin);
        var definers = all.FindAll(node => node.Outline.Defines.Exists(name => name.Space is NameSpace.Relation or NameSpace.Routine));
        foreach (var grant in all.Where(node => node.Outline.ConcernsAll))
        {
            var isAlone = Nodes[grant.File].TrueForAll(node => node.Outline.Defines.TrueForAll(name => name.Space == NameSpace.Other));
            var others = definers.Where(definer => definer.File != grant.File || definer.Index < grant.Index);
            AddEdges(grant, others, isAlone ? Strength.Likely : Strength.Wish);
        }
    }

    /// <summary>The statements of each file.</summary>
    public List<List<Node>> Nodes { get; } = [];

    /// <summary>The needs that an engine would not find met, if it ran the statements as they are given.</summary>
    public IEnumerable<(Node From, Node To)> ForwardNeeds =>
        from nodes in Nodes
        from node in nodes
        from edge in node.Edges
        where edge.Strength != Strength.Wish && edge.Target.Index > node.Index
        select (node, edge.Target);

    private void Register(Node node)
    {
        foreach (var name in node.Outline.Defines.Where(name => name.Space != NameSpace.Column))
        {
            var named = _entities.GetOrAdd((name.Space, name.Name));
            if (named.Find(entity => (entity.Schema ?? "public") == (name.Schema ?? "public")) is not { } entity)
            {
                named.Add(entity = new(name.Schema));
            }

            entity.Definers.Add(node);
        }
    }

    private void NoteChange(Node node)
    {
        if (node.Outline.Subject is var (name, _) && Resolve(name, node) is { } entity)
        {
            entity.Changers.AddRange(node.Outline.Role is Role.Completes or Role.Removes ? [node] : []);
            entity.Fillers.AddRange(node.Outline.InsertsRows ? [node] : []);
        }
    }

    /// <summary>Without a schema, a name means what is defined before it, if anything is, and never what its own statement makes.</summary>
    private Entity? Resolve(ObjectKey name, Node user)
    {
        var named = _entities.Find((name.Space, name.Name)) ?? [];
        return named.Count < 2 || name.Schema is not null
            ? named.Find(entity => entity.Schema == name.Schema) ?? named.Find(entity => entity.Schema is null || name.Schema is null)
            : named.OrderBy(entity => entity.Definers[0].Index >= user.Index).ThenBy(entity => entity.Schema is not (null or "public"))
                .First();
    }

    private void Link(Node node)
    {
        foreach (var need in node.Outline.Needs)
        {
            if (need.Strength != Strength.None && Resolve(need.Name, node) is { } entity && entity.Definers[0] != node)
            {
                Link(node, need, entity);
            }
        }

        // What is made again comes after its drop, and after all that used it as it was.
        foreach (var entity in node.Outline.Defines.Select(name => Resolve(name, node)).NotNull())
        {
            var others = entity.Definers.Concat(entity.Changers.Where(IsRemoval)).Concat(entity.Users);
            AddEdges(node, others.Where(other => other.Index < node.Index));
        }
    }

    private void Link(Node node, Need need, Entity entity)
    {
        var changes = entity.Changers.Contains(node);
        var isForward = entity.Definers[0].Index > node.Index;
        if (isForward && IsRemoval(node))
        {
            return;
        }

        var definers = isForward
            ? entity.Definers.Take(need.Name.Space == NameSpace.Routine ? int.MaxValue : 1)
            : entity.Definers.Where(definer => definer.Index < node.Index);
        AddEdges(node, definers, need.Strength, need.Key);
        foreach (var changer in entity.Changers)
        {
            if (NeedFor(changer, node, need, entity) is { } strength)
            {
                AddEdges(node, [changer], strength, need.Key);
            }
        }

        if (changes && IsRemoval(node))
        {
            AddEdges(node, entity.Users);
        }
        else if (changes && node.Outline.KeyColumns is null)
        {
            AddEdges(node, entity.Users, Strength.Wish);
        }
        else if (entity.Fillers.Contains(node))
        {
            LinkToParentRows(node, entity);
        }

        entity.Users.AddRange(isForward ? [] : [node]);
    }

    private void LinkToParentRows(Node insert, Entity table)
    {
        var parents = table.Definers[0].Outline.Needs.Where(need => need.Column is not null).Select(need => Resolve(need.Name, insert));
        foreach (var parent in parents.NotNull().Where(parent => parent != table))
        {
            var isChecked = insert.Outline.ChecksRows;
            AddEdges(insert, [parent.Definers[0]], isChecked ? Strength.Must : Strength.Wish);
            AddEdges(insert, parent.Fillers.Where(other => other.File != insert.File), isChecked ? Strength.Likely : Strength.Wish);
        }
    }

    /// <summary>How much a statement that needs an object needs a change to it too, if at all.</summary>
    private static Strength? NeedFor(Node changer, Node node, Need need, Entity entity)
    {
        // What stands before the definition comes after it, and after the changes that follow it.
        var (isEarly, isChangerEarly) = (node.Index < entity.Definers[0].Index, changer.Index < entity.Definers[0].Index);
        var isBefore = isEarly == isChangerEarly ? changer.Index < node.Index : isEarly;
        if (IsRemoval(changer))
        {
            return changer.Index < node.Index ? Strength.Must : null;
        }

        // A foreign key needs only the key that it refers to.
        if (need.Column is not null && changer.Outline.KeyColumns?.Contains(need.Column) == true)
        {
            var makers = entity.Definers.Concat(entity.Changers).Where(other => other.Outline.KeyColumns?.Contains(need.Column) == true);
            return makers.First() == changer && entity.Definers[0].Outline.Role == Role.Declares ? need.Strength : Strength.Wish;
        }

        if (node.Outline.Groups && changer.File != node.File && changer.Outline.KeyColumns?.Contains("primary") == true)
        {
            return Strength.Likely;
        }

        return isBefore && !isEarly && need.Key is null ? need.Strength
            : isBefore || (!entity.Changers.Contains(node) && (isEarly || isChangerEarly)) ? Strength.Wish
            : null;
    }

    /// <summary>What runs code or works on rows, or removes what is there, keeps its place among the statements of its file.</summary>
    private void KeepOrderWithin(List<Node> nodes)
    {
        Node? barrier = null;
        List<Node> since = [];
        foreach (var node in nodes)
        {
            var isBarrier = _files[node.File].IsFixed || node.Outline is { Role: Role.Runs, Defines: [] }
                || (IsRemoval(node) && !IsCleanUp(node));
            if (barrier is not null)
            {
                AddEdges(node, [barrier], isBarrier || IsRemoval(barrier) ? Strength.Must : Strength.Wish);
            }

            if (isBarrier)
            {
                AddEdges(node, since);
                since.Clear();
                barrier = node;
            }
            else
            {
                since.Add(node);
            }
        }
    }

    private static bool IsRemoval(Node node) => node.Outline.Role == Role.Removes;

    /// <summary>Whether it drops what is only made later, as scripts do that can be run again.</summary>
    private bool IsCleanUp(Node node) =>
        node.Outline.Subject is var (name, _) && Resolve(name, node) is { } entity && entity.Definers[0].Index > node.Index;

    private void AddEdges(Node node, IEnumerable<Node> targets, Strength strength = Strength.Must, InlineKey? key = null) =>
        node.Edges.AddRange(
            targets.Where(target => target != node && MayWaitFor(node, target)).Select(target => new Edge(target, strength, key)));

    private bool MayWaitFor(Node node, Node target)
    {
        var (own, other) = (_files[node.File], _files[target.File]);
        return target.Index < node.Index || (node.File == target.File
            ? !own.IsFixed
            : own.Rank == other.Rank && (own.Step is null || other.Step is null || own.Step == other.Step));
    }

    /// <summary>An object, through all the statements that name it.</summary>
    private sealed class Entity(string? schema)
    {
        public string? Schema => schema;

        public List<Node> Definers { get; } = [];

        public List<Node> Changers { get; } = [];

        public List<Node> Fillers { get; } = [];

        /// <summary>Those so far that need it and come after its first definition.</summary>
        public List<Node> Users { get; } = [];
    }
}
