using Tablewright.Compiler.Model;
using Tablewright.Compiler.Syntax;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// What works alike for every kind of object: DROP, COMMENT, RENAME and SET SCHEMA.
internal partial class PostgresParser
{
    private ObjectKind? ParseObjectKind() => AtAny("operator class", "operator family") ? null : AcceptAny(
        "table", "foreign table", "view", "materialized view", "sequence", "index", "column", "type", "domain",
        "function", "procedure", "routine", "aggregate", "operator", "schema", "extension") switch
    {
        "table" or "foreign table" => ObjectKind.Table,
        "view" => ObjectKind.View,
        "materialized view" => ObjectKind.MaterializedView,
        "sequence" => ObjectKind.Sequence,
        "index" => ObjectKind.Index,
        "column" => ObjectKind.Column,
        "type" or "domain" => ObjectKind.Type,
        "operator" => ObjectKind.Operator,
        "schema" => ObjectKind.Schema,
        "extension" => ObjectKind.Extension,
        null => null,
        _ => ObjectKind.Routine,
    };

    private ObjectReference ParseObjectReference(ObjectKind kind)
    {
        if (kind == ObjectKind.Operator)
        {
            return new(kind, ParseOperatorName(), [.. ParenthesizedList(() => Accept("none") ? null : ParseType()).NotNull()]);
        }

        if (kind != ObjectKind.Routine)
        {
            return new(kind, kind == ObjectKind.Type ? ParseFunctionName() : ParseObjectName());
        }

        var name = ParseFunctionName();
        return new(
            kind,
            name,
            At("(") ? [.. ParseParameters().Where(parameter => parameter.Mode != ParameterMode.Out).Select(p => p.Type)] : null);
    }

    private Statement? ParseDrop()
    {
        if (Accept("owned"))
        {
            return PassOverAs(
                new UnfollowedStatement("DROP OWNED drops objects by their owner, which is not known here. Drop them by name."));
        }

        if (Accept("cast"))
        {
            Accept("if exists");
            return ParseCast(exists: false);
        }

        if (ParseObjectKind() is not { } kind)
        {
            return ParseHarmlessObject(Verb.Drop);
        }

        Accept("concurrently");
        var ifExists = Accept("if exists");
        return new DropObjects(CommaList(() => ParseObjectReference(kind)), ifExists, ParseCascade());
    }

    private bool ParseCascade() => AcceptAny("cascade", "restrict") == "cascade";

    private Statement? ParseComment()
    {
        Expect("on");
        if (ParseObjectKind() is not { } kind)
        {
            return ParseDetail(() => ParseDetailKind() is { } detail ? ParseCommentText(ParseReferenceOnTable(detail)) : null);
        }

        return kind is ObjectKind.Index or ObjectKind.Operator or ObjectKind.Schema or ObjectKind.Extension
            ? ParseDetail(() => ParseCommentText(ParseObjectReference(kind)))
            : ParseCommentText(ParseObjectReference(kind));
    }

    private CommentOn ParseCommentText(ObjectReference target)
    {
        Expect("is");
        return new(target, Accept("null") ? null : Expect(TokenKind.String, "a string or NULL").Value);
    }

    private Statement? ParseAlter()
    {
        if (AtAny("database", "role all", "role current_user", "user current_user", "role current_role", "role session_user"))
        {
            Advance();
            return ParseDefaultSetting();
        }

        var isDomain = At("domain");
        if (ParseObjectKind() is not { } kind)
        {
            return ParseHarmlessObject(Verb.Alter);
        }

        if (At("all in tablespace"))
        {
            return PassOver();
        }

        var ifExists = Accept("if exists");
        var only = Accept("only");
        var target = only && At("(") ? InParentheses(() => ParseObjectReference(kind)) : ParseObjectReference(kind);
        Accept("*");
        if (Accept("rename to"))
        {
            return new RenameObject(target, ifExists, ParseName("the new name"));
        }

        if (Accept("set schema"))
        {
            return new MoveObject(target, ifExists, ParseName("a schema"));
        }

        return kind switch
        {
            ObjectKind.Table or ObjectKind.View or ObjectKind.MaterializedView => ParseTableActions(target.Name, ifExists, only),
            ObjectKind.Type => isDomain ? ParseAlterDomain(target.Name) : ParseAlterType(target.Name),
            ObjectKind.Routine => ParseAlterRoutine(target),
            ObjectKind.Sequence => ParseAlterSequence(target, ifExists),
            ObjectKind.Index => ParseDetail(() => ParseAlterIndex(target)),
            _ => PassOver(),
        };
    }
}
