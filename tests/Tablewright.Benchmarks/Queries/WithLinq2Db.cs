using Company;
using LinqToDB;
using LinqToDB.Async;
using LinqToDB.Data;
using LinqToDB.DataProvider.PostgreSQL;
using LinqToDB.Mapping;
using Npgsql;

namespace Tablewright.Benchmarks.Queries;

/// <summary>One set of options and the default mapping schema, so that its query cache is hit.</summary>
internal sealed class WithLinq2Db(NpgsqlDataSource source)
{
    private readonly DataOptions _options = new DataOptions()
        .UseConnectionFactory(PostgreSQLTools.GetDataProvider(PostgreSQLVersion.v15), _ => source.CreateConnection())
        .UseOnEntityDescriptorCreated(Map);

    public Task<PersonRecord?> ByKeyAsync(int id) =>
        UseAsync(db => db.GetTable<PersonRecord>().FirstOrDefaultAsync(person => person.Id == id));

    public Task<List<Match>> SearchAsync(Search search) => UseAsync(db => Query(db, search).ToListAsync());

    public Task<List<PersonRecord>> UpToAsync(int last) =>
        UseAsync(db => db.GetTable<PersonRecord>().Where(person => person.Id <= last).OrderBy(person => person.Id).ToListAsync());

    public Task<long> LoadAsync(IEnumerable<ArrivalInsert> rows) =>
        UseAsync(async db => (await db.BulkCopyAsync(new BulkCopyOptions(BulkCopyType: BulkCopyType.ProviderSpecific), rows)).RowsCopied);

    public string Render(Search search)
    {
        using var db = new DataConnection(_options);
        return Query(db, search).ToSqlQuery().Sql;
    }

    private static IQueryable<Match> Query(DataConnection db, Search search) =>
        search.ApplyTo(db.GetTable<PersonRecord>(), db.GetTable<Squad>());

    private static void Map(MappingSchema schema, IEntityChangeDescriptor entity)
    {
        entity.TableName = entity.TableName switch { nameof(Squad) => "team", nameof(PersonRecord) => "person", _ => "arrival" };
        foreach (var column in entity.Columns)
        {
            column.ColumnName = System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(column.MemberName);
        }
    }

    private async Task<T> UseAsync<T>(Func<DataConnection, Task<T>> work)
    {
        await using var db = new DataConnection(_options);
        return await work(db);
    }
}
