using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

/// <summary>Follows BEGIN ... END and the other blocks in a growing statement, for files that have no DELIMITER around them.</summary>
internal sealed class CompoundStatements
{
    private readonly Stack<string> _open = [];
    private int _next;

    /// <summary>Whether the statement is of a kind that may hold others: a routine, trigger or event, or MariaDB's bare block.</summary>
    public static bool MayHaveBody(IReadOnlyList<Token> tokens) => tokens switch
    {
        [{ Key: "create" or "alter" }, ..] => tokens.Select(token => token.Key).FirstOrDefault(IsKindOfObject)
            is "procedure" or "function" or "trigger" or "event" or "package",
        [{ Key: "begin" }, { Key: "not" }, ..] or [{ Key: "if" or "case" or "while" or "repeat" or "loop" }, ..] => true,
        _ => false,
    };

    /// <summary>Whether the IF or REPEAT at the index starts a block, and is no function and no part of IF EXISTS.</summary>
    public static bool StartsBlock(IReadOnlyList<Token> tokens, int index)
    {
        string KeyAt(int at) => at < tokens.Count ? tokens[at].Key : "";
        var exists = KeyAt(index + 1) == "not" ? index + 2 : index + 1;
        if (KeyAt(exists) == "exists")
        {
            return KeyAt(exists + 1) == "(" && KeyAt(exists + 2) is "select" or "with" or "(";
        }

        var depth = KeyAt(index + 1) == "(" ? 1 : 0;
        for (var i = index + 2; depth > 0 && i < tokens.Count; i++)
        {
            depth += tokens[i].Key switch { "(" => 1, ")" => -1, _ => 0 };
            if (depth == 1 && tokens[i].Key is "," or "select")
            {
                return tokens[i].Key == "select";
            }
        }

        return true;
    }

    /// <summary>Reads the tokens that were added since the last call, and returns whether a block is open after them.</summary>
    public bool IsOpenAfter(IReadOnlyList<Token> tokens)
    {
        for (; _next < tokens.Count; _next++)
        {
            var before = _next == 0 ? "" : tokens[_next - 1].Key;
            switch (before is "." or "end" ? "" : tokens[_next].Key)
            {
                // BEGIN and END are not reserved, so they may be the names of columns.
                case "begin" when before is not ("," or "(" or "select" or "set" or "where"):
                case "case" or "loop" or "while":
                case "if" or "repeat" when StartsBlock(tokens, _next):
                case "for" when before is ";" or "begin":
                    _open.Push(tokens[_next].Key);
                    break;
                case "end" when _open.Count > 0 && (before is ";" or "begin" or "atomic" || _open.Peek() is "case" or "repeat"):
                    _open.Pop();
                    break;
            }

            if (before == "end" && tokens[_next].Key == "end" && _open.Count > 0)
            {
                _open.Pop();
            }
        }

        return _open.Count > 0;
    }

    private static bool IsKindOfObject(string key) =>
        key is "procedure" or "function" or "trigger" or "event" or "package" or "table" or "view" or "index" or "database" or "schema";
}
