using PersonsApi.Db;
using Tablewright;
using static PersonsApi.Db.Tables;
using static Tablewright.Sql;

namespace PersonsApi;

internal sealed record PersonBody(string Name, string Email, DateOnly? Born = null);

/// <summary>A property that the JSON lacks is unset, which differs from null.</summary>
internal sealed record PersonPatch(Optional<string> Name = default, Optional<string> Email = default, Optional<DateOnly?> Born = default);

/// <summary>The filters, the order and the page of a list. <c>After</c> is the id of the last person on the page before.</summary>
internal sealed record Search(string? Name, DateOnly? BornSince, long? After, string Sort = "id", bool Descending = false, int Limit = 20);

internal static class Persons
{
    public static void MapPersons(this WebApplication app)
    {
        var persons = app.MapGroup("/persons").AddEndpointFilter(AnswerFailuresAsync);
        persons.MapGet("/", ListAsync);
        persons.MapGet("/{id}", async (long id, Database db, CancellationToken cancel) => Found(await db.FindAsync(Person, id, cancel)));
        persons.MapPost("/", CreateAsync);
        persons.MapPut("/{id}", (long id, PersonBody body, Database db, CancellationToken cancel) =>
            ChangeAsync(id, new(body.Name, body.Email, body.Born), db, cancel));
        persons.MapPatch("/{id}", ChangeAsync);
        persons.MapDelete("/{id}", async (long id, Database db, CancellationToken cancel) =>
            await db.DeleteAsync(Person, id, cancel) ? Results.NoContent() : Results.NotFound());
    }

    private static async Task<IResult> ListAsync([AsParameters] Search search, Database db, CancellationToken cancel)
    {
        if (Person.FindColumn(search.Sort) is not { } column)
        {
            return Results.Problem($"A person has no '{search.Sort}' to sort by.", statusCode: StatusCodes.Status400BadRequest);
        }

        var query = SelectFrom(Person)
            .WhereIf(search.Name is not null, () => Person.Name.Contains(search.Name!))
            .WhereIf(search.BornSince is not null, () => Person.Born >= search.BornSince)
            .OrderBy(search.Descending ? column.Desc() : column.Asc(), Person.Id)
            .Limit(Math.Clamp(search.Limit, 1, 100));
        if (search.After is { } id)
        {
            if (await db.FindAsync(Person, id, cancel) is not { } last)
            {
                return Results.NotFound();
            }

            object? value = column.Name switch { "name" => last.Name, "email" => last.Email, "born" => last.Born, _ => last.Id };
            query = query.After(value, id);
        }

        return Results.Ok(await query.ToListAsync(db, cancel));
    }

    private static async Task<IResult> CreateAsync(PersonBody body, Database db, CancellationToken cancel)
    {
        var person = await db.InsertAsync(Person, new PersonInsert { Name = body.Name, Email = body.Email, Born = body.Born }, cancel);
        return Results.Created($"/persons/{person.Id}", person);
    }

    /// <summary>One UPDATE, which leaves alone what is unset.</summary>
    private static async Task<IResult> ChangeAsync(long id, PersonPatch patch, Database db, CancellationToken cancel) =>
        Found(await Update(Person)
            .Set(Person.Name, patch.Name)
            .Set(Person.Email, patch.Email)
            .Set(Person.Born, patch.Born)
            .Where(Person.Id == id)
            .Returning(Person)
            .SingleOrDefaultAsync(db, cancel));

    private static IResult Found(PersonRecord? person) => person is null ? Results.NotFound() : Results.Ok(person);

    private static async ValueTask<object?> AnswerFailuresAsync(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (UniqueViolationException)
        {
            return Results.Problem("Another person has this email address.", statusCode: StatusCodes.Status409Conflict);
        }
        catch (NotNullViolationException)
        {
            return Results.Problem("A name or an email address cannot be null.", statusCode: StatusCodes.Status400BadRequest);
        }
    }
}
