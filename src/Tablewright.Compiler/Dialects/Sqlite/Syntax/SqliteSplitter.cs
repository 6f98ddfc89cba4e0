using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Sqlite.Syntax;

/// <summary>Finds the ends of statements as the sqlite3 shell does.</summary>
internal sealed class SqliteSplitter(SqliteLexer lexer) : StatementSplitter(lexer)
{
    // A trigger's body ends at "; END". The engine needs that semicolon, and a CASE cannot end that way.
    protected override bool IsInsideBody(List<Token> tokens) =>
        tokens is [{ Key: "create" }, { Key: "trigger" }, ..] or [{ Key: "create" }, { Key: "temp" or "temporary" }, { Key: "trigger" }, ..]
        && tokens is not [.., { Key: ";" }, { Key: "end" }]
        && tokens.Exists(token => token.Key == "begin");

    protected override StatementTokens Complete(StatementTokens statement) => statement.Tokens switch
    {
        // ".schema" lists the engine's own tables, which no statement may create.
        [{ Key: "create" }, { Key: "table" }, var name, ..] when SqliteParser.IsInternal(name.Value) =>
            statement with { IsForEngine = false },

        // ".dump" writes virtual tables straight into the schema table, and the connection sees them only once it reads that again.
        [{ Key: "pragma" }, { Key: "writable_schema" }, { Key: "=" }, { Key: "off" }, _] =>
            statement with { Replacement = "PRAGMA writable_schema = RESET" },
        _ => statement,
    };
}
