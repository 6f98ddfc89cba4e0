using System.Collections;
using System.Data.Common;
using System.Net;
using System.Reflection;
using System.Text.Json;
using Tablewright.Generator.Naming;
using Xunit.Abstractions;

namespace Tablewright.Generator.Tests;

/// <summary>
/// Compiles the C# of whole applications' queries, and runs each with made-up arguments. The cases are the query suite's, and those in
/// <c>TABLEWRIGHT_QUERIES</c>, which have the engine's verdict on each query in <c>queries.json</c>.
/// </summary>
public sealed class PublishedQueryTests(ITestOutputHelper output)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    public static TheoryData<string, string> Cases => QueryCases.All();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Each_right_query_compiles_and_fails_only_on_its_data(string dialect, string folder)
    {
        var project = new TestProject(dialect, tracksSteps: false);
        var names = File.Exists(Path.Combine(folder, "queries.json")) ? AddPublished(project, folder) : AddOwn(project, folder);
        var build = project.Build();
        var assembly = new LoadedBuilds().Add(build);
        var db = await CreateAsync(assembly, dialect);
        await using var closing = (IAsyncDisposable)db;
        var isOldPostgres = dialect == "postgres"
            && await Sql.Statement<bool>($"SELECT current_setting('server_version_num')::int < 160000").SingleAsync(db);
        var methods = names.ConvertAll(name => assembly.GetType("Shop.Db.Queries")!.GetMethod(PlainName.Of(name)));
        List<object> savepoints = [];
        List<string> faults = [];
        var refused = 0;
        foreach (var (name, method) in names.Zip(methods))
        {
            var error = method is null ? new MissingMethodException() : await Record.ExceptionAsync(() => RunAsync(StatementOf(method)));
            refused += error is null ? 0 : 1;
            if (error is not null && !IsAboutData(error) && !(isOldPostgres && NeedsPostgres16(error)))
            {
                faults.Add($"{name}: {error.GetType().Name}: {error.Message.ReplaceLineEndings(" ")}");
            }
        }

        output.WriteLine($"{names.Count} queries, of which {refused} failed.");
        Assert.NotEmpty(names);
        Assert.True(faults.Count == 0, string.Join('\n', faults.Concat(build.Reports.Where(report => report.Contains(": error ")))));

        // What the earlier queries have written stays, so that the later ones have rows to read.
        async Task RunAsync(object statement)
        {
            var text = ((Tablewright.SqlText)statement.GetType().GetMethod("ToSql")!.Invoke(statement, [db])!).Text;
            if (text.Contains("SAVEPOINT", StringComparison.OrdinalIgnoreCase))
            {
                // It needs a transaction, and the savepoints that the queries before it have set.
                List<object> steps = [.. savepoints, statement];
                savepoints = text.StartsWith("SAVEPOINT", StringComparison.OrdinalIgnoreCase) ? steps : savepoints;
                await db.TransactAsync(tx => SendAsync(steps, tx, Patience));
            }
            else if (!text.Contains("RECURSIVE", StringComparison.OrdinalIgnoreCase))
            {
                await SendAsync([statement], db, Patience);
            }
            else if (await Record.ExceptionAsync(() => SendAsync([statement], db, TimeSpan.FromSeconds(0.5))) is { } error)
            {
                // Made-up keys can make a row its own parent. Without those rows the query has to end.
                var empty = error is OperationCanceledException ? await CreateAsync(assembly, dialect) : throw error;
                await using var closingEmpty = (IAsyncDisposable)empty;
                await SendAsync([statement], empty, Patience);
            }
        }
    }

    private static List<string> AddOwn(TestProject project, string folder)
    {
        project.Sql("schema.sql", File.ReadAllText(Path.Combine(folder, "schema.sql")));
        var files = Directory.GetFiles(folder, "*.queries.sql").Append(Path.Combine(folder, "..", "QuerySuite", "library.queries.sql"))
            .ToList();
        files.ForEach(path => project.Queries(Path.GetFileName(path), File.ReadAllText(path)));
        return [.. files.SelectMany(File.ReadLines).Where(line => line.StartsWith("-- name: ", StringComparison.Ordinal))
            .Select(line => line.Split(' ')[2])];
    }

    private static List<string> AddPublished(TestProject project, string folder)
    {
        foreach (var (path, sql) in QueryCases.SchemaOf(folder))
        {
            // MariaDB lacks the default collation of MySQL 8.
            project.Sql(path, sql.Replace("utf8mb4_0900_ai_ci", "utf8mb4_unicode_ci"));
        }

        foreach (var path in Directory.GetFiles(Path.Combine(folder, "queries"), "*.sql")
            .Where(path => Path.GetFileName(path) != "mutants.sql"))
        {
            project.Queries("queries/" + Path.GetFileName(path), File.ReadAllText(path));
        }

        using var verdicts = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "queries.json")));
        return
        [
            .. verdicts.RootElement.GetProperty("queries").EnumerateArray()
                .Where(query => query.GetProperty("verdict").GetString() == "right")
                .Select(query => query.GetProperty("name").GetString()!),
        ];
    }

    private static async Task<Database> CreateAsync(Assembly assembly, string dialect)
    {
        var db = await LoadedBuilds.OpenEmptyAsync(dialect);
        await (Task)assembly.GetType("Shop.Db.Schema")!.GetMethod("CreateAsync")!.Invoke(null, [db, CancellationToken.None])!;
        return db;
    }

    private static object StatementOf(MethodInfo method) =>
        method.Invoke(null, [.. method.GetParameters().Select(parameter => MakeUp(parameter.ParameterType))])!;

    private static async Task SendAsync(List<object> statements, Database db, TimeSpan patience)
    {
        using var limit = new CancellationTokenSource(patience);
        foreach (var statement in statements)
        {
            var run = statement.GetType().GetMethod(statement is Command ? "ExecuteAsync" : "ToListAsync")!;
            await (Task)run.Invoke(statement, BindingFlags.DoNotWrapExceptions, null, [db, limit.Token], null)!;
        }
    }

    /// <summary>
    /// The classes 22 and 23 of SQLSTATE are bad data and violated constraints. The body of one of the schema's routines may also refuse
    /// its arguments (P0001), make partition bounds of them (42P17), or use a table that only the application makes (42P01).
    /// </summary>
    private static bool IsAboutData(Exception error) => error is ConstraintViolationException
        or DbException { SqlState: ['2', '2' or '3', ..] }
        || (error is Npgsql.PostgresException { SqlState: "P0001" or "42P17" or "42P01", Position: 0, Where: { } context }
            && context.Contains("SQL function", StringComparison.Ordinal));

    /// <summary>The verdicts are those of PostgreSQL 18, and the tests also run on 15.</summary>
    private static bool NeedsPostgres16(Exception error) =>
        error is Npgsql.PostgresException { MessageText: "subquery in FROM must have an alias" };

    private static object MakeUp(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if ((type.GetElementType() ?? (type.IsInterface ? type.GenericTypeArguments[0] : null)) is { } item)
        {
            var items = Array.CreateInstance(item, 1);
            items.SetValue(MakeUp(item), 0);
            return items;
        }

        // The text 1 is also JSON, a number and an interval.
        return type switch
        {
            { IsEnum: true } => Enum.GetValues(type).GetValue(0)!,
            _ when type == typeof(DateTime) => new DateTime(2024, 5, 6),
            _ when type == typeof(DateTimeOffset) => new DateTimeOffset(2024, 5, 6, 0, 0, 0, TimeSpan.Zero),
            _ when type == typeof(DateOnly) => new DateOnly(2024, 5, 6),
            _ when type == typeof(BitArray) => new BitArray(1),
            _ when type == typeof(NpgsqlTypes.NpgsqlInet) => new NpgsqlTypes.NpgsqlInet(IPAddress.Loopback),
            _ when type == typeof(object) => 1L,
            _ when type.IsAssignableTo(typeof(IConvertible)) => Convert.ChangeType(1, type, null),
            _ => Activator.CreateInstance(type)!,
        };
    }
}
