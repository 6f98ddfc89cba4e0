using Tablewright.Compiler.Diagnostics;

namespace Tablewright.Compiler.Syntax;

// A statement that a program sends, rather than one of a schema's files: its queries and writes are parsed in full, with parameters.
internal abstract partial class SqlParser
{
    private bool _isSingle;

    protected virtual bool HasProcedures => true;

    /// <summary>Parses the tokens as one statement. Returns null after reporting an error.</summary>
    public Statement? ParseSingleStatement()
    {
        _isSingle = true;
        var first = Current;
        try
        {
            var statement = AtQuery() || At("(") || AtWrite ? StatementOf(ParseQueryOrWrite())
                : HasProcedures && Accept("call") ? ParseProcedureCall()
                : ParseStatement() ?? new OtherStatement(first.Key);
            return AtEnd ? statement with { Span = SpanFrom(first) } : throw Expected("the end of the statement");
        }
        catch (SchemaException error)
        {
            Report(error);
            return null;
        }
    }

    /// <summary>The statement that a query is, which has just been parsed.</summary>
    protected virtual Statement StatementOf(Query query) => new DataStatement(query);

    private CallStatement ParseProcedureCall()
    {
        var name = ParseObjectName("a procedure");
        return new(At("(") ? ParseCall(name) : new(name, []) { Span = name.Span });
    }

    /// <summary>Parses <c>sqlc.arg(name)</c> or the like, if it stands here.</summary>
    private ParameterReference? ParseNamedParameter()
    {
        var first = Current;
        if (!_isSingle || !AtAny("sqlc . arg (", "sqlc . narg (", "sqlc . slice ("))
        {
            return null;
        }

        var macro = Peek(2).Key;
        Index += 4;
        var name = Current.Kind is TokenKind.Word or TokenKind.QuotedName or TokenKind.String ? Advance() : throw Expected("a name");
        Expect(")");
        var place = SpanFrom(first);
        return new($"@{name.Value}") { IsNullable = macro == "narg", IsList = macro == "slice", Place = place, Span = place };
    }

    /// <summary>Parses <c>sqlc.embed(table)</c>, if it stands here. An alias after it means nothing.</summary>
    private Star? ParseEmbed()
    {
        var first = Current;
        if (!_isSingle || !Accept("sqlc . embed ("))
        {
            return null;
        }

        var table = ParseObjectName("a table or an alias");
        Expect(")");
        if (Accept("as"))
        {
            ParseColumnAlias();
        }

        return new(table) { IsEmbedded = true, Span = SpanFrom(first) };
    }
}
