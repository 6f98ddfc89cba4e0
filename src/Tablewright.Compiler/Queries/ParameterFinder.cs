using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Queries;

/// <summary>Finds and numbers the parameters of a statement. It reads the tokens, since not every statement has a tree.</summary>
internal static class ParameterFinder
{
    private const int MaxNumber = 65_535;

    public static List<StatementParameter> Find(IReadOnlyList<Token> tokens)
    {
        var places = PlacesIn(tokens).ToList();
        var taken = new HashSet<int>(places.Select(place => NumberOf(place.Text, place.Span)).OfType<int>());
        Dictionary<int, StatementParameter> numbered = [];
        var named = new Dictionary<string, StatementParameter>(StringComparer.OrdinalIgnoreCase);
        var free = 1;
        foreach (var (text, span, macro) in places)
        {
            var (number, name) = (NumberOf(text, span), text[1..]);
            var parameter = number is { } given ? numbered.Find(given) : named.Find(name);
            if (parameter is null)
            {
                while (number is null && !taken.Add(free))
                {
                    free++;
                }

                parameter = new(number is null && name.Length > 0 ? name : null, number ?? free);
                numbered[parameter.Number] = parameter;
                if (parameter.Name is not null)
                {
                    named[name] = parameter;
                }
            }

            parameter.Places.Add(span);
            parameter.ExpectsNull |= macro == "narg";
            parameter.IsSlice |= macro == "slice";
        }

        return [.. numbered.Values.OrderBy(parameter => parameter.Number)];
    }

    /// <summary>Notes where a parameter is all that stands in <c>IN (...)</c> or in <c>ANY(...)</c>.</summary>
    public static void FindLists(SyntaxNode? root, StatementFacts facts)
    {
        List<SyntaxNode> nodes = root is null ? [] : [.. SyntaxWalker.Walk(root)];
        var compared = new HashSet<Span>(
            nodes.OfType<Binary>().Where(binary => binary.Operator is not ("and" or "or")).Select(binary => binary.Right.Span));
        foreach (var test in nodes.OfType<Predicate>().Where(test => test.Operands.Count == 2))
        {
            var right = test.Operands[1];
            if (test.Words is "in" or "not in" && right is ParameterReference item && item.Span == item.Place)
            {
                var list = ListAround(item.Place, test.Words == "not in", facts.Tokens);
                var isBareOperand = compared.Contains(test.Span) && test.Span.End == list.Span.End;
                facts.Lists[item.Place] = list with { EnclosedFrom = isBareOperand ? test.Span.Start : null };
            }
            else if (test.Kind != PredicateKind.In && test.Words.Split(' ') is [.., "any" or "all"]
                && facts.ParameterOf(right is Cast cast ? cast.Operand : right) is { } parameter)
            {
                parameter.IsQuantified = true;
            }
        }
    }

    private static InList ListAround(Span place, bool isNegated, IReadOnlyList<Token> tokens)
    {
        var opening = tokens.IndexWhere(token => token.Span.Start == place.Start) - 1;
        var closing = tokens.First(token => token.Span.Start >= place.End);
        return new(tokens[opening - (isNegated ? 2 : 1)].Span.To(closing.Span), isNegated);
    }

    private static int? NumberOf(string text, Span at)
    {
        if (text is not ['$' or '?', _, ..] || !text.Skip(1).All(Ascii.IsDigit))
        {
            return null;
        }

        return Ascii.ToInteger(text[1..]) is > 0 and <= MaxNumber and var number
            ? number
            : throw new SchemaException(QueryRules.BadParameter, $"Parameters are numbered from 1 to {MaxNumber}.", at);
    }

    private static IEnumerable<(string Text, Span Span, string? Macro)> PlacesIn(IReadOnlyList<Token> tokens)
    {
        var variables = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (var i = 1; i < tokens.Count - 1; i++)
        {
            // In MySQL, a name that the statement assigns to is a user variable.
            var isTarget = tokens[i + 1].Key == ":=" || tokens[i - 1].Key == "into" || (i == 1 && tokens[0].Key == "set")
                || (i > 2 && tokens[i - 1].Key == "," && tokens[i - 2].Kind == TokenKind.Parameter && IsInto(tokens, i - 2));
            if (tokens[i] is { Kind: TokenKind.Parameter, Value: ['@', ..] } && isTarget)
            {
                variables.Add(tokens[i].Value);
            }
        }

        for (var i = 0; i < tokens.Count; i++)
        {
            var token = tokens[i];
            if (token is { Kind: TokenKind.Parameter, Value: not ['@', '@', ..] } && !variables.Contains(token.Value))
            {
                yield return (token.Value, token.Span, null);
            }
            else if (token.Key == "sqlc" && i + 5 < tokens.Count && tokens[i + 1].Key == "."
                && tokens[i + 2].Key is "arg" or "narg" or "slice"
                && tokens[i + 3].Key == "(" && tokens[i + 5].Key == ")")
            {
                yield return ($"@{tokens[i + 4].Value}", token.Span.To(tokens[i + 5].Span), tokens[i + 2].Key);
                i += 5;
            }
        }
    }

    private static bool IsInto(IReadOnlyList<Token> tokens, int index)
    {
        while (index > 0 && (tokens[index].Kind == TokenKind.Parameter || tokens[index].Key == ","))
        {
            index--;
        }

        return tokens[index].Key == "into";
    }
}
