namespace Tablewright.Compiler.Tests.Queries;

/// <summary>Each line of the files in Scripts/statements is a statement, right or wrong, on which we must agree with the engine.</summary>
public sealed class VerdictTests
{
    [Theory]
    [InlineData(OnPostgres)]
    [InlineData(OnSqlite)]
    [InlineData(OnMySql)]
    public void The_engine_agrees_on_each_listed_statement(string dialect)
    {
        using var judge = new StatementJudge(dialect);
        var lines = new[] { "all", dialect }.SelectMany(name => File.ReadLines(Path.Combine(Folders.Scripts, "statements", $"{name}.sql")));
        bool IsKnown(string line) => line.Split(" -- since ") is not [_, var version] || judge.EngineVersion >= Version.Parse(version);
        foreach (var line in lines.Where(line => line is not ("" or ['-', '-', ..])).Where(IsKnown))
        {
            judge.Judge(RandomStatementTests.WithParameters(dialect, line));
        }

        judge.AssertNoFaults();
        Assert.True(judge is { Accepted: > 50, Rejected: > 30, Claims: > 50 }, $"{judge.Accepted} were right, and {judge.Rejected} wrong.");
    }
}
