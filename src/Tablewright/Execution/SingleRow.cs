using System.Text.RegularExpressions;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Execution;

/// <summary>A caller who wants one row gets an exception for several, and then the write that returned them must not stay.</summary>
internal static partial class SingleRow
{
    /// <summary>What such a caller reads: one row more than it wants.</summary>
    public const int MaxRows = 2;

    public static InvalidOperationException Several() => new("The query returned more than one row. Use FirstAsync or ToListAsync.");

    public static InvalidOperationException SeveralWritten() =>
        new("The write returned more than one row, and was undone. Narrow its filter, or use ToListAsync.");

    /// <summary>Whether it has to run where it can be undone, which costs a round trip.</summary>
    public static bool MayWriteSeveral(in RenderedSql sql) => sql.IsWrite && sql.Statement switch
    {
        CheckedStatement written => written.MayWriteSeveral,
        InsertNode { Query: null, Rows.Count: 1 } => false,
        UpdateNode { From: [] } update => !FixesKey(update.Table, update.Where),
        DeleteNode { Using: [] } delete => !FixesKey(delete.Table, delete.Where),
        WriteNode or SelectNode { From: [_, ..], Lock: null } => true,
        _ => Returning().IsMatch(sql.Text),
    };

    private static bool FixesKey(TableNode table, Node? filter)
    {
        if (table.Table?.Keys.PrimaryKey is not { Count: > 0 } key)
        {
            return false;
        }

        HashSet<string> open = [.. key.Select(column => column.Name)];
        for (var terms = new Stack<Node?>([filter]); terms.TryPop(out var term);)
        {
            if (term is BinaryNode { Symbol: "AND" } both)
            {
                terms.Push(both.Left);
                terms.Push(both.Right);
            }
            else if (term is BinaryNode { Symbol: "=", Left: ColumnNode column, Right: ParameterNode } && column.Source == table)
            {
                open.Remove(column.Name);
            }
        }

        return open.Count == 0;
    }

    [GeneratedRegex(@"\bRETURNING\b", RegexOptions.IgnoreCase)]
    private static partial Regex Returning();
}
