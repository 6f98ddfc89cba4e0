using System.Collections.Concurrent;

namespace Tablewright.Testing;

/// <summary>The innermost interceptor of a fake database: it answers each statement instead of running it.</summary>
internal sealed class Script : IStatementInterceptor
{
    private readonly ConcurrentQueue<Func<StatementInfo, object>> _answers = [];
    private readonly ConcurrentQueue<SqlText> _statements = [];

    public IReadOnlyList<SqlText> Statements => [.. _statements];

    public void Enqueue(Func<StatementInfo, object> answer) => _answers.Enqueue(answer);

    public void Record(string text, params IReadOnlyList<object?> values) => _statements.Enqueue(new(text, values));

    public async Task<TResult> ExecuteAsync<TResult>(
        StatementInfo statement, Func<Task<TResult>> proceed, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (statement.Kind is StatementKind.Batch or StatementKind.BulkInsert)
        {
            return await proceed().ConfigureAwait(false);
        }

        Record(statement.Text, statement.Values);
        var wanted = statement.Kind == StatementKind.Command
            ? "Affects(rows)"
            : $"Returns with rows of {typeof(TResult).GenericTypeArguments[0]}";
        return !_answers.TryDequeue(out var answer)
            ? throw new InvalidOperationException($"No answer is queued for this statement. Call {wanted}. {statement.Text}")
            : answer(statement) is TResult result
                ? result
                : throw new InvalidOperationException(
                    $"The next answer does not fit this statement, which needs {wanted}. {statement.Text}");
    }
}
