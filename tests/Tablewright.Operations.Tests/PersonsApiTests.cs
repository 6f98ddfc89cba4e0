using System.Diagnostics;
using System.Net;
using System.Net.Http.Json;
using PersonsApi.Db;

namespace Tablewright.Operations.Tests;

public sealed class PersonsApiTests : IAsyncLifetime, IDisposable
{
    private readonly HttpClient _http = new(new HttpClientHandler { UseProxy = false });
    private Process _server = null!;

    public async Task InitializeAsync()
    {
        string[] arguments = [typeof(
            PersonRecord).Assembly.Location, "--urls=http://127.0.0.1:0", "--ConnectionStrings:Persons=Data Source=:memory:"];
        _server = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardOutput = true })!;
        while (_http.BaseAddress is null)
        {
            var line = await _server.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("The sample did not start.");
            _http.BaseAddress = line.Split("Now listening on: ") is [_, var address] ? new(address) : null;
        }

        _ = _server.StandardOutput.ReadToEndAsync();
    }

    public Task DisposeAsync()
    {
        _server.Kill();
        return _server.WaitForExitAsync();
    }

    public void Dispose()
    {
        _http.Dispose();
        _server.Dispose();
    }

    [Fact]
    public async Task Persons_are_created_listed_changed_and_deleted()
    {
        Assert.Equal("Healthy", await _http.GetStringAsync("/health"));
        var created = await _http.PostAsJsonAsync("/persons", new { name = "Cleo", email = "c@example.com", born = "1990-01-01" });
        await _http.PostAsJsonAsync("/persons", new { name = "Abe", email = "a@example.com" });
        await _http.PostAsJsonAsync("/persons", new { name = "Bea", email = "b@example.com", born = "2001-02-03" });
        Assert.Equal((HttpStatusCode.Created, "/persons/1"), (created.StatusCode, created.Headers.Location?.ToString()));

        Assert.Equal(["Abe", "Bea"], await NamesAsync("sort=name&limit=2"));
        Assert.Equal(["Cleo"], await NamesAsync("sort=name&after=3"));
        Assert.Equal(["Cleo", "Abe"], await NamesAsync("sort=born&descending=true&after=3"));
        Assert.Equal(["Bea"], await NamesAsync("name=e&bornSince=2000-01-01"));

        await _http.PatchAsJsonAsync("/persons/1", new { born = (string?)null });
        await _http.PutAsJsonAsync("/persons/3", new { name = "Bee", email = "bee@example.com" });
        var patched = await _http.GetFromJsonAsync<PersonRecord>("/persons/1");
        Assert.Equal(("Cleo", null), (patched!.Name, patched.Born));
        Assert.Equal(HttpStatusCode.NoContent, (await _http.DeleteAsync("/persons/2")).StatusCode);
        Assert.Equal(["Cleo", "Bee"], await NamesAsync(""));
        Assert.Empty(await NamesAsync("bornSince=1900-01-01"));
    }

    [Fact]
    public async Task Mistakes_get_their_status_codes()
    {
        var body = new { name = "Abe", email = "a@example.com" };
        await _http.PostAsJsonAsync("/persons", body);

        Assert.Equal(HttpStatusCode.Conflict, (await _http.PostAsJsonAsync("/persons", body)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await _http.GetAsync("/persons/9")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await _http.PutAsJsonAsync("/persons/9", body)).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await _http.PatchAsJsonAsync("/persons/9", new { })).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await _http.DeleteAsync("/persons/9")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await _http.GetAsync("/persons?sort=secret")).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await _http.PostAsJsonAsync("/persons", new { name = "x" })).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await _http.PatchAsJsonAsync("/persons/1", new { name = (string?)null })).StatusCode);
    }

    private async Task<IEnumerable<string>> NamesAsync(string query) =>
        (await _http.GetFromJsonAsync<List<PersonRecord>>($"/persons?{query}"))!.Select(person => person.Name);
}
