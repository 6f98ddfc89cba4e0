using System.Data.Common;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;
using Tablewright.Execution;
using Tablewright.Rendering;

namespace Tablewright.Observing;

/// <summary>Looks for waste across statements, and reports each finding once. All that it remembers is bounded.</summary>
internal sealed partial class QueryDoctor(DatabaseOptions options)
{
    private const int Repeats = 10;
    private const int ManyRows = 100;
    private const int MostRemembered = 1000;
    private const int LongestRemembered = 4000;

    private readonly Lock _gate = new();
    private readonly ConditionalWeakTable<object, Unit> _units = [];
    private readonly Dictionary<string, string> _textsByShape = [];
    private readonly HashSet<(QueryDiagnosticKind, int)> _reported = [];

    public void Examine(RenderedSql sql, TransactionState? transaction)
    {
        List<(QueryDiagnosticKind Kind, string Message)> findings = [.. sql.Notes?.Findings ?? []];
        if (sql.Text.Length <= LongestRemembered)
        {
            var shape = ShapeOf(sql.Text);
            lock (_gate)
            {
                FindNearDuplicate(sql.Text, shape, findings);
                if ((transaction ?? (object?)RootOf(Activity.Current)) is { } unit)
                {
                    FindInUnit(_units.GetOrCreateValue(unit), sql, findings);
                }
            }
        }

        findings.ForEach(finding => Report(new(finding.Kind, finding.Message, sql.Text)));
    }

    /// <summary>Reads a little further in a stream that was left, to tell whether much was left.</summary>
    public async Task ExamineRestAsync(string sql, DbDataReader rest)
    {
        var unread = 0;
        try
        {
            while (unread < ManyRows && await rest.ReadAsync().ConfigureAwait(false))
            {
                unread++;
            }
        }
        catch (Exception error) when (error is DbException or OperationCanceledException)
        {
            return;
        }

        if (unread == ManyRows)
        {
            Report(new(
                QueryDiagnosticKind.AbandonedStream,
                $"A stream was left with at least {ManyRows} rows unread. Give the query a Limit.",
                sql));
        }
    }

    private static Activity? RootOf(Activity? activity) => activity?.Parent is { } parent ? RootOf(parent) : activity;

    private static string ShapeOf(string sql)
    {
        var aliases = Alias().Matches(sql).Select(match => match.Groups[1].Value).Distinct().ToList();
        return string.Join(' ', Token().Matches(sql).Select(token =>
            token.Groups["literal"].Success ? "?"
            : aliases.IndexOf(token.Value) is >= 0 and var index ? $"#{index}"
            : token.Value[0] == '"' ? token.Value : token.Value.ToUpperInvariant()));
    }

    private static void FindInUnit(Unit unit, RenderedSql sql, List<(QueryDiagnosticKind, string)> findings)
    {
        if ((unit.Counts.Count < MostRemembered || unit.Counts.ContainsKey(sql.Text))
            && (unit.Counts[sql.Text] = unit.Counts.GetValueOrDefault(sql.Text) + 1) == Repeats)
        {
            findings.Add((QueryDiagnosticKind.Repeated,
                $"This has run {Repeats} times in one request or transaction. Use a join, Nested, In or one write for all rows."));
        }

        if (sql.Notes?.AggregatedTable is { } table && unit.Last.AggregatedTable == table && unit.Last.Text != sql.Text)
        {
            findings.Add((QueryDiagnosticKind.ConsecutiveAggregates,
                $"The statement before this one aggregated '{table}' too. Select both aggregates at once, each with its Filter."));
        }

        unit.Last = (sql.Text, sql.Notes?.AggregatedTable);
    }

    private void FindNearDuplicate(string text, string shape, List<(QueryDiagnosticKind, string)> findings)
    {
        if (_textsByShape.Count == MostRemembered)
        {
            _textsByShape.Clear();
        }

        // A statement with literals has countless forms, and one report for them is enough.
        if (!_textsByShape.TryAdd(shape, text) && _textsByShape[shape] is { Length: > 0 } first && first != text)
        {
            _textsByShape[shape] = "";
            findings.Add((QueryDiagnosticKind.NearDuplicate,
                $"This statement differs only in literals, spacing or aliases from: {first}. Use one text, with values as parameters."));
        }
    }

    private void Report(QueryDiagnostic diagnostic)
    {
        lock (_gate)
        {
            if (_reported.Count == MostRemembered)
            {
                _reported.Clear();
            }

            if (!_reported.Add((diagnostic.Kind, diagnostic.Sql.GetHashCode(StringComparison.Ordinal))))
            {
                return;
            }
        }

        if (options.Logger is { } logger)
        {
            LogDiagnostic(logger, diagnostic.Kind, diagnostic.Message, diagnostic.Sql);
        }

        try
        {
            options.OnDiagnostic?.Invoke(diagnostic);
        }
        catch (Exception error)
        {
            LogListenerFailed(options.Logger ?? Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance, error);
        }
    }

    [GeneratedRegex("""(?<literal>'(?:[^']|'')*'|\d+(?:\.\d+)?|\$\d+)|"(?:[^"]|"")*"|\w+|\S""")]
    private static partial Regex Token();

    /// <summary>What follows AS, unless it ends a cast.</summary>
    [GeneratedRegex("""\bAS\s+(?>("(?:[^"]|"")*"|\w+))(?![.(\[]|\s*\))""", RegexOptions.IgnoreCase)]
    private static partial Regex Alias();

    [LoggerMessage(4, LogLevel.Warning, "{Kind}: {Advice} {Sql}")]
    private static partial void LogDiagnostic(ILogger logger, QueryDiagnosticKind kind, string advice, string sql);

    [LoggerMessage(5, LogLevel.Error, "The listener for query diagnostics failed.")]
    private static partial void LogListenerFailed(ILogger logger, Exception error);

    /// <summary>A request or a transaction.</summary>
    private sealed class Unit
    {
        public Dictionary<string, int> Counts { get; } = [];

        public (string? Text, string? AggregatedTable) Last { get; set; }
    }
}
