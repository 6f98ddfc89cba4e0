using System.Text.Json;
using System.Text.RegularExpressions;

namespace Tablewright.Check.Tests;

/// <summary>
/// Reads a column of each type into each C# type, in each of Dapper's ways, and holds the analyzer's verdicts against Dapper's.
/// </summary>
public sealed partial class ConversionJudgeTests
{
    private static readonly string[] Types =
    [
        "bool?", "short?", "int?", "long?", "uint?", "double?", "decimal?", "string?", "Guid?", "DateTime?", "DateTimeOffset?", "DateOnly?",
        "TimeSpan?", "DayOfWeek?", "byte[]?", "int[]?", "List<int>?", "object?", "Plain?", "Wrapped?",
    ];

    [Theory]
    [InlineData("postgres", 0.85)]
    [InlineData("sqlite", 0.5)]
    [InlineData("mysql", 0.65)]
    public async Task Whatever_is_reported_fails_and_most_of_what_fails_is_reported(string dialect, double share)
    {
        var engine = Engine.Named(dialect);
        var columns =
            Column().Matches(engine.Schema.Split("sample")[1].Split(';')[0]).Select(match => match.Value);
        var reads = (
            from column in columns
            from type in Types
            from row in new[] { $"Property<{type}>", $"Positional<{type}>", $"({type}, int)", type }
            where row is not ("Plain?" or "Wrapped?" or "List<int>?")
            select $"""() => db.QueryFirst<{row}>("SELECT {column} AS value FROM sample"),""").ToList();
        var program = new UserProgram(engine, $$"""
            Action[] reads = [
            {{string.Join('\n', reads)}}
            ];
            bool Fails(Action read) { try { read(); return false; } catch (Exception e) when (e is not DbException) { return true; } }
            return reads.Select(Fails).ToList();
            § class Property<T> { public T? Value { get; set; } }
            record Positional<T>(T Value);
            class Plain;
            record Wrapped(long Number) { public static implicit operator Wrapped(long number) => new(number); }
            """);

        var found = await program.AnalyzeAsync();
        var fails = JsonSerializer.Deserialize<List<bool>>(await program.RunAsync())!;

        var source = found[0].Location.SourceTree!.GetText();
        var reported = found.Select(each => source.Lines.GetLineFromPosition(each.Location.SourceSpan.Start).ToString()).ToHashSet();
        var failing = reads.Where((_, i) => fails[i]).ToHashSet();
        Assert.Equal("", string.Join('\n', reported.Except(failing)));
        Assert.InRange((double)reported.Count / failing.Count, share, 1);
    }

    [GeneratedRegex(@"(?<=[(,]\s*)[a-z]+(?= [a-z])")]
    private static partial Regex Column();
}
