using Tablewright.Compiler.Hazards;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Tests.Hazards;

/// <summary>Finds the hazards of migrations that all start from one schema.</summary>
internal sealed class Migration(string dialect, string schema)
{
    private readonly SchemaCompilation _start = Compile(dialect, schema);

    /// <summary>The words of the hazards, each once and in alphabetical order.</summary>
    public string HazardsOf(string sql, bool isAtomic = true)
    {
        var (parts, file) = (SqlDialect.Find(dialect)!.Parts, SqlDialect.Find(dialect)!.Parse(new SqlFile("2.sql", sql)));
        Assert.Empty(file.Diagnostics);
        var replay = parts.CreateReplay(new(CancellationToken.None), _start.End);
        var found = parts.CreateHazardFinder().Find(replay, file.Source, file.Statements, parts.CreateSplitter, isAtomic);
        Assert.DoesNotContain(replay.Session.Log.Diagnostics.Items, fault => fault.Rule.IsError);
        return string.Join(' ', found.Select(hazard => HazardRules.Words[hazard.Rule]).Distinct().Order());
    }
}
