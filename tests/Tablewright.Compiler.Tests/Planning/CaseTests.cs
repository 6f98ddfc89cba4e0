using System.Text.RegularExpressions;
using Tablewright.Compiler.Tests.Engines;

namespace Tablewright.Compiler.Tests.Planning;

/// <summary>Runs the cases in <c>Scripts/migrations</c>: what the random pairs do not reach. None of them may lose data.</summary>
public sealed partial class CaseTests
{
    public static TheoryData<string, string> Cases()
    {
        TheoryData<string, string> cases = [];
        foreach (var dialect in SqlDialect.All)
        {
            CasesOf(dialect.Name).Keys.ToList().ForEach(name => cases.Add(dialect.Name, name));
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_engine_gets_the_other_schema_with_its_rows(string dialect, string name)
    {
        var pieces = Heading().Split(CasesOf(dialect)[name]);
        var sections = pieces.Skip(1).Chunk(2).ToDictionary(section => section[0], section => section[1]);
        var (from, to) = (pieces[0], sections.GetValueOrDefault("to") ?? sections.GetValueOrDefault("is") ?? Edited(pieces[0], sections));
        var (before, after) = (Compile(dialect, from), Compile(dialect, to));
        var migration = MigrationJudge.Write(before, after, isOnline: sections.ContainsKey("online"));
        using Engine engine = Engine.Open(dialect), goal = Engine.Open(dialect);
        engine.RunScript(Parse(dialect, from));
        goal.RunScript(Parse(dialect, to));

        AssertSound(MigrationJudge.Faults(engine, before.Clean(), migration, goal, after.Clean()), migration);
        Assert.Empty(migration.Losses);
        Assert.Empty(migration.Decisions);
        Assert.True(sections.ContainsKey("is") == (migration.Script is ""), migration.Script);
        Assert.Empty(sections.TryGetValue("then nothing", out var query) ? engine.Query(query.Trim().TrimEnd(';')) : []);
        if (sections.ContainsKey("and back"))
        {
            using var start = Engine.Open(dialect);
            start.RunScript(Parse(dialect, from));
            AssertSound(MigrationJudge.Faults(engine, after.Catalog, migration.Undoing(), start, before.Catalog), migration.Undoing());
        }
    }

    private static void AssertSound(List<string>? faults, WrittenMigration migration) =>
        Assert.True(faults is [], $"{string.Join('\n', faults ?? ["It fails on the rows."])}\n{migration.Script}");

    private static Dictionary<string, string> CasesOf(string dialect) =>
        File.ReadAllText(Path.Combine(Folders.Scripts, "migrations", $"{dialect}.sql")).Split("-- case: ").Skip(1)
            .Select(text => text.Split('\n', 2)).ToDictionary(parts => parts[0].Trim(), parts => parts[1]);

    private static string Edited(string sql, Dictionary<string, string> sections)
    {
        var texts = sections["to the same with"].Trim().Split(" as ");
        return sql.Replace(texts[0], texts[1], StringComparison.Ordinal);
    }

    [GeneratedRegex(@"^-- (to the same with|to|is|then nothing|and back|online)\b", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
