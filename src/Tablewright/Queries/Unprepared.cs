using Tablewright.Reading;
using Tablewright.Rendering;

namespace Tablewright;

/// <summary>A query that is planned anew each time.</summary>
internal sealed class UnpreparedQuery<T>(Query<T> query) : Query<T>
{
    internal override (RenderedSql Sql, RowReader<T> Reader) Prepare(Database db, object?[]? arguments = null)
    {
        var (sql, reader) = query.Prepare(db, arguments);
        return (sql with { IsUnprepared = true }, reader);
    }

    internal override Task<List<T>> ReadAsync(Database db, int maxRows, CancellationToken cancellationToken) =>
        query.ReadAsync(db.WithoutPreparing(), maxRows, cancellationToken);

    internal override Query<T> FirstRowOnly() => new UnpreparedQuery<T>(query.FirstRowOnly());
}

/// <summary>A command that is planned anew each time.</summary>
internal sealed class UnpreparedCommand(Command command) : Command
{
    internal override RenderedSql Render(Database db, object?[]? arguments = null) =>
        command.Render(db, arguments) with { IsUnprepared = true };

    internal override Task<WriteResult> RunAsync(Database db, CancellationToken cancellationToken) =>
        command.RunAsync(db.WithoutPreparing(), cancellationToken);
}
