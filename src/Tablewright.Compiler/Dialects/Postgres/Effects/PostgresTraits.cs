using Tablewright.Compiler.Effects;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Effects;

/// <summary>What PostgreSQL's statements do to the transaction and the session around them.</summary>
internal sealed class PostgresTraits(Func<SourceText, StatementSplitter> createSplitter) : StatementTraits(createSplitter, foldsCase: true)
{
    protected override IEnumerable<string> OfOwnWords(IReadOnlyList<Token> tokens)
    {
        var isConcurrent = tokens[0].Key is "create" or "drop" or "reindex" or "alter"
            && tokens.TakeWhile(token => token.Key is not ("as" or "begin")).Any(token => token.Key == "concurrently");
        var refusesTransaction = isConcurrent || RollsBack(tokens)
            || tokens is [{ Key: "vacuum" }, ..] or [{ Key: "alter" }, { Key: "system" }, ..] or [{ Key: "discard" }, { Key: "all" }, ..]
                or [{ Key: "create" or "drop" }, { Key: "tablespace" }, ..]
                or [{ Key: "reindex" }, { Key: "schema" or "database" or "system" }, ..]
                or [{ Key: "prepare" }, { Key: "transaction" }, ..] or [{ Key: "commit" }, { Key: "prepared" }, ..];
        var changesSession = tokens is [{ Key: "set" }, { Key: not ("local" or "constraints" or "transaction") }, ..]
            or [{ Key: "create" }, { Key: "temp" or "temporary" }, ..] or [{ Key: "prepare" }, ..];
        var addsLabel = tokens is [{ Key: "alter" }, { Key: "type" }, ..]
            && tokens.Where((token, index) => token.Key == "value" && tokens[index - 1].Key == "add").Any();
        return Those(
            (Traits.Concurrent, isConcurrent),
            (Traits.RefusesTransaction, refusesTransaction),
            (Traits.ChangesSession, changesSession),
            (Traits.PrefersNoTransaction, addsLabel),
            (Traits.BeginsOrCommits, IsBracket(tokens)));
    }

    /// <summary>What SET, RESET and set_config do, wherever they stand.</summary>
    protected override List<string> SettingsIn(IReadOnlyList<Token> tokens)
    {
        List<string> traits = [];
        for (var index = 0; index + 2 < tokens.Count; index++)
        {
            if (tokens[index].Key is "set" or "reset")
            {
                var (name, end) = Objects.ReadName(tokens, index + (tokens[index + 1].Key is "local" or "session" ? 2 : 1));
                Add(name, tokens.Skip(end + 1).Where(token => token.Kind != TokenKind.Punctuation).Select(Objects.NameOf));
            }
            else if (tokens[index].Key == "set_config")
            {
                var arguments = tokens.Skip(index + 2).TakeWhile(token => token.Key != ")").ToList();
                var texts = arguments.Where(token => token.Kind == TokenKind.String).Select(token => token.Value).ToList();
                Add(texts.FirstOrDefault(), texts.Skip(1).SelectMany(list => list.Split(',')).Select(part => part.Trim(' ', '"')));
                traits.AddRange(Those((Traits.ChangesSession, arguments is not [.., { Key: "true" }])));
            }
        }

        return traits;

        void Add(string? name, IEnumerable<string> values)
        {
            if (name == "search_path")
            {
                traits.AddRange(values.Select(schema => $"{Traits.Searches}={schema}"));
            }
            else if (name?.Contains('.') == true)
            {
                traits.Add($"{Traits.Sets}={name}");
            }
        }
    }
}
