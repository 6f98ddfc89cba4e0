using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Sqlite.Effects;

/// <summary>What SQLite's statements do to the transaction and the session around them.</summary>
internal sealed class SqliteTraits(Func<SourceText, StatementSplitter> createSplitter) : StatementTraits(createSplitter, foldsCase: false)
{
    protected override IEnumerable<string> OfOwnWords(IReadOnlyList<Token> tokens)
    {
        var words = tokens[0].Key == "pragma" ? tokens.Skip(tokens.Count > 2 && tokens[2].Key == "." ? 3 : 1).ToList() : [];
        var pragma = words.Count > 0 ? Ascii.ToLower(words[0].Value) : null;
        var value = words.Count > 3 ? Ascii.ToLower(words[2].Value) : null;
        var refusesTransaction = tokens[0].Key is "vacuum" or "detach" || RollsBack(tokens)
            || pragma is "journal_mode" or "wal_checkpoint" || (pragma == "synchronous" && value is not null);
        var turnsKeysOff = pragma == "foreign_keys" && value is "off" or "0" or "false" or "no";
        return Those(
            (Traits.RefusesTransaction, refusesTransaction),
            (Traits.PrefersNoTransaction, pragma is not null),
            (Traits.ChangesSession, pragma is not null),
            (Traits.ShapesNewFile, pragma is "page_size" or "auto_vacuum" or "encoding" && value is not null),
            (Traits.Rebuilds, turnsKeysOff || tokens is [{ Key: "drop" }, { Key: "table" }, ..]),
            (Traits.BeginsOrCommits, IsBracket(tokens)));
    }
}
