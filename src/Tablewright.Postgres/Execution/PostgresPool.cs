using System.Collections.Concurrent;
using System.Data.Common;
using Npgsql;
using Tablewright.Execution;
using Tablewright.Rendering;

namespace Tablewright.Postgres.Execution;

/// <summary>
/// Lends the connections of a data source. Each goes back to Npgsql's pool after use, and is reset there. What is kept here is only the
/// closed connection object with its command, which saves making them again.
/// </summary>
internal sealed class PostgresPool(PostgresSource source, bool prefersReplica)
{
    private const int MostSpares = 64;

    private readonly ConcurrentQueue<Session> _spares = [];

    /// <summary>One spare that is cheaper to reach than the queue. Callers that take turns need no other.</summary>
    private Session? _nearest;
    private Route _route = Route.To(source.Current, prefersReplica);

    public PostgresSource Source => source;

    public async ValueTask<Session> TakeAsync(CancellationToken cancellationToken)
    {
        while (true)
        {
            var route = _route.Source == source.Current ? _route : _route = Route.To(source.Current, prefersReplica);
            var spare = Interlocked.Exchange(ref _nearest, null);
            var session = (spare is not null || _spares.TryDequeue(out spare)) && ((Command)spare.Commands!).Route == route
                ? spare
                : new(route.Hosts.CreateConnection()) { Commands = new Command(route) };
            await session.Connection.OpenAsync(cancellationToken).ConfigureAwait(false);

            // Opening it may have shown that this source cannot be used.
            if (route.Source == source.Current)
            {
                return session;
            }

            await session.Connection.DisposeAsync().ConfigureAwait(false);
        }
    }

    public ValueTask GiveBackAsync(Session session)
    {
        if (!session.Commands!.CanBeKept)
        {
            return session.Connection.DisposeAsync();
        }

        var closing = session.Connection.CloseAsync();
        return closing.IsCompletedSuccessfully ? Keep(session) : KeepAfterAsync(closing, session);
    }

    private async ValueTask KeepAfterAsync(Task closing, Session session)
    {
        await closing.ConfigureAwait(false);
        await Keep(session).ConfigureAwait(false);
    }

    private ValueTask Keep(Session closed)
    {
        if (Interlocked.CompareExchange(ref _nearest, closed, null) is null)
        {
            return default;
        }

        if (_spares.Count >= MostSpares)
        {
            return closed.Connection.DisposeAsync();
        }

        _spares.Enqueue(closed);
        return default;
    }

    private sealed class Route(NpgsqlDataSource source, NpgsqlDataSource hosts)
    {
        public NpgsqlDataSource Source => source;

        public NpgsqlDataSource Hosts => hosts;

        /// <summary>Among several hosts Npgsql would take any, unless the connection string says which.</summary>
        public static Route To(NpgsqlDataSource source, bool prefersReplica) => new(source, source switch
        {
            NpgsqlMultiHostDataSource hosts when prefersReplica => hosts.WithTargetSession(TargetSessionAttributes.PreferStandby),
            NpgsqlMultiHostDataSource hosts when !ChoosesHost(hosts) => hosts.WithTargetSession(TargetSessionAttributes.Primary),
            _ => source,
        });

        private static bool ChoosesHost(NpgsqlDataSource source) =>
            new NpgsqlConnectionStringBuilder(source.ConnectionString).TargetSessionAttributes is not null;
    }

    /// <summary>One command serves every statement, since Npgsql keeps what is prepared with the physical connection.</summary>
    private sealed class Command(Route route) : KeptCommands
    {
        private DbCommand? _idle;

        public Route Route => route;

        public override DbCommand Take(Session session, in RenderedSql sql)
        {
            var command = Interlocked.Exchange(ref _idle, null) ?? session.Connection.CreateCommand();
            command.CommandText = PostgresDriver.TextOf(sql);
            sql.AddParameters(command.Parameters);
            return command;
        }

        public override void PutBack(DbCommand command)
        {
            command.Parameters.Clear();
            _idle = command;
        }
    }
}
