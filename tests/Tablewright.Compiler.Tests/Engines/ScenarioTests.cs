using Tablewright.Compiler.Model;

namespace Tablewright.Compiler.Tests.Engines;

/// <summary>
/// Runs each scenario on the engine and compares the catalogs after every statement. A statement with the comment <c>/*!*/</c> in it
/// must be rejected by both, and every other accepted by both, without a warning unless it has <c>/*?*/</c>. The views must agree with
/// their rows, and a column whose name starts with <c>nn</c> must be known not to be null. At the end, the printed DDL must give the
/// same database.
/// </summary>
public sealed class ScenarioTests
{
    public static TheoryData<string, string> Names()
    {
        TheoryData<string, string> names = [];
        foreach (var (dialect, name, _) in Scenarios.All)
        {
            names.Add(dialect, name);
        }

        return names;
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_compiler_agrees_with_the_engine(string dialect, string name)
    {
        using var engine = Engine.Open(dialect);
        var accepted = "";
        var script = Parse(dialect, Scenarios.Find(dialect, name)).GetScript();
        List<string> faults = [];
        foreach (var sql in script.Select(statement => statement.Sql))
        {
            var rejection = engine.TryRun(sql);
            var result = Compile(dialect, $"{accepted}{sql};");
            Assert.True(Scenarios.IsRejected(sql) == rejection is not null, $"engine: {rejection ?? "accepted"}\n{sql}");
            if (rejection is not null)
            {
                faults.AddRange(result.Diagnostics.Any(found => found.Rule.IsError) ? [] : [$"Not rejected: {sql}"]);
                continue;
            }

            accepted += $"{sql};\n";
            var warnings = Scenarios.LeavesWarning(sql) ? 1 : 0;
            Assert.True(result.Diagnostics.Count == warnings, $"{string.Join('\n', result.Diagnostics)}\n{sql}");
            Facts.AssertSame(engine.ReadFacts(), Facts.Of(result.Catalog), sql);
        }

        var whole = Compile(dialect, accepted);
        var catalog = whole.Catalog;
        faults.AddRange(Reprint.Differences(engine, whole));
        faults.AddRange(ViewRows.Contradictions(engine, catalog));
        faults.AddRange(
            from view in catalog.Relations
            from column in view.Columns
            where view.Kind != RelationKind.Table && column.IsNullable && column.Name.StartsWith("nn", StringComparison.Ordinal)
            select $"{view.Name}.{column.Name} is taken to be nullable");
        Assert.NotEmpty(script);
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }
}
