namespace Tablewright.Compiler.Syntax;

// The FROM clause: sources, joins and aliases.
internal abstract partial class SqlParser
{
    /// <summary>Whether a comma joins like JOIN does, and ON is optional, rather than as the standard has it.</summary>
    protected virtual bool HasLooseJoins => false;

    /// <summary>Parses a table or a function in FROM, with its alias.</summary>
    protected abstract FromItem ParseNamedSource();

    protected Alias? ParseAlias() =>
        Accept("as") || IsBareAlias(Current, ofColumn: false) ? new(ParseName("an alias"), ParseOptionalColumnNames()) : null;

    protected List<FromItem> ParseFrom() => CommaList(ParseJoins);

    private FromItem ParseJoins() => ParseJoinsAfter(ParseSource());

    private FromItem ParseJoinsAfter(FromItem first)
    {
        using var level = Nest();
        List<JoinStep> steps = [];
        while (AtAny("join", "inner", "left", "right", "full", "cross", "natural") || (HasLooseJoins && AtAny(",", "outer")))
        {
            steps.Add(ParseJoin());
        }

        return steps.Count == 0 ? first : new JoinedSources(first, steps);
    }

    private JoinStep ParseJoin()
    {
        var isComma = Accept(",");

        // SQLite takes these words in any order.
        HashSet<string> words = [];
        while (!isComma && AcceptAny("natural", "inner", "left", "right", "full", "cross", "outer") is { } word)
        {
            words.Add(word);
        }

        if (!isComma)
        {
            Expect("join");
        }

        var isNatural = words.Contains("natural");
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
        var step = new JoinStep(kind, needsCondition ? ParseJoinsAfter(right) : right) { IsNatural = isNatural };
        if (!needsCondition && !(HasLooseJoins && AtAny("on", "using")))
        {
            return step;
        }

        return ExpectAny("on", "using") == "on"
            ? step with { On = ParseExpression() }
            : step with { Using = ParseColumnNames(), UsingAlias = Accept("as") ? ParseName("an alias") : null };
    }

    private FromItem ParseSource()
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
        var joined = InParentheses(ParseJoins);
        return ParseAlias() is { } alias ? joined with { Alias = alias } : joined;
    }
}
