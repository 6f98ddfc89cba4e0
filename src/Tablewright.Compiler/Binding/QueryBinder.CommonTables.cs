using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Model;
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
            var name = entry.Syntax.Name;
            if (IsChecking && entries.Find(other => names.Equals(other.Syntax.Name.Text, name.Text)) != entry)
            {
                throw new SchemaException(QueryRules.Ambiguous, $"WITH has two tables named '{name}'.", name.Span);
            }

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

        if (IsChecking && found.Syntax.Query.Body is Write { Returning: [] })
        {
            throw SchemaException.Rejected($"'{name}' has no RETURNING, so it has no rows to read.", name.Span);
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
        var mayRecur = !IsChecking || entry.Scope.CommonTables.Contains(entry);
        var columns = table.Query.Body is SetOperation set && mayRecur ? BindRecursion(entry, set) : BindQuery(table.Query, entry.Scope);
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
            RequireSameTypes(entry.Syntax, start, columns);

            // The further rows were typed on the assumption that all rows are like the first ones.
            var wide = columns;
            columns =
                [.. Step(wide).Select((column, i) => Equals(column.Type, wide[i].Type) ? column : column with { Type = UnknownType })];
        }

        if (IsChecking)
        {
            BindEnding(entry.Syntax.Query, columns, scope);
        }

        return [.. columns.Select((column, i) => column with { Nulls = CloseOver(columns, relation, i) })];
    }

    private void RequireSameTypes(CommonTable table, IReadOnlyList<BoundColumn<TType>> first, IReadOnlyList<BoundColumn<TType>> all)
    {
        for (var i = 0; IsChecking && Rules.FixesRecursiveTypes && i < first.Count; i++)
        {
            var (narrow, wide) = (DataTypeOf(first[i].Type), DataTypeOf(all[i].Type));
            if (narrow.Spelling != wide.Spelling && narrow.Kind != TypeKind.Unknown && wide.Kind != TypeKind.Unknown)
            {
                var message =
                    $"This column of '{table.Name}' is {narrow.Spelling} in the first rows, but {wide.Spelling} in all. Add a cast.";
                throw new SchemaException(QueryRules.WrongType, message, first[i].Span);
            }
        }
    }
}
