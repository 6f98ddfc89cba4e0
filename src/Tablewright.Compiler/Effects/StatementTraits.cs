using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Effects;

/// <summary>Finds the <see cref="Traits"/> of a file's statements from their tokens, which comments and quoting do not mislead.</summary>
/// <param name="createSplitter">Reads the code that stands in a string.</param>
/// <param name="foldsCase">As for <see cref="NamedObjects"/>.</param>
internal abstract class StatementTraits(Func<SourceText, StatementSplitter> createSplitter, bool foldsCase)
{
    /// <summary>What the code of each routine that the file has defined so far would do if it were called.</summary>
    private readonly Dictionary<string, List<string>> _routines = new(StringComparer.OrdinalIgnoreCase);

    protected NamedObjects Objects { get; } = new(foldsCase);

    public IEnumerable<string> Of(IReadOnlyList<Token> tokens)
    {
        var traits = OfOwnWords(tokens).ToList();
        if (DefinedRoutine(tokens) is { } routine)
        {
            // Only a procedure can end a transaction.
            var isFunction = tokens.First(token => token.Key is "function" or "procedure").Key == "function";
            _routines[routine] = EffectsOfCode(tokens).FindAll(trait => !isFunction || trait != Traits.RefusesTransaction);
        }
        else if (HoldsCode(tokens))
        {
            traits.Add(Traits.RunsCode);
            traits.AddRange(EffectsOfCode(tokens));
        }
        else if (tokens[0].Key == "set")
        {
            // Text in a variable may be prepared and run later.
            traits.AddRange(EffectsOfCode(tokens).Where(trait => trait != Traits.RefusesTransaction));
        }
        else
        {
            var starts = Enumerable.Range(0, tokens[0].Key == "with" ? tokens.Count : 1);
            traits.AddRange(starts.SelectMany(start => Objects.At(tokens, start)));
            traits.AddRange(tokens[0].Key == "select" ? EffectsOfCalls(tokens) : []);
            traits.AddRange(tokens is [{ Key: "select" }, ..] or [{ Key: "alter" }, { Key: "database" or "role" or "user" }, ..]
                ? SettingsIn(tokens)
                : []);
        }

        return traits.Distinct();
    }

    protected static IEnumerable<string> Those(params (string Trait, bool Applies)[] tests) =>
        tests.Where(test => test.Applies).Select(test => test.Trait);

    protected static bool IsBracket(IReadOnlyList<Token> tokens) =>
        tokens is [{ Key: "begin" }, { Key: not "not" }, ..] or [{ Key: "start" }, { Key: "transaction" }, ..]
            or [{ Key: "commit" or "end" }, { Key: not "prepared" }, ..];

    protected static bool RollsBack(IReadOnlyList<Token> tokens) =>
        tokens[0].Key is "rollback" or "abort" && !tokens.Any(token => token.Key == "to");

    /// <summary>The traits that the statement's own words give it, whatever code it holds or calls.</summary>
    protected abstract IEnumerable<string> OfOwnWords(IReadOnlyList<Token> tokens);

    /// <summary>What it does to the settings that the migrator has to know of, wherever in it that stands.</summary>
    protected virtual List<string> SettingsIn(IReadOnlyList<Token> tokens) => [];

    private static bool HoldsCode(IReadOnlyList<Token> tokens) =>
        tokens[0].Key is "do" or "call" or "execute" or "prepare" or "if" or "case" or "while" or "for" or "loop" or "repeat"
        || tokens is [{ Key: "begin" }, { Key: "not" }, ..];

    /// <summary>A ROLLBACK does not count: it stands where the block has failed, and the file then needs its transaction most.</summary>
    private static bool Commits(IReadOnlyList<Token> step) =>
        step is [{ Key: "commit" }, { Value: ";" }]
            or [.., { Key: "begin" or "then" or "else" or "loop" }, { Key: "commit" }, { Value: ";" }];

    private static string? DefinedRoutine(IReadOnlyList<Token> tokens)
    {
        var head = tokens[0].Key == "create" ? tokens.TakeWhile(token => token.Key is not ("(" or "trigger" or "view")).ToList() : [];
        return head.Exists(token => token.Key is "function" or "procedure") ? head[head.Count - 1].Value : null;
    }

    /// <summary>What a block's or a routine's code may do, wherever in it that stands: among its tokens, or in its strings.</summary>
    private List<string> EffectsOfCode(IReadOnlyList<Token> tokens, int depth = 0)
    {
        var effects = Enumerable.Range(0, tokens.Count).SelectMany(index => Objects.At(tokens, index)).ToList();
        effects.AddRange(EffectsOfCalls(tokens).Concat(SettingsIn(tokens)));
        if (depth == 1 && Commits(tokens))
        {
            effects.Add(Traits.RefusesTransaction);
        }

        foreach (var text in tokens.Where(token => token.Kind == TokenKind.String && depth < 2))
        {
            var statements = createSplitter(new SourceText(new("", text.Value))).Split();
            effects.AddRange(statements.SelectMany(statement => EffectsOfCode(statement.Tokens, depth + 1)));
        }

        return effects;
    }

    private IEnumerable<string> EffectsOfCalls(IReadOnlyList<Token> tokens) => tokens
        .Where((token, index) => token.Kind is TokenKind.Word or TokenKind.QuotedName
            && (tokens[index + 1].Key == "(" || (index > 0 && tokens[index - 1].Key == "call")))
        .SelectMany(token => _routines.TryGetValue(token.Value, out var effects) ? effects : []);
}
