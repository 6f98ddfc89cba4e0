using System.Text;
using Tablewright.Compiler.Dialects;
using Tablewright.Compiler.Planning;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler;

/// <summary>The statements of a migration that run in one transaction, or all outside any.</summary>
internal sealed class MigrationPart
{
    private readonly List<MigrationStep> _steps;
    private readonly IReadOnlyList<Loss> _losses;

    private MigrationPart(List<MigrationStep> steps, IReadOnlyList<Loss> losses, Dialect dialect)
    {
        (_steps, _losses) = (steps, losses);
        Sql = TextWith(dialect.Terminate);
    }

    /// <summary>The statements as the engine's command-line client takes them, with the comments on losses and decisions.</summary>
    public string Sql { get; }

    public IEnumerable<string> Statements => _steps.Select(step => step.Sql);

    /// <summary>Whether the tool that applies them may put a transaction around them.</summary>
    public bool RunsInTransaction => _steps[0].Transacting != Transacting.Outside;

    public static List<MigrationPart> AllOf(Plan plan, Dialect dialect)
    {
        List<List<MigrationStep>> groups = [];
        foreach (var step in plan.Steps)
        {
            var isOutside = step.Transacting == Transacting.Outside;
            var wasOutside = groups is [.., [{ Transacting: Transacting.Outside }, ..]];
            if (groups.Count == 0 || step.Transacting == Transacting.Starts || isOutside != wasOutside)
            {
                // Outside a transaction no routine is made, so only the search path matters.
                var settings = plan.Settings.Where(setting => !isOutside || setting.Contains("search_path"));
                groups.Add([.. settings.Select(setting => new MigrationStep(setting, step.Transacting))]);
            }

            groups[^1].Add(step);
        }

        return [.. groups.Select((steps, index) => new MigrationPart(steps, index == 0 ? plan.Losses : [], dialect))];
    }

    /// <summary>Its text, in which a statement of several lines, or with a comment, has empty lines around it.</summary>
    /// <param name="terminate">Gives a statement its end.</param>
    public string TextWith(Func<string, string> terminate)
    {
        var text = new StringBuilder(string.Concat(_losses.Select(loss => CommentOf($"Loses data: {loss.Message}"))));
        var wasLong = true;
        foreach (var step in _steps)
        {
            var lines = (step.Decision is null ? "" : CommentOf($"{Hints.Decide} {step.Decision}"))
                + (step.Sql.Length == 0 ? "" : $"{terminate(step.Sql)}\n");
            var isLong = step.Decision is not null || lines.IndexOf('\n') < lines.Length - 1;
            text.Append(text.Length > 0 && (isLong || wasLong) ? "\n" : "").Append(lines);
            wasLong = isLong;
        }

        return text.ToString();
    }

    /// <summary>A comment holds names, which must not end it.</summary>
    private static string CommentOf(string text) => $"-- {text.Replace('\n', ' ').Replace('\r', ' ')}\n";
}
