using Tablewright.Compiler.Binding;
using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// The settings of the session, and blocks of code.
internal partial class PostgresParser
{
    private Statement? ParseSet(SettingScope scope)
    {
        scope = AcceptAny("session", "local") == "local" ? SettingScope.Transaction : scope;
        if (!Accept("schema") && !(Ascii.ToLower(Advance().Value) == "search_path" && AcceptAny("to", "=") is not null))
        {
            return PassOver();
        }

        string ParseSchema() => Current.Kind == TokenKind.String ? Advance().Value : ParseLabel("a schema").Text;
        return new SetSearchPath(Accept("default") ? null : CommaList(ParseSchema), scope);
    }

    private Statement? ParseReset(SettingScope scope) =>
        AcceptAny("search_path", "all") is null ? PassOver() : new SetSearchPath(null, scope);

    /// <summary>Parses the rest of ALTER DATABASE, or of ALTER ROLE for the role that runs it: settings for later sessions.</summary>
    private Statement? ParseDefaultSetting()
    {
        Advance();
        if (Accept("in database"))
        {
            Advance();
        }

        return Accept("set") ? ParseSet(SettingScope.Database) : Accept("reset") ? ParseReset(SettingScope.Database) : PassOver();
    }

    private Statement ParseDo()
    {
        var language = ParseLanguage();
        var code = Expect(TokenKind.String, "a block of code in quotes");
        var body = BodyOf(code, ParseLanguage() ?? language ?? "plpgsql");
        if (body.Language != "plpgsql")
        {
            return new UnfollowedStatement($"A DO block in {body.Language} is not followed. Move any DDL in it to plain statements.");
        }

        using var level = Nest();
        return new DoBlock(body.Source, BlockParser.Parse(body, Diagnostics));
    }

    private string? ParseLanguage() => Accept("language") ? Ascii.ToLower(Advance().Value) : null;

    /// <summary>Code in dollar quotes is read where it stands, so that diagnostics point into it.</summary>
    private RoutineBody BodyOf(Token code, string language)
    {
        if (Source.Text[code.Span.Start] != '$')
        {
            return new(language, new(code.Value, Source.Locate(code.Span)), new(0, code.Value.Length));
        }

        var quote = (code.Span.Length - code.Value.Length) / 2;
        return new(language, Source, new(code.Span.Start + quote, code.Span.End - quote));
    }
}
