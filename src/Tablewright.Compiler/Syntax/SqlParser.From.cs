using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

// The FROM clause: sources, joins and aliases.
internal abstract partial class SqlParser
{
    /// <summary>Whether a comma joins like JOIN does, and ON is optional, rather than as the standard has it.</summary>
    protected virtual bool HasLooseJoins => false;

    /// <summary>The words that stand for JOIN.</summary>
    protected virtual string[] JoinWords => ["join"];

    /// <summary>Whether an inner join may go without a condition, a cross join have one, and commas join within parentheses.</summary>
    protected virtual bool HasOptionalConditions => false;

    /// <summary>Parses a table or a function in FROM, with its alias.</summary>
    protected abstract FromItem ParseNamedSource();

    protected Alias? ParseAlias() =>
        Accept("as") || IsBareAlias(Current, ofColumn: false) ? new(ParseName("an alias"), ParseOptionalColumnNames()) : null;

    protected List<FromItem> ParseFrom() => CommaList(ParseJoins);

    private static FromItem CrossJoin(List<FromItem> items) =>
        items is [var only] ? only : new JoinedSources(items[0], [.. items.Skip(1).Select(item => new JoinStep(JoinKind.Inner, item))]);

    private FromItem ParseJoins() => ParseJoinsAfter(ParseSource());

    private FromItem ParseJoinsAfter(FromItem first)
    {
        using var level = Nest();
        List<JoinStep> steps = [];
        while (AtAny(JoinWords) || AtAny("inner", "left", "right", "full", "cross", "natural") || (HasLooseJoins && AtAny(",", "outer")))
        {
            steps.AddRange(ParseJoin());
        }

        return steps.Count == 0 ? first : new JoinedSources(first, steps);
    }

    /// <summary>Parses a join. One that turns out to have no condition gives back the joins that were read as its right side.</summary>
    private List<JoinStep> ParseJoin()
    {
        var isComma = Accept(",");

        // SQLite takes these words in any order.
        HashSet<string> words = [];
        Span? natural = null;
        while (!isComma && AcceptAny("natural", "inner", "left", "right", "full", "cross", "outer") is { } word)
        {
            words.Add(word);
            natural = word == "natural" ? TokenAt(Index - 1).Span : natural;
        }

        var keepsOrder = words.Contains("cross") || (!At("join") && AtAny(JoinWords));
        if (!isComma && AcceptAny(JoinWords) is null)
        {
            Expect("join");
        }

        var isNatural = natural is not null;
        var kind = (words.Overlaps(["left", "full"]), words.Overlaps(["right", "full"])) switch
        {
            (true, true) => JoinKind.Full,
            (true, false) => JoinKind.Left,
            (false, true) => JoinKind.Right,
            _ => JoinKind.Inner,
        };
        var right = ParseSource();
        var needsCondition = !HasLooseJoins && !isNatural && !words.Contains("cross");

        // In "a JOIN b JOIN c ON x ON y" the inner join takes the first condition.
        var step = new JoinStep(kind, needsCondition ? ParseJoinsAfter(right) : right) { Natural = natural, KeepsOrder = keepsOrder };
        var mayHaveCondition = HasLooseJoins || (HasOptionalConditions && kind == JoinKind.Inner && !isNatural);
        if (mayHaveCondition ? !AtAny("on", "using") || At("on duplicate key") : !needsCondition)
        {
            return step.Right is JoinedSources later && !ReferenceEquals(later, right)
                ? [step with { Right = right }, .. later.Steps]
                : [step];
        }

        return ExpectAny("on", "using") == "on"
            ? [step with { On = ParseExpression() }]
            : [step with { Using = ParseColumnNames(), UsingAlias = Accept("as") ? ParseName("an alias") : null }];
    }

    private FromItem ParseSource()
    {
        var first = Current;
        return ParseSourceWithAlias() with { Span = SpanFrom(first) };
    }

    private FromItem ParseSourceWithAlias()
    {
        var isLateral = !HasLooseJoins && Accept("lateral");
        if (AtSubquery())
        {
            return new SubquerySource(InParentheses(ParseQuery), isLateral) { Alias = ParseAlias() };
        }

        if (!At("("))
        {
            return ParseNamedSource();
        }

        using var level = Nest();
        var joined = InParentheses(() => HasOptionalConditions ? CrossJoin(ParseFrom()) : ParseJoins());
        return ParseAlias() is { } alias ? joined with { Alias = alias } : joined;
    }
}
