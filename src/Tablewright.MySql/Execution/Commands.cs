using System.Data.Common;
using System.Text;
using MySqlConnector;
using Tablewright.Execution;
using Tablewright.MySql.Rendering;
using Tablewright.Rendering;

namespace Tablewright.MySql.Execution;

/// <summary>Makes the driver's commands from rendered statements.</summary>
internal static class Commands
{
    public static DbCommand Single(Session session, string prefix, RenderedSql sql)
    {
        var command = session.CreateCommand("");
        command.CommandText = prefix + Bind(sql, command.Parameters);
        return command;
    }

    /// <summary>Statements that go in one round trip, after some text that returns no rows.</summary>
    public static MySqlBatch Batch(Session session, string prefix, IEnumerable<RenderedSql> statements)
    {
        var batch = new MySqlBatch((MySqlConnection)session.Connection, (MySqlTransaction?)session.Transaction?.Handle);
        if (session.IsUntimed)
        {
            batch.Timeout = 0;
        }

        foreach (var sql in statements)
        {
            var command = new MySqlBatchCommand();
            command.CommandText = (batch.BatchCommands.Count == 0 ? prefix : "") + Bind(sql, command.Parameters);
            batch.BatchCommands.Add(command);
        }

        return batch;
    }

    /// <summary>Adds the parameters, one for each value of a list, and returns the text that names them.</summary>
    private static string Bind(RenderedSql sql, DbParameterCollection parameters)
    {
        var text = sql.Text;
        for (var index = 0; index < sql.ParameterCount; index++)
        {
            var (name, parameter) = ($"@p{index + 1}", sql.CreateParameter(index));
            if (parameter.Value is not object[] values)
            {
                parameter.ParameterName = name;
                parameters.Add(parameter);
                continue;
            }

            var names = new StringBuilder(values.Length == 0 ? "SELECT NULL FROM DUAL WHERE FALSE" : "");
            foreach (var (position, value) in values.Index())
            {
                var item = new MySqlParameter($"{name}_{position}", value);
                parameters.Add(item);
                names.Append(position == 0 ? "" : ",").Append(item.ParameterName);
            }

            text = text.Replace(MySqlDialect.ListPlaceholder(name), $"({names})", StringComparison.Ordinal);
        }

        return text;
    }
}
