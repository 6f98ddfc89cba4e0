using System.Text.RegularExpressions;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Dialects.MySql.Syntax;
using Tablewright.Compiler.Procedural;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;
using static Tablewright.Compiler.Procedural.Values;

namespace Tablewright.Compiler.Dialects.MySql.Procedural;

// Prepared statements. Of a text that cannot be decided, a variable still holds the DDL that it may be.
internal sealed partial class MySqlInterpreter
{
    private const int MaxTexts = 100;

    private static readonly Regex LooksLikeDdl = new(
        @"^(?>\s|/\*.*?\*/|(--|#)[^\n]*)*(create|alter|drop|rename)\s",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Singleline);

    private static readonly Regex UserVariable = new(@"@[\w$.]+");

    private readonly HashSet<string> _executed = [];

    public override object? ValueOf(string variable) => base.ValueOf(variable) is var value && value is PossibleTexts ? Unknown : value;

    protected override object? Either(object? earlier, object? later) =>
        OneOf(TextsIn(earlier).Where(text => !_executed.Contains(text)).Concat(TextsIn(later)));

    private static object OneOf(IEnumerable<string> texts) =>
        texts.Distinct().Take(MaxTexts).ToList() is [_, ..] some ? new PossibleTexts(some) : Unknown;

    private static List<string> TextsIn(object? value) =>
        value is PossibleTexts possible ? possible.Texts : value is string text && LooksLikeDdl.IsMatch(text) ? [text] : [];

    /// <summary>What a variable holds once it is set to a value.</summary>
    private object? Hold(Query? query)
    {
        var value = ValueOf(query);
        return !IsKnown(value) && OneOf(TextsOf(query)) is PossibleTexts possible ? possible : value;
    }

    private IEnumerable<string> TextsOf(Query? query) => query?.Body switch
    {
        Select { Items: [var item], From: var from } => TextsOf(item.Value, from is [] ? null : new(null, "", [], _ => true)),
        Query inner => TextsOf(inner),
        null => [],
        var other => ComputedFrom(other),
    };

    /// <summary>The DDL that a value may be. A text with a hole is one that is put together of unknown parts.</summary>
    private IEnumerable<string> TextsOf(Expression value, Frame? frame)
    {
        Limits.EnsureStack(value.Span);
        Spend(1);
        if (VariableIn(value) is { } variable)
        {
            return TextsIn(base.ValueOf(variable));
        }

        var result = Evaluator.Evaluate(value, frame);
        IEnumerable<string> OfAll(IEnumerable<Expression?> values) => values.NotNull().SelectMany(each => TextsOf(each, frame));
        return IsKnown(result) ? TextsIn(result) : MySqlEvaluator.AsCase(value) switch
        {
            Subquery subquery => TextsOf(subquery.Query),
            Case choice => OfAll(_evaluator.PossibleResults(choice, frame)),
            Call call when Ascii.ToLower(call.Name.Last.Text) is "coalesce" or "ifnull" => OfAll(call.Arguments.Select(each => each.Value)),
            _ => TextsIn(result).Concat(ComputedFrom(value)).Take(1),
        };
    }

    private IEnumerable<string> ComputedFrom(SyntaxNode value) => SyntaxWalker.Walk(value).OfType<Expression>()
        .SelectMany(part => TextsIn(VariableIn(part) is { } variable ? base.ValueOf(variable) : (part as Literal)?.Text))
        .Select(text => text + Hole);

    private Jump? RunDynamic(Execute execute)
    {
        RequireDepth(execute.Span);
        var sql = Hold(execute.Sql);
        if (sql is string text && IsKnown(text))
        {
            return Raise(RunText(text, execute.Span));
        }

        var texts = TextsIn(sql);
        if (!texts.TrueForAll(IsKnown))
        {
            Log.ReportUnfollowed("This runs DDL that is put together at run time, which is not followed. Write it out.", execute.Span);
            return null;
        }

        // A query that is not known may well end in INTO, of any variable if not even that much is known.
        var targets = sql is string part ? UserVariable.Matches(part).Cast<Match>().Select(match => Ascii.ToLower(match.Value))
            : texts.Count > 0 ? []
            : SessionVariables.Where(variable => variable.Value is not (string or PossibleTexts)).Select(variable => variable.Key);
        Assign([.. targets], null);
        RunAlternatives(texts.Select(Func<Jump?> (each) => () => Raise(RunText(each, execute.Span))), execute.Span);
        return null;
    }

    private Jump? RunText(string sql, Span at)
    {
        Spend(sql.Length / 10);
        _executed.Add(sql);
        var source = new SourceText(sql, Log.Locate(at));
        var faults = LooksLikeDdl.IsMatch(sql) ? Log.Diagnostics : new();
        var statements = new MySqlSplitter(new(source)).Split()
            .SelectMany(statement => new MySqlParser(source, statement.Tokens, faults).ParseStatements()).ToList();
        var wasGuarded = _isGuarded;
        _isGuarded = true;
        var raise = Invoke(source, statements, new(), CallerHandles);
        _isGuarded = wasGuarded;
        if (statements is [] or [Steps])
        {
            MayFail();
        }

        return raise;
    }

    /// <summary>A value that is not known, but may be one of these statements.</summary>
    private sealed record PossibleTexts(List<string> Texts);
}
