using Tablewright.Tree;

namespace Tablewright.Rendering;

// Aggregates, windows and sort keys.
internal sealed partial class SqlWriter
{
    private void WriteCall(CallSyntax call)
    {
        QueryChecks.Check(call);
        Write(call.Name).Write(call.IsDistinct ? "(DISTINCT " : "(")
            .WriteList(call.Arguments, static (sql, argument) => sql.WriteLoosely(argument));
        WriteOrderBy(" ORDER BY ", call.IsDistinct ? AsArgument(call.OrderBy, call.Arguments[0]) : call.OrderBy).Write(")");
        if (call.Filter is { } filter)
        {
            Write(" FILTER (WHERE ").WriteLoosely(filter).Write(")");
        }

        if (call.Over is not { } window)
        {
            return;
        }

        Write(window.Partition.Length > 0 ? " OVER (PARTITION BY " : " OVER (")
            .WriteList(window.Partition, static (sql, key) => sql.WriteLoosely(key));
        WriteOrderBy(window.Partition.Length > 0 ? " ORDER BY " : "ORDER BY ", window.OrderForFrame).Write(window.FrameSql).Write(")");
    }

    /// <summary>In an aggregate with DISTINCT a key must be the argument, down to its placeholders.</summary>
    private SortKey[] AsArgument(SortKey[] keys, Node argument) =>
        Array.ConvertAll(keys, key => SameInScope.AreOne(argument, key.Value.Node) ? key.With(key.Value.WithNode(argument)) : key);

    private SqlWriter WriteOrderBy(string keyword, SortKey[] keys) =>
        keys.Length == 0 ? this : Write(keyword).WriteList(keys, static (sql, key) => sql.WriteSortKey(key));

    private void WriteSortKey(SortKey key)
    {
        var nullsFirst = key.HasNullsFirst;
        if (nullsFirst is { } first && !Dialect.Has(Features.NullsOrdering))
        {
            // The engine's own order needs no second key, and can use an index.
            if (first != (key.IsDescending == Dialect.NullsAreLargest))
            {
                Write(Functions.IsNull.Of(key.Value.Node)).Write(first ? " DESC, " : ", ");
            }

            nullsFirst = null;
        }

        WriteLoosely(ValueAsKey(Dialect.SortValue(key.Value))).Write(key.IsDescending ? " DESC" : "")
            .Write(nullsFirst switch { true => " NULLS FIRST", false => " NULLS LAST", null => "" });
    }
}
