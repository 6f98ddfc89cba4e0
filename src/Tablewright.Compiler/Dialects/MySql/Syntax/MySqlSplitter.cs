using Tablewright.Compiler.Store;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.MySql.Syntax;

/// <summary>Finds the ends of statements as the mysql client does and, where a file has no DELIMITER, as the server does.</summary>
internal sealed class MySqlSplitter(MySqlLexer lexer) : StatementSplitter(lexer)
{
    private CompoundStatements _blocks = new();

    protected override bool IsInsideBody(List<Token> tokens) =>
        !lexer.EndedAtOwnDelimiter && CompoundStatements.MayHaveBody(tokens) && _blocks.IsOpenAfter(tokens);

    protected override StatementTokens Complete(StatementTokens statement)
    {
        _blocks = new();
        var tokens = statement.Tokens;
        if (MySqlParser.FindSetting(tokens, "sql_mode") is { } mode)
        {
            lexer.Mode = mode.Kind == TokenKind.Parameter ? "" : Ascii.ToLower(mode.Value);
        }

        // A script runs in the database of its connection, whichever one it was dumped from.
        var choosesDatabase = tokens is [{ Key: "use" }, ..] or [{ Key: "create" or "drop" }, { Key: "database" or "schema" }, ..]
            or [{ Key: "create" }, { Key: "or" }, _, { Key: "database" or "schema" }, ..];
        return statement with
        {
            IsForEngine = statement.IsForEngine && !choosesDatabase,
            Replacement = lexer.WithExecutableComments(statement.Span),
        };
    }
}
