using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Npgsql;

namespace Tablewright.Operations.Tests;

public sealed class HostingTests
{
    [Fact]
    public async Task Keyed_databases_are_apart_and_go_with_the_container()
    {
        var services = new ServiceCollection()
            .AddTablewright(_ => new SqliteDatabase("Data Source=:memory:"))
            .AddKeyedTablewright("other", _ => new SqliteDatabase("Data Source=:memory:"))
            .BuildServiceProvider();
        var (main, other) = (services.GetRequiredService<Database>(), services.GetRequiredKeyedService<Database>("other"));
        await Shop.Lite.Schema.MigrateAsync(main);

        Assert.Same(main, services.GetRequiredService<Database>());
        Assert.Equal(
            (false, true), ((await Shop.Lite.Schema.VerifyAsync(main)).IsBreaking, (await Shop.Lite.Schema.VerifyAsync(other)).IsBreaking));
        await services.DisposeAsync();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => Select(Value(1)).SingleAsync(other));
    }

    [Fact]
    public async Task The_health_check_tells_whether_the_database_answers()
    {
        var connection = await PostgresServer.CreateDatabaseAsync();
        await using var up = new PostgresDatabase(connection);
        await using var down = new PostgresDatabase($"{connection};Database=not_there");

        Assert.Equal(HealthStatus.Healthy, (await new DatabaseHealthCheck(up).CheckHealthAsync(new())).Status);
        Assert.Equal(HealthStatus.Unhealthy, (await new DatabaseHealthCheck(down).CheckHealthAsync(new())).Status);
    }

    [Fact]
    public async Task A_URL_works_as_a_connection_string()
    {
        var server = new NpgsqlConnectionStringBuilder(await PostgresServer.CreateDatabaseAsync());
        var password = string.Concat((server.Password ?? "").Select(c => $"%{(int)c:X2}"));
        var url = $"postgresql://{server.Username}:{password}@{Uri.EscapeDataString(server.Host!)}:{server.Port}/{server.Database}";
        await using var db = new PostgresDatabase($"{url}?application_name=my%20app&sslmode=prefer&connect_timeout=30");

        var found = await Select(Fragment<string>($"current_database()::text"), Fragment<string>($"current_setting('application_name')"))
            .SingleAsync(db);

        Assert.Equal((server.Database, "my app"), found);
        Assert.Throws<ArgumentException>(() => new PostgresDatabase($"{url}?nonsense=1"));
    }
}
