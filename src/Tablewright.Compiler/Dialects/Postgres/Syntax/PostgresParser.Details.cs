using Tablewright.Compiler.Syntax;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Dialects.Postgres.Syntax;

// Triggers, policies, and the objects that are known only by name.
internal partial class PostgresParser
{
    private static readonly string[] OpaqueKinds =
    [
        "access method", "collation", "conversion", "default conversion", "event trigger", "foreign data wrapper", "operator class",
        "operator family", "publication", "rule", "server", "statistics", "text search configuration", "text search dictionary",
        "text search parser", "text search template",
    ];

    private CreateTrigger ParseCreateTrigger(bool isConstraint, bool orReplace)
    {
        var name = new NewObject(new(ParseName())) { OrReplace = orReplace };
        var first = Current;
        List<Name> columns = [];
        while (!AtEnd && !At("on"))
        {
            columns.AddRange(Accept("update of") ? CommaList(() => ParseName()) : []);
            Index += At("on") ? 0 : 1;
        }

        Expect("on");
        var table = ParseObjectName();
        SkipUntil("when", "execute function", "execute procedure");
        var condition = Accept("when") ? InParentheses(ParseExpression) : null;
        ExpectAny("execute function", "execute procedure");
        var function = ParseFunctionName();
        return new(name, table, RestFrom(first))
        {
            Columns = columns,
            Condition = condition,
            Function = function,
            Options = isConstraint ? [Option.Of("constraint", "constraint")] : [],
        };
    }

    private SetPolicy ParsePolicy(bool isNew)
    {
        var name = ParseName();
        Expect("on");
        var table = ParseObjectName();
        List<Option> options = [];
        while (AtAny("as", "for", "to"))
        {
            var keyword = Advance();
            SkipUntil("for", "to", "using", "with check", "create", "alter");
            options.Add(new(keyword.Key, TextFrom(keyword)));
        }

        return new(name, table, isNew, options)
        {
            Using = Accept("using") ? InParentheses(ParseExpression) : null,
            Check = Accept("with check") ? InParentheses(ParseExpression) : null,
        };
    }

    /// <summary>Parses <c>name ON table</c>.</summary>
    private ObjectReference ParseReferenceOnTable(ObjectKind kind)
    {
        var name = ParseName();
        Expect("on");
        Accept("domain");
        return new(kind, new(name)) { Table = ParseObjectName() };
    }

    private ObjectKind? ParseDetailKind() => AcceptAny("trigger", "policy", "constraint") switch
    {
        "trigger" => ObjectKind.Trigger,
        "policy" => ObjectKind.Policy,
        "constraint" => ObjectKind.Constraint,
        _ => null,
    };

    /// <summary>Parses what follows the verb, in a statement about a kind of object that no type depends on.</summary>
    private Statement? ParseOtherObject(Verb verb, bool orReplace)
    {
        if (verb == Verb.Create && AcceptAny("trigger", "constraint trigger") is { } form)
        {
            return ParseCreateTrigger(isConstraint: form != "trigger", orReplace);
        }

        if (ParseDetailKind() is not { } kind)
        {
            return AcceptAny(OpaqueKinds) is { } words ? ParseOpaque(verb, words.Replace("default ", ""), orReplace) : null;
        }

        if (verb == Verb.Drop)
        {
            Accept("if exists");
            return new DropObjects([ParseReferenceOnTable(kind)], IfExists: true, Cascade: true);
        }

        var start = Index;
        var reference = ParseReferenceOnTable(kind);
        if (Accept("rename to"))
        {
            return new RenameObject(reference, IfExists: true, ParseName());
        }

        Index = start;
        return kind == ObjectKind.Policy ? ParsePolicy(isNew: verb == Verb.Create) : null;
    }

    private OpaqueStatement? ParseOpaque(Verb verb, string kind, bool orReplace)
    {
        AcceptAny("if exists", "if not exists");
        var objects = CommaList(() => new NewObject(ParseObjectName()) { OrReplace = orReplace });
        var statement = new OpaqueStatement(verb, kind, objects);
        if (kind == "rule" || (kind == "statistics" && verb == Verb.Create))
        {
            SkipUntil(kind == "statistics" ? "from" : verb == Verb.Create ? "to" : "on");
            Advance();
            statement = statement with { Table = ParseObjectName() };
        }

        return At("owner to") ? null : statement with { NewName = Accept("rename to") ? ParseName() : null };
    }
}
