using System.Data.Common;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Tablewright;

/// <summary>A health check that asks the database for an answer, past any interceptors.</summary>
public sealed class DatabaseHealthCheck(Database db) : IHealthCheck
{
    /// <inheritdoc/>
    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await db.UseAsync(default, session => session.RunAsync("SELECT 1", cancellationToken), cancellationToken).ConfigureAwait(false);
            return HealthCheckResult.Healthy();
        }
        catch (DbException error)
        {
            return new(context.Registration?.FailureStatus ?? HealthStatus.Unhealthy, "The database does not answer.", error);
        }
    }
}
