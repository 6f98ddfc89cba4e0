using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright;

/// <summary>Splits an insert of many rows into the statements that the engine can take, and runs them all or nothing.</summary>
internal static class WriteParts
{
    /// <summary>Well below the engines' limits, where binding is still quick and an upsert's own values still fit.</summary>
    private const int MostValues = 4000;

    public static RenderedSql RenderWhole(WriteNode write, Database db, object?[]? arguments) => Split(write, db.Dialect) is [var only]
        ? SqlWriter.Render(only, db, arguments)
        : throw new InvalidQueryException(
            "This insert is not one statement, since it has no rows or must be split. Run it with ExecuteAsync or ToListAsync.");

    public static async Task<T[]> RunAsync<T>(
        WriteNode write, Database db, Func<Database, RenderedSql, Task<T>> run, CancellationToken cancellationToken)
    {
        var statements = Split(write, db.Dialect).ConvertAll(part => SqlWriter.Render(part, db));

        async Task<T[]> RunAllAsync(Database on)
        {
            var results = new T[statements.Count];
            for (var i = 0; i < results.Length; i++)
            {
                results[i] = await run(on, statements[i]).ConfigureAwait(false);
            }

            return results;
        }

        return await (statements.Count > 1 ? db.TransactAsync(RunAllAsync, cancellationToken) : RunAllAsync(db)).ConfigureAwait(false);
    }

    private static List<WriteNode> Split(WriteNode write, Dialect dialect)
    {
        if (write is not InsertNode { Query: null } insert)
        {
            return [write];
        }

        List<WriteNode> parts = [];
        var most = Math.Max(1, MostValues / Math.Max(1, insert.Columns.Count));
        for (var start = 0; start < insert.Rows.Count;)
        {
            var first = insert.Rows[start];
            var end = start + 1;
            while (end < insert.Rows.Count && end - start < most && CanShareStatement(first, insert.Rows[end], dialect))
            {
                end++;
            }

            parts.Add(WithRows(insert, [.. insert.Rows.Skip(start).Take(end - start)]));
            start = end;
        }

        return parts;
    }

    /// <summary>Without DEFAULT in VALUES, the rows of one statement must leave out the same columns, and not all of them.</summary>
    private static bool CanShareStatement(Node?[] first, Node?[] other, Dialect dialect) => Array.Exists(first, value => value is not null)
        && (dialect.Has(Features.DefaultInValues) || first.Zip(other).All(pair => pair.First is null == pair.Second is null));

    private static InsertNode WithRows(InsertNode insert, List<Node?[]> rows)
    {
        var given = Enumerable.Range(0, insert.Columns.Count).Where(i => rows.Exists(row => row[i] is not null)).ToList();
        return insert with
        {
            Columns = given.ConvertAll(i => insert.Columns[i]),
            Rows = rows.ConvertAll(row => given.Select(i => row[i]).ToArray()),
        };
    }
}
