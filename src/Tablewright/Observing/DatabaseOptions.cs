using Microsoft.Extensions.Logging;

namespace Tablewright;

/// <summary>What watches the statements of a <see cref="Database"/>. All of it is off unless it is set.</summary>
public sealed record DatabaseOptions
{
    /// <summary>Gets each statement at the Debug level, slow ones and diagnostics as warnings, and failures as errors.</summary>
    public ILogger? Logger { get; init; }

    /// <summary>Whether the log shows the values of parameters, which may be personal data or secrets.</summary>
    public bool LogValues { get; init; }

    /// <summary>The time from which a statement is logged as slow.</summary>
    public TimeSpan? SlowThreshold { get; init; }

    /// <summary>What runs around each statement, the outermost first.</summary>
    public IReadOnlyList<IStatementInterceptor> Interceptors { get; init; } = [];

    /// <summary>Whether to look for wasteful or suspicious queries, and report them to the log and to <see cref="OnDiagnostic"/>.</summary>
    public bool Diagnose { get; init; }

    /// <summary>Gets each diagnostic. What it throws is logged, and never fails the query.</summary>
    public Action<QueryDiagnostic>? OnDiagnostic { get; init; }
}

/// <summary>Runs around each statement, and may change its result, run it again or not run it at all.</summary>
public interface IStatementInterceptor
{
    /// <summary>Runs a statement, usually by calling <paramref name="proceed"/>.</summary>
    /// <typeparam name="TResult">What its <see cref="StatementInfo.Kind"/> says.</typeparam>
    Task<TResult> ExecuteAsync<TResult>(StatementInfo statement, Func<Task<TResult>> proceed, CancellationToken cancellationToken);
}

/// <summary>How a statement is run, and so what its result is.</summary>
public enum StatementKind
{
    /// <summary>A <see cref="List{T}"/> of rows.</summary>
    Query,

    /// <summary>An <see cref="IAsyncEnumerable{T}"/> of rows, which runs the statement when it is enumerated.</summary>
    Stream,

    /// <summary>The number of rows affected, as a <see cref="long"/>.</summary>
    Command,

    /// <summary>The number of statements, as an <see cref="int"/>. Their results go to the batch.</summary>
    Batch,

    /// <summary>The number of rows inserted, as a <see cref="long"/>.</summary>
    BulkInsert,
}

/// <summary>A statement that is about to run.</summary>
public sealed class StatementInfo
{
    private readonly Func<SqlText> _show;

    internal StatementInfo(StatementKind kind, string text, Func<SqlText> show) => (Kind, Text, _show) = (kind, text, show);

    /// <summary>How it is run.</summary>
    public StatementKind Kind { get; }

    /// <summary>Its SQL. A batch has that of its statements, and a bulk insert only names its table.</summary>
    public string Text { get; }

    /// <summary>The values of its parameters.</summary>
    public IReadOnlyList<object?> Values => field ??= _show().Values;

    /// <summary>Whether it writes or locks rows, uses a sequence or a routine that may write, or is plain SQL, which may too.</summary>
    public bool IsWrite { get; internal init; }

    /// <summary>Whether it runs in a transaction, and so may see what others cannot.</summary>
    public bool IsInTransaction { get; internal init; }

    /// <summary>The most rows that the caller reads.</summary>
    public int MaxRows { get; internal init; } = int.MaxValue;
}

/// <summary>The kinds of <see cref="QueryDiagnostic"/>.</summary>
public enum QueryDiagnosticKind
{
    /// <summary>One query has run many times in a request or a transaction (N+1).</summary>
    Repeated,

    /// <summary>Two statements differ only in literals, spacing or aliases, so the engine plans each anew.</summary>
    NearDuplicate,

    /// <summary>Two aggregates over one table have run one after the other, and could be one query.</summary>
    ConsecutiveAggregates,

    /// <summary>A stream was left with many rows unread.</summary>
    AbandonedStream,

    /// <summary>A comparison does not depend on the row.</summary>
    TrivialCondition,

    /// <summary>A comparison with NULL can never hold.</summary>
    ComparisonWithNull,

    /// <summary>A test like <c>x % 2 = 1</c>, which misses negative numbers.</summary>
    SuspiciousModulo,

    /// <summary>Columns are joined into one text to be compared, which no index can answer.</summary>
    ConcatenationInPredicate,
}

/// <summary>Something wasteful or suspicious that a program did.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Message">What happened, and what to do.</param>
/// <param name="Sql">The statement, without its values.</param>
public sealed record QueryDiagnostic(QueryDiagnosticKind Kind, string Message, string Sql);
