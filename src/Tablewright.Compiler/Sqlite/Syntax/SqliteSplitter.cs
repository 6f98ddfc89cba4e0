using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Sqlite.Syntax;

/// <summary>Finds the ends of statements as the sqlite3 shell does.</summary>
internal sealed class SqliteSplitter(SqliteLexer lexer) : StatementSplitter(lexer)
{
    // A trigger's body ends at "; END". The engine needs that semicolon, and a CASE cannot end that way.
    protected override bool IsInsideBody(List<Token> tokens) =>
        tokens is [{ Key: "create" }, { Key: "trigger" }, ..] or [{ Key: "create" }, { Key: "temp" or "temporary" }, { Key: "trigger" }, ..]
        && tokens is not [.., { Key: ";" }, { Key: "end" }]
        && tokens.Exists(token => token.Key == "begin");

    // ".schema" lists the engine's own tables, which no statement may create.
    protected override StatementTokens Complete(StatementTokens statement) =>
        statement.Tokens is [{ Key: "create" }, { Key: "table" }, var name, ..] && SqliteParser.IsInternal(name.Value)
            ? statement with { IsForEngine = false }
            : statement;
}
