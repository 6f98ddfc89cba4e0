using Company;
using static Company.Tables;
using static Tablewright.Sql;

namespace Tablewright.Benchmarks.Queries;

internal sealed class WithTablewright(Database db)
{
    private static readonly CompiledQuery<int, PersonRecord> ByKey = Compile((Expr<int> id) => SelectFrom(Person).Where(Person.Id == id));

    public Task<PersonRecord?> ByKeyAsync(int id) => SelectFrom(Person).Where(Person.Id == id).SingleOrDefaultAsync(db);

    public Task<PersonRecord?> ByKeyCompiledAsync(int id) => ByKey.With(id).SingleOrDefaultAsync(db);

    public Task<List<Match>> SearchAsync(Search search) => Query(search).ToListAsync(db);

    public Task<List<PersonRecord>> UpToAsync(int last) => SelectFrom(Person).Where(Person.Id <= last).OrderBy(Person.Id).ToListAsync(db);

    public Task<long> LoadAsync(IEnumerable<ArrivalInsert> rows) => db.BulkInsertAsync(Arrival, rows);

    public async Task<List<PersonRecord?>> BatchAsync(IEnumerable<int> ids)
    {
        var batch = new Batch();
        var results = ids.Select(id => batch.Add(SelectFrom(Person).Where(Person.Id == id))).ToList();
        await batch.ExecuteAsync(db);
        return results.ConvertAll(result => result.Value.SingleOrDefault());
    }

    public Task<List<Squad>> SquadsAsync(int last) =>
        Select(Team.Id, Team.Name, Nested(SelectFrom(Person).Where(Person.TeamId == Team.Id).OrderBy(Person.Id)))
            .From(Team)
            .Where(Team.Id <= last)
            .OrderBy(Team.Id)
            .Map((id, name, members) => new Squad { Id = id, Name = name, Members = members })
            .ToListAsync(db);

    public string Render(Search search) => Query(search).ToSql(db).Text;

    private static SelectQuery<Match> Query(Search search) => Select(Person.Id, Person.Name, Person.Email, Team.Name)
        .From(Person)
        .Join(Team).On(Team.Id == Person.TeamId)
        .WhereIf(search.MinAge is not null, () => Person.Age >= search.MinAge!.Value)
        .WhereIf(search.Active is not null, () => Person.Active == search.Active!.Value)
        .WhereIf(search.NamePart is not null, () => Person.Name.Contains(search.NamePart!))
        .OrderBy(Person.Id)
        .Limit(Search.Rows)
        .Map((id, name, email, team) => new Match(id, name, email, team));
}
