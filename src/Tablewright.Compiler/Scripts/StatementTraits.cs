using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Scripts;

/// <summary>Finds the <see cref="Traits"/> of a file's statements from their tokens, which comments and quoting do not mislead.</summary>
internal sealed class StatementTraits(SqlDialect dialect)
{
    private static readonly HashSet<string> WorkOnRows = ["insert", "update", "delete", "replace", "select", "with"];

    /// <summary>What the code of each routine that the file has defined so far would do if it were called.</summary>
    private readonly Dictionary<string, List<string>> _routines = new(StringComparer.OrdinalIgnoreCase);

    private readonly NamedObjects _objects = new(foldsCase: dialect.Name == "postgres");

    public IEnumerable<string> Of(IReadOnlyList<Token> tokens)
    {
        var traits = (dialect.Name switch
        {
            "postgres" => OnPostgres(tokens),
            "sqlite" => OnSqlite(tokens),
            _ => OnMySql(tokens),
        }).ToList();
        if (DefinedRoutine(tokens) is { } routine)
        {
            _routines[routine] = EffectsOfCode(tokens);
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
            traits.AddRange(starts.SelectMany(start => _objects.At(tokens, start)));
            traits.AddRange(tokens[0].Key == "select" ? EffectsOfCalls(tokens) : []);
            traits.AddRange(tokens is [{ Key: "select" }, ..] or [{ Key: "alter" }, { Key: "database" or "role" or "user" }, ..]
                ? SettingsIn(tokens)
                : []);
        }

        return traits.Distinct();
    }

    private static bool IsBracket(IReadOnlyList<Token> tokens) =>
        tokens is [{ Key: "begin" }, { Key: not "not" }, ..] or [{ Key: "start" }, { Key: "transaction" }, ..]
            or [{ Key: "commit" or "end" }, { Key: not "prepared" }, ..];

    private static bool RollsBack(IReadOnlyList<Token> tokens) =>
        tokens[0].Key is "rollback" or "abort" && !tokens.Any(token => token.Key == "to");

    private static bool HoldsCode(IReadOnlyList<Token> tokens) =>
        tokens[0].Key is "do" or "call" or "execute" or "prepare" or "if" or "case" or "while" or "for" or "loop" or "repeat"
        || tokens is [{ Key: "begin" }, { Key: "not" }, ..];

    private static string? DefinedRoutine(IReadOnlyList<Token> tokens)
    {
        var head = tokens[0].Key == "create" ? tokens.TakeWhile(token => token.Key is not ("(" or "trigger" or "view")).ToList() : [];
        return head.Exists(token => token.Key is "function" or "procedure") ? head[head.Count - 1].Value : null;
    }

    private static IEnumerable<string> OnPostgres(IReadOnlyList<Token> tokens)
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

    private static IEnumerable<string> OnSqlite(IReadOnlyList<Token> tokens)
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

    /// <summary>Only rows can be rolled back: nearly any other statement commits the transaction around it.</summary>
    private static IEnumerable<string> OnMySql(IReadOnlyList<Token> tokens)
    {
        var setsOnlyUserVariables = tokens is [{ Key: "set" }, { Kind: TokenKind.Parameter } first, ..]
            && !first.Value.StartsWith("@@", StringComparison.Ordinal)
            && !tokens.Any(token => token.Value.EndsWith("autocommit", StringComparison.OrdinalIgnoreCase));
        return Those(
            (Traits.RefusesTransaction, !WorkOnRows.Contains(tokens[0].Key) && !setsOnlyUserVariables && !IsBracket(tokens)),
            (Traits.ChangesSession, tokens[0].Key == "set"),
            (Traits.BeginsOrCommits, IsBracket(tokens) || tokens.Any(token => tokens[0].Key == "set" && token.Key == "autocommit")));
    }

    private static IEnumerable<string> Those(params (string Trait, bool Applies)[] tests) =>
        tests.Where(test => test.Applies).Select(test => test.Trait);

    /// <summary>What a block's or a routine's code may do, wherever in it that stands: among its tokens, or in its strings.</summary>
    private List<string> EffectsOfCode(IReadOnlyList<Token> tokens, int depth = 0)
    {
        var effects = Enumerable.Range(0, tokens.Count).SelectMany(index => _objects.At(tokens, index)).ToList();
        effects.AddRange(EffectsOfCalls(tokens).Concat(SettingsIn(tokens)));
        if (depth == 1 && tokens.Where((token, index) => token.Key is "commit" or "rollback" && tokens[index + 1].Value == ";").Any())
        {
            effects.Add(Traits.RefusesTransaction);
        }

        foreach (var text in tokens.Where(token => token.Kind == TokenKind.String && depth < 2))
        {
            var statements = dialect.CreateSplitter(new SourceText(new("", text.Value))).Split();
            effects.AddRange(statements.SelectMany(statement => EffectsOfCode(statement.Tokens, depth + 1)));
        }

        return effects;
    }

    private IEnumerable<string> EffectsOfCalls(IReadOnlyList<Token> tokens) => tokens
        .Where((token, index) => token.Kind is TokenKind.Word or TokenKind.QuotedName
            && (tokens[index + 1].Key == "(" || (index > 0 && tokens[index - 1].Key == "call")))
        .SelectMany(token => _routines.TryGetValue(token.Value, out var effects) ? effects : []);

    /// <summary>On PostgreSQL: what SET, RESET and set_config do, wherever they stand.</summary>
    private List<string> SettingsIn(IReadOnlyList<Token> tokens)
    {
        List<string> traits = [];
        for (var index = 0; index + 2 < tokens.Count && dialect.Name == "postgres"; index++)
        {
            if (tokens[index].Key is "set" or "reset")
            {
                var (name, end) = _objects.ReadName(tokens, index + (tokens[index + 1].Key is "local" or "session" ? 2 : 1));
                Add(name, tokens.Skip(end + 1).Where(token => token.Kind != TokenKind.Punctuation).Select(_objects.NameOf));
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
