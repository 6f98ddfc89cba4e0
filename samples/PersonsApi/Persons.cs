using System.Text.Json;
using System.Text.Json.Nodes;
using PersonsApi.Db;
using Tablewright;
using static PersonsApi.Db.Tables;
using static Tablewright.Sql;

namespace PersonsApi;

internal sealed record PersonBody(string Name, string Email, DateOnly? Born = null);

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
            ChangeAsync(id, body.Name, body.Email, body.Born, db, cancel));
        persons.MapPatch("/{id}", (long id, JsonObject body, Database db, CancellationToken cancel) =>
            ChangeAsync(id, Field<string>(body, "name"), Field<string>(body, "email"), Field<DateOnly?>(body, "born"), db, cancel));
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
    private static async Task<IResult> ChangeAsync(
        long id, Optional<string> name, Optional<string> email, Optional<DateOnly?> born, Database db, CancellationToken cancel) =>
        Found(await Update(Person)
            .Set(Person.Name, name)
            .Set(Person.Email, email)
            .Set(Person.Born, born)
            .Where(Person.Id == id)
            .Returning(Person)
            .SingleOrDefaultAsync(db, cancel));

    private static Optional<T> Field<T>(JsonObject body, string name) =>
        body.TryGetPropertyValue(name, out var value) ? new Optional<T>(value.Deserialize<T>()!) : default;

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
        catch (Exception error) when (error is NotNullViolationException or JsonException)
        {
            return Results.Problem("A field has a value that it cannot take.", statusCode: StatusCodes.Status400BadRequest);
        }
    }
}
