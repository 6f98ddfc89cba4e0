using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Tablewright;

/// <summary>Registers a <see cref="Database"/> with dependency injection.</summary>
public static class TablewrightServices
{
    /// <summary>
    /// Registers one database for the whole application. It logs to the application's log, and is disposed with the container.
    /// </summary>
    /// <param name="services">The services.</param>
    /// <param name="create">Makes the database, when it is first needed.</param>
    /// <param name="options">Its options. Without a logger of their own they get the one named "Tablewright".</param>
    public static IServiceCollection AddTablewright(
        this IServiceCollection services, Func<IServiceProvider, Database> create, DatabaseOptions? options = null) =>
        services.AddKeyedTablewright(key: null, create, options);

    /// <summary>Like <see cref="AddTablewright"/>, under a key, for an application that has several.</summary>
    public static IServiceCollection AddKeyedTablewright(
        this IServiceCollection services, object? key, Func<IServiceProvider, Database> create, DatabaseOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(create);

        // The one that owns the connections is registered too, under a key that nobody has, so that the container disposes it.
        var owner = new object();
        options ??= new();
        return services
            .AddKeyedSingleton(owner, (provider, _) => create(provider))
            .AddKeyedSingleton(key, (provider, _) => provider.GetRequiredKeyedService<Database>(owner).WithOptions(
                options with { Logger = options.Logger ?? provider.GetService<ILoggerFactory>()?.CreateLogger("Tablewright") }));
    }
}
