namespace Tablewright.Operations.Tests;

/// <summary>Where PostgreSQL's history table is made and found.</summary>
public sealed class HistoryPlaceTests
{
    private const string Places = "SELECT schemaname::text FROM pg_tables WHERE tablename = 'tablewright_migrations' ORDER BY 1";

    [Theory]
    [InlineData("app,public", "app,public", true)]
    [InlineData("app,public", "app,public", false)]
    [InlineData("app", "app", true)]
    [InlineData("", "app", false)]
    [InlineData("app,public", "", false)]
    public async Task It_is_found_after_the_files_have_made_the_first_schema_of_the_path(string firstPath, string laterPath, bool isMarked)
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1_app.sql", "CREATE SCHEMA IF NOT EXISTS app; CREATE TABLE IF NOT EXISTS app.log (n int);");
        await space.MigrateThroughAsync($"{space.Connection};Search Path={firstPath}");

        // The first release left no comment.
        await space.ExecuteAsync(isMarked ? "SELECT" : "COMMENT ON TABLE tablewright_migrations IS NULL");

        Assert.Empty(await space.MigrateThroughAsync($"{space.Connection};Search Path={laterPath}"));
        Assert.Equal(["public"], await space.QueryAsync<string>(Places));
    }

    [Fact]
    public async Task It_is_found_after_another_has_made_that_schema_but_a_tenant_gets_its_own()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        space.Write("1_log.sql", "CREATE TABLE log (n int);");
        await space.MigrateThroughAsync($"{space.Connection};Search Path=app,public");
        await space.ExecuteAsync("CREATE SCHEMA app; CREATE SCHEMA acme");

        Assert.Empty(await space.MigrateThroughAsync($"{space.Connection};Search Path=app,public"));
        Assert.Single(await space.MigrateThroughAsync($"{space.Connection};Search Path=acme,public"));
        Assert.Equal(["acme", "public"], await space.QueryAsync<string>(Places));
    }

    [Fact]
    public async Task Tenants_whose_path_is_set_on_the_connection_each_get_their_own()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        await space.ExecuteAsync("CREATE SCHEMA a; CREATE SCHEMA b");
        space.Write("1_log.sql", "CREATE TABLE log (n int);");
        await using var connection = new Npgsql.NpgsqlConnection(space.Connection);
        await connection.OpenAsync();
        var lent = new PostgresDatabase(connection);
        List<int> counts = [];

        foreach (var tenant in "abab")
        {
            await Statement($"SELECT set_config('search_path', {tenant.ToString()}, false)").ExecuteAsync(lent);
            counts.Add((await space.MigrateAsync(db: lent)).Count);
        }

        Assert.Equal([1, 1, 0, 0], counts);
    }

    [Fact]
    public async Task A_role_that_may_not_create_in_public_keeps_it_in_its_own_schema_whatever_comes_later()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        var role = $"owner_{Guid.NewGuid():N}";
        await space.ExecuteAsync(
            $"CREATE ROLE {role} LOGIN PASSWORD 'x'; CREATE SCHEMA AUTHORIZATION {role}; REVOKE CREATE ON SCHEMA public FROM PUBLIC");
        var connection = $"{space.Connection};Username={role};Password=x";
        space.Write("1_log.sql", "CREATE TABLE log (n int);");
        Assert.Single(await space.MigrateThroughAsync(connection));

        await space.ExecuteAsync($"GRANT CREATE ON SCHEMA public TO {role}; ALTER ROLE {role} SET search_path = public");

        Assert.Empty(await space.MigrateThroughAsync(connection));
        Assert.Equal([role], await space.QueryAsync<string>(Places));
        await space.ExecuteAsync($"DROP OWNED BY {role}; DROP ROLE {role}");
    }

    [Fact]
    public async Task Behind_a_pooler_a_rival_between_two_files_runs_none_twice_and_nothing_stays_on_the_servers_connections()
    {
        await using var space = await Workspace.CreateAsync("postgres");
        using var pooler = await PgBouncer.StartAsync(space.Connection);
        space.Write("1_log.sql", "CREATE TABLE log (n int); SET search_path = ''; SET app.tenant = 'x';");
        space.Write("2_row.sql", "INSERT INTO log VALUES (1);");
        IReadOnlyList<string> ofRival = [];

        var own = await space.MigrateThroughAsync(pooler.ConnectionString, new() { OnStarting = StartRival });

        Assert.Equal(["1_log.sql", "2_row.sql"], [.. own, .. ofRival]);
        Assert.Equal([1], await space.QueryAsync<int>("SELECT n FROM log"));
        Assert.Empty(await space.QueryAsync<int>(
            "SELECT 1 FROM pg_locks JOIN pg_database d ON d.oid = database WHERE datname = current_database() AND locktype = 'advisory'"));
        space.Write("3_index.sql", "SET lock_timeout = 1000; CREATE INDEX CONCURRENTLY log_n ON log (n);");
        var error = await Assert.ThrowsAsync<MigrationException>(() => space.MigrateThroughAsync(pooler.ConnectionString));
        Assert.Contains("3_index.sql(1) changes the connection's state", error.Message);

        void StartRival(string name)
        {
            if (name == "2_row.sql")
            {
                ofRival = Task.Run(() => space.MigrateThroughAsync(pooler.ConnectionString)).GetAwaiter().GetResult();
            }
        }
    }
}
