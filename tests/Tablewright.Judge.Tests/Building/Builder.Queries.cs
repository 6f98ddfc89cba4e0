using System.Runtime.CompilerServices;
using Tablewright.Judge.Model;

namespace Tablewright.Judge.Building;

// Queries and their sources.
internal sealed partial class Builder
{
    private readonly Dictionary<Source, Code> _sources = [];

    /// <summary>The expressions of the first side of a set operation, which name its columns.</summary>
    private readonly Dictionary<Source, Code[]> _combinedColumns = [];

    private Selection? _innermost;

    private Code Query(Selection query) => Query(query, namesColumns: false).Query;

    /// <summary>Adds the clauses in an order that the seed picks. Those of one list keep theirs.</summary>
    private static Code InAnyOrder(Code start, int seed, params IEnumerable<Func<Code, Code>>[] lists)
    {
        var random = new Random(seed);
        var pending = lists.Select(list => new Queue<Func<Code, Code>>(list)).Where(queue => queue.Count > 0).ToList();
        for (; pending.Count > 0; pending.RemoveAll(queue => queue.Count == 0))
        {
            start = pending[seed == 0 ? 0 : random.Next(pending.Count)].Dequeue()(start);
        }

        return start;
    }

    private IEnumerable<Func<Code, Code>> Each<T>(string method, IEnumerable<T?> items, Func<T, Code> argument)
        where T : class => items.OfType<T>().Select(item => new Func<Code, Code>(target => script.Call(method, target, argument(item))));

    private (Code Query, Code[] Items) Query(Selection query, bool namesColumns)
    {
        var outer = _innermost;
        _innermost = query;
        var (start, items) = query.From is [{ Source: CombinedSource combined }] ? Combine(combined) : Select(query, namesColumns);
        var joins = query.From.Where(join => join.Source is not CombinedSource);
        var built = InAnyOrder(
            start,
            query.ClauseOrder,
            joins.Select(join => new Func<Code, Code>(target => Join(target, join))),
            Each("Where", query.Where, Term),
            Each("GroupBy", query.GroupBy, key => Keys(key)),
            Each("GroupByRollup", query.Rollup, key => Keys(key)),
            Each("Having", query.Having, Term),
            query.IsDistinct ? [target => script.Call("Distinct", target)] : [],
            Each("DistinctOn", query.DistinctOn, key => Keys(key)),
            Each("OrderBy", query.OrderBy, key => SortKeys(key)),
            Each("Limit", [query.Limit], Term),
            Each("Offset", [query.Offset], Term));
        _innermost = outer;
        return (built, items);
    }

    private (Code Query, Code[] Items) Select(Selection query, bool namesColumns)
    {
        foreach (var join in query.From)
        {
            Source(join.Source);
        }

        Code[] items = [.. query.Items.Select(item => namesColumns && item is not ColumnTerm ? script.Declare(Term(item)) : Term(item))];
        return (script.Call("Select", items), items);
    }

    private (Code Query, Code[] Items) Combine(CombinedSource combined)
    {
        var (left, items) = Query(combined.Left, namesColumns: true);
        _combinedColumns[combined] = items;
        return (script.Call(combined.Method, left, Query(combined.Right)), items);
    }

    private Code Join(Code query, Join join)
    {
        var joined = script.Call(join.Method, query, Source(join.Source));
        return join switch
        {
            { IsOnKey: true } => script.Call("OnKey", joined),
            { On: { } condition } => script.Call("On", joined, Term(condition)),
            _ => joined,
        };
    }

    private Code Source(Source source)
    {
        if (!_sources.TryGetValue(source, out var code))
        {
            code = NewSource(source);
            _sources[source] = code = source is TableSource { Alias: null } ? code : script.Declare(code);
        }

        return code;
    }

    private Code NewSource(Source source)
    {
        switch (source)
        {
            case TableSource { Table: var table, Alias: var alias }:
                var plain = new Code(table.Generated, table.Generated.GetType(), table.Name);
                return alias is null ? plain : script.Call("As", plain, Code.Of(alias));
            case DerivedSource derived:
                var rows = script.Note("derived table", Query(derived.Query));
                return script.Call(derived.IsCommon ? "AsCte" : "As", rows, Code.Of(derived.Name));
            case RenamedSource renamed:
                return script.Call("As", Source(renamed.Original), Code.Of(renamed.Name));
            case ValuesSource values:
                return Values(values);
            default:
                return Recursive((RecursiveSource)source);
        }
    }

    private Code Values(ValuesSource table)
    {
        Code Row(object?[] values) => table.Columns is [var only]
            ? Code.Of(values[0], only.Type)
            : Code.TupleOf([.. values.Zip(table.Columns, (value, shape) => Code.Of(value, shape.Type))]);
        var type = Row([.. table.Columns.Select(shape => shape.Kind.Samples[0])]).Type;
        return script.Call("Values", Code.Of(table.Name), Code.ListOf(type, table.Rows.Select(Row)));
    }

    private Code Recursive(RecursiveSource table)
    {
        Func<object, object> step = found =>
        {
            _sources[table.Found] = new(found, found.GetType(), "found");
            var query = Query(table.Step);
            script.Write($"var step = found => {query.Text};");
            return query.Value!;
        };
        var function = new Code(step, step.GetType(), "step");
        return script.Call(nameof(Bridges.Recursive), Query(table.Anchor), Code.Of(table.Name), function, Code.Of(table.IsDistinct));
    }

    private Code Column(ColumnTerm column)
    {
        if (_innermost is not null && !_innermost.From.Any(join => join.Source == column.Source))
        {
            script.Features.Add("correlated");
        }

        switch (column.Source)
        {
            case CombinedSource combined:
                return _combinedColumns[combined][column.Index];
            case ExcludedRow excluded:
                return script.Call("Excluded", Column(new(excluded.Target, column.Index)));
            case TableSource table:
                return Source(table).Property(table.Table.Columns[column.Index].Name);
            case { Columns.Length: 1 }:
                return Source(column.Source).Property("Column");
            default:
                var source = Source(column.Source);
                var columns = script.Call("get_Columns", source);
                var type = columns.Type.GenericTypeArguments[column.Index];
                return new(((ITuple)columns.Value!)[column.Index], type, $"{source.Text}.Columns.Item{column.Index + 1}");
        }
    }
}
