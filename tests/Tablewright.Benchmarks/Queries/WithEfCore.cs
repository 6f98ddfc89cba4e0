using System.Text.Json;
using Company;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Npgsql;

namespace Tablewright.Benchmarks.Queries;

/// <summary>Pooled contexts, with neither tracking nor checks of thread safety.</summary>
internal sealed class WithEfCore(NpgsqlDataSource source)
{
    private static readonly Func<Context, int, Task<PersonRecord?>> ByKey =
        EF.CompileAsyncQuery((Context db, int id) => db.Set<PersonRecord>().FirstOrDefault(person => person.Id == id));

    private static readonly Func<Context, int, IAsyncEnumerable<PersonRecord>> UpTo = EF.CompileAsyncQuery(
        (Context db, int last) => db.Set<PersonRecord>().Where(person => person.Id <= last).OrderBy(person => person.Id).AsQueryable());

    private readonly PooledDbContextFactory<Context> _contexts = new(new DbContextOptionsBuilder<Context>()
        .UseNpgsql(source)
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
        .EnableThreadSafetyChecks(false)
        .Options);

    public Task<PersonRecord?> ByKeyAsync(int id) => UseAsync(db => db.Set<PersonRecord>().FirstOrDefaultAsync(person => person.Id == id));

    public Task<PersonRecord?> ByKeyCompiledAsync(int id) => UseAsync(db => ByKey(db, id));

    public Task<List<Match>> SearchAsync(Search search) => UseAsync(db => Query(db, search).ToListAsync());

    public Task<List<PersonRecord>> UpToAsync(int last) =>
        UseAsync(db => db.Set<PersonRecord>().Where(person => person.Id <= last).OrderBy(person => person.Id).ToListAsync());

    public Task<List<PersonRecord>> UpToCompiledAsync(int last) => UseAsync(db => UpTo(db, last).ToListAsync().AsTask());

    public Task<List<Squad>> SquadsAsync(int last) => UseAsync(db => db.Set<Squad>()
        .Where(team => team.Id <= last)
        .Include(team => team.Members.OrderBy(person => person.Id))
        .OrderBy(team => team.Id)
        .ToListAsync());

    public string Render(Search search)
    {
        using var db = _contexts.CreateDbContext();
        return Query(db, search).ToQueryString();
    }

    private static IQueryable<Match> Query(Context db, Search search) => search.ApplyTo(db.Set<PersonRecord>(), db.Set<Squad>());

    private async Task<T> UseAsync<T>(Func<Context, Task<T>> work)
    {
        await using var db = _contexts.CreateDbContext();
        return await work(db);
    }

    private sealed class Context(DbContextOptions<Context> options) : DbContext(options)
    {
        protected override void OnModelCreating(ModelBuilder model)
        {
            model.Entity<PersonRecord>().ToTable("person").Property(person => person.Joined).HasColumnType("timestamp");
            model.Entity<Squad>().ToTable("team").HasMany(team => team.Members).WithOne().HasForeignKey(person => person.TeamId);
            foreach (var property in model.Model.GetEntityTypes().SelectMany(entity => entity.GetProperties()))
            {
                property.SetColumnName(JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name));
            }
        }
    }
}
