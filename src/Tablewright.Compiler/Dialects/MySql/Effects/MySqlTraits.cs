using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Effects;

/// <summary>What MySQL's statements do to the transaction and the session around them.</summary>
internal sealed class MySqlTraits(Func<SourceText, StatementSplitter> createSplitter) : StatementTraits(createSplitter, foldsCase: false)
{
    private static readonly HashSet<string> WorkOnRows = ["insert", "update", "delete", "replace", "select", "with"];

    /// <summary>Only rows can be rolled back: nearly any other statement commits the transaction around it.</summary>
    protected override IEnumerable<string> OfOwnWords(IReadOnlyList<Token> tokens)
    {
        var setsOnlyUserVariables = tokens is [{ Key: "set" }, { Kind: TokenKind.Parameter } first, ..]
            && !first.Value.StartsWith("@@", StringComparison.Ordinal)
            && !tokens.Any(token => token.Value.EndsWith("autocommit", StringComparison.OrdinalIgnoreCase));
        return Those(
            (Traits.RefusesTransaction, !WorkOnRows.Contains(tokens[0].Key) && !setsOnlyUserVariables && !IsBracket(tokens)),
            (Traits.ChangesSession, tokens[0].Key == "set"),
            (Traits.BeginsOrCommits, IsBracket(tokens) || tokens.Any(token => tokens[0].Key == "set" && token.Key == "autocommit")));
    }
}
