using System.Text.Json;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis.CSharp;
using Xunit.Abstractions;

namespace Tablewright.Check.Tests;

/// <summary>
/// Gives whole applications' queries to a command, whose parameters have no known types. The cases are the query suite's, and those in
/// <c>TABLEWRIGHT_QUERIES</c>, which have the engine's verdict on each query and on mutations of them.
/// </summary>
public sealed partial class PublishedQueryTests(ITestOutputHelper output)
{
    public static TheoryData<string, string> Cases => QueryCases.All();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task No_right_query_gets_an_error_and_nearly_each_wrong_one_does(string dialect, string folder)
    {
        var engine = Engine.Named(dialect);
        var isPublished = File.Exists(Path.Combine(folder, "queries.json"));
        var verdicts = isPublished ? ReadVerdicts(folder) : null;
        var paths = isPublished
            ? Directory.GetFiles(Path.Combine(folder, "queries"), "*.sql")
            : [.. Directory.GetFiles(folder, "*.queries.sql"), Path.Combine(folder, "..", "QuerySuite", "library.queries.sql")];
        var queries = (
            from path in paths
            from query in Query().Matches(File.ReadAllText(path))
            let verdict = verdicts is null ? "right" : verdicts.GetValueOrDefault(query.Groups["name"].Value)
            where verdict is "right" or "wrong"
            select (IsRight: verdict == "right", Literal: SymbolDisplay.FormatLiteral(query.Groups["sql"].Value, quote: true))).ToList();
        var code = string.Join('\n', queries.Select(query => $"db.CreateCommand().CommandText = {query.Literal};"));
        var ownSchema = Path.Combine(folder, "schema.sql");
        var program = new UserProgram(engine, code)
        {
            Files = isPublished ? [.. QueryCases.SchemaOf(folder)] : [("schema.sql", File.ReadAllText(ownSchema))],
            Properties = $"TablewrightDialect={dialect}",
        };

        var errors = (await program.AnalyzeAsync()).FindAll(found => found.Severity == DiagnosticSeverity.Error);

        var byQuery = errors.ToLookup(found => found.Location.GetLineSpan().StartLinePosition.Line - program.FirstLine);
        var (wrong, caught) =
            (queries.Count(query => !query.IsRight), queries.Where((query, i) => !query.IsRight && byQuery.Contains(i)).Count());
        output.WriteLine($"{queries.Count - wrong} right queries; {caught} of {wrong} wrong ones are caught.");
        Assert.NotEmpty(queries);
        Assert.Equal("", string.Join('\n', errors.Except(queries.SelectMany((query, i) => query.IsRight ? [] : byQuery[i]))));
        Assert.InRange(caught, wrong * 0.9, wrong);
    }

    private static Dictionary<string, string?> ReadVerdicts(string folder)
    {
        using var verdicts = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "queries.json")));
        return verdicts.RootElement.GetProperty("queries").EnumerateArray().DistinctBy(query => query.GetProperty("name").GetString())
            .ToDictionary(query => query.GetProperty("name").GetString()!, query => query.GetProperty("verdict").GetString());
    }

    [GeneratedRegex(@"^--\s*name:\s*(?<name>\w+)[^\n]*(?<sql>.*?)(?=^--\s*name:|\z)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Query();
}
