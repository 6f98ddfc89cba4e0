using Tablewright.Compiler.Model;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Store;

/// <summary>Keeps the names of columns, stars and natural joins in one piece of stored SQL on the columns that they meant.</summary>
internal sealed class ColumnSpeller
{
    private readonly ObjectStore _store;
    private readonly Func<string, string> _quote;
    private readonly StoredSql _sql;

    /// <summary>The names of all columns, by their numbers, of each source that has to hide a rename.</summary>
    private readonly Dictionary<SourceUse, Dictionary<int, string>> _aliases = [];

    /// <summary>Whether a relation that it reads has other columns now, so that nothing can be left to chance.</summary>
    private readonly bool _isStale;

    public ColumnSpeller(ObjectStore store, Func<string, string> quote, StoredSql sql, bool isExplicit)
    {
        (_store, _quote, _sql) = (store, quote, sql);
        _isStale = isExplicit || sql.Seen.Any(seen =>
            store.Find(seen.Id) is not RelationObject now
            || now.Name != seen.Name
            || !now.Columns.Select(column => column.Name).SequenceEqual(seen.Columns));
        var pinned = sql.Mentions.OfType<ColumnMention>().Where(mention => mention.Role == ColumnRole.Pinned).Select(pin => pin.Column);
        foreach (var source in pinned.Where(column => StateOf(column) is not null).GroupBy(column => column.Source!))
        {
            if (source.Any(IsRenamed))
            {
                _aliases[source.Key] = AliasesOf(store.Relation(source.Key.Relation), [.. source]);
            }
        }
    }

    public bool IsRenamed(ColumnUse column) => NameOf(column) != column.Name;

    public IEnumerable<(Span Span, string Sql)> Edits()
    {
        foreach (var (source, names) in _aliases.Select(pair => (pair.Key, pair.Value)))
        {
            var relation = _store.Relation(source.Relation);
            var alias = source.IsAliased ? "" : $" AS {_quote(relation.Name)}";
            yield return (source.Span.After, $"{alias} ({List(relation.Columns.Select(column => names[column.Number]))})");
        }

        foreach (var mention in _sql.Mentions)
        {
            switch (mention)
            {
                case ColumnMention { Role: ColumnRole.Bare, Column.Source.Name: not null } bare when _isStale:
                    yield return (bare.Span, Qualified(bare.Column));
                    break;
                case ColumnMention { Role: not ColumnRole.Pinned } named when IsRenamed(named.Column):
                    yield return (named.Span, _quote(NameOf(named.Column)));
                    break;
                case StarMention star when _isStale:
                    yield return (star.Span, Expand(star));
                    break;
                case NaturalMention join when _isStale:
                    yield return (join.Span, "");
                    yield return (join.Right.After, join.Columns.Count == 0 ? " ON true" : $" USING ({List(join.Columns)})");
                    break;
            }
        }
    }

    /// <summary>The pinned columns get their old names, and any other that has such a name now is numbered.</summary>
    private static Dictionary<int, string> AliasesOf(RelationObject relation, List<ColumnUse> pinned)
    {
        Dictionary<int, string> names = [];
        pinned.ForEach(column => names[column.Origin!.Value.Number] = column.Name);
        foreach (var column in relation.Columns.Where(column => !names.ContainsKey(column.Number)))
        {
            var name = column.Name;
            for (var number = 1; names.ContainsValue(name); number++)
            {
                name = $"{column.Name}_{number}";
            }

            names[column.Number] = name;
        }

        return names;
    }

    private string List(IEnumerable<string> names) => string.Join(", ", names.Select(_quote));

    /// <summary>The column of a relation that is read as it is. One that comes through a subquery keeps its old name.</summary>
    private ColumnState? StateOf(ColumnUse column) => column.Origin is { } id && column.Source?.Relation == id.Relation
        ? (_store.Find(id.Relation) as RelationObject)?.Find(id.Number)
        : null;

    private string NameOf(ColumnUse column)
    {
        if (StateOf(column) is not { } state)
        {
            return column.Name;
        }

        return _aliases.TryGetValue(column.Source!, out var names) ? names[state.Number] : state.Name;
    }

    private string Qualified(ColumnUse column)
    {
        var source = column.Source is { IsAliased: false, Relation: var id } && _store.Find(id) is { } relation
            ? relation.Name
            : column.Source?.Name;
        return source is null ? _quote(NameOf(column)) : $"{_quote(source)}.{_quote(NameOf(column))}";
    }

    private string Expand(StarMention star)
    {
        var items = star.Columns.Select(column => Qualified(column) + (IsRenamed(column) ? $" AS {_quote(column.Name)}" : ""));
        var isTableQuery = Ascii.IgnoreCase.Equals(_sql.Source[star.Span], "table");
        return isTableQuery ? $"SELECT {string.Join(", ", items)} FROM" : string.Join(", ", items);
    }
}
