using System.Data.Common;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Tablewright.Execution;

namespace Tablewright.Observing;

/// <summary>Spans and metrics by OpenTelemetry's database conventions, under the name "Tablewright".</summary>
internal static class Telemetry
{
    private const string Name = "Tablewright";

    private static readonly ActivitySource Source = new(Name);

    private static readonly Histogram<double> Duration = new Meter(Name).CreateHistogram(
        "db.client.operation.duration",
        "s",
        "The duration of database client operations.",
        tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10] });

    public static bool IsOn => Duration.Enabled || Source.HasListeners();

    public static Activity? Start(Driver driver, StatementInfo statement) => driver.HasOwnSpans
        ? null
        : Source.StartActivity(OperationOf(statement), ActivityKind.Client, default(ActivityContext), TagsOf(driver, statement))
            ?.SetTag("db.query.text", statement.Text);

    public static void Stop(Activity? span, Driver driver, StatementInfo statement, TimeSpan elapsed, Exception? error)
    {
        var tags = TagsOf(driver, statement);
        if (error is not null)
        {
            // Not the message, which may hold values.
            var code = error.GetBaseException() is DbException cause ? driver.CodeOf(cause) : null;
            var type = code ?? error.GetType().FullName;
            tags.Add("error.type", type);
            AddKnown(ref tags, "db.response.status_code", code);
            span?.SetStatus(ActivityStatusCode.Error).SetTag("error.type", type).SetTag("db.response.status_code", code);
        }

        Duration.Record(elapsed.TotalSeconds, tags);
        span?.Dispose();
    }

    private static TagList TagsOf(Driver driver, StatementInfo statement)
    {
        TagList tags = new() { { "db.system.name", driver.SystemName }, { "db.operation.name", OperationOf(statement) } };
        var (database, host, port) = driver.Endpoint;
        AddKnown(ref tags, "db.namespace", database);
        AddKnown(ref tags, "server.address", host);
        AddKnown(ref tags, "server.port", port);
        return tags;
    }

    private static void AddKnown(ref TagList tags, string name, object? value)
    {
        if (value is not (null or ""))
        {
            tags.Add(name, value);
        }
    }

    private static string OperationOf(StatementInfo statement) => statement.Kind == StatementKind.Batch
        ? "BATCH"
        : string.Concat(statement.Text.TrimStart().TakeWhile(char.IsAsciiLetter)).ToUpperInvariant();
}
