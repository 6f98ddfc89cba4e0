using PersonsApi;
using PersonsApi.Db;
using Tablewright;

// begin-snippet: hosting
var builder = WebApplication.CreateBuilder(args);
var connection = builder.Configuration.GetConnectionString("Persons") ?? "Data Source=persons.db";
builder.Services.AddTablewright(_ => new SqliteDatabase(connection), new() { SlowThreshold = TimeSpan.FromMilliseconds(200) });
builder.Services.AddHealthChecks().AddCheck<DatabaseHealthCheck>("database");
// end-snippet

// So that a missing or null name is a bad request.
builder.Services.ConfigureHttpJsonOptions(json =>
    (json.SerializerOptions.RespectNullableAnnotations, json.SerializerOptions.RespectRequiredConstructorParameters) = (true, true));

var app = builder.Build();
await Schema.MigrateAsync(app.Services.GetRequiredService<Database>());
app.MapHealthChecks("/health");
app.MapPersons();
await app.RunAsync();
