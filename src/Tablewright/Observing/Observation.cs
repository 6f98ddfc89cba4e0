using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Logging;

namespace Tablewright.Observing;

/// <summary>One statement as the log and the telemetry see it, from its start until it is disposed.</summary>
internal sealed partial class Observation(Database db, StatementInfo statement) : IDisposable
{
    private readonly Activity? _span = Telemetry.Start(db.Driver, statement);
    private readonly long _start = Stopwatch.GetTimestamp();
    private Exception? _error;

    /// <summary>Notes a failure, as an exception filter that lets it pass.</summary>
    public bool Fail(Exception error)
    {
        _error = error;
        return false;
    }

    public void Dispose()
    {
        var elapsed = Stopwatch.GetElapsedTime(_start);
        Telemetry.Stop(_span, db.Driver, statement, elapsed, _error);
        if (db.Options is not { Logger: { } logger } options)
        {
            return;
        }

        var level = _error is not (null or OperationCanceledException) ? LogLevel.Error
            : elapsed >= options.SlowThreshold ? LogLevel.Warning
            : LogLevel.Debug;
        if (!logger.IsEnabled(level))
        {
            return;
        }

        var values = options.LogValues ? string.Join(", ", statement.Values.Select(Show)) : "hidden";
        if (level == LogLevel.Error)
        {
            // A driver's message may quote a value. The caller has the exception.
            LogFailed(logger, options.LogValues ? _error : null, _error!.GetType().Name, elapsed.TotalMilliseconds, statement.Text, values);
        }
        else if (level == LogLevel.Warning)
        {
            LogSlow(logger, elapsed.TotalMilliseconds, statement.Text, values);
        }
        else
        {
            LogRan(logger, elapsed.TotalMilliseconds, statement.Text, values);
        }
    }

    private static string? Show(object? value) => value switch
    {
        null => "NULL",
        string text => $"'{text}'",
        System.Collections.ICollection items => $"({items.Count} items)",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    [LoggerMessage(1, LogLevel.Debug, "Ran in {Milliseconds:0.0} ms: {Sql} [values: {Values}]")]
    private static partial void LogRan(ILogger logger, double milliseconds, string sql, string values);

    [LoggerMessage(2, LogLevel.Warning, "Slow, {Milliseconds:0.0} ms: {Sql} [values: {Values}]")]
    private static partial void LogSlow(ILogger logger, double milliseconds, string sql, string values);

    [LoggerMessage(3, LogLevel.Error, "Failed with {ErrorType} after {Milliseconds:0.0} ms: {Sql} [values: {Values}]")]
    private static partial void LogFailed(
        ILogger logger, Exception? error, string errorType, double milliseconds, string sql, string values);
}
