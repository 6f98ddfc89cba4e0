using Tablewright.Analyzers.Facts;
using Tablewright.Analyzers.Reading;
using Tablewright.Compiler.Description;

namespace Tablewright.Analyzers.Checks;

/// <summary>Checks each join against the sources before it.</summary>
internal static class JoinCheck
{
    public static void CheckSource(Body body, IInvocationOperation join)
    {
        if (join.Operands() is [var written] && body.Reader.ReadStatement(join).From is [_, .., var last] sources
            && sources.Take(sources.Count - 1).Any(earlier => earlier.Source.Is(last.Source)))
        {
            body.Report(Rules.TableTwice, written.Syntax, last.Source);
        }
    }

    public static void CheckOnKey(Body body, IInvocationOperation onKey)
    {
        if (body.Reader.ReadStatement(onKey) is not { IsPlain: true, From: [_, .., { Source: var joined }] sources }
            || sources.Exists(join => join.Source is { Table: null, IsDerived: false }))
        {
            return;
        }

        var links = sources.Take(sources.Count - 1)
            .SelectMany(earlier => Links(joined, earlier.Source).Concat(Links(earlier.Source, joined))).ToList();
        if (links.Count == 0)
        {
            body.Report(Rules.NoSingleKey, Body.NameOf(onKey), "No foreign key links", joined, "");
        }
        else if (links.Count > 1)
        {
            var names = links.Select(link => $"{link.Child}.{link.Key.Columns[0]} to {link.Parent}.{link.Key.TargetColumns[0]}");
            var conditions = string.Join("\n", links.Select(link => ConditionOf(link, onKey)).OfType<string>());
            body.ReportWithHint(
                Rules.NoSingleKey, Body.NameOf(onKey), conditions, "Several foreign keys link", joined, $": {string.Join("; ", names)}");
        }
    }

    /// <summary>Checks <c>a == b</c> for keys that cannot identify the same row.</summary>
    public static void CheckKeys(Body body, IBinaryOperation equality, ColumnFacts left, ColumnFacts right)
    {
        // Two primary keys can share their values without a foreign key, as a table's and its archive's do.
        var areLinked = left.Table.ForeignKeys.Exists(right.Table.IsTargetOf) || right.Table.ForeignKeys.Exists(left.Table.IsTargetOf);
        if (RefersTo(left, right) || RefersTo(right, left) || !(areLinked || KeysOf(left).Any() || KeysOf(right).Any()))
        {
            return;
        }

        var (leftTargets, rightTargets) = (Identified(body, left), Identified(body, right));
        if (leftTargets is [var a, ..] && rightTargets is [var b, ..] && !leftTargets.Intersect(rightTargets).Any())
        {
            body.Report(Rules.UnrelatedKeys, equality.Syntax, left, a.Name, right, b.Name);
        }
    }

    private static IEnumerable<KeyDescription> KeysOf(ColumnFacts column) =>
        column.Table.ForeignKeys.Where(key => key.Columns.Contains(column.Name));

    private static bool RefersTo(ColumnFacts column, ColumnFacts target) =>
        KeysOf(column).Any(key => target.Table.IsTargetOf(key) && key.TargetColumns.Contains(target.Name));

    private static IEnumerable<Link> Links(Source child, Source parent) => child.Table is { } table && parent.Table is { } target
        ? table.ForeignKeys.Where(target.IsTargetOf).Select(key => new Link(child, parent, key))
        : [];

    /// <summary>The C# for a link, if both tables can be named where the join stands.</summary>
    private static string? ConditionOf(Link link, IInvocationOperation onKey)
    {
        string? Member(Source source, string column) =>
            source.Table!.Columns.Find(each => each.Name == column) is { } found && SpellingOf(source, onKey) is { } table
                ? $"{table}.{found.Member}"
                : null;

        var pairs = link.Key.Columns
            .Zip(link.Key.TargetColumns, (from, to) => (From: Member(link.Child, from), To: Member(link.Parent, to)));
        return pairs.Any(pair => pair.From is null || pair.To is null)
            ? null
            : string.Join(" && ", pairs.Select(pair => $"{pair.From} == {pair.To}"));
    }

    private static string? SpellingOf(Source source, IOperation use) =>
        source.Origin.Parent is IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol.Name: var local } }
            ? (use.SemanticModel?.LookupSymbols(use.Syntax.SpanStart, name: local).Length > 0 ? local : null)
            : (source.Name is null ? null : source.Origin.Syntax.ToString());

    /// <summary>
    /// The tables whose rows a column identifies, nearest first: those that its foreign keys lead to, and its own if it is the primary
    /// key. It is empty where that is not known.
    /// </summary>
    private static List<FullName> Identified(Body body, ColumnFacts start)
    {
        List<FullName> tables = [];
        List<ColumnFacts> reached = [start];
        for (var index = 0; index < reached.Count; index++)
        {
            var column = reached[index];
            foreach (var key in KeysOf(column))
            {
                var target = column.Table.Type.ContainingNamespace.GetTypeMembers().Select(body.FactsOf)
                    .FirstOrDefault(table => table?.IsTargetOf(key) == true)?.Columns.Find(each => each.Name == key.TargetColumns[0]);
                if (target is null || key.Columns.Count > 1)
                {
                    return [];
                }

                tables.Add(target.Table.FullName);
                reached.AddRange(reached.Contains(target) ? [] : [target]);
            }
        }

        return start.Table.PrimaryKey is [var only] && only == start ? [.. tables, start.Table.FullName] : tables;
    }

    private sealed record Link(Source Child, Source Parent, KeyDescription Key);
}
