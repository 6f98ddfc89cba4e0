using System.Data.Common;
using Tablewright.Execution;
using Tablewright.Infrastructure;
using Tablewright.Rendering;
using Tablewright.Tree;

namespace Tablewright.Sqlite.Execution;

/// <summary>Loads rows through one prepared INSERT, or one for each shape if the rows leave different columns to their defaults.</summary>
internal sealed class StatementLoader<TRecord, TInsert>(Database db, Table<TRecord, TInsert> table) : ValueWriter
    where TRecord : class
    where TInsert : class
{
    private const int MostStatements = 32;

    private readonly List<(InsertShape Shape, DbCommand Command)> _statements = [];
    private DbCommand _current = null!;
    private int _next;

    public async Task<long> LoadAsync(IAsyncEnumerable<TInsert> rows, CancellationToken cancellationToken)
    {
        var count = 0L;
        try
        {
            await foreach (var row in rows.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                (_current, _next) = (StatementFor(row), 0);
                table.WriteValues(this, row);
                count += await _current.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
            }

            return count;
        }
        finally
        {
            _statements.ForEach(statement => statement.Command.Dispose());
        }
    }

    public override void Write<T>(Column<T> column, T value)
    {
        var parameter = _current.Parameters[_next++];
        parameter.Value = DBNull.Value;
        if (value is not null)
        {
            column.Type.Copy(parameter, value);
        }
    }

    internal override void WriteDefault(IColumn column)
    {
    }

    private DbCommand StatementFor(TInsert row)
    {
        foreach (var (shape, command) in _statements)
        {
            if (shape.Fits(table, row))
            {
                return command;
            }
        }

        if (_statements.Count == MostStatements)
        {
            _statements[0].Command.Dispose();
            _statements.RemoveAt(0);
        }

        var collector = new ValueCollector();
        table.WriteValues(collector, row);
        var insert = new InsertNode(table.TableNode, [.. collector.Values.Select(pair => pair.Column.Field)])
        {
            Rows = [[.. collector.Values.Select(pair => pair.Value)]],
        };
        _statements.Add((InsertShape.Of(table, row), db.Driver.CreateCommand(db.Session!, SqlWriter.Render(insert, db))));
        return _statements[^1].Command;
    }
}
