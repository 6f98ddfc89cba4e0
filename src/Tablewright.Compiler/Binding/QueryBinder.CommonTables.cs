using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Binding;

// WITH, recursive or not.
internal abstract partial class QueryBinder<TType>
{
    /// <summary>Whether common tables see themselves and each other without the word RECURSIVE.</summary>
    protected virtual bool IsAlwaysRecursive => false;

    /// <summary>A recursive column is never null if its first value is not, nor is any column that its next value is made from.</summary>
    private static Nullness CloseOver(IReadOnlyList<BoundColumn<TType>> columns, int relation, int start)
    {
        var nulls = Nullness.Never;
        var reached = new HashSet<int> { start };
        var pending = new Stack<int>(reached);
        while (pending.Count > 0)
        {
            nulls = nulls.And(columns[pending.Pop()].Nulls.Resolve(relation, next =>
            {
                if (reached.Add(next))
                {
                    pending.Push(next);
                }

                return Nullness.Never;
            }));
        }

        return nulls;
    }

    private Scope<TType> BindCommonTables(Query query, Scope<TType>? outer)
    {
        var scope = new Scope<TType>(outer, Visible<TType>.None);
        var entries = query.With.Select(table => new CommonTableEntry<TType>(table, scope)).ToList();
        var isRecursive = query.IsRecursive || IsAlwaysRecursive;
        if (isRecursive)
        {
            scope.CommonTables.AddRange(entries);
        }

        foreach (var entry in entries)
        {
            ColumnsOf(entry);
            if (!isRecursive)
            {
                scope.CommonTables.Add(entry);
            }
        }

        return scope;
    }

    private Source<TType>? FindCommonTable(ObjectName name, Scope<TType> scope)
    {
        var visible = name.Qualifier is null ? scope.Outward().SelectMany(level => level.CommonTables) : [];
        if (visible.FirstOrDefault(entry => names.Equals(entry.Syntax.Name.Text, name.Last.Text)) is not { } found)
        {
            return null;
        }

        found.IsRead = true;
        return new(name.Last.Text, AsSource(ColumnsOf(found), found.Syntax.Query));
    }

    private IReadOnlyList<BoundColumn<TType>> ColumnsOf(CommonTableEntry<TType> entry)
    {
        if (entry.Columns is not null)
        {
            return entry.Columns;
        }

        var table = entry.Syntax;
        if (entry.IsStarted)
        {
            var message = $"'{table.Name}' refers to itself, so it needs the form 'first rows UNION further rows'.";
            throw new SchemaException(SchemaRules.Rejected, message, table.Name.Span);
        }

        Limits.EnsureStack(table.Name.Span);
        entry.IsStarted = true;
        var columns = table.Query.Body is SetOperation set ? BindRecursion(entry, set) : BindQuery(table.Query, entry.Scope);
        return entry.Columns = Declare(entry, columns);
    }

    private List<BoundColumn<TType>> Declare(CommonTableEntry<TType> entry, IReadOnlyList<BoundColumn<TType>> columns) =>
    [
        .. Rename(columns, entry.Syntax.Columns)
            .Select((column, i) => i < entry.Syntax.Columns.Count ? column with { Origin = null } : column),
        .. entry.Syntax.Added.SelectMany(item => BindItem(item, entry.Scope)),
    ];

    private IReadOnlyList<BoundColumn<TType>> BindRecursion(CommonTableEntry<TType> entry, SetOperation set)
    {
        var scope = BindCommonTables(entry.Syntax.Query, entry.Scope);
        var first = BindBody(set.First, scope);
        var relation = -NewId();

        IReadOnlyList<BoundColumn<TType>> Step(IReadOnlyList<BoundColumn<TType>> assumed)
        {
            entry.IsRead = false;
            entry.Columns = Declare(entry, [.. assumed.Select((column, i) => column with { Nulls = Nullness.Of(new(relation, i)) })]);
            return FinishColumns(Combine(first, set, scope));
        }

        var start = FinishColumns(first);
        var columns = Step(start);
        if (entry.IsRead && !columns.Select(column => column.Type).SequenceEqual(start.Select(column => column.Type)))
        {
            // The further rows were typed on the assumption that all rows are like the first ones.
            var wide = columns;
            columns =
                [.. Step(wide).Select((column, i) => Equals(column.Type, wide[i].Type) ? column : column with { Type = UnknownType })];
        }

        return [.. columns.Select((column, i) => column with { Nulls = CloseOver(columns, relation, i) })];
    }
}
