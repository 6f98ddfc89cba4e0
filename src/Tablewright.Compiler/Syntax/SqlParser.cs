using Tablewright.Compiler.Diagnostics;
using Tablewright.Compiler.Text;

namespace Tablewright.Compiler.Syntax;

/// <summary>The grammar that the dialects share. This part reads statements and names, and recovers from errors.</summary>
internal abstract partial class SqlParser(SourceText source, IReadOnlyList<Token> tokens, DiagnosticList diagnostics)
    : TokenReader(source, tokens)
{
    private const int LongestBrokenStatement = 10_000;

    private static readonly string[] StatementStarts =
    [
        "create table", "create view", "create materialized", "create or replace", "create type", "create domain", "create virtual",
        "create unique", "create index", "create schema", "create function", "create sequence", "create trigger", "alter table",
    ];

    private bool _hasErrors;
    private int _statementStart;

    protected DiagnosticList Diagnostics { get; } = diagnostics;

    /// <summary>Phrases that only other engines know, each with the engine that it points to.</summary>
    protected abstract IReadOnlyList<(string Phrase, string Engine)> ForeignSyntax { get; }

    protected abstract string EngineName { get; }

    protected virtual string NameQuotes => "double quotes";

    /// <summary>Parses the tokens: one statement, or several where semicolons are missing.</summary>
    public List<Statement> ParseStatements()
    {
        List<Statement> statements = [];
        while (!AtEnd && !Diagnostics.IsFull(Source.Path))
        {
            var first = Current;
            (_statementStart, _hasErrors) = (Index, false);
            Statement? statement = null;
            try
            {
                statement = RequireValues(ParseStatement());
                if (!AtEnd)
                {
                    throw Expected("';'");
                }
            }
            catch (SchemaException error)
            {
                Report(error);
                Index = Math.Max(Index, _statementStart + 1);
                SkipToNextStatement();
            }

            if (_hasErrors)
            {
                statements.Add(new BrokenStatement(NamesSince(_statementStart)));
            }

            if (statement is not null)
            {
                statements.Add(statement with { Span = SpanFrom(first) });
            }
        }

        return statements;
    }

    /// <summary>Parses a statement, and returns null for one that changes nothing in the catalog.</summary>
    protected abstract Statement? ParseStatement();

    /// <summary>Whether the token can be a name where a keyword could stand too.</summary>
    protected abstract bool IsName(Token token);

    /// <summary>The name that the engine stores for the token.</summary>
    protected abstract string Fold(Token token);

    protected Name ParseName(string description = "a name")
    {
        if (!IsName(Current))
        {
            var error = Expected(description);
            throw Current.Kind == TokenKind.Word
                ? new(error.Rule, $"{error.Message} It is a reserved word: as a name it needs {NameQuotes}.", error.Span)
                : error;
        }

        return ReadName();
    }

    /// <summary>Parses a name in a place where reserved words are names too.</summary>
    protected Name ParseLabel(string description = "a name") => Current.Kind == TokenKind.Word ? ReadName() : ParseName(description);

    protected ObjectName ParseObjectName(string description = "a name") => ParseDottedName(ParseName(description));

    protected ObjectName ParseDottedName(Name first)
    {
        List<Name> parts = [first];
        while (At(".") && Peek(1).Key != "*")
        {
            Advance();
            parts.Add(ParseLabel());
        }

        return new(parts);
    }

    protected List<Name> ParseColumnNames() => ParenthesizedList(() => ParseName("a column name"));

    protected List<Name> ParseOptionalColumnNames() => At("(") ? ParseColumnNames() : [];

    /// <summary>Reports text that becomes part of the generated code if bytes were lost in decoding it.</summary>
    protected void RequireDecoded(Token token)
    {
        if (token.Value.IndexOf('\uFFFD') >= 0)
        {
            var message = $"'{token.Value}' holds bytes that are not UTF-8. Save the file as UTF-8.";
            Diagnostics.Add(SchemaRules.Encoding, message, Source.Locate(token.Span));
        }
    }

    /// <summary>Moves past the rest of a statement that changes no types, stopping where another has begun without a semicolon.</summary>
    protected Statement? PassOver()
    {
        for (; !AtEnd && !AtNextStatement(); Index++)
        {
            if (Current.Kind == TokenKind.Invalid)
            {
                throw Expected("SQL");
            }
        }

        return null;
    }

    /// <summary>Moves past the rest of the statement, and returns where all from a token on stands.</summary>
    protected Span RestFrom(Token first)
    {
        PassOver();
        return SpanFrom(first);
    }

    /// <summary>Parses the ON DELETE or ON UPDATE of a foreign key, if one stands here.</summary>
    protected Option? ParseReferentialAction() => AcceptAny("on delete", "on update") is { } change
        ? Option.Of(change, $"{change} {ExpectAny("cascade", "restrict", "no action", "set null", "set default")}")
        : null;

    /// <summary>Parses the parenthesized elements of a table. One with an error is reported, and the others are kept.</summary>
    protected void ParseTableElements(Action parseElement, Func<bool>? mayOmitComma = null)
    {
        Expect("(");
        do
        {
            var start = Index;
            try
            {
                parseElement();
                if (!AtAny(",", ")") && mayOmitComma?.Invoke() != true)
                {
                    throw Expected(
                        "a constraint, ',' or ')'", ["not", "null", "default", "primary", "unique", "references", "check", "constraint"]);
                }
            }
            catch (SchemaException error) when (error.Rule == SchemaRules.Syntax)
            {
                Report(error);
                SkipBrokenElement(start);
                if (!AtAny(",", ")"))
                {
                    return;
                }
            }
        }
        while (Accept(",") || !At(")"));
        Advance();
    }

    protected TransactionStatement ParseCommit()
    {
        AcceptAny("work", "transaction");
        return PassOverAs(new TransactionStatement(TransactionStep.Commit) { BeginsNext = At("and chain") });
    }

    protected TransactionStatement ParseRollback()
    {
        AcceptAny("work", "transaction");
        if (!Accept("to"))
        {
            return PassOverAs(new TransactionStatement(TransactionStep.Rollback) { BeginsNext = At("and chain") });
        }

        Accept("savepoint");
        return new(TransactionStep.RollbackTo, ParseName());
    }

    protected TransactionStatement ParseRelease()
    {
        Accept("savepoint");
        return new(TransactionStep.Release, ParseName());
    }

    protected T PassOverAs<T>(T statement)
    {
        PassOver();
        return statement;
    }

    protected Name ReadName()
    {
        RequireDecoded(Current);
        return new(Fold(Current), Advance().Span);
    }

    private void SkipBrokenElement(int start)
    {
        var failed = Index;
        for (Index = start; !AtEnd && !AtNextStatement() && !(Index >= failed && AtAny(",", ")")); Index++)
        {
            if (At("(") && TokenAt(CloserOf(Index)).Kind != TokenKind.End)
            {
                Index = CloserOf(Index);
            }
        }
    }

    private bool AtNextStatement() =>
        Index > _statementStart && Current.Key is "create" or "alter" && Source.StartsLine(Current.Span.Start) && AtAny(StatementStarts);

    private void SkipToNextStatement()
    {
        while (!AtEnd && !AtNextStatement())
        {
            Index++;
        }
    }

    private List<string> NamesSince(int start) =>
    [
        .. Enumerable.Range(start, Math.Min(Index - start, LongestBrokenStatement))
            .Select(TokenAt)
            .Where(token => token.Kind is TokenKind.Word or TokenKind.QuotedName)
            .Select(Fold),
    ];

    private void Report(SchemaException error)
    {
        var isFirst = !_hasErrors;
        _hasErrors = true;
        if (error.Rule == SchemaRules.Syntax && TryBlameVariable())
        {
            return;
        }

        if (error.Rule == SchemaRules.Syntax && FindForeignSyntax() is { } foreign)
        {
            if (isFirst)
            {
                Diagnostics.Add(foreign);
            }
        }
        else if (isFirst || !(AtEnd || AtNextStatement()))
        {
            Diagnostics.Add(error.ToDiagnostic(Source));
        }
    }

    /// <summary>Looks around the error for something that explains it better than "expected".</summary>
    private SchemaDiagnostic? FindForeignSyntax()
    {
        for (var i = Math.Max(_statementStart, Index - 2); i <= Index; i++)
        {
            foreach (var (phrase, engine) in ForeignSyntax.Where(foreign => At(foreign.Phrase, i)))
            {
                var message = $"'{phrase.ToUpperInvariant()}' looks like {engine}, but this file is compiled as {EngineName}. "
                    + $"Write it as {EngineName} does, or change the schema's dialect.";
                return new(SchemaRules.OtherDialect, message, Source.Locate(TokenAt(i).Span));
            }
        }

        return null;
    }
}
