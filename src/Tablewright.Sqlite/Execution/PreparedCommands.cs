using System.Data.Common;
using Tablewright.Execution;
using Tablewright.Rendering;

namespace Tablewright.Sqlite.Execution;

/// <summary>The prepared statements of one connection. The engine itself prepares one again after a change of the schema.</summary>
internal sealed class PreparedCommands : KeptCommands, IDisposable
{
    private const int MostKept = 128;
    private const int LongestKept = 8192;

    private readonly Dictionary<string, DbCommand> _idle = [];

    public override DbCommand Take(Session session, in RenderedSql sql)
    {
        // Plain SQL may turn foreign keys off, and opening the connection anew turns them on.
        IsSpoiled |= sql.IsPlain;
        if (!_idle.Remove(sql.Text, out var command))
        {
            command = session.CreateCommand(sql.Text);
        }

        command.Transaction = session.Transaction?.Handle;
        SqliteDriver.AddParameters(command, sql);
        return command;
    }

    public override void PutBack(DbCommand command)
    {
        if (_idle.Count == MostKept)
        {
            Dispose();
        }

        command.Parameters.Clear();
        if (command.CommandText.Length > LongestKept || !_idle.TryAdd(command.CommandText, command))
        {
            command.Dispose();
        }
    }

    public void Dispose()
    {
        foreach (var command in _idle.Values)
        {
            command.Dispose();
        }

        _idle.Clear();
    }
}
