using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Effects;

/// <summary>Reads which tables and schemas a statement creates or removes, as <see cref="Traits"/>.</summary>
/// <param name="foldsCase">Whether a name without quotes stands for its lower case, and its qualifier is a schema.</param>
internal sealed class NamedObjects(bool foldsCase)
{
    /// <summary>Stands for a name that only a running database knows, as in <c>'DROP TABLE ' || name</c>.</summary>
    private const string Any = "*";

    /// <summary>The traits of the statement that starts at a token, if one of those that matter does.</summary>
    public IEnumerable<string> At(IReadOnlyList<Token> tokens, int start)
    {
        var position = start;
        if (Take("insert", "into"))
        {
            var isEfHistory = Names().First().EndsWith("__EFMigrationsHistory", StringComparison.OrdinalIgnoreCase);
            var texts = isEfHistory ? tokens.Skip(position).Where(token => token.Kind == TokenKind.String) : [];
            return texts.Take(1).Select(id => $"{Traits.RecordsEfMigration}={id.Value}");
        }

        if (Take("create"))
        {
            var replaces = Take("or", "replace");
            _ = Take("unlogged");
            var kind = Take("table") ? Traits.Creates : Take("schema") ? Traits.CreatesSchema : null;
            _ = Take("if", "not", "exists");
            _ = Take("authorization");
            return kind is null ? [] : [.. Names().Take(1).SelectMany(name => Marks(name, kind, replaces ? Traits.Removes : null))];
        }

        if (Take("drop", "table") || Take("drop", "tables") || Take("rename", "table") || (Take("truncate") && IsStatement()))
        {
            _ = Take("table");
            _ = Take("if", "exists");
            return [.. Names().Select(name => $"{Traits.Removes}={name}")];
        }

        position = start;
        if (Take("drop", "schema") && foldsCase)
        {
            _ = Take("if", "exists");
            return [.. Names().Select(name => $"{Traits.Removes}={(name == Any ? Any : $"{name}.{Any}")}")];
        }

        if (Take("drop", "owned"))
        {
            return [$"{Traits.Removes}={Any}"];
        }

        if (Take("drop", "type") || Take("drop", "domain") || Take("drop", "extension"))
        {
            return tokens.Skip(position).TakeWhile(token => token.Key != ";").Any(token => token.Key == "cascade") ? [Traits.Cascades] : [];
        }

        if (Take("delete", "from") || Take("alter", "table"))
        {
            _ = Take("if", "exists");
            var name = Names().First();
            var removes = Key(start) == "delete"
                ? !tokens.Skip(position).TakeWhile(token => token.Key is not (";" or ")")).Any(token => token.Key == "where")
                : Take("rename", "to") || Take("rename", "as");
            return removes ? [$"{Traits.Removes}={name}"] : [];
        }

        return [];

        string Key(int index) => index < tokens.Count ? tokens[index].Key : "";

        // TRUNCATE is also a function, a privilege and a trigger's event, which code may hold as a text of that one word.
        bool IsStatement() => Key(position) is not ("(" or ",") && tokens[position].Span.Start > tokens[position - 1].Span.End;

        bool Take(params string[] words)
        {
            for (var offset = 0; offset < words.Length; offset++)
            {
                if (Key(position + offset) != words[offset])
                {
                    return false;
                }
            }

            position += words.Length;
            return true;
        }

        IEnumerable<string> Names()
        {
            do
            {
                _ = Take("only");
                (var name, position) = ReadName(tokens, position);
                yield return name is null ? Any : foldsCase ? name : name.Substring(name.LastIndexOf('.') + 1);
            }
            while (Take(","));
        }
    }

    /// <summary>A name with its qualifier, or null, and the position after it. A last part that is missing is *.</summary>
    public (string? Name, int End) ReadName(IReadOnlyList<Token> tokens, int position)
    {
        List<string> parts = [];
        while (position < tokens.Count && tokens[position].Kind is TokenKind.Word or TokenKind.QuotedName)
        {
            parts.Add(NameOf(tokens[position++]));
            if (tokens[position].Key != ".")
            {
                return (string.Join(".", parts.Skip(parts.Count - 2)), position);
            }

            position++;
        }

        return (parts.Count == 0 ? null : $"{parts[parts.Count - 1]}.{Any}", position);
    }

    public string NameOf(Token token) => foldsCase && token.Kind == TokenKind.Word ? token.Key : token.Value;

    private static IEnumerable<string> Marks(string name, params string?[] traits) =>
        traits.OfType<string>().Select(trait => $"{trait}={name}");
}
